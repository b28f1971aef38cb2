import type { RawEvent } from "@quoteguard/core/model/events";
import { formatPrice } from "@quoteguard/core/model/price";
import { formatSeries, parseSeries } from "@quoteguard/core/model/series";
import { checkAdmission } from "../book/admission.ts";
import type { Phase } from "../book/book.ts";
import { OPTION_INCREMENTS } from "../book/increments.ts";
import { Interest, type Terms } from "../book/interest.ts";
import type { Market } from "../book/prices.ts";
import type { OptionOrder, Quote } from "../input/orders.ts";
import type { Refusal } from "../notifications.ts";
import { type Phases, stopTrading } from "../phases.ts";
import type { System } from "../system.ts";
import { type Auction, BlockAuctions } from "./block-auctions.ts";
import { checkEntry } from "./entry-checks.ts";
import { followAwayMarket, receive } from "./matching.ts";
import { open } from "./opening.ts";
import { OptionBook } from "./option-book.ts";

/** Every mechanism trades in pennies, whatever the class. */
const AUCTION_INCREMENTS = OPTION_INCREMENTS.penny;

/** Takes the events of option series through the venue's checks and the protections, to the rule that applies. */
export class OptionsMarket {
  private readonly system: System;
  private readonly phases: Phases;
  private readonly auctions: BlockAuctions;
  /** By compact symbol, in the order first seen. */
  private readonly books = new Map<unknown, OptionBook>();

  constructor(system: System, phases: Phases) {
    this.system = system;
    this.phases = phases;
    this.auctions = new BlockAuctions(system);
  }

  book(symbol: unknown): OptionBook {
    const known = this.books.get(symbol);
    if (known !== undefined) return known;
    const series = parseSeries(symbol);
    const name = formatSeries(series);
    let book = this.books.get(name);
    if (book === undefined) {
      const rules = this.system.rules.forRoot(series.root);
      book = new OptionBook(series, rules, this.phases.of(rules.name));
      this.books.set(name, book);
    }
    return book;
  }

  /** Every book of the class, or of all classes for `*`. */
  booksOf(className: string): OptionBook[] {
    return [...this.books.values()].filter((book) => className === "*" || book.rules.name === className);
  }

  order(book: OptionBook, { terms, preferred, mechanism, disclose }: OptionOrder): void {
    const { system } = this;
    if (mechanism === undefined) {
      const refusal = checkAdmission(system, book, terms, book.increments);
      this.admit(book, terms, refusal, (order) => receive(system, book, order, preferred));
      return;
    }
    const refusal = checkAdmission(system, book, terms, AUCTION_INCREMENTS) ?? checkEntry(book, mechanism, terms);
    if (mechanism === "block") {
      this.admit(book, terms, refusal ?? this.checkAuctionId(terms), (order) =>
        this.auctions.start(book, order, disclose),
      );
    } else {
      // The filing gives these three mechanisms no further than their entry, so an accepted order goes no further.
      this.admit(book, terms, refusal, (order) => system.remove(order));
    }
  }

  response(terms: Terms, auctionId: string | undefined, book: OptionBook | undefined): void {
    const found = this.auctions.find(auctionId, book);
    if (found.length !== 1) {
      const detail = found.length === 0 ? "no such auction is running" : "several auctions are running; name one";
      this.system.refuse(terms, { reason: "no-auction", detail });
      return;
    }
    const [auction] = found;
    const refusal = checkAdmission(this.system, auction.book, terms, AUCTION_INCREMENTS) ?? checkSide(auction, terms);
    this.admit(auction.book, terms, refusal, (response) => {
      this.system.stamp(response);
      auction.responses.push(response);
    });
  }

  /** An accepted quote replaces both sides of the badge's last one in the series. */
  quote(book: OptionBook, { badge, sides, reenter }: Quote): void {
    const { system } = this;
    const refusal =
      sides.map((terms) => checkAdmission(system, book, terms, book.increments)).find(Boolean) ?? checkSpread(sides);
    if (refusal !== undefined) {
      system.report({ type: "reject", badge, class: book.rules.name, series: book.name, ...refusal });
      return;
    }
    const decisions = system.protections.forward(quoteEvent(book, { badge, sides, reenter }));
    if (decisions.some((decision) => decision.type === "reject")) return;

    system.tally.countQuote(badge);
    for (const old of book.quotes.get(badge) ?? []) system.remove(old);
    const quote = sides.map((terms) => new Interest(terms, book, system.clock.event));
    book.quotes.set(badge, quote);
    for (const side of quote) system.live.add(side);
    // If the bid trades and trips a threshold, the purge takes the offer too.
    for (const side of quote) if (side.remaining > 0) receive(system, book, side);
  }

  market(book: OptionBook, away: Market): void {
    book.away = away;
    followAwayMarket(this.system, book);
  }

  setPhase(book: OptionBook, phase: Phase): void {
    if (book.phase === phase) return;
    book.phase = phase;
    if (phase === "open") {
      open(this.system, book);
    } else {
      this.auctions.terminate(book, phase === "closed" ? "closed" : "halt");
      book.posted.clear();
      stopTrading(this.system, book);
    }
  }

  /** The venue's own refusals come first, so that the protections count only orders that are entered. */
  private admit(book: OptionBook, terms: Terms, refusal: Refusal | undefined, enter: (order: Interest) => void): void {
    const { system } = this;
    if (refusal !== undefined) {
      system.refuse(terms, refusal);
      return;
    }
    const decisions = system.protections.checkOrder(book, terms);
    if (decisions[0].type === "order-accept") {
      const order = new Interest(terms, book, system.clock.event);
      system.live.add(order);
      enter(order);
    }
    // The order that exceeds a rate stands, so it trades before the block cancels anything.
    system.enforce(decisions);
  }

  private checkAuctionId({ id }: Terms): Refusal | undefined {
    const taken = this.auctions.find(id, undefined).length > 0;
    return taken ? { reason: "duplicate-id", detail: "an auction with this id is running" } : undefined;
  }
}

function checkSide({ order }: Auction, { side }: Terms): Refusal | undefined {
  return side === order.side ? { reason: "response-side", detail: `the Block Order is also to ${side}` } : undefined;
}

function checkSpread([bid, offer]: readonly Terms[]): Refusal | undefined {
  if (offer === undefined || bid.limit < offer.limit) return undefined;
  const detail = `the bid of ${formatPrice(bid.limit)} is not below the offer of ${formatPrice(offer.limit)}`;
  return { reason: "crossed-quote", detail };
}

function quoteEvent(book: OptionBook, { badge, sides, reenter }: Quote): RawEvent {
  const bid = sides.find((terms) => terms.side === "buy");
  const ask = sides.find((terms) => terms.side === "sell");
  return {
    type: "quote",
    badge,
    series: book.name,
    bidSize: bid?.quantity ?? 0,
    askSize: ask?.quantity ?? 0,
    ...(bid !== undefined && { bidPrice: formatPrice(bid.limit) }),
    ...(ask !== undefined && { askPrice: formatPrice(ask.limit) }),
    ...(reenter && { reenter }),
  };
}
