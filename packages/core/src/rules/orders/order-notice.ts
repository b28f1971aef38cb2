import type { OrderBlockReason, OrderRejectReason, TradingPhase } from "../../model/orders.ts";
import { OrderReason } from "../../records/order-layout.ts";
import { TextBuffer } from "../../records/text.ts";

/** By `OrderReason`. */
export const ORDER_REJECT_REASONS: readonly OrderRejectReason[] = [
  "market-wide-block",
  "market-order-with-notional-limit",
  "order-quantity",
  "order-notional",
  "daily-quantity",
  "daily-notional",
  "order-price",
  "market-spread",
];

export function blockReasonName(reason: OrderReason): OrderBlockReason {
  return reason === OrderReason.OrderRate ? "order-rate" : "execution-rate";
}

/** By `Phase`. */
export const PHASE_NAMES: readonly TradingPhase[] = ["open", "opening", "halted", "closed"];

/** Where each amount of a notice starts. */
export enum Figure {
  Limit = 0,
  Value = 2,
  ReferencePrice = 4,
  ReferenceBid = 6,
  ReferenceAsk = 8,
  Length = 10,
}

/** By `Figure`, halved. */
export const FIGURE_NAMES = ["limit", "value", "referencePrice", "referenceBid", "referenceAsk"] as const;

/** Whether the figures that go with this reason are dollars, and not counts. */
export function isInDollars(reason: OrderReason): boolean {
  return (
    reason === OrderReason.MarketOrderWithNotionalLimit ||
    reason === OrderReason.OrderNotional ||
    reason === OrderReason.DailyNotional ||
    reason === OrderReason.OrderPrice ||
    reason === OrderReason.MarketSpread
  );
}

/** The part of a `Notice` that tells of an order or a participant. */
export class OrderNotice {
  participant = 0;
  id: TextBuffer = new TextBuffer();
  reason: OrderReason = OrderReason.None;
  /** These three are of a block. */
  program = 0;
  periodMs = 0;
  cancelOrders = false;
  /** Amounts, of which some may be absent. */
  readonly figures: Float64Array = new Float64Array(Figure.Length);
}
