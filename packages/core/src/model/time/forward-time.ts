import { NANOS_PER_MS } from "./instant.ts";

/** About eleven days, which keeps a difference a small integer. */
const MAX_SECONDS_APART = 1_000_000;

/** A moment that never runs backwards. Seconds are held as in a record: read them with `>>> 0`. */
export class ForwardTime {
  seconds = 0;
  nanos = 0;

  /** An earlier moment leaves it where it is. */
  moveTo(seconds: number, nanos: number): void {
    if (seconds === this.seconds ? nanos <= this.nanos : seconds >>> 0 < this.seconds >>> 0) return;
    this.seconds = seconds;
    this.nanos = nanos;
  }

  /** How much later another moment is, in whole milliseconds and with no garbage. It stops at eleven days either way. */
  msUntil(seconds: number, nanos: number): number {
    const apart = Math.max(-MAX_SECONDS_APART, Math.min((seconds >>> 0) - (this.seconds >>> 0), MAX_SECONDS_APART));
    return (apart * 1000 + (nanos - this.nanos) / NANOS_PER_MS) | 0;
  }
}
