import type { Merge } from "@quoteguard/core/rules/merge/merge";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import type { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";

/** Each total that only a fill which needs attention raises, with its line in the log. */
const ALARMS: readonly [Tally, string][] = [
  [Tally.ExecutionsWithoutPrice, "a fill had no price, and added nothing to its notional"],
  [Tally.ExecutionsWithoutGreeks, "a fill's series had no greeks, and counted with a delta and a vega of 1"],
  [Tally.StaleTrips, "delayed fills would have tripped more than a minute ago: nothing was purged"],
];
const MISPLACED = "a delayed fill counted as the newest of its busy class, which can miss a trip or cause one";

/** Logs the fills that the rules could not count as they should, or on whose trip it was too late to act. */
export class FillAlarms {
  private readonly seen: Float64Array = new Float64Array(ALARMS.length);
  private seenMisplaced = 0;

  constructor(
    private readonly merge: Pick<Merge, "tally" | "misplacedFills">,
    private readonly log: RationedLog,
  ) {}

  /** Call it after each record, and then `raise` if it returns true. */
  haveRisen(): boolean {
    const { tally, misplacedFills } = this.merge;
    for (let index = 0; index < ALARMS.length; index++) if (tally[ALARMS[index][0]] !== this.seen[index]) return true;
    return misplacedFills !== this.seenMisplaced;
  }

  /** Takes note of the totals. Without a fill they rose in an earlier run, and are not logged again. */
  raise(fill: Record<string, unknown> | undefined): void {
    const { tally, misplacedFills } = this.merge;
    ALARMS.forEach(([total, message], index) => {
      if (fill !== undefined && tally[total] > this.seen[index]) this.log.log("error", message, fill);
      this.seen[index] = tally[total];
    });
    if (fill !== undefined && misplacedFills > this.seenMisplaced) this.log.log("error", MISPLACED, fill);
    this.seenMisplaced = misplacedFills;
  }
}
