import type { RawEvent } from "@quoteguard/core/model/events";
import type { Notification, PurgeNotification, ReentryNotification } from "@quoteguard/core/model/notifications";
import { type Instant, NANOS_PER_MS, nanosBetween, plusNanos } from "@quoteguard/core/model/time/instant";
import { TimeParser } from "@quoteguard/core/model/time/parse-time";

type Reentry = { time: Instant; badge?: string } & (
  | { type: "reenter"; class: string }
  | { type: "decrement"; class: string; quantity: 0 }
  | { type: "staff-reenter"; group: string }
);

type Purge = Pick<PurgeNotification, "badge" | "class" | "group" | "reasons">;

const NOTHING: readonly RawEvent[] = [];

/**
 * Plays the market maker and the staff for a file that has no re-entries: it lifts each block and lock a fixed time
 * after it was set, unless the file has lifted it by then.
 *
 * Give it every notification. Before each event that is no duplicate, submit what `takeDue` returns, unnumbered, and
 * then call `note`. Where notifications come from other threads, first let them settle whenever `mustSettle` says so:
 * the result is then that of the synchronous engine.
 */
export class ReenterAfter {
  private readonly delayNanos: number;
  private readonly times = new TimeParser({});
  /** In order of time, as every delay is the same. */
  private readonly pending = new Map<string, Reentry>();
  private readonly lockedBadges = new Map<string, string>();
  /** Whether each `purge` event that is not yet announced has `hold`, which its notification does not tell. */
  private readonly holds: boolean[] = [];
  private oldestUndecided: Instant | undefined;

  constructor(delayMs: number) {
    this.delayNanos = delayMs * NANOS_PER_MS;
  }

  /** Whether any block or lock is waiting to be lifted. */
  get isWaiting(): boolean {
    return this.pending.size > 0;
  }

  /** `now` is the time at which the event takes effect. */
  note(event: RawEvent, now: Instant): void {
    this.oldestUndecided ??= now;
    if (event.type === "purge") this.holds.push(event.hold === true);
  }

  /** Whether a notification that is still on its way could add to what is due at `now`, or take from it. */
  mustSettle(now: Instant): boolean {
    const oldest = this.oldestUndecided;
    return (oldest !== undefined && nanosBetween(oldest, now) >= this.delayNanos) || this.hasDue(now);
  }

  /** The re-entries whose time has come. Every notification so far must have been followed. */
  takeDue(now: Instant): readonly RawEvent[] {
    this.oldestUndecided = undefined;
    if (!this.hasDue(now)) return NOTHING;
    const due: RawEvent[] = [];
    for (const [key, reentry] of this.pending) {
      if (nanosBetween(reentry.time, now) < 0) break;
      this.pending.delete(key);
      due.push(reentry);
    }
    return due;
  }

  follow(notification: Notification): void {
    if (notification.type === "purge") this.followPurge(notification, this.times.parse(notification.time));
    else if (notification.type === "reentry") this.followReentry(notification);
  }

  /** This and `followReentry` spare a caller that has the time as numbers from writing it as text. */
  followPurge({ badge, class: optionsClass, group, reasons }: Purge, purged: Instant): void {
    const time = plusNanos(purged, this.delayNanos);
    if (group !== undefined && optionsClass === "*") {
      // Under a lock the badge's own re-entries would be rejected, and staff re-entry lifts its blocks anyway.
      this.cancel((reentry) => reentry.badge === badge);
      this.lockedBadges.set(badge, group);
      this.schedule(group, { type: "staff-reenter", time, group });
      return;
    }
    const blocks = reasons[0] !== "request" || this.holds.shift();
    if (!blocks || this.lockedBadges.has(badge)) return;
    const scope = { time, badge, class: optionsClass };
    this.schedule(
      keyOf(badge, optionsClass),
      reasons[0] === "contract-limit" ? { type: "decrement", quantity: 0, ...scope } : { type: "reenter", ...scope },
    );
  }

  followReentry({ badge, class: optionsClass }: Pick<ReentryNotification, "badge" | "class">): void {
    const group = this.lockedBadges.get(badge);
    if (group !== undefined) {
      this.lockedBadges.delete(badge);
      this.pending.delete(group);
    } else if (optionsClass === "*") {
      this.cancel((reentry) => reentry.badge === badge && reentry.type === "reenter");
    } else {
      this.pending.delete(keyOf(badge, optionsClass));
    }
  }

  /** A block or lock that is set again is still lifted at its first time. */
  private schedule(key: string, reentry: Reentry): void {
    if (!this.pending.has(key)) this.pending.set(key, reentry);
  }

  private cancel(matches: (reentry: Reentry) => boolean): void {
    for (const [key, reentry] of this.pending) if (matches(reentry)) this.pending.delete(key);
  }

  private hasDue(now: Instant): boolean {
    for (const first of this.pending.values()) return nanosBetween(first.time, now) >= 0;
    return false;
  }
}

/** No name has a line break, so this is never the key of a group. */
function keyOf(badge: string, optionsClass: string): string {
  return `${badge}\n${optionsClass}`;
}
