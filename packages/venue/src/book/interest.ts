import type { Side } from "@quoteguard/core/model/terms";
import type { Capacity, TimeInForce } from "../events.ts";
import type { AntiInternalization } from "../settings.ts";
import type { Increments } from "./increments.ts";
import type { Market } from "./prices.ts";

/** Who a Market Maker is, for Anti-Internalization. */
export interface MakerIdentity {
  readonly badge: string;
  readonly account: string | undefined;
  readonly firm: string | undefined;
  readonly antiInternalization: AntiInternalization;
}

/** What the sender asked for. It never changes. */
export interface Terms {
  readonly kind: "order" | "quote" | "response";
  /** An order's id, or a quote's badge. */
  readonly id: string;
  /** An order's participant, or a quote's badge. */
  readonly owner: string;
  readonly program: string | undefined;
  readonly side: Side;
  readonly quantity: number;
  /** Infinite for a market order. */
  readonly limit: number;
  /** The most that is shown at once: less than the quantity for a Reserve Order, 0 for a non-displayed one. */
  readonly displaySize: number;
  readonly tif: TimeInForce;
  readonly capacity: Capacity;
  readonly maker: MakerIdentity | undefined;
  readonly iso: boolean;
  readonly routable: boolean;
  readonly allOrNone: boolean;
  /** False: cancel it where it would have to be re-priced. */
  readonly reprice: boolean;
}

/** What a rule that is given only the interest may ask of its book. */
export interface BookOfInterest {
  readonly name: string;
  readonly increments: Increments;
  readonly away: Market;
  readonly heldBack: Set<Interest>;
  readonly waiting: Set<Interest>;
  add(interest: Interest): void;
  requeue(interest: Interest): void;
  lift(interest: Interest): void;
  drop(interest: Interest): void;
}

/** An order, a response, or one side of a quote. It is live while `remaining` is above zero. */
export class Interest implements Terms {
  // The terms are copied in, because one object an order is cheaper to keep and to visit than two.
  readonly kind: Terms["kind"];
  readonly id: string;
  readonly owner: string;
  readonly program: string | undefined;
  readonly side: Side;
  readonly quantity: number;
  readonly limit: number;
  readonly displaySize: number;
  readonly tif: TimeInForce;
  readonly capacity: Capacity;
  readonly maker: MakerIdentity | undefined;
  readonly iso: boolean;
  readonly routable: boolean;
  readonly allOrNone: boolean;
  readonly reprice: boolean;

  readonly book: BookOfInterest;
  /** The input event that brought it, which also orders all interest by age. */
  readonly event: number;
  remaining: number;
  /** The price at which it is ranked and trades. */
  price: number;
  displayPrice: number | undefined;
  /** Time priority: lower is earlier. It is 0 while it is due a new one. */
  timestamp = 0;
  /** Whether it stands at a price level now. */
  resting = false;
  /** The badge of its Preferred Market Maker. */
  preferred: string | undefined = undefined;
  /** The Threshold Price in force, if it has an Acceptable Trade Range. */
  threshold: number | undefined = undefined;
  /** How many Posting Periods of the Acceptable Trade Range it has begun. */
  postings = 0;
  /** Contracts traded of which the protections have not yet been told, and their price. */
  unreported = 0;
  lastTradePrice = 0;

  constructor(terms: Terms, book: BookOfInterest, event: number) {
    this.kind = terms.kind;
    this.id = terms.id;
    this.owner = terms.owner;
    this.program = terms.program;
    this.side = terms.side;
    this.quantity = terms.quantity;
    this.limit = terms.limit;
    this.displaySize = terms.displaySize;
    this.tif = terms.tif;
    this.capacity = terms.capacity;
    this.maker = terms.maker;
    this.iso = terms.iso;
    this.routable = terms.routable;
    this.allOrNone = terms.allOrNone;
    this.reprice = terms.reprice;
    this.book = book;
    this.event = event;
    this.remaining = terms.quantity;
    this.price = terms.limit;
    this.displayPrice = terms.displaySize > 0 ? terms.limit : undefined;
  }

  get isPriorityCustomer(): boolean {
    return this.capacity === "priority-customer";
  }

  /** A Reserve Order's display is refilled after every execution. */
  get displayed(): number {
    return Math.min(this.displaySize, this.remaining);
  }
}

/** Anyone who is not a broker or dealer. */
export function isPublicCustomer(terms: Terms): boolean {
  return terms.capacity === "priority-customer" || terms.capacity === "professional";
}

export function byTimestamp(first: Interest, second: Interest): number {
  return first.timestamp - second.timestamp;
}

export function totalOf<Item>(items: readonly Item[], sizeOf: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += sizeOf(item);
  return total;
}

export function remainingOf(interest: Interest): number {
  return interest.remaining;
}
