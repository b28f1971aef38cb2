import type { Side } from "../../model/terms.ts";
import { Flag, Id, Kind, Word } from "../../records/layout.ts";
import { MarketWord, OrderWord, TimeInForce } from "../../records/order-layout.ts";
import type { Sequencer } from "../sequencer/sequencer.ts";

// Like the sequencer's own methods, these trust their arguments.

/** An order in numbers. Fill one in again and again. */
export class Order {
  participant = 0;
  seriesHigh = 0;
  seriesLow = 0;
  side: Side = "buy";
  quantity = 0;
  price: number = Id.None;
  program: number = Id.None;
  tif: TimeInForce = TimeInForce.Day;
  iso = false;
}

/** Its id is whatever text was written just before it. */
export function writeOrder(sequencer: Sequencer, order: Order): void {
  const at = sequencer.seriesEvent(Kind.Order, order.participant, order.seriesHigh, order.seriesLow);
  const { words } = sequencer.batch.records;
  if (order.side === "sell") words[at + Word.Head] |= Flag.Sell;
  words[at + OrderWord.Quantity] = order.quantity;
  words[at + OrderWord.Price] = order.price;
  words[at + OrderWord.Program] = order.program;
  words[at + OrderWord.TimeInForce] = order.tif;
  words[at + OrderWord.Iso] = order.iso ? 1 : 0;
}

export function writeOrderFill(sequencer: Sequencer, participant: number, quantity: number, program: number): void {
  const at = sequencer.event(Kind.OrderFill, participant, 0);
  sequencer.batch.records.words[at + OrderWord.Quantity] = quantity;
  sequencer.batch.records.words[at + OrderWord.Program] = program;
}

/** `prices` are in the order of `MarketWord`, with 0 for none. */
export function writeMarket(sequencer: Sequencer, high: number, low: number, prices: readonly number[]): void {
  const at = sequencer.seriesEvent(Kind.Market, 0, high, low);
  const { words } = sequencer.batch.records;
  for (let index = 0; index < prices.length; index++) words[at + MarketWord.Bid + index] = prices[index];
}
