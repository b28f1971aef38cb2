import type { Side } from "@quoteguard/core/model/terms";
import { byTimestamp, type Interest, isPublicCustomer, remainingOf, totalOf } from "../book/interest.ts";
import { capAt, isAhead, reaches } from "../book/prices.ts";
import { lockedAwayPrice } from "../book/trade-through.ts";
import type { System } from "../system.ts";
import { setRangeOnReceipt } from "./acceptable-trade-range.ts";
import { execute } from "./matching.ts";
import type { OptionBook } from "./option-book.ts";
import { allocateSinglePrice } from "./priority.ts";
import type { Fill } from "./size-pro-rata.ts";

/**
 * The last step of the Opening Process: MRX Options 3, Section 8(j)(6). With no Opening Price there is no opening
 * trade, and the waiting interest simply enters the open book in time order.
 */
export function open(system: System, book: OptionBook): void {
  const price = book.openingPrice;
  book.openingPrice = undefined;
  const waiting = (): Interest[] => [...book.waiting].sort(byTimestamp);

  if (price !== undefined) {
    for (const interest of waiting()) {
      const away = awayPriceToClear(interest, price);
      if (away !== undefined && away !== price && mayRoute(interest)) system.route(interest, away);
    }
    cross(system, waiting(), price);
    for (const interest of waiting()) routeOrCancel(system, interest, price);
  }
  for (const interest of waiting()) {
    // One that an earlier one has caused to be purged or cancelled is gone.
    if (!book.waiting.delete(interest)) continue;
    setRangeOnReceipt(book, interest);
    execute(system, book, interest, { preferred: undefined, mayRoute: price === undefined });
  }
}

/** The away price to which this interest would have to be routed for the series to open at `price`. */
function awayPriceToClear(interest: Interest, price: number): number | undefined {
  return lockedAwayPrice(interest, capAt(interest.side, interest.limit, price));
}

/** Only non-contingency Public Customer orders route, except that their Reserve Orders route in full. */
function mayRoute(interest: Interest): boolean {
  return interest.routable && isPublicCustomer(interest) && !interest.allOrNone;
}

/** Section 8(j)(6)(i). A DNR Order that is spared here is re-priced as it enters the open book. */
function routeOrCancel(system: System, interest: Interest, price: number): void {
  const { side } = interest;
  const away = awayPriceToClear(interest, price);
  if (interest.allOrNone) system.cancel(interest, "all-or-none");
  else if (away !== undefined && mayRoute(interest)) system.route(interest, away);
  else if (away !== undefined && interest.kind === "order" && !interest.routable) return;
  else if (isAhead(side, interest.limit, price)) system.cancel(interest, "through-opening-price");
}

/** No entitlement (Section 10(c)(1)(C) and (D)), Acceptable Trade Range or Anti-Internalization applies here. */
function cross(system: System, waiting: readonly Interest[], price: number): void {
  const { buy, sell } = allocate(waiting.filter((interest) => reaches(interest.side, interest.limit, price)));
  let seller = 0;
  let sold = 0;
  for (const buyer of buy) {
    for (let wanted = buyer.quantity; wanted > 0; ) {
      const quantity = Math.min(wanted, sell[seller].quantity - sold);
      system.trade(buyer.interest, sell[seller].interest, price, quantity, "opening");
      wanted -= quantity;
      sold += quantity;
      if (sold === sell[seller].quantity) [seller, sold] = [seller + 1, 0];
    }
  }
  system.settle();
}

/** Equal contracts on both sides. An All-or-None Order that would be filled in part steps aside for the others. */
function allocate(eligible: readonly Interest[]): Record<Side, Fill[]> {
  for (let standing = eligible; ; ) {
    const buyers = standing.filter((interest) => interest.side === "buy");
    const sellers = standing.filter((interest) => interest.side === "sell");
    const contracts = Math.min(totalOf(buyers, remainingOf), totalOf(sellers, remainingOf));
    const buy = allocateSinglePrice(contracts, "buy", buyers, "opening");
    const sell = allocateSinglePrice(contracts, "sell", sellers, "opening");
    const partial = [...buy, ...sell].findLast(
      ({ interest, quantity }) => interest.allOrNone && quantity < interest.remaining,
    );
    if (partial === undefined) return { buy, sell };
    standing = standing.filter((interest) => interest !== partial.interest);
  }
}
