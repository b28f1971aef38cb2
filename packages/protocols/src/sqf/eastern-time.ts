/** SQF stamps its messages with the seconds since midnight on New York's wall clock, and no date. */

const SECONDS_PER_HOUR = 3600;
const SECONDS_PER_DAY = 86_400;

let hourFormat: Intl.DateTimeFormat | undefined;
let cachedHour = -1;
let cachedEasternHour = 0;

/** Allocates once an hour: New York is a whole number of hours from UTC, and changes its clocks on the hour. */
export function easternSecondsOf(unixSeconds: number): number {
  const hour = Math.floor(unixSeconds / SECONDS_PER_HOUR);
  if (hour !== cachedHour) {
    hourFormat ??= new Intl.DateTimeFormat("en-US", {
      timeZone: "America/New_York",
      hour: "numeric",
      hourCycle: "h23",
    });
    cachedEasternHour = Number(hourFormat.format(unixSeconds * 1000));
    cachedHour = hour;
  }
  return cachedEasternHour * SECONDS_PER_HOUR + (unixSeconds % SECONDS_PER_HOUR);
}

/** The Unix second that a stamp means, read at `nowSeconds`: the latest that is at most an hour ahead of our clock. */
export function unixSecondsOf(easternSeconds: number, nowSeconds: number): number {
  const behind = easternSecondsOf(nowSeconds) - (easternSeconds % SECONDS_PER_DAY) + SECONDS_PER_HOUR;
  return nowSeconds + SECONDS_PER_HOUR - ((behind + SECONDS_PER_DAY) % SECONDS_PER_DAY);
}
