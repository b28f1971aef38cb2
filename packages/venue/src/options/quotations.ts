import { formatPrice } from "@quoteguard/core/model/price";
import type { Side } from "@quoteguard/core/model/terms";
import type { Book } from "../book/book.ts";
import { totalOf } from "../book/interest.ts";
import type { Notice, Quotation } from "../notifications.ts";
import { OptionBook } from "./option-book.ts";

/** The displayed BBO. The side opposite interest in a Posting Period is non-firm: MRX Options 3, 15(a)(2)(A)(iv). */
export function quotationOf(book: Book): Quotation {
  const [bid, bidSize] = displayedBest(book, "buy");
  const [ask, askSize] = displayedBest(book, "sell");
  const posted = new Set(book instanceof OptionBook ? [...book.posted].map((interest) => interest.side) : []);
  const nonFirm = posted.size === 2 ? "both" : posted.has("buy") ? "ask" : "bid";
  return {
    ...book.label,
    ...(bid !== undefined && { bid }),
    bidSize,
    ...(ask !== undefined && { ask }),
    askSize,
    ...(posted.size > 0 && { nonFirm }),
  };
}

function displayedBest(book: Book, side: Side): [price: string | undefined, size: number] {
  const ladder = book.ladder(side);
  const price = ladder.bestDisplayed();
  if (price === undefined) return [undefined, 0];
  const size = totalOf(ladder.atOrBetter(price), (interest) =>
    interest.displayPrice === price ? interest.displayed : 0,
  );
  return [formatPrice(price), size];
}

/** Reports each change of a series' quotation during a Posting Period, and its return to a normal trading state. */
export class Quotations {
  private readonly lastSent = new Map<OptionBook, string>();
  private readonly report: (notice: Notice) => void;

  constructor(report: (notice: Notice) => void) {
    this.report = report;
  }

  watch(book: OptionBook): void {
    if (!this.lastSent.has(book)) this.lastSent.set(book, "");
  }

  disseminate(): void {
    if (this.lastSent.size === 0) return;
    for (const [book, last] of this.lastSent) {
      const quotation = quotationOf(book);
      const text = JSON.stringify(quotation);
      if (text !== last) this.report({ type: "quotation", ...quotation });
      if (book.posted.size === 0) this.lastSent.delete(book);
      else this.lastSent.set(book, text);
    }
  }
}
