import { isAhead, type Market, reaches } from "../book/prices.ts";
import type { CancelReason } from "../notifications.ts";
import type { System } from "../system.ts";
import { type EquityBook, type EquityOrder, isPricedOnce } from "./equity-book.ts";
import { insideQuotation, isCrossed, midpointFor } from "./pegging.ts";

// The five conditions under which a midpoint peg entered through OUCH or FLITE is cancelled: BX Rule 4703(d), as amended.

/** The first three, which a change of the Inside Quotation meets. */
export function cancelStaleMidpoints(system: System, book: EquityBook, inside: Market): void {
  for (const order of book.pegged) {
    const reason = isPricedOnce(order) ? staleness(order, inside) : undefined;
    if (reason !== undefined) system.cancel(order, reason);
  }
}

function staleness(order: EquityOrder, inside: Market): CancelReason | undefined {
  const midpoint = midpointFor(order, inside);
  if (midpoint === undefined) return "no-peg-price";
  const rankedAtLimit = order.price === order.limit;
  const stale = rankedAtLimit ? isAhead(order.side, order.price, midpoint) : order.price !== midpoint;
  return stale ? "midpoint-moved" : undefined;
}

/** The last two: while the market is crossed, a new contra order at `price` locks or crosses the resting one. */
export function cancelLockedMidpoints(system: System, book: EquityBook, incoming: EquityOrder, price: number): void {
  if (book.pegged.size === 0 || !isCrossed(insideQuotation(book))) return;
  for (const order of book.pegged) {
    if (isPricedOnce(order) && order.side !== incoming.side && reaches(incoming.side, price, order.price)) {
      system.cancel(order, "crossed-market");
    }
  }
}
