import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { Instant } from "@quoteguard/core/model/time/instant";
import type { Directory } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { rootOf } from "@quoteguard/core/records/series-key";
import type { FillSink } from "./event-file.ts";
import type { TimeOrder } from "./time-order.ts";

/** Writes decoded fills as `Intake.submit` would write their rows. One that would be refused is left to come as a row. */
export class FillSubmitter implements FillSink {
  readonly directory: Directory;

  /** `mayTake` can hold back a fill that is no duplicate, given the time at which it takes effect. */
  constructor(
    private readonly sequencer: Sequencer,
    private readonly order: TimeOrder,
    private readonly mayTake?: (now: Instant) => boolean,
  ) {
    this.directory = sequencer.state.directory;
  }

  take(fill: Fill, line: number): boolean {
    const { sequencer, order } = this;
    sequencer.flags = Flag.Numbered;
    if (!sequencer.isDuplicate(fill, fill.ownSeconds)) {
      if (!this.hasThresholds(fill) || !order.tryAdvance(fill.ownSeconds, fill.ownNanos, line)) return false;
      if (this.mayTake?.(order.now) === false) return false;
      sequencer.advance(fill.ownSeconds, fill.ownNanos);
    }
    sequencer.execution(fill);
    return true;
  }

  private hasThresholds({ badge, seriesHigh }: Fill): boolean {
    const { settings, thresholds } = this.sequencer.state;
    return (
      settings.thresholds !== undefined ||
      thresholds.applying(badge, this.directory.classOfRoot[rootOf(seriesHigh)]) !== undefined
    );
  }
}
