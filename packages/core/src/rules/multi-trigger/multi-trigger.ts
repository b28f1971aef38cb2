import { HISTORY_MS, MAX_KEPT_TRIGGERS, MAX_TRIP_AGE_MS } from "../../model/limits.ts";
import { type Instant, NANOS_PER_MS, nanosBetween } from "../../model/time/instant.ts";
import { RollingCount } from "../../tables/rolling-count.ts";

/** Section 15(c)(2)(B): a group may have so many triggers within its Specified Time Period, in all its classes. */
export class MultiTriggerThreshold {
  /** 0 where none is set. */
  periodMs = 0;
  allowedTriggers = 0;
  /** Those within the period. */
  readonly triggers: RollingCount = new RollingCount();
  /** Where fills may be delayed: the newest triggers whatever the period, for a delayed one to count with. */
  recent: RollingCount | undefined = undefined;

  /** Counts a trigger, and says whether those within the period now exceed the number allowed. */
  count(seconds: number, nanos: number): boolean {
    if (this.periodMs === 0) return false;
    this.triggers.expire(seconds, nanos, this.periodMs);
    this.triggers.add(seconds, nanos, 1);
    this.remember(seconds, nanos);
    return this.triggers.total > this.allowedTriggers;
  }

  /** As `count`, for a trigger from before `now`. If a period that holds it has too many, `triggers` become those. */
  countDelayed(time: Instant, now: Instant): boolean {
    if (this.periodMs === 0) return false;
    this.insert(time.seconds | 0, time.nanos, now.seconds | 0, now.nanos);
    const exceeded = this.firstExceededPeriod(time, now);
    if (exceeded === undefined) return this.triggers.total > this.allowedTriggers && this.isWithinPeriod(time, now);
    this.triggers.clear();
    for (const { seconds, nanos } of exceeded) this.triggers.add(seconds | 0, nanos, 1);
    return true;
  }

  /** Adds a trigger that may be older than others, and tests nothing. */
  insert(seconds: number, nanos: number, nowSeconds: number, nowNanos: number): void {
    this.triggers.insert(seconds, nanos, 1);
    if (this.periodMs !== 0) this.remember(seconds, nanos);
    this.expire(nowSeconds, nowNanos);
  }

  /** As with thresholds, what has expired under the old period is dropped and the rest is kept. */
  change(periodMs: number, allowedTriggers: number, seconds: number, nanos: number): void {
    if (periodMs === 0) this.clear();
    this.triggers.expire(seconds, nanos, this.periodMs);
    if (periodMs > this.periodMs) this.recent?.expire(seconds, nanos, this.periodMs);
    this.periodMs = periodMs;
    this.allowedTriggers = allowedTriggers;
  }

  /** Drops what no later trigger can count with. */
  expire(seconds: number, nanos: number): void {
    this.triggers.expire(seconds, nanos, this.periodMs);
    this.recent?.expire(seconds, nanos, HISTORY_MS);
  }

  clear(): void {
    this.triggers.clear();
    this.recent?.clear();
  }

  keepRecent(seconds: number, nanos: number): void {
    this.expire(seconds, nanos);
    this.recent = new RollingCount();
    for (const trigger of this.triggers) this.remember(trigger.seconds | 0, trigger.nanos);
  }

  private remember(seconds: number, nanos: number): void {
    const { recent } = this;
    if (recent === undefined) return;
    recent.insert(seconds, nanos, 1);
    if (recent.total > MAX_KEPT_TRIGGERS) recent.dropOldest();
  }

  /** A period that ended more than a minute ago locks nothing. */
  private firstExceededPeriod(time: Instant, now: Instant): Instant[] | undefined {
    if (this.recent === undefined || this.recent.total <= this.allowedTriggers) return undefined;
    const recent = [...this.recent];
    let first = 0;
    for (const [last, end] of recent.entries()) {
      while (!this.isWithinPeriod(recent[first], end)) first++;
      const holdsTrigger = nanosBetween(time, end) >= 0 && this.isWithinPeriod(time, end);
      const isFresh = nanosBetween(end, now) <= MAX_TRIP_AGE_MS * NANOS_PER_MS;
      if (holdsTrigger && isFresh && last - first >= this.allowedTriggers) return recent.slice(first, last + 1);
    }
    return undefined;
  }

  private isWithinPeriod(trigger: Instant, end: Instant): boolean {
    return nanosBetween(trigger, end) < this.periodMs * NANOS_PER_MS;
  }
}
