import { InputError } from "@quoteguard/core/model/input-error";
import { formatInstant, type Instant, NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import type { Row } from "./event-file.ts";

const MAX_STEP_BACK_NS = NANOS_PER_SECOND;

/**
 * Refuses a file that is out of order, since every row after a step back would be crowded into one instant.
 * Do not show it duplicate executions: they are dropped before anything else, whatever their time.
 */
export class TimeOrder {
  /** Of the latest row. Seconds are held as in a record. */
  private seconds = 0;
  private nanos = 0;
  private line = 0;

  /** The time at which the last row takes effect: its own, or the latest so far if it stepped back a little. */
  get now(): Instant {
    return { seconds: this.seconds >>> 0, nanos: this.nanos };
  }

  /** Returns `now`. */
  advance({ instant, line }: Row): Instant {
    if (this.tryAdvance(instant.seconds | 0, instant.nanos, line)) return this.now;
    const cause = `more than a second before ${formatInstant(this.now)} on line ${this.line}`;
    throw new InputError(`time ${formatInstant(instant)} is ${cause}; add --sort to order the file by time`, "time");
  }

  /** Returns false, and changes nothing, where `advance` would throw. */
  tryAdvance(seconds: number, nanos: number, line: number): boolean {
    const stepBack = ((this.seconds >>> 0) - (seconds >>> 0)) * NANOS_PER_SECOND + (this.nanos - nanos);
    if (stepBack > 0) return stepBack <= MAX_STEP_BACK_NS;
    this.seconds = seconds;
    this.nanos = nanos;
    this.line = line;
    return true;
  }
}
