import { InputError } from "@quoteguard/core/model/input-error";
import { formatInstant, type Instant, NANOS_PER_SECOND, nanosBetween } from "@quoteguard/core/model/time/instant";
import type { Row } from "./read-events.ts";

const MAX_STEP_BACK_NS = NANOS_PER_SECOND;

/**
 * Refuses a file that is out of order, since every row after a step back would be crowded into one instant.
 * Do not show it duplicate executions: they are dropped before anything else, whatever their time.
 */
export class TimeOrder {
  private latest: Row | undefined;

  /** Returns the time that the row takes effect at: its own, or the latest so far if it steps back a little. */
  advance(row: Row): Instant {
    const { latest = row } = this;
    const stepBack = nanosBetween(row.instant, latest.instant);
    if (stepBack > MAX_STEP_BACK_NS) {
      const [time, other] = [row.instant, latest.instant].map(formatInstant);
      const cause = `more than a second before ${other} on line ${latest.line}`;
      throw new InputError(`time ${time} is ${cause}; add --sort to order the file by time`, "time");
    }
    this.latest = stepBack > 0 ? latest : row;
    return this.latest.instant;
  }
}
