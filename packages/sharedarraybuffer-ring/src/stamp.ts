export const NANOS_PER_STAMP = 16;

/** Looked up once, because the global `process` is a getter, which costs as much as reading the clock. */
const monotonicNanos = process.hrtime.bigint;
const nanos = new BigInt64Array(1);
const halves = new Int32Array(nanos.buffer);

/**
 * The monotonic clock, which all threads share, as 32 bits that wrap every 68 seconds. Subtract two stamps and apply
 * `>>> 0`. Stored straight into a typed array, the BigInt is never built, so this makes no garbage.
 */
export function stampNow(): number {
  nanos[0] = monotonicNanos();
  return (halves[1] << 28) | (halves[0] >>> 4);
}
