/** A moment to the nanosecond. Unix nanoseconds do not fit a double, so it has two parts. */
export interface Instant {
  /** Unix seconds, from 0 to 2^32 - 1. */
  seconds: number;
  nanos: number;
}

export const NANOS_PER_SECOND = 1e9;
export const NANOS_PER_MS = 1e6;

/** `later - earlier` in nanoseconds: exact up to 104 days, and of the right sign always. */
export function nanosBetween(earlier: Instant, later: Instant): number {
  return (later.seconds - earlier.seconds) * NANOS_PER_SECOND + (later.nanos - earlier.nanos);
}

export function plusNanos(instant: Instant, nanos: number): Instant {
  const total = instant.nanos + nanos;
  const carry = Math.floor(total / NANOS_PER_SECOND);
  return { seconds: instant.seconds + carry, nanos: total - carry * NANOS_PER_SECOND };
}

/** `Date` takes most of a microsecond to write a second, and a run of notifications falls in the same one. */
const lastSecond = { seconds: -1, text: "" };
const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, "0"));

/** RFC 3339 in UTC, with nine decimals. */
export function formatInstant({ seconds, nanos }: Instant): string {
  if (seconds !== lastSecond.seconds) {
    lastSecond.text = new Date(seconds * 1000).toISOString().slice(0, 20);
    lastSecond.seconds = seconds;
  }
  const [millis, micros] = [(nanos / 1e6) | 0, ((nanos / 1e3) | 0) % 1000];
  return `${lastSecond.text}${THREE_DIGITS[millis]}${THREE_DIGITS[micros]}${THREE_DIGITS[nanos % 1000]}Z`;
}
