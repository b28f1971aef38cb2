import type { System } from "../system.ts";
import type { Book } from "./book.ts";
import { oneIncrementBehind } from "./increments.ts";
import { type Interest, isPublicCustomer } from "./interest.ts";
import { opposite, reaches, SIDES } from "./prices.ts";

// Trade-Through Compliance and Locked or Crossed Markets: MRX Options 3, Sections 4(b)(6), 5(b) and 5(d).

/** The away price that this interest may neither trade through nor lock. Section 5(b) exempts an ISO. */
export function protectedPrice(interest: Interest): number | undefined {
  return interest.iso ? undefined : interest.book.away[opposite(interest.side)];
}

/** The protected price, if `price` locks or crosses it. */
export function lockedAwayPrice(interest: Interest, price: number): number | undefined {
  const away = protectedPrice(interest);
  return away !== undefined && reaches(interest.side, price, away) ? away : undefined;
}

/** What is displayed for interest that is ranked at the away price. */
export function displayPriceBehind(interest: Interest, away: number): number | undefined {
  return interest.displaySize > 0 ? oneIncrementBehind(interest.book.increments, interest.side, away) : undefined;
}

/**
 * Ranks the interest at the away price and displays it one increment behind, or cancels it if its sender chose that.
 * Section 5(b)(1) gives the choice for Non-Customer orders only.
 */
export function repriceOrCancel(system: System, interest: Interest, away: number): void {
  const locksUnseen = interest.displaySize === 0 && interest.price === away;
  if (interest.reprice || isPublicCustomer(interest) || locksUnseen) {
    system.rest(interest, away, displayPriceBehind(interest, away));
    interest.book.heldBack.add(interest);
  } else {
    system.cancel(interest, "locked-market");
  }
}

/** The resting interest that a new away market has either released or come to lock. */
export function displacedByAwayMarket(book: Book): Interest[] {
  const released = [...book.heldBack].filter((interest) => interest.price !== protectedPrice(interest));
  const locked = SIDES.flatMap((side) => {
    const away = book.away[opposite(side)];
    return away === undefined ? [] : book.ladder(side).atOrBetter(away);
  });
  return [...released, ...locked.filter((interest) => !interest.iso && !book.heldBack.has(interest))];
}
