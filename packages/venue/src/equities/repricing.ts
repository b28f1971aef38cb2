import type { Side } from "@quoteguard/core/model/terms";
import { byTimestamp } from "../book/interest.ts";
import { opposite } from "../book/prices.ts";
import { displacedByAwayMarket, displayPriceBehind, lockedAwayPrice } from "../book/trade-through.ts";
import type { System } from "../system.ts";
import { asEquityOrder, type EquityBook, type EquityOrder, isPricedOnce } from "./equity-book.ts";
import { execute } from "./matching.ts";
import { cancelStaleMidpoints } from "./midpoint-cancellations.ts";
import {
  followsMarketPeg,
  insideQuotation,
  isCrossed,
  isDisplayedMarketPeg,
  peggedPrice,
  priceNow,
} from "./pegging.ts";

// How orders follow the Inside Quotation: BX Rule 4703(d).

/** Prices an order that is off the book, and evaluates it as a newly entered one. */
export function enter(system: System, book: EquityBook, order: EquityOrder): void {
  const price = order.attributes.peg === undefined ? order.limit : repeg(system, book, order);
  if (price !== undefined) execute(system, book, order, price);
}

/** Brings the book up to date with a new away market. */
export function followAwayMarket(system: System, book: EquityBook): void {
  const displaced = [...displacedByAwayMarket(book).map(asEquityOrder), ...book.discretionary];
  followInsideQuotation(system, book, displaced);
}

/**
 * Moves every peg whose price has changed, together with `displaced`, until none has. That ends: a displayed peg
 * depends only on orders that move before it, the others change no quotation, and each trade uses up shares.
 */
export function followInsideQuotation(system: System, book: EquityBook, displaced: readonly EquityOrder[] = []): void {
  for (let also = displaced; book.pegged.size > 0 || also.length > 0; also = []) {
    const inside = insideQuotation(book);
    cancelStaleMidpoints(system, book, inside);
    const stale = [...book.pegged].filter(
      (order) => !isPricedOnce(order) && priceNow(book, order, inside) !== order.ownPrice,
    );
    const moved = [...stale, ...also.filter((order) => order.resting && !isPricedOnce(order))];
    if (moved.length === 0) return;
    const moving = [...new Set([...moved, ...followersOf(book, moved)])];

    // All are lifted first, so that none trades at a price it has already left.
    for (const order of moving) book.lift(order);
    moving.sort((a, b) => turnOf(a) - turnOf(b) || (isDisplayedMarketPeg(a) ? a.event - b.event : byTimestamp(a, b)));
    for (const order of moving) enter(system, book, order);
  }
}

/** Orders that make the quotation come back before those that follow it. */
function turnOf({ displaySize, attributes: { peg } }: EquityOrder): number {
  if (displaySize === 0) return 2;
  return peg === "market" ? 1 : 0;
}

/** The displayed market pegs whose price depends on one of `moved`, directly or through another. */
function followersOf(book: EquityBook, moved: readonly EquityOrder[]): EquityOrder[] {
  const movedPegs = new Set(moved.filter(isDisplayedMarketPeg));
  if (movedPegs.size === 0) return [];
  // The pegs come oldest first, and whatever follows a peg also follows the earlier ones of its side.
  const earliest: Partial<Record<Side, EquityOrder>> = {};
  const followers: EquityOrder[] = [];
  for (const order of book.pegged) {
    const leader = earliest[opposite(order.side)];
    const follows = leader !== undefined && followsMarketPeg(order, leader);
    if (follows) followers.push(order);
    if (follows || movedPegs.has(order)) earliest[order.side] ??= order;
  }
  return followers;
}

/** Sets and reports the pegged price. Without one, a midpoint peg waits off the book and any other is cancelled. */
function repeg(system: System, book: EquityBook, order: EquityOrder): number | undefined {
  const inside = insideQuotation(book);
  const price = priceNow(book, order, inside);
  order.wasPegged ||= peggedPrice(book, order, inside) !== undefined;
  if (price === order.ownPrice) return price;
  order.ownPrice = price;

  if (price !== undefined) {
    order.timestamp = 0;
    const away = lockedAwayPrice(order, price);
    const ownDisplay = order.displaySize > 0 ? price : undefined;
    system.reprice(order, price, away === undefined ? ownDisplay : displayPriceBehind(order, away));
  } else if (order.attributes.peg === "midpoint") {
    const { id, owner: participant } = order;
    system.report({
      type: "suspended",
      id,
      participant,
      reason: isCrossed(inside) ? "crossed-market" : "no-peg-price",
    });
  } else {
    system.cancel(order, "no-peg-price");
  }
  return price;
}
