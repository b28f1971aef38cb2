import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { Thresholds } from "@quoteguard/core/model/events";
import { MAX_CLASSES } from "@quoteguard/core/model/limits";
import { NANOS_PER_MS, NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { Space } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { rootOf } from "@quoteguard/core/records/series-key";
import { Reason } from "@quoteguard/core/records/verdict";
import { type Alarms, IntakeCount } from "./alarms.ts";
import type { Blindness } from "./blindness.ts";
import type { Drift } from "./drift.ts";
import type { Source } from "./source.ts";

/** A fill that is read after a blind spell was sent in it. A stamp further outside it than these cannot be believed. */
const MAX_EARLIER_MS = 5000;
const MAX_LATER_MS = 1000;
/** A correction that puts a fill further in the future than this is wrong. */
const MAX_OVERCORRECTION_MS = 250;

/**
 * Decides at what time a fill counts. That is its arrival, unless it is a resend or is read after the daemon was blind.
 * Catching up must neither forgive a sweep nor squeeze quiet trading into one window, so those count at their own times.
 */
export class Delays {
  constructor(
    private readonly sequencer: Sequencer,
    private readonly blindness: Blindness,
    private readonly drift: Drift,
    private readonly alarms: Alarms,
  ) {}

  /** Marks the fill as delayed if it is, or purges its class if that cannot be told. Call it just before it is written. */
  judge(source: Source, fill: Fill): void {
    const hasTime = (fill.flags & Flag.OwnTime) !== 0;
    if (fill.flags & Flag.Resend) {
      if (hasTime) this.backdate(source, fill);
    } else if (source.isBehind) {
      if (hasTime && this.isStampedWithin(source, fill, -MAX_LATER_MS)) this.backdate(source, fill);
      else this.purgeIfInDoubt(source, fill);
    } else if (hasTime && this.blindness.isRecent) {
      const { seconds, nanos } = this.sequencer.state.clock;
      if (this.isStampedWithin(source, fill, this.blindness.end.msUntil(seconds, nanos))) this.backdate(source, fill);
    } else if (hasTime) {
      this.drift.heard(source, fill.ownSeconds, fill.ownNanos, fill.hasWholeSeconds);
    }
  }

  /** Whether its own time lies between the start of the blind spell and `leastAgeMs` ago. */
  private isStampedWithin(source: Source, fill: Fill, leastAgeMs: number): boolean {
    const { clock } = this.sequencer.state;
    const { end, lengthMs } = this.blindness;
    const ageMs = -clock.msUntil(fill.ownSeconds, fill.ownNanos) - this.drift.correctionMs(source);
    return ageMs >= leastAgeMs && ageMs <= end.msUntil(clock.seconds, clock.nanos) + lengthMs + MAX_EARLIER_MS;
  }

  /** Its own time is put on the daemon's clock. One in whole seconds is taken at its latest, so that it is not forgiven. */
  private backdate(source: Source, fill: Fill): void {
    const aheadMs = this.sequencer.state.clock.msUntil(fill.ownSeconds, fill.ownNanos);
    if (aheadMs + this.drift.correctionMs(source) > MAX_OVERCORRECTION_MS) source.clock.forget();
    const shiftNanos =
      this.drift.correctionMs(source) * NANOS_PER_MS + (fill.hasWholeSeconds ? NANOS_PER_SECOND - 1 : 0);
    const carry = Math.floor((fill.ownNanos + shiftNanos) / NANOS_PER_SECOND);
    // A time near either end of the range would wrap round to the other.
    fill.ownSeconds = Math.max(0, Math.min((fill.ownSeconds >>> 0) + carry, 2 ** 32 - 1)) | 0;
    fill.ownNanos = (fill.ownNanos + shiftNanos - carry * NANOS_PER_SECOND) | 0;
    fill.flags |= Flag.Delayed;
    this.alarms.counts[IntakeCount.DelayedFills]++;
  }

  /** A fill without a time that may be older than its period could hide a trip, or cause a false one. */
  private purgeIfInDoubt(source: Source, fill: Fill): void {
    const { sequencer, blindness } = this;
    const { clock, directory } = sequencer.state;
    const optionsClass = directory.classOfRoot[rootOf(fill.seriesHigh)];
    const pair = fill.badge * MAX_CLASSES + optionsClass;
    if (blindness.judged.has(pair) || sequencer.isDuplicate(fill, clock.seconds)) return;
    blindness.judged.add(pair);
    if (blindness.lengthMs <= this.shortestPeriodMs(fill.badge, optionsClass)) return;
    sequencer.purge(fill.badge, optionsClass, Reason.Fault, true);
    this.alarms.raise(
      source,
      "a fill from the time when the daemon was blind has no time of its own: its class is purged",
      {
        badge: directory.names(Space.Badge)[fill.badge],
        class: directory.className(optionsClass),
        blindMs: blindness.lengthMs,
      },
    );
  }

  /** Of the badge's own set and its group's. A contract limit has no period, so a fill's time does not matter to it. */
  private shortestPeriodMs(badge: number, optionsClass: number): number {
    const { directory, thresholds, groupThresholds } = this.sequencer.state;
    const group = directory.groupOf(badge);
    const own = thresholds.applying(badge, optionsClass);
    const ofGroup = group < 0 ? undefined : groupThresholds.applying(group, optionsClass);
    return Math.min(periodOf(own), periodOf(ofGroup));
  }
}

function periodOf(set: Thresholds | undefined): number {
  return set !== undefined && "periodMs" in set ? set.periodMs : Infinity;
}
