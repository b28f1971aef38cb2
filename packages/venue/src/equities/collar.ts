import { advance, CENT, isAhead, type Market, opposite } from "../book/prices.ts";
import type { EquityOrder } from "./equity-book.ts";

// The collar on Primary and Market Pegging: the last paragraph of BX Rule 4703(d).

const MINIMUM_WIDTH = 25 * CENT;
const PERCENT = 5;

/** The greater of $0.25 and 5 percent beyond the contra side of the NBBO on arrival. With no contra side there is none. */
export function collarFor({ side, attributes: { peg } }: EquityOrder, inside: Market): number | undefined {
  const contra = inside[opposite(side)];
  if (contra === undefined || (peg !== "primary" && peg !== "market")) return undefined;
  return advance(side, contra, Math.max(MINIMUM_WIDTH, Math.floor((contra * PERCENT) / 100)));
}

export function isBeyondCollar({ side, collar }: EquityOrder, price: number): boolean {
  return collar !== undefined && isAhead(side, price, collar);
}
