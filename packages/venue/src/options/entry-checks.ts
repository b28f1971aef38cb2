import { formatPrice } from "@quoteguard/core/model/price";
import type { Side } from "@quoteguard/core/model/terms";
import type { Terms } from "../book/interest.ts";
import { advance, CENT, isAhead, opposite, SIDES } from "../book/prices.ts";
import type { Mechanism } from "../events.ts";
import type { Refusal } from "../notifications.ts";
import { BLOCK_SIZE } from "./block-auctions.ts";
import type { OptionBook } from "./option-book.ts";

const SOLICITED_SIZE = 500;
const PIM_SMALL_ORDER_SIZE = 50;

/** Why an order is not eligible for a mechanism, if it is not. */
export function checkEntry(book: OptionBook, mechanism: Mechanism, terms: Terms): Refusal | undefined {
  if (book.phase !== "open") return { reason: "not-open", detail: `the series is ${book.phase}` };
  if (mechanism === "block") return tooSmall(terms, BLOCK_SIZE);
  if (!Number.isFinite(terms.limit)) return { reason: "price-required", detail: `${mechanism} needs a price` };
  if (mechanism === "facilitation") return checkFacilitation(book, terms);
  return mechanism === "solicitation" ? checkSolicitation(book, terms) : checkPriceImprovement(book, terms);
}

/** MRX Options 3, Section 11(b)(1). */
function checkFacilitation(book: OptionBook, terms: Terms): Refusal | undefined {
  const { side, limit } = terms;
  const contra = opposite(side);
  return (
    tooSmall(terms, BLOCK_SIZE) ??
    mustMatch(side, limit, book.referenceBest(side), "outside-nbbo") ??
    mustImproveOnCustomers(book, side, limit) ??
    mustMatch(contra, limit, book.away[contra], "outside-abbo")
  );
}

/** MRX Options 3, Section 11(d)(1). */
function checkSolicitation(book: OptionBook, terms: Terms): Refusal | undefined {
  if (!terms.allOrNone) return { reason: "all-or-none-required", detail: "a solicited order is all-or-none" };
  return (
    tooSmall(terms, SOLICITED_SIZE) ??
    mustBeWithinMarket(book, terms.limit) ??
    mustImproveOnCustomers(book, "buy", terms.limit) ??
    mustImproveOnCustomers(book, "sell", terms.limit)
  );
}

/** MRX Options 3, Section 13(b)(1) and (2). */
function checkPriceImprovement(book: OptionBook, { side, limit, quantity }: Terms): Refusal | undefined {
  const contra = opposite(side);
  const pennyWide =
    isPennyWide(book.nationalBest("buy"), book.nationalBest("sell")) ||
    isPennyWide(book.internalBest("buy"), book.internalBest("sell"));
  const toImprove = quantity < PIM_SMALL_ORDER_SIZE && pennyWide ? book.referenceBest(contra) : undefined;
  return (
    mustBeWithinMarket(book, limit) ??
    mustImprove(contra, limit, toImprove, "price-improvement") ??
    mustImprove(side, limit, book.internalBest(side), "same-side-interest")
  );
}

function isPennyWide(bid: number | undefined, offer: number | undefined): boolean {
  return bid !== undefined && offer !== undefined && offer - bid === CENT;
}

function tooSmall({ quantity }: Terms, minimum: number): Refusal | undefined {
  return quantity < minimum ? { reason: "minimum-size", detail: `needs ${minimum} contracts or more` } : undefined;
}

function mustBeWithinMarket(book: OptionBook, price: number): Refusal | undefined {
  return SIDES.map((side) => mustMatch(side, price, book.referenceBest(side), "outside-nbbo")).find(Boolean);
}

/** A Priority Customer order on the BBO or the internal BBO must be bettered, at the price where it is ranked. */
function mustImproveOnCustomers(book: OptionBook, side: Side, price: number): Refusal | undefined {
  const customer = book
    .ladder(side)
    .atOrBetter(price)
    .find((interest) => interest.isPriorityCustomer);
  return mustImprove(side, price, customer?.price, "priority-customer");
}

function mustImprove(
  side: Side,
  price: number,
  best: number | undefined,
  reason: Refusal["reason"],
): Refusal | undefined {
  return mustMatch(side, price, best === undefined ? undefined : advance(side, best, CENT), reason);
}

/** `price` must be equal to or better than `best`, a bid or an offer as `side` says. */
function mustMatch(
  side: Side,
  price: number,
  best: number | undefined,
  reason: Refusal["reason"],
): Refusal | undefined {
  if (best === undefined || !isAhead(side, best, price)) return undefined;
  return { reason, detail: `needs a price of ${formatPrice(best)} or ${side === "buy" ? "more" : "less"}` };
}
