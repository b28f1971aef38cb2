/**
 * The payloads of the order protections' records, whose kinds are in `records/layout.ts`. Their owner is a participant
 * unless it says otherwise. As there, a number may be added, but never changed or used again.
 */

/** Of `Order` and `OrderFill`. The id of an order or a cancel goes ahead of it as `Text`. */
export enum OrderWord {
  Quantity = 10,
  /** `Id.None` in a market order. */
  Price = 11,
  /** `Id.None` for the participant's own counts. */
  Program = 12,
  TimeInForce = 13,
  Iso = 14,
}

/** A price of 0 is none. */
export enum MarketWord {
  Bid = 10,
  Ask = 11,
  InternalBid = 12,
  InternalAsk = 13,
}

export enum PhaseWord {
  Phase = 8,
}

/** The owner, class, series and program say whose setting it is. Each is `Id.None` where it plays no part. */
export enum SettingWord {
  Key = 10,
  Program = 11,
  /** Two doubles: see `SettingValue`. */
  Value = 12,
}

export enum SettingKey {
  PriceProtection = 0,
  PriceAllowance = 1,
  MaxMarketSpread = 2,
  Multiplier = 3,
  MinPeriodMs = 4,
  MaxPeriodMs = 5,
  /** Set while the program exists. */
  Program = 6,
  OrderRate = 7,
  ExecutionRate = 8,
  CancelOnTrigger = 9,
  MaxOrderQuantity = 10,
  MaxOrderNotional = 11,
  MaxDailyQuantity = 12,
  MaxDailyNotional = 13,
}

/** Of `DailyTotal`. */
export enum DailyTotalWord {
  /** A `Measure`. */
  Measure = 8,
  /** An amount. */
  Amount = 10,
}

/** Of `RateEntry`, `OrderBlock` and `OrderReenter` in a snapshot, which carry the time of what they restore. */
export enum RateWord {
  /** `OrderReason.OrderRate` or `OrderReason.ExecutionRate`. */
  Reason = 8,
  Program = 9,
  /** What an entry added, or the count that set a block. */
  Count = 10,
  /** The low 32 bits of the event's number. */
  Event = 11,
  Limit = 12,
  PeriodMs = 13,
}

export enum Phase {
  Open = 0,
  Opening = 1,
  Halted = 2,
  Closed = 3,
}

/** Section 15(a)(1) names the first three. */
export enum TimeInForce {
  Day = 0,
  Gtc = 1,
  Ioc = 2,
  Fok = 3,
  Gtd = 4,
  Opg = 5,
}

/** Why an order was rejected, in the order of the checks, and then why a participant was blocked. */
export enum OrderReason {
  MarketWideBlock = 0,
  MarketOrderWithNotionalLimit = 1,
  OrderQuantity = 2,
  OrderNotional = 3,
  DailyQuantity = 4,
  DailyNotional = 5,
  OrderPrice = 6,
  MarketSpread = 7,
  OrderRate = 8,
  ExecutionRate = 9,
  None = -1,
}

/** Where each of a participant's amounts starts. Each quantity is followed by its notional counterpart. */
export enum Measure {
  /** Of the orders accepted today. */
  DailyQuantity = 0,
  DailyNotional = 2,
  /** The total that the first order over a daily limit would have made. Absent while the limit has held. */
  RefusedQuantity = 4,
  RefusedNotional = 6,
  MaxDailyQuantity = 8,
  MaxDailyNotional = 10,
  MaxOrderQuantity = 12,
  MaxOrderNotional = 14,
  Length = 16,
}
