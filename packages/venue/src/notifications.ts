import type { Notification } from "@quoteguard/core/model/notifications";
import type { NotificationHeader, Side } from "@quoteguard/core/model/terms";

export type AllocationRule =
  | "priority-customer"
  | "five-or-fewer"
  | "primary-entitlement"
  | "preferred-entitlement"
  | "size-pro-rata"
  | "non-displayed"
  | "opening"
  | "block"
  | "price-time"
  | "discretion";

export interface TradeNotification extends NotificationHeader {
  type: "trade";
  /** An option has a `series`, and an equity a `symbol`. */
  series?: string;
  symbol?: string;
  price: string;
  quantity: number;
  /** An order's id or a quote's badge. */
  buyer: string;
  seller: string;
  rule: AllocationRule;
}

/** Which interest a notification is about. An order has a `participant`; a quote has a `badge`, `series` and `side`. */
export interface Subject {
  /** An order's id or a quote's badge. */
  id: string;
  participant?: string;
  badge?: string;
  series?: string;
  side?: Side;
}

/** It was pegged, re-priced, or posted at a Threshold Price. */
export interface PricedNotification extends NotificationHeader, Subject {
  type: "priced";
  /** Where it is ranked. */
  price: string;
  /** Absent if it is not displayed. */
  displayPrice?: string;
}

export type CancelReason =
  | "request"
  | "immediate-or-cancel"
  | "all-or-none"
  | "no-liquidity"
  | "locked-market"
  | "acceptable-trade-range"
  | "anti-internalization"
  | "through-opening-price"
  | "auction-ended"
  | "halt"
  | "closed"
  | "market-wide-block"
  | "market-hours"
  | "collar"
  | "no-peg-price"
  | "midpoint-moved"
  | "crossed-market";

export interface CancelNotification extends NotificationHeader, Subject {
  type: "cancel";
  quantity: number;
  reason: CancelReason;
}

/** What was left of the order has gone to the away market. */
export interface RoutedNotification extends NotificationHeader, Subject {
  type: "routed";
  price: string;
  quantity: number;
}

/** A midpoint peg is off the book until the market is valid again, when it is `priced`. */
export interface SuspendedNotification extends NotificationHeader, Subject {
  type: "suspended";
  reason: "crossed-market" | "no-peg-price";
}

/** An `order-cancel` named no live order: it was filled or cancelled before, or never entered. */
export interface NothingToCancelNotification extends NotificationHeader, Subject {
  type: "nothing-to-cancel";
}

export interface BroadcastNotification extends NotificationHeader {
  type: "broadcast";
  /** The Block Order's id. */
  auction: string;
  series: string;
  side?: Side;
  quantity?: number;
  price?: string;
}

/** The venue's displayed best bid and offer. */
export interface Quotation {
  series?: string;
  symbol?: string;
  bid?: string;
  bidSize: number;
  ask?: string;
  askSize: number;
  /** The side that is not firm, during a Posting Period. */
  nonFirm?: "bid" | "ask" | "both";
}

/** Sent during a Posting Period, and once after it. */
export interface QuotationNotification extends NotificationHeader, Quotation {
  type: "quotation";
}

/** Why the venue itself turns something away. */
export interface Refusal {
  reason:
    | "increment"
    | "duplicate-id"
    | "crossed-quote"
    | "not-open"
    | "minimum-size"
    | "price-required"
    | "all-or-none-required"
    | "outside-nbbo"
    | "outside-abbo"
    | "priority-customer"
    | "price-improvement"
    | "same-side-interest"
    | "no-auction"
    | "response-side"
    | "market-hours"
    | "peg-protocol"
    | "peg-offset"
    | "no-peg-price"
    | "crossed-market";
  /** The cause in words. */
  detail: string;
}

export interface OrderRefusedNotification extends NotificationHeader, Refusal {
  type: "order-reject";
  participant: string;
  id: string;
}

/** The badge's earlier quote in the series, if it has one, stands. */
export interface QuoteRefusedNotification extends NotificationHeader, Refusal {
  type: "reject";
  badge: string;
  class: string;
  series: string;
}

export type VenueNotification =
  | Notification
  | TradeNotification
  | PricedNotification
  | CancelNotification
  | RoutedNotification
  | SuspendedNotification
  | NothingToCancelNotification
  | BroadcastNotification
  | QuotationNotification
  | OrderRefusedNotification
  | QuoteRefusedNotification;

type WithoutHeader<Each> = Each extends unknown ? Omit<Each, keyof NotificationHeader> : never;

/** A notification before it is given its event and time. */
export type Notice = WithoutHeader<VenueNotification>;
