import { roundPassively } from "../book/increments.ts";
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
  const shown = book.ladder(contra).bestDisplayed((other) => !followsMarketPeg(asEquityOrder(other), order));
  return bestOf(contra, book.away[contra], shown);
}

/**
 * Whether `order` takes its price from the displayed market peg `leader`. Two on opposite sides would chase each other
 * without end, so the later follows the earlier, and the earlier does not follow the later.
 */
export function followsMarketPeg(order: EquityOrder, leader: EquityOrder): boolean {
  return isDisplayedMarketPeg(order) && order.side !== leader.side && order.event > leader.event;
}

export function isDisplayedMarketPeg({ displaySize, attributes }: EquityOrder): boolean {
  return displaySize > 0 && attributes.peg === "market";
}

/**
 * The pegged price, or the limit of an order that is accepted there until it has a price to peg to. An offset that takes
 * the price to zero is no such case: the sender asked for a passive price, which its limit is not.
 */
export function priceNow(book: EquityBook, order: EquityOrder, inside: Market): number | undefined {
  const price = peggedPrice(book, order, inside);
  if (price !== undefined || order.wasPegged) return price;
  const { limit, displaySize, attributes } = order;
  const mayWait = attributes.peg === "market" || (attributes.peg === "primary" && displaySize === 0);
  return mayWait && Number.isFinite(limit) && quotationFor(book, order, inside) === undefined ? limit : undefined;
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
  if (priceNow(book, order, inside) !== undefined) return undefined;
  return { reason: "no-peg-price", detail: "there is no price to peg to, or the offset takes it to zero" };
}
