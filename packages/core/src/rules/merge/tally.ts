import type { PurgeReason } from "../../model/notifications.ts";
import type { OrderRejectReason } from "../../model/orders.ts";
import { REASON_NAMES } from "../../records/verdict.ts";
import { ORDER_REJECT_REASONS } from "../orders/order-notice.ts";

/**
 * The totals that the merge keeps, as indexes into an array of doubles, which may be shared with other threads.
 * Stored in snapshots, so the numbers never change.
 */
export enum Tally {
  /** The number of the latest event. */
  Events = 0,
  /** The `seq` of the latest notification. */
  Notifications = 1,
  Executions = 2,
  LateExecutions = 3,
  DuplicateExecutions = 4,
  UnknownQuoteExecutions = 5,
  Quotes = 6,
  RejectedQuotes = 7,
  Trips = 8,
  Locks = 9,
  GroupTrips = 10,
  StaleTrips = 11,
  ExecutionsWithoutPrice = 12,
  ExecutionsWithoutGreeks = 13,
  /** Purge notifications that gave a reason: one total for each bit of `Reason`, from here on. */
  FirstReason = 16,
  Orders = 40,
  OrderCancels = 41,
  OrderFills = 42,
  OrderBlocks = 43,
  /** Rejected orders: one total for each `OrderReason`, from here on. */
  FirstOrderReason = 48,
  Length = 64,
}

export interface Totals {
  events: number;
  notifications: number;
  /** All but the duplicates. */
  executions: number;
  /** Not counted, because their class was blocked, their group locked, or they were resent too late. */
  lateExecutions: number;
  duplicateExecutions: number;
  /** Counted as full fills, because no quote of their size was known. */
  unknownQuoteExecutions: number;
  /** Counted toward a `notional` without a price, or toward `modelDelta` or `modelVega` without greeks. */
  executionsWithoutPrice: number;
  executionsWithoutGreeks: number;
  quotes: number;
  rejectedQuotes: number;
  /** An execution that trips both its badge and its group counts once. */
  trips: number;
  groupTrips: number;
  /** Trips that delayed fills revealed more than a minute late. They blocked nothing, and are not among `trips`. */
  staleTrips: number;
  locks: number;
  /** Purge notifications by reason. One with several reasons counts under each. */
  purges: Record<PurgeReason, number>;
  /** Accepted or rejected. */
  orders: number;
  orderCancels: number;
  orderFills: number;
  /** How often Market Wide Risk Protection was triggered. */
  orderBlocks: number;
  /** By reason. */
  rejectedOrders: Record<OrderRejectReason, number>;
}

export function readTotals(tally: Float64Array): Totals {
  const purges = Object.fromEntries(REASON_NAMES.map((name, bit) => [name, tally[Tally.FirstReason + bit]]));
  const rejected = Object.fromEntries(ORDER_REJECT_REASONS.map((name, i) => [name, tally[Tally.FirstOrderReason + i]]));
  return {
    events: tally[Tally.Events],
    notifications: tally[Tally.Notifications],
    executions: tally[Tally.Executions],
    lateExecutions: tally[Tally.LateExecutions],
    duplicateExecutions: tally[Tally.DuplicateExecutions],
    unknownQuoteExecutions: tally[Tally.UnknownQuoteExecutions],
    executionsWithoutPrice: tally[Tally.ExecutionsWithoutPrice],
    executionsWithoutGreeks: tally[Tally.ExecutionsWithoutGreeks],
    quotes: tally[Tally.Quotes],
    rejectedQuotes: tally[Tally.RejectedQuotes],
    trips: tally[Tally.Trips],
    groupTrips: tally[Tally.GroupTrips],
    staleTrips: tally[Tally.StaleTrips],
    locks: tally[Tally.Locks],
    purges: purges as Totals["purges"],
    orders: tally[Tally.Orders],
    orderCancels: tally[Tally.OrderCancels],
    orderFills: tally[Tally.OrderFills],
    orderBlocks: tally[Tally.OrderBlocks],
    rejectedOrders: rejected as Totals["rejectedOrders"],
  };
}
