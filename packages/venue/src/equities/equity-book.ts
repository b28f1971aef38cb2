import { Book, type Phase } from "../book/book.ts";
import { EQUITY_INCREMENTS } from "../book/increments.ts";
import { Interest, type Terms } from "../book/interest.ts";
import type { Peg, Protocol } from "../events.ts";

/** The Order Attributes of BX Rule 4703 that only an equity order has. */
export interface Attributes {
  readonly peg: Peg | undefined;
  readonly protocol: Protocol;
  /** Positive is aggressive. */
  readonly offset: number;
  /** How far beyond its price the order may execute. */
  readonly discretion: number;
}

export class EquityOrder extends Interest {
  readonly attributes: Attributes;
  /** Its limit, or where its peg puts it, before the away market is heeded. None while a midpoint peg is off the book. */
  ownPrice: number | undefined;
  /** Whether the price to which it is pegged has ever existed. */
  wasPegged = false;
  /** The worst price at which it may execute under the collar. */
  collar: number | undefined;

  constructor(terms: Terms, attributes: Attributes, book: EquityBook, event: number) {
    super(terms, book, event);
    this.attributes = attributes;
    this.ownPrice = attributes.peg === undefined ? terms.limit : undefined;
  }
}

export class EquityBook extends Book {
  /** Every live Pegged Order, on the book or off it, oldest first. */
  readonly pegged = new Set<EquityOrder>();
  /** Every live order with Discretion. */
  readonly discretionary = new Set<EquityOrder>();
  /** The Market Hours, by their first second, in which the Pegged Orders were entered. */
  session: number | undefined;

  constructor(symbol: string, phase: Phase) {
    super(symbol, EQUITY_INCREMENTS, phase);
  }

  get label(): { symbol: string } {
    return { symbol: this.name };
  }

  override drop(order: EquityOrder): void {
    super.drop(order);
    this.pegged.delete(order);
    this.discretionary.delete(order);
  }
}

/** An equity book holds nothing else; the shared ladder just cannot say so. */
export function asEquityOrder(interest: Interest): EquityOrder {
  return interest as EquityOrder;
}

/** OUCH and FLITE price a midpoint peg once. RASH and FIX keep every peg up to date. */
export function isPricedOnce({ attributes: { protocol } }: EquityOrder): boolean {
  return protocol === "ouch" || protocol === "flite";
}
