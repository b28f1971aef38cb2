import { checkAdmission } from "../book/admission.ts";
import type { Phase } from "../book/book.ts";
import { byTimestamp, type Terms } from "../book/interest.ts";
import type { Market } from "../book/prices.ts";
import type { Refusal } from "../notifications.ts";
import { type Phases, stopTrading } from "../phases.ts";
import type { System } from "../system.ts";
import { collarFor } from "./collar.ts";
import { type Attributes, asEquityOrder, EquityBook, EquityOrder } from "./equity-book.ts";
import { MarketHours } from "./market-hours.ts";
import { checkPeg, insideQuotation } from "./pegging.ts";
import { enter, followAwayMarket, followInsideQuotation } from "./repricing.ts";

/** Takes the events of equities to the rule that applies. The options' order protections do not cover them. */
export class EquitiesMarket {
  private readonly system: System;
  private readonly phases: Phases;
  private readonly hours = new MarketHours();
  private readonly books = new Map<string, EquityBook>();

  constructor(system: System, phases: Phases) {
    this.system = system;
    this.phases = phases;
  }

  book(symbol: string): EquityBook {
    let book = this.books.get(symbol);
    if (book === undefined) {
      book = new EquityBook(symbol, this.phases.of(this.system.rules.classNamed(symbol)));
      this.books.set(symbol, book);
    }
    return book;
  }

  /** An equity has the phase of the options class of its name. */
  booksOf(className: string): EquityBook[] {
    const { rules } = this.system;
    return [...this.books.values()].filter((book) => className === "*" || rules.classNamed(book.name) === className);
  }

  order(book: EquityBook, terms: Terms, attributes: Attributes): void {
    const { system } = this;
    this.endMarketHours(book);
    const order = new EquityOrder(terms, attributes, book, system.clock.event);
    const refusal = this.checkPegging(book, order) ?? checkAdmission(system, book, terms, book.increments);
    if (refusal !== undefined) {
      system.refuse(terms, refusal);
      return;
    }
    system.report({ type: "order-accept", participant: terms.owner, id: terms.id });
    system.live.add(order);
    if (attributes.discretion > 0) book.discretionary.add(order);
    if (attributes.peg !== undefined) {
      book.pegged.add(order);
      order.collar = collarFor(order, insideQuotation(book));
    }
    if (book.phase === "open") enter(system, book, order);
    else system.holdUntilOpen(order);
    followInsideQuotation(system, book);
  }

  /** One of the book's orders has been cancelled, which may have changed the Inside Quotation. */
  afterCancel(book: EquityBook): void {
    this.endMarketHours(book);
    followInsideQuotation(this.system, book);
  }

  market(book: EquityBook, away: Market): void {
    this.endMarketHours(book);
    book.away = away;
    followAwayMarket(this.system, book);
  }

  setPhase(book: EquityBook, phase: Phase): void {
    if (book.phase === phase) return;
    book.phase = phase;
    if (phase !== "open") {
      for (const order of book.pegged) this.system.cancel(order, phase === "halted" ? "halt" : "market-hours");
      stopTrading(this.system, book);
      return;
    }
    for (const order of [...book.waiting].sort(byTimestamp)) {
      book.waiting.delete(order);
      enter(this.system, book, asEquityOrder(order));
    }
  }

  /** BX Rule 4703(d): "Pegging is available only during Market Hours." */
  private checkPegging(book: EquityBook, order: EquityOrder): Refusal | undefined {
    if (order.attributes.peg === undefined) return undefined;
    if (book.phase !== "open") return { reason: "market-hours", detail: `${book.name} is ${book.phase}` };
    if (book.session !== undefined) return checkPeg(book, order);
    return { reason: "market-hours", detail: "pegging is available from 9:30 to 16:00 Eastern Time only" };
  }

  /** Pegs whose Market Hours are over go at the book's next event, before it can trade with them. */
  private endMarketHours(book: EquityBook): void {
    const session = this.hours.sessionOf(this.system.clock.now);
    if (session !== book.session) for (const order of book.pegged) this.system.cancel(order, "market-hours");
    book.session = session;
  }
}
