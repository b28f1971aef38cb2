import type { ForwardTime } from "@quoteguard/core/model/time/forward-time";
import { NANOS_PER_MS } from "@quoteguard/core/model/time/instant";
import type { LiveClock } from "../ports/live-clock.ts";
import type { Reporter } from "../ports/reporter.ts";
import { type Alarms, IntakeCount } from "./alarms.ts";
import type { Source } from "./source.ts";

/** An alarm is raised at this drift, and again only after the drift has been below half of it. */
const ALARM_MS = 1000;

/** Compares the daemon's clock with each source's and with the system's, and raises an alarm when they drift apart. */
export class Drift {
  private aheadOfSystemMs = 0;
  private isAdriftOfSystem = false;

  /** @param clock the time of the present event */
  constructor(
    private readonly clock: ForwardTime,
    private readonly alarms: Alarms,
    private readonly reporter: Reporter,
  ) {}

  /** A live message has told its source's time. One in whole seconds may be up to a second behind without any drift. */
  heard(source: Source, seconds: number, nanos: number, hasWholeSeconds: boolean): void {
    const lagMs = (0 - this.clock.msUntil(seconds, nanos)) | 0;
    source.clock.sample(this.clock.seconds, hasWholeSeconds && lagMs > 0 ? Math.max(0, lagMs - 1000) : lagMs);
  }

  /** What to add to a time of this source to put it on the daemon's clock. */
  correctionMs(source: Source): number {
    return source.clock.correctionMs(this.aheadOfSystemMs);
  }

  /** The system clock is read twice, because this thread may be held up between two readings. */
  compareWithSystem(exact: LiveClock): void {
    const beforeMs = Date.now();
    exact.tick();
    const systemMs = Date.now();
    if (Math.abs(systemMs - beforeMs) > 1) return;
    const aheadMs = -exact.msUntil(Math.floor(systemMs / 1000), (systemMs % 1000) * NANOS_PER_MS) | 0;
    const wasAdrift = this.isAdriftOfSystem;
    this.aheadOfSystemMs = aheadMs;
    this.alarms.counts[IntakeCount.ClockAheadSeconds] = aheadMs / 1000;
    this.isAdriftOfSystem = isAdrift(aheadMs, wasAdrift);
    if (!this.isAdriftOfSystem || wasAdrift) return;
    this.alarms.counts[IntakeCount.Alarms]++;
    this.reporter.log("error", "the daemon's clock has drifted from the system's", { aheadMs });
  }

  compareWith(source: Source): void {
    const { clock } = source;
    const { lagMs = 0, isAdrift: wasAdrift } = clock;
    clock.isAdrift = isAdrift(lagMs, wasAdrift);
    if (!clock.isAdrift || wasAdrift) return;
    this.alarms.raise(source, "the daemon's clock has drifted from a feed's, or the feed arrives late", {
      aheadMs: lagMs,
    });
  }
}

function isAdrift(aheadMs: number, wasAdrift: boolean): boolean {
  return Math.abs(aheadMs) >= (wasAdrift ? ALARM_MS / 2 : ALARM_MS);
}
