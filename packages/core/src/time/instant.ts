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

/** RFC 3339 in UTC, with nine decimals. */
export function formatInstant({ seconds, nanos }: Instant): string {
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}.${String(nanos).padStart(9, "0")}Z`;
}
