import { badField } from "../input-error.ts";

export const DEFAULT_TIME_ZONE = "America/New_York";
export const SECONDS_PER_DAY = 86_400;

/** A calendar day in some zone. `start` is its first Unix second and `end` the first of the next day. */
export interface LocalDay {
  start: number;
  end: number;
  year: number;
  month: number;
  day: number;
}

/** Seconds ahead of UTC before and from the Unix second `at`. The two are equal when the clocks do not change. */
interface ClockChange {
  at: number;
  before: number;
  after: number;
}

/**
 * An IANA zone. "Wall seconds" are a clock's reading, counted as if it were UTC.
 * `Intl` takes microseconds, so it is asked only when the day changes.
 */
export class TimeZone {
  readonly name: string;
  private format: Intl.DateTimeFormat | undefined;
  private readonly changes = new Map<number, ClockChange>();

  constructor(name: string = DEFAULT_TIME_ZONE) {
    if (name !== DEFAULT_TIME_ZONE && !isTimeZone(name)) throw badField("timeZone", name, EXPECTED_TIME_ZONE);
    this.name = name;
  }

  /** The local day that holds a Unix second. It has 23 or 25 hours when the clocks change. */
  dayOf(seconds: number): LocalDay {
    let day = Math.floor((seconds + this.offsetAt(seconds)) / SECONDS_PER_DAY);
    // Clocks that go back across midnight do not reopen the day before.
    if (seconds >= this.startOf(day + 1)) day++;
    const date = new Date(day * SECONDS_PER_DAY * 1000);
    return {
      start: this.startOf(day),
      end: this.startOf(day + 1),
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
    };
  }

  /** The Unix second at which clocks show `wallSeconds`. A reading that they skip or show twice is never guessed. */
  toUnix(wallSeconds: number): number | "skipped" | "repeated" {
    const { at, before, after } = this.changeNear(Math.floor(wallSeconds / SECONDS_PER_DAY));
    const shownBefore = wallSeconds - before < at;
    const shownAfter = wallSeconds - after >= at;
    if (shownBefore === shownAfter) return shownBefore ? "repeated" : "skipped";
    return wallSeconds - (shownBefore ? before : after);
  }

  private startOf(day: number): number {
    const { at, before, after } = this.changeNear(day);
    const midnight = day * SECONDS_PER_DAY;
    return midnight - before < at ? midnight - before : Math.max(midnight - after, at);
  }

  private changeNear(day: number): ClockChange {
    let change = this.changes.get(day);
    if (change === undefined) {
      let low = (day - 1) * SECONDS_PER_DAY;
      let high = (day + 2) * SECONDS_PER_DAY;
      const before = this.offsetAt(low);
      const after = this.offsetAt(high);
      while (before !== after && high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (this.offsetAt(middle) === before) low = middle;
        else high = middle;
      }
      change = { at: high, before, after };
      this.changes.set(day, change);
    }
    return change;
  }

  /** Seconds ahead of UTC at a Unix second. Not cached. */
  offsetAt(seconds: number): number {
    this.format ??= new Intl.DateTimeFormat("en-US", { timeZone: this.name, timeZoneName: "longOffset" });
    const parts = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.format.format(seconds * 1000));
    if (parts === null) return 0;
    const offset = Number(parts[2]) * 3600 + Number(parts[3]) * 60 + Number(parts[4] ?? 0);
    return parts[1] === "-" ? -offset : offset;
  }
}

export const EXPECTED_TIME_ZONE = "an IANA time zone such as America/New_York, America/Chicago or UTC";

export function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat("en-US", { timeZone: name });
    return true;
  } catch {
    return false;
  }
}
