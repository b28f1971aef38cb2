import type { RawEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";

const REENTRY_MS = 6000;
const REQUEST_MS = 3000;
/** Long enough for whoever is watching to lift a lock first. */
const STAFF_MS = 45_000;

/** Behaves as market makers and staff would on the daemon's notifications, the operator's own actions among them. */
export class Makers {
  /** Each `badge class` that is out of the market; the class is `*` under a lock. */
  private readonly out = new Set<string>();
  private readonly plans = new Map<string, { dueMs: number; event: RawEvent }>();

  isQuoting({ badge, class: root }: RawEvent): boolean {
    return !this.out.has(`${badge} ${root}`) && !this.out.has(`${badge} *`);
  }

  hear(notification: Notification, nowMs: number): void {
    const plan = (key: string, afterMs: number, event: RawEvent): unknown =>
      this.plans.set(key, { dueMs: nowMs + afterMs, event });
    if (notification.type === "purge") {
      const { badge, class: root } = notification;
      // With one class, it is a trip of the group's thresholds, and no lock.
      const group = root === "*" ? notification.group : undefined;
      if (root === "*") this.forget(badge);
      this.out.add(`${badge} ${root}`);
      plan(`${badge} ${root}`, group === undefined ? REENTRY_MS : REQUEST_MS, { type: "reenter", badge, class: root });
      if (group !== undefined) plan(`${badge} staff`, STAFF_MS, { type: "staff-reenter", group });
    } else if (notification.type === "reentry") {
      const { badge, class: root } = notification;
      if (root === "*") this.forget(badge);
      this.out.delete(`${badge} ${root}`);
      this.plans.delete(`${badge} ${root}`);
    } else if (notification.type === "order-block") {
      const { participant } = notification;
      plan(`${participant} orders`, REQUEST_MS, { type: "reenter", participant });
      plan(`${participant} staff`, STAFF_MS, { type: "staff-reenter", participant });
    } else if (notification.type === "order-unblock") {
      this.forget(notification.participant);
    }
  }

  /** The re-entries and requests whose time has come. */
  *due(nowMs: number): Generator<RawEvent> {
    for (const [key, { dueMs, event }] of this.plans) {
      if (dueMs > nowMs) continue;
      this.plans.delete(key);
      yield event;
    }
  }

  private forget(name: string): void {
    for (const table of [this.out, this.plans]) {
      for (const key of table.keys()) if (key.startsWith(`${name} `)) table.delete(key);
    }
  }
}
