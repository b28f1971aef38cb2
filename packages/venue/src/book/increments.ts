import type { Side } from "@quoteguard/core/model/terms";
import type { IncrementCategory } from "../settings.ts";
import { advance, CENT, DOLLAR } from "./prices.ts";

/** The minimum price variation: `below` under `breakPrice`, and `from` at that price and over. */
export interface Increments {
  readonly below: number;
  readonly breakPrice: number;
  readonly from: number;
}

/** The three categories of MRX Options 3, Section 15(a)(2)(A)(v). */
export const OPTION_INCREMENTS: Readonly<Record<IncrementCategory, Increments>> = {
  penny: { below: CENT, breakPrice: 3 * DOLLAR, from: CENT },
  "penny-nickel": { below: CENT, breakPrice: 3 * DOLLAR, from: 5 * CENT },
  "nickel-dime": { below: 5 * CENT, breakPrice: 3 * DOLLAR, from: 10 * CENT },
};

export const EQUITY_INCREMENTS: Increments = { below: 1, breakPrice: DOLLAR, from: CENT };

export function incrementAt(increments: Increments, price: number): number {
  return price < increments.breakPrice ? increments.below : increments.from;
}

export function isOnIncrement(increments: Increments, price: number): boolean {
  return price > 0 && price % incrementAt(increments, price) === 0;
}

/** The nearest allowed price that is no more aggressive than `price`. It may be zero or less. */
export function roundPassively(increments: Increments, side: Side, price: number): number {
  const step = incrementAt(increments, price);
  return (side === "buy" ? Math.floor(price / step) : Math.ceil(price / step)) * step;
}

/** The most aggressive allowed price that does not lock `contraPrice`. A bid behind the lowest offer has none. */
export function oneIncrementBehind(increments: Increments, side: Side, contraPrice: number): number | undefined {
  const price = roundPassively(increments, side, advance(side, contraPrice, -1));
  return price > 0 ? price : undefined;
}
