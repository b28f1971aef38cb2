import type { OrderNotification } from "./orders.ts";
import type { NotificationHeader } from "./terms.ts";

/** The four thresholds of Section 15(c)(2)(A). */
export type ThresholdName = "percentage" | "volume" | "delta" | "vega";

/** The counters that a firm may add to the rule's. */
export type FurtherCounterName = "executions" | "notional" | "modelDelta" | "modelVega";

export type CounterName = ThresholdName | FurtherCounterName;

/** A further counter is there only where the set names it. */
export type Counters = Record<ThresholdName, number> & Partial<Record<FurtherCounterName, number>>;

/** A group has no quote of its own to take a percentage of. */
export type GroupCounters = Omit<Counters, "percentage">;

export type PurgeReason =
  | ThresholdName
  | "executions"
  | "notional"
  | "model-delta"
  | "model-vega"
  | "contract-limit"
  | "request"
  | "multi-trigger"
  | "kill-switch"
  | "no-thresholds"
  | "overload"
  | "disconnect"
  | "feed-lost"
  | "fault";

/** Pull the badge's quotes in this class, or in every class if it is `*`. */
export interface PurgeNotification extends NotificationHeader {
  type: "purge";
  badge: string;
  class: string;
  /** The group that is now locked or, with one class, the group whose thresholds tripped. */
  group?: string;
  reasons: PurgeReason[];
  /** After a trip of the rolling thresholds: the counters, the percentage to two decimals. A group's lack `percentage`. */
  counters?: Counters;
  /** After a trip of the contract limit: its counter. */
  contracts?: number;
  /** After a Multi-Trigger: the count that exceeded the threshold. */
  triggers?: number;
}

export interface ReentryNotification extends NotificationHeader {
  type: "reentry";
  badge: string;
  class: string;
}

export type RejectReason =
  "reentry-required" | "staff-reentry-required" | "no-thresholds" | "not-locked" | "catching-up";

/** A quote or a re-entry was refused. The refusal of a staff re-entry names a group; the others a badge and a class. */
export interface RejectNotification extends NotificationHeader {
  type: "reject";
  badge?: string;
  class?: string;
  group?: string;
  reason: RejectReason;
  /** Present when the contract limit set the block, which only a `decrement` of 0 lifts. */
  needs?: "decrement";
}

export interface ClearingNotification extends NotificationHeader {
  type: "clearing";
  clearingFirm: string;
  group: string;
  notice: "multi-trigger" | "kill-switch" | "reentry";
}

export type Notification =
  PurgeNotification | ReentryNotification | RejectNotification | ClearingNotification | OrderNotification;
