import {
  formatInstant,
  type Instant,
  NANOS_PER_MS,
  nanosBetween,
  plusNanos,
} from "@quoteguard/core/model/time/instant";

interface Timer {
  readonly due: Instant;
  readonly event: number;
  readonly action: () => void;
}

/** The venue's time, which comes from the events, and its timers. */
export class Clock {
  now: Instant = { seconds: 0, nanos: 0 };
  /** The input event that is the cause of what happens now. */
  event = 0;
  private formatted: string | undefined;
  /** Soonest first, and of two that are due together the one set first. */
  private readonly timers: Timer[] = [];

  get time(): string {
    this.formatted ??= formatInstant(this.now);
    return this.formatted;
  }

  /** What `action` does will be reported under `event`. */
  after(ms: number, event: number, action: () => void): void {
    const due = plusNanos(this.now, ms * NANOS_PER_MS);
    const before = this.timers.findLastIndex((timer) => nanosBetween(timer.due, due) >= 0);
    this.timers.splice(before + 1, 0, { due, event, action });
  }

  /** Fires the next timer that is due by `until`, or the next of all. False if there is none. */
  fireNext(until?: Instant): boolean {
    const timer = this.timers.at(0);
    if (timer === undefined || (until !== undefined && nanosBetween(timer.due, until) < 0)) return false;
    this.timers.shift();
    this.moveTo(timer.due, timer.event);
    timer.action();
    return true;
  }

  /** Time never runs back: an event stamped earlier than its predecessor takes the predecessor's time. */
  moveTo(instant: Instant, event: number): void {
    this.event = event;
    if (nanosBetween(this.now, instant) <= 0) return;
    this.now = instant;
    this.formatted = undefined;
  }
}
