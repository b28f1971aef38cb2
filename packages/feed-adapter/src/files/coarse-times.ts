import type { Settings } from "@quoteguard/core/model/settings";
import { figure } from "@quoteguard/core/model/words";

/** Over a longer period, a second more or less is under a tenth of it. */
const LONGEST_DOUBTFUL_PERIOD_MS = 10_000;

/** Notices a file whose fills are all stamped in whole seconds. */
export class CoarseTimes {
  fills = 0;
  private hasFraction = false;

  see(nanos: number): void {
    this.fills++;
    if (nanos !== 0) this.hasFraction = true;
  }

  /** At the end of the file. */
  warning({ thresholds, badges = {}, groups = {} }: Settings): string | undefined {
    const owners = [...Object.values(badges), ...Object.values(groups)];
    const sets = [thresholds, ...owners.flatMap((owner) => [owner.thresholds, ...Object.values(owner.classes ?? {})])];
    const periodMs = sets.reduce(
      (least, set) => (set && "periodMs" in set ? Math.min(least, set.periodMs) : least),
      Infinity,
    );
    if (this.hasFraction || this.fills < 2 || periodMs > LONGEST_DOUBTFUL_PERIOD_MS) return undefined;
    return (
      `every fill's time is a whole second, which is too coarse for a period of ${figure(periodMs)} ms: ` +
      "fills may be counted together that were apart, or the reverse. Export the times with their fractions if you can"
    );
  }
}
