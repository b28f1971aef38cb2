import type { ExecutionEvent, InputEvent, QuoteEvent } from "@quoteguard/core/model/events";
import type { EventTime, Price, Side } from "@quoteguard/core/model/terms";

export const CAPACITIES = ["priority-customer", "professional", "firm", "market-maker"] as const;
export const MECHANISMS = ["block", "facilitation", "solicitation", "pim"] as const;
export const DISCLOSURES = ["price", "size", "side"] as const;
export const PEGS = ["primary", "market", "midpoint"] as const;
export const PROTOCOLS = ["fix", "rash", "ouch", "flite"] as const;
export const TIMES_IN_FORCE = ["day", "gtc", "ioc", "fok"] as const;

export type Capacity = (typeof CAPACITIES)[number];
export type Mechanism = (typeof MECHANISMS)[number];
export type Disclosure = (typeof DISCLOSURES)[number];
export type TimeInForce = (typeof TIMES_IN_FORCE)[number];
export type Peg = (typeof PEGS)[number];
export type Protocol = (typeof PROTOCOLS)[number];

interface OrderFields {
  time: EventTime;
  participant: string;
  /** No two live orders of a participant may share one. */
  id: string;
  side: Side;
  quantity: number;
  /** The limit. Without one it is a market order. */
  price?: Price;
  /** `fok` is `ioc` and `allOrNone` together. */
  tif?: TimeInForce;
  /** `firm` by default, or `market-maker` if there is a `badge`. */
  capacity?: Capacity;
  /** The badge of a Market Maker's order, for Anti-Internalization. By default it is the participant. */
  badge?: string;
  program?: string;
  iso?: boolean;
  routable?: boolean;
  /** False: cancel a Non-Customer order that would lock or cross the away market. */
  reprice?: boolean;
}

export interface OptionOrderEvent extends OrderFields {
  type: "order";
  series: string;
  /** The badge of the Preferred Market Maker. */
  preferred?: string;
  /** A Reserve Order's displayed size, or false for none. */
  display?: number | boolean;
  allOrNone?: boolean;
  mechanism?: Mechanism;
  /** What the broadcast of a Block Order shows besides the series. */
  disclose?: Disclosure[];
}

export interface EquityOrderEvent extends OrderFields {
  type: "order";
  symbol: string;
  peg?: Peg;
  protocol?: Protocol;
  /** Positive is aggressive. */
  offset?: Price;
  /** How far beyond its price the order may execute. */
  discretion?: Price;
  display?: boolean;
  attributable?: boolean;
}

/** An answer to a `broadcast`. It names the auction, or only the series if one auction is running there. */
export interface ResponseEvent extends Omit<OrderFields, "tif" | "iso" | "routable" | "reprice"> {
  type: "response";
  auction?: string;
  series?: string;
  price: Price;
}

/** The away market: the other exchanges' best bid and offer. An absent price, or 0, means none. */
export type AwayMarketEvent = ({ series: string } | { symbol: string }) & {
  type: "market";
  time: EventTime;
  bid?: Price;
  ask?: Price;
  /** A non-firm away quote is not protected. */
  nonFirm?: boolean;
};

/** Sets the price at which a series will next open. */
export interface OpeningPriceEvent {
  type: "opening-price";
  time: EventTime;
  series: string;
  price: Price;
}

export interface VenuePhaseEvent {
  type: "phase";
  time: EventTime;
  /** An options class or an equity's symbol, or `*` for all. */
  class: string;
  phase: "opening" | "open" | "halted" | "closed";
  /** With `open`: the Opening Price of each series that has been given none. */
  openingPrice?: Price;
}

/** The events of the protections, less the fills that the venue makes itself, and the venue's own. */
export type VenueEvent =
  | Exclude<InputEvent, ExecutionEvent | { type: "order-fill" | "order" | "market" | "phase" | "quote" }>
  | (QuoteEvent & { reprice?: boolean })
  | OptionOrderEvent
  | EquityOrderEvent
  | ResponseEvent
  | AwayMarketEvent
  | OpeningPriceEvent
  | VenuePhaseEvent;
