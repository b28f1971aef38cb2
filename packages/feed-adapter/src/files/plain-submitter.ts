import type { OwnTime } from "@quoteguard/core/intake/plain-bytes";
import type { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { Instant } from "@quoteguard/core/model/time/instant";
import type { Directory } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { rootOf } from "@quoteguard/core/records/series-key";
import type { PlainSink } from "./event-file.ts";
import type { TimeOrder } from "./time-order.ts";

/** What a `PlainSubmitter` calls around each event. */
export interface SubmitterHooks {
  /** It can hold back an event that is no duplicate, given the time at which that takes effect. */
  mayTake?(now: Instant): boolean;
  written?(): void;
}

/** Writes decoded events as `Intake.submit` would write their rows. One that would be refused is left to come as a row. */
export class PlainSubmitter implements PlainSink {
  readonly directory: Directory;

  constructor(
    private readonly sequencer: Sequencer,
    private readonly order: TimeOrder,
    private readonly hooks: SubmitterHooks = {},
  ) {
    this.directory = sequencer.state.directory;
  }

  takeFill(fill: Fill, line: number): boolean {
    const { sequencer } = this;
    sequencer.flags = Flag.Numbered;
    if (!sequencer.isDuplicate(fill, fill.ownSeconds)) {
      if (!this.advance(fill, fill, line)) return false;
      // In a file every fill counts at its own time, a resend too.
      fill.flags &= ~Flag.Resend;
    }
    sequencer.execution(fill);
    this.hooks.written?.();
    return true;
  }

  takeQuote(quote: Quote, time: OwnTime, line: number): boolean {
    this.sequencer.flags = Flag.Numbered;
    if (!this.advance(quote, time, line)) return false;
    this.sequencer.quote(quote);
    this.hooks.written?.();
    return true;
  }

  private advance(event: Fill | Quote, { ownSeconds, ownNanos }: OwnTime, line: number): boolean {
    if (!this.hasThresholds(event) || !this.order.tryAdvance(ownSeconds, ownNanos, line)) return false;
    if (this.hooks.mayTake?.(this.order.now) === false) return false;
    this.sequencer.advance(ownSeconds, ownNanos);
    return true;
  }

  private hasThresholds({ badge, seriesHigh }: Fill | Quote): boolean {
    const { settings, thresholds } = this.sequencer.state;
    return (
      settings.thresholds !== undefined ||
      thresholds.applying(badge, this.directory.classOfRoot[rootOf(seriesHigh)]) !== undefined
    );
  }
}
