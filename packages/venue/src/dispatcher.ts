import { typeOf } from "@quoteguard/core/intake/event-reader";
import { isAbsent, readChoice, readClass, readId, readName } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { formatPrice, parsePrice } from "@quoteguard/core/model/price";
import { isOnIncrement, OPTION_INCREMENTS } from "./book/increments.ts";
import { EquitiesMarket } from "./equities/equities-market.ts";
import { EquityBook } from "./equities/equity-book.ts";
import { readAwayMarket, readSymbol } from "./input/markets.ts";
import { readEquityOrder, readOptionOrder, readQuote, readResponse } from "./input/orders.ts";
import type { OptionBook } from "./options/option-book.ts";
import { OptionsMarket } from "./options/options-market.ts";
import { Phases } from "./phases.ts";
import type { System } from "./system.ts";

const PHASES = ["opening", "open", "halted", "closed"] as const;

/** An event that has been read and found well formed, ready to be applied. */
type Step = () => void;

/** Reads each type of event and sends it to the options, the equities or the protections. */
export class Dispatcher {
  private readonly system: System;
  private readonly phases = new Phases();
  private readonly options: OptionsMarket;
  private readonly equities: EquitiesMarket;

  constructor(system: System) {
    this.system = system;
    this.options = new OptionsMarket(system, this.phases);
    this.equities = new EquitiesMarket(system, this.phases);
  }

  read(event: RawEvent): Step {
    const type = typeof event.type === "string" ? event.type.trim().toLowerCase() : event.type;
    switch (type || "execution") {
      case "order":
        return this.order(event);
      case "order-cancel":
        return this.cancel(event);
      case "quote":
        return this.quote(event);
      case "response":
        return this.response(event);
      case "market":
        return this.market(event);
      case "opening-price":
        return this.openingPrice(event);
      case "phase":
        return this.phase(event);
      case "execution":
      case "order-fill":
        throw badField("type", event.type, "an order, a quote or another input: the venue makes the executions itself");
      default:
        checkType(event);
        return () => this.system.enforce(this.system.protections.forward({ ...event, type }));
    }
  }

  bookOf({ series, symbol }: RawEvent): OptionBook | EquityBook {
    return isAbsent(series) && !isAbsent(symbol) ? this.equities.book(readSymbol(symbol)) : this.options.book(series);
  }

  private order(event: RawEvent): Step {
    const book = this.bookOf(event);
    if (book instanceof EquityBook) {
      const { terms, attributes } = readEquityOrder(event, this.system.rules);
      return () => this.equities.order(book, terms, attributes);
    }
    const order = readOptionOrder(event, this.system.rules);
    return () => this.options.order(book, order);
  }

  private cancel(event: RawEvent): Step {
    const { system } = this;
    const participant = system.rules.member(readName("participant", event.participant));
    const id = readId(event.id);
    return () => {
      const order = system.live.order(participant, id);
      if (order === undefined) system.report({ type: "nothing-to-cancel", id, participant });
      else system.cancel(order, "request");
      if (order?.book instanceof EquityBook) this.equities.afterCancel(order.book);
    };
  }

  private quote(event: RawEvent): Step {
    const book = this.options.book(event.series);
    const quote = readQuote(event, this.system.rules);
    return () => this.options.quote(book, quote);
  }

  private response(event: RawEvent): Step {
    const auction = isAbsent(event.auction) ? undefined : readId(event.auction);
    const book = isAbsent(event.series) ? undefined : this.options.book(event.series);
    if (auction === undefined && book === undefined) {
      throw badField("auction", undefined, "the id of a Block Order, or else a series");
    }
    const terms = readResponse(event, this.system.rules);
    return () => this.options.response(terms, auction, book);
  }

  private market(event: RawEvent): Step {
    const book = this.bookOf(event);
    const away = readAwayMarket(event);
    return () => (book instanceof EquityBook ? this.equities.market(book, away) : this.options.market(book, away));
  }

  private openingPrice(event: RawEvent): Step {
    const book = this.options.book(event.series);
    const price = readOpeningPrice("price", event.price);
    if (book.phase === "open") throw alreadyOpen(book.name);
    return () => {
      book.openingPrice = price;
    };
  }

  private phase(event: RawEvent): Step {
    const phase = readChoice("phase", event.phase, PHASES);
    const className = this.system.rules.classNamed(readClass(isAbsent(event.class) ? event.symbol : event.class));
    const price = isAbsent(event.openingPrice) ? undefined : readOpeningPrice("openingPrice", event.openingPrice);
    if (price !== undefined && phase !== "open") throw badField("phase", event.phase, "open, beside an openingPrice");
    if (price !== undefined && className !== "*" && this.phases.of(className) === "open") throw alreadyOpen(className);
    return () => {
      this.system.protections.forward({ type: "phase", class: className, phase });
      this.phases.set(className, phase);
      for (const book of this.options.booksOf(className)) {
        if (book.phase !== "open") book.openingPrice ??= price;
        this.options.setPhase(book, phase);
      }
      for (const book of this.equities.booksOf(className)) this.equities.setPhase(book, phase);
    };
  }
}

function readOpeningPrice(field: string, value: unknown): number {
  const price = parsePrice(field, value);
  if (!isOnIncrement(OPTION_INCREMENTS.penny, price)) throw badField(field, formatPrice(price), "whole cents, above 0");
  return price;
}

function checkType(event: RawEvent): void {
  try {
    typeOf(event);
  } catch (error) {
    throw new InputError(`${(error as Error).message}; the venue also takes response and opening-price`, "type");
  }
}

function alreadyOpen(name: string): InputError {
  return new InputError(`${name} is already open: an Opening Price needs a phase of opening first`);
}
