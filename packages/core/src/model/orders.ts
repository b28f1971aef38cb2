import type { EventTime, NotificationHeader, Price, Side } from "./terms.ts";

/** Dollars with at most four decimals, below 10^24. Give it as text if it has more than 15 digits. */
export type Money = string | number;

export type TradingPhase = "opening" | "open" | "halted" | "closed";

/** The NBBO and the internal BBO of a series. It replaces all four prices; one that is absent or 0 is none. */
export interface MarketEvent {
  type: "market";
  time: EventTime;
  series: string;
  bid?: Price;
  ask?: Price;
  internalBid?: Price;
  internalAsk?: Price;
}

export interface PhaseEvent {
  type: "phase";
  time: EventTime;
  /** A class, or `*` for all. */
  class: string;
  phase: TradingPhase;
}

export interface OrderEvent {
  type: "order";
  time: EventTime;
  participant: string;
  id: string;
  series: string;
  side: Side;
  quantity: number;
  /** Absent in a market order. */
  price?: Price;
  /** `day` by default. Order Price Protection applies to `day`, `gtc` and `ioc`. */
  tif?: "day" | "gtc" | "ioc" | "fok" | "gtd" | "opg";
  /** An Intermarket Sweep Order, which is checked like any other. */
  iso?: boolean;
  /** The counting program that it counts in, in place of the participant's own counts. */
  program?: string;
}

/** Never refused and never counted. */
export interface OrderCancelEvent {
  type: "order-cancel";
  time: EventTime;
  participant: string;
  id: string;
}

export interface OrderFillEvent {
  type: "order-fill";
  time: EventTime;
  participant: string;
  quantity: number;
  program?: string;
}

/** `reenter` is a blocked participant's request, which staff see. Only `staff-reenter` lifts the block. */
export interface ParticipantReenterEvent {
  type: "reenter" | "staff-reenter";
  time: EventTime;
  participant: string;
}

export interface OrderRate {
  periodMs: number;
  orders: number;
}

export interface ExecutionRate {
  periodMs: number;
  contracts: number;
}

/** Section 15(a)(3). A rate that is absent is inherited: by a program from its participant, and by that from the defaults. */
export interface Rates {
  orderRate?: OrderRate;
  executionRate?: ExecutionRate;
}

export interface ParticipantLimits extends Rates {
  /** Section 15(a)(3)(B): a block asks for the participant's resting orders to be cancelled. */
  cancelOnTrigger?: boolean;
  /** Section 28. */
  maxOrderQuantity?: number;
  maxOrderNotional?: Money;
  maxDailyQuantity?: number;
  maxDailyNotional?: Money;
}

export interface ParticipantSettings extends ParticipantLimits {
  programs?: Record<string, Rates>;
}

/** What a class or a series may set for itself. */
export interface InstrumentLimits {
  /** Section 15(a)(2). */
  maxMarketSpread?: Price;
  /** Underlying shares to a contract; 100 by default. */
  multiplier?: number;
}

export interface ExchangeLimits {
  /** The dollar amount of Order Price Protection, from 0 (the default) to 1.00. */
  priceAllowance?: Price;
  maxMarketSpread?: Price;
  /** Bounds on the period of every order rate and execution rate. */
  minPeriodMs?: number;
  maxPeriodMs?: number;
}

export interface OrderProtectionSettings extends ExchangeLimits {
  classes?: Record<string, InstrumentLimits>;
  /** By OSI symbol. */
  series?: Record<string, InstrumentLimits>;
  defaults?: Rates;
}

/** A field that is absent stays as it is, and `none` removes it. */
export type LimitChanges<Limits> = { [Name in keyof Limits]?: Limits[Name] | "none" };

/** Staff change the exchange's settings, or those of one class or series. The rates are the defaults. */
export interface OrderProtectionEvent extends LimitChanges<ExchangeLimits & InstrumentLimits & Rates> {
  type: "order-protection";
  time: EventTime;
  class?: string;
  series?: string;
  /** `false` switches Order Price Protection off, until `true` or the end of the day. */
  priceProtection?: boolean;
}

/** Staff change a participant's limits, or the rates of one of its programs, which is made if it is new. */
export interface ParticipantLimitsEvent extends LimitChanges<ParticipantLimits> {
  type: "participant-limits";
  time: EventTime;
  participant: string;
  program?: string;
}

export type OrderInputEvent =
  | MarketEvent
  | PhaseEvent
  | OrderEvent
  | OrderCancelEvent
  | OrderFillEvent
  | ParticipantReenterEvent
  | OrderProtectionEvent
  | ParticipantLimitsEvent;

export type OrderRejectReason =
  | "market-wide-block"
  | "market-order-with-notional-limit"
  | "order-quantity"
  | "order-notional"
  | "daily-quantity"
  | "daily-notional"
  | "order-price"
  | "market-spread";

export type OrderBlockReason = "order-rate" | "execution-rate";

export interface OrderAcceptNotification extends NotificationHeader {
  type: "order-accept";
  participant: string;
  id: string;
}

/** Counts are numbers. Dollars are text with two to four decimals, so that no digit is lost. */
export interface OrderRejectNotification extends NotificationHeader {
  type: "order-reject";
  participant: string;
  id: string;
  reason: OrderRejectReason;
  /** For `order-price`, the furthest price that would have passed. */
  limit: number | string;
  /** Absent where there is none: a market order's notional, and a spread without an offer. */
  value?: number | string;
  /** For `order-price`: the contra side of the Reference BBO. */
  referencePrice?: string;
  /** For `market-spread`: the sides that the Reference BBO has. */
  referenceBid?: string;
  referenceAsk?: string;
}

/** Every order of the participant is rejected from now on, until `staff-reenter`. */
export interface OrderBlockNotification extends NotificationHeader {
  type: "order-block";
  participant: string;
  reason: OrderBlockReason;
  /** Cancel the participant's resting orders. */
  cancelOrders: boolean;
  /** The counting program that exceeded its rate. */
  program?: string;
  periodMs: number;
  limit: number;
  value: number;
}

export interface OrderUnblockNotification extends NotificationHeader {
  type: "order-unblock";
  participant: string;
}

export type OrderNotification =
  OrderAcceptNotification | OrderRejectNotification | OrderBlockNotification | OrderUnblockNotification;
