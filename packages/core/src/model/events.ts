import type { OrderInputEvent } from "./orders.ts";
import type { EventTime, Price, Side } from "./terms.ts";

/** A fill of a market maker's quote. The side is the market maker's: `buy` means that its bid was hit. */
export interface ExecutionEvent {
  type?: "execution";
  time: EventTime;
  badge: string;
  /** An OSI symbol, padded or compact. */
  series: string;
  side: Side;
  quantity: number;
  /** The quote's size just before this fill. */
  available?: number;
  price?: Price;
  /** A fill whose badge, id, series and side were seen earlier that day is dropped. */
  id?: string;
  /** Sent again after a gap. It matches the ids of the day before too, and counts at its own time. */
  resend?: boolean;
}

export interface QuoteEvent {
  type: "quote";
  time: EventTime;
  badge: string;
  series: string;
  bidSize: number;
  askSize: number;
  bidPrice?: Price;
  askPrice?: Price;
  /** The re-entry indicator: it lifts the class's block. */
  reenter?: boolean;
}

/** A series' values for all badges, until the next such event or its expiry. They are rounded to four decimals. */
export interface GreeksEvent {
  type: "greeks";
  time: EventTime;
  series: string;
  delta: number | string;
  vega: number | string;
}

export interface PurgeEvent {
  type: "purge";
  time: EventTime;
  badge: string;
  /** A class, or `*` for all. */
  class: string;
  /** Also block the class until re-entry. */
  hold?: boolean;
}

export interface ReenterEvent {
  type: "reenter";
  time: EventTime;
  badge: string;
  /** A class, or `*` for all. */
  class: string;
}

/** Whether the counters net over one window that ends now, or take the worst of the periods that each execution starts. */
export type Netting = "trailing" | "every-period";

/** Limits over all the badges of a group, in one class. A set needs at least one counter. */
export interface GroupThresholds {
  periodMs: number;
  volume?: number;
  delta?: number;
  vega?: number;
  /** How many executions there may be. */
  executions?: number;
  /** Dollars of quantity times price times 100. */
  notional?: number;
  /** The net of quantity times the delta that a `greeks` event gave. */
  modelDelta?: number;
  modelVega?: number;
  /** `trailing` by default. */
  netting?: Netting;
}

/** Section 15(c)(2)(A). A set needs `percentage` or `volume`. */
export interface RollingThresholds extends GroupThresholds {
  percentage?: number;
}

/** Active Quote Protection: a count of contracts with no window. */
export interface ContractLimit {
  contractLimit: number;
}

export type Thresholds = RollingThresholds | ContractLimit;

export type ThresholdsEvent = Thresholds & {
  type: "thresholds";
  time: EventTime;
  badge: string;
  /** A class, or `*` for the badge's own set. */
  class: string;
};

/** Active Quote Protection: takes contracts off the counter. Quantity 0 resets it and lifts the block. */
export interface DecrementEvent {
  type: "decrement";
  time: EventTime;
  badge: string;
  class: string;
  quantity: number;
}

/** Section 15(c)(2)(B). */
export interface MultiTrigger {
  periodMs: number;
  triggers: number;
}

export interface MultiTriggerEvent extends MultiTrigger {
  type: "multi-trigger";
  time: EventTime;
  group: string;
}

/** Goes back to the configuration: for a group's Multi-Trigger Threshold, or for a badge in one class or in all. */
export type ResetLimitsEvent = { type: "reset-limits"; time: EventTime } & (
  | { badge: string; class?: string }
  | { group: string }
);

export interface KillEvent {
  type: "kill";
  time: EventTime;
  group: string;
}

export interface StaffReenterEvent {
  type: "staff-reenter";
  time: EventTime;
  group: string;
}

export type QuoteProtectionEvent =
  | ExecutionEvent
  | QuoteEvent
  | GreeksEvent
  | PurgeEvent
  | ReenterEvent
  | ThresholdsEvent
  | DecrementEvent
  | MultiTriggerEvent
  | ResetLimitsEvent
  | KillEvent
  | StaffReenterEvent;

export type InputEvent = QuoteProtectionEvent | OrderInputEvent;

/** An event as it arrives, before anything is known of its fields. Numbers and flags may be text. */
export type RawEvent = Readonly<Record<string, unknown>>;
