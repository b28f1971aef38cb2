import type { Side } from "@quoteguard/core/model/terms";

// Prices are whole ten-thousandths of a dollar. These helpers let each rule be written once, for both sides.

export const SIDES: readonly Side[] = ["buy", "sell"];
export const CENT = 100;
export const DOLLAR = 10_000;

/** A bid (`buy`) and an offer (`sell`), either of which may be missing. */
export type Market = Readonly<Record<Side, number | undefined>>;

export const NO_MARKET: Market = { buy: undefined, sell: undefined };

export function opposite(side: Side): Side {
  return side === "buy" ? "sell" : "buy";
}

/** The limit of a market order: it reaches every price. */
export function noLimit(side: Side): number {
  return side === "buy" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
}

/** Whether `price` is the higher of two bids, or the lower of two offers. */
export function isAhead(side: Side, price: number, other: number): boolean {
  return side === "buy" ? price > other : price < other;
}

/** Whether interest on `side` at `price` locks or crosses `contraPrice`. */
export function reaches(side: Side, price: number, contraPrice: number): boolean {
  return !isAhead(side, contraPrice, price);
}

/** `price` made more aggressive by `amount`, or more passive by a negative one. */
export function advance(side: Side, price: number, amount: number): number {
  return side === "buy" ? price + amount : price - amount;
}

/** `price`, held back to `limit` if there is one. */
export function capAt(side: Side, price: number, limit: number | undefined): number {
  return limit !== undefined && isAhead(side, price, limit) ? limit : price;
}

/** The higher bid or the lower offer, of those that exist. */
export function bestOf(side: Side, price: number | undefined, other: number | undefined): number | undefined {
  return price === undefined || (other !== undefined && isAhead(side, other, price)) ? other : price;
}
