import { roundPassively } from "../book/increments.ts";
import type { Interest } from "../book/interest.ts";
import { advance, bestOf, capAt, type Market, opposite } from "../book/prices.ts";
import type { Refusal } from "../notifications.ts";
import { asEquityOrder, type EquityBook, type EquityOrder, isPricedOnce } from "./equity-book.ts";

// The price of a Pegged Order: BX Rule 4703(d).

export function insideQuotation(book: EquityBook): Market {
  return { buy: book.nationalBest("buy"), sell: book.nationalBest("sell") };
}

export function isCrossed({ buy, sell }: Market): boolean {
  return buy !== undefined && sell !== undefined && buy > sell;
}

/** It may be a sub-penny, and half of the smallest unit is rounded in the order's favour. Locked, it is the locking price. */
export function midpointFor({ side }: EquityOrder, { buy, sell }: Market): number | undefined {
  if (buy === undefined || sell === undefined) return undefined;
  return side === "buy" ? Math.floor((buy + sell) / 2) : Math.ceil((buy + sell) / 2);
}

/** Where the peg puts the order now, with its Offset Amount and within its limit; nowhere if the peg has no price. */
export function peggedPrice(book: EquityBook, order: EquityOrder, inside: Market): number | undefined {
  const { side, limit, attributes } = order;
  if (attributes.peg === "midpoint") {
    const midpoint = isCrossed(inside) ? undefined : midpointFor(order, inside);
    return midpoint === undefined ? undefined : capAt(side, midpoint, limit);
  }
  const quotation = quotationFor(book, order, inside);
  if (quotation === undefined) return undefined;
  const price = capAt(side, roundPassively(book.increments, side, advance(side, quotation, attributes.offset)), limit);
  return price > 0 ? price : undefined;
}

function quotationFor(book: EquityBook, order: EquityOrder, inside: Market): number | undefined {
  const displayed = order.displaySize > 0;
  // When this exchange is alone at the best, a displayed primary peg follows the others; when it is not, they agree.
  if (order.attributes.peg === "primary") return displayed ? book.away[order.side] : inside[order.side];
  const contra = opposite(order.side);
  if (!displayed) return inside[contra];
  // Two displayed market pegs on opposite sides would chase each other without end.
  return bestOf(contra, book.away[contra], book.ladder(contra).bestDisplayed(isNotMarketPeg));
}

function isNotMarketPeg(interest: Interest): boolean {
  return asEquityOrder(interest).attributes.peg !== "market";
}

/** The limit price, for the orders that are accepted at it when there is no price to peg to. */
export function fallbackPrice({ limit, displaySize, attributes: { peg } }: EquityOrder): number | undefined {
  const accepted = peg === "market" || (peg === "primary" && displaySize === 0);
  return accepted && Number.isFinite(limit) ? limit : undefined;
}

/** Why a Pegged Order cannot be entered in this market, if it cannot. */
export function checkPeg(book: EquityBook, order: EquityOrder): Refusal | undefined {
  const { peg, offset, protocol } = order.attributes;
  if (peg !== "midpoint" && isPricedOnce(order)) {
    return { reason: "peg-protocol", detail: `a ${peg} peg is available through rash and fix only, not ${protocol}` };
  }
  if (peg === "midpoint" && offset !== 0) return { reason: "peg-offset", detail: "a midpoint peg takes no offset" };
  const inside = insideQuotation(book);
  if (peg === "midpoint" && isCrossed(inside)) {
    return { reason: "crossed-market", detail: "the inside bid and offer are crossed" };
  }
  if ((peggedPrice(book, order, inside) ?? fallbackPrice(order)) !== undefined) return undefined;
  return { reason: "no-peg-price", detail: "there is no price to peg to" };
}
