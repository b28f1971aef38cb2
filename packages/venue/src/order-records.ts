import type { Engine } from "@quoteguard/core/engine";
import type { EventReader } from "@quoteguard/core/intake/event-reader";
import { readProgram } from "@quoteguard/core/intake/orders/order-events";
import { Order, writeMarket, writeOrder, writeOrderFill } from "@quoteguard/core/intake/orders/write-orders";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { TimeInForce } from "@quoteguard/core/records/order-layout";
import { seriesLow } from "@quoteguard/core/records/series-key";
import type { Orders } from "@quoteguard/core/rules/orders/orders";
import type { Terms } from "./book/interest.ts";
import type { OptionBook } from "./options/option-book.ts";

const TIMES_IN_FORCE = { day: TimeInForce.Day, gtc: TimeInForce.Gtc, ioc: TimeInForce.Ioc, fok: TimeInForce.Fok };

/** Hands orders and their fills to the engine as numbers. The venue has read them, and reading twice doubles the cost. */
export class OrderRecords {
  private readonly reader: EventReader;
  private readonly orders: Orders;
  private readonly order = new Order();
  private last: { book?: OptionBook; bid: number; ask: number } = { book: undefined, bid: 0, ask: 0 };

  constructor(engine: Engine) {
    this.reader = engine.intake.reader;
    this.orders = engine.rules.merge.orders;
  }

  /** The order, without its id, after the Reference BBO that it meets if that is new. */
  writeOrder(book: OptionBook, terms: Terms, now: Instant): void {
    const { reader, order } = this;
    order.program = readProgram(reader, terms.owner, terms.program);
    reader.advance(now);
    order.participant = reader.sequencer.name(Space.Participant, terms.owner);
    order.seriesHigh = reader.seriesHigh(book.series);
    order.seriesLow = seriesLow(book.series.strike, book.series.put);
    order.side = terms.side;
    order.quantity = terms.quantity;
    order.price = Number.isFinite(terms.limit) ? terms.limit : Id.None;
    order.tif = TIMES_IN_FORCE[terms.tif];
    order.iso = terms.iso;
    const [bid, ask] = [book.referenceBest("buy") ?? 0, book.referenceBest("sell") ?? 0];
    if (book !== this.last.book || bid !== this.last.bid || ask !== this.last.ask) {
      writeMarket(reader.sequencer, order.seriesHigh, order.seriesLow, [bid, ask]);
      this.last = { book, bid, ask };
    }
    writeOrder(reader.sequencer, order);
  }

  /** Where no execution rate applies nothing is counted, so nothing is written. */
  writeFill(terms: Terms, quantity: number, now: Instant): void {
    const { reader } = this;
    const participant = reader.sequencer.name(Space.Participant, terms.owner);
    const program = readProgram(reader, terms.owner, terms.program);
    if (this.orders.participant(participant).program(program).contracts.periodMs === 0) return;
    reader.advance(now);
    writeOrderFill(reader.sequencer, participant, quantity, program);
  }
}
