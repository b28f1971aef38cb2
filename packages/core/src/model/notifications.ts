import type { OrderNotification } from "./orders.ts";
import type { NotificationHeader } from "./terms.ts";

export type ThresholdName = "percentage" | "volume" | "delta" | "vega";

export type Counters = Record<ThresholdName, number>;

export type PurgeReason =
  | ThresholdName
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
  /** The group that is now locked. */
  group?: string;
  reasons: PurgeReason[];
  /** After a trip of the rolling thresholds: all four counters, the percentage to two decimals. */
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
