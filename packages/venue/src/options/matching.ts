import { byTimestamp, type Interest, remainingOf, totalOf } from "../book/interest.ts";
import type { Level } from "../book/ladder.ts";
import { capAt, opposite, reaches } from "../book/prices.ts";
import { displacedByAwayMarket, lockedAwayPrice, protectedPrice, repriceOrCancel } from "../book/trade-through.ts";
import type { System } from "../system.ts";
import { postAtThreshold, setRangeOnReceipt } from "./acceptable-trade-range.ts";
import { cancelInternalized, isSameMaker } from "./anti-internalization.ts";
import type { OptionBook } from "./option-book.ts";
import { allocateLevel } from "./priority.ts";

/** How interest comes to the book this time. */
export interface Arrival {
  /** The quote of its Preferred Market Maker, if that was at the best on receipt: MRX Options 2, Section 10(a). */
  readonly preferred: Interest | undefined;
  readonly mayRoute: boolean;
}

const RETURNING: Arrival = { preferred: undefined, mayRoute: true };

/** Takes a new order, or one side of a new quote. */
export function receive(system: System, book: OptionBook, interest: Interest, preferredBadge?: string): void {
  interest.preferred = preferredBadge;
  if (book.phase !== "open") {
    system.holdUntilOpen(interest);
    return;
  }
  const preferred = book.quoteAtBest(preferredBadge, opposite(interest.side));
  setRangeOnReceipt(book, interest);
  execute(system, book, interest, { preferred, mayRoute: true });
}

/** Re-prices what a new away market has released or locked. All are lifted first, so none trades at a stale price. */
export function followAwayMarket(system: System, book: OptionBook): void {
  const displaced = displacedByAwayMarket(book).sort(byTimestamp);
  for (const interest of displaced) book.lift(interest);
  for (const interest of displaced) execute(system, book, interest, RETURNING);
}

/** Trades as far as its limit, the Acceptable Trade Range and the away market allow, then deals with what is left. */
export function execute(system: System, book: OptionBook, incoming: Interest, arrival: Arrival): void {
  const { side } = incoming;
  const limit = capAt(side, incoming.limit, incoming.threshold);
  const reach = capAt(side, limit, protectedPrice(incoming));

  if (incoming.allOrNone && incoming.remaining > availableTo(book, incoming, reach)) {
    system.cancel(incoming, "all-or-none");
    return;
  }
  sweep(system, book, incoming, reach, arrival.preferred);
  if (incoming.remaining === 0) return;

  const away = lockedAwayPrice(incoming, limit);
  if (away !== undefined && incoming.routable && arrival.mayRoute) system.route(incoming, away);
  else if (incoming.tif === "ioc") system.cancel(incoming, "immediate-or-cancel");
  else if (away !== undefined) repriceOrCancel(system, incoming, away);
  else if (limit !== incoming.limit) {
    postAtThreshold(system, book, incoming, limit, () => execute(system, book, incoming, RETURNING));
  } else system.restAt(incoming, limit);
}

function availableTo(book: OptionBook, incoming: Interest, reach: number): number {
  const contra = book.ladder(opposite(incoming.side)).atOrBetter(reach);
  const others = contra.filter((resting) => !isSameMaker(incoming, resting));
  return totalOf(others, remainingOf);
}

/** Price priority, MRX Options 3, Section 10(c): each level is used up before the next. */
function sweep(system: System, book: OptionBook, incoming: Interest, reach: number, preferred?: Interest): void {
  const contra = book.ladder(opposite(incoming.side));
  while (incoming.remaining > 0) {
    const level = contra.best;
    if (level === undefined || !reaches(incoming.side, reach, level.price)) break;
    if (cancelInternalized(system, incoming, level.queue)) continue;
    tradeLevel(system, book, incoming, level, preferred);
    // A purge acts before the next level, except within an All-or-None Order, which is one execution.
    if (!incoming.allOrNone || incoming.remaining === 0) system.settle();
  }
}

function tradeLevel(system: System, book: OptionBook, incoming: Interest, level: Level, preferred?: Interest): void {
  const claims = {
    orderSize: incoming.quantity,
    primary: book.quoteAtBest(book.rules.primary, opposite(incoming.side)),
    prefersPrimary: incoming.preferred !== undefined && incoming.preferred === book.rules.primary,
    preferred: preferred?.resting && preferred.price === level.price ? preferred : undefined,
  };
  const fills = allocateLevel(incoming.remaining, level.queue, claims, book.rules);
  for (const { interest, quantity, rule } of fills) system.trade(incoming, interest, level.price, quantity, rule);
}
