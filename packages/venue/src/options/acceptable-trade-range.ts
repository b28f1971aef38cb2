import { MAX_PRICE } from "@quoteguard/core/model/limits";
import { roundPassively } from "../book/increments.ts";
import type { Interest } from "../book/interest.ts";
import { advance, bestOf, opposite } from "../book/prices.ts";
import type { System } from "../system.ts";
import type { OptionBook } from "./option-book.ts";

// Acceptable Trade Range: MRX Options 3, Section 15(a)(2)(A).

/** (ii): the better of the contra side's NBBO and internal BBO, or the last posted price if that is further on. */
export function referenceOnReceipt(book: OptionBook, interest: Interest, wasPosted: boolean): number | undefined {
  const contra = book.referenceBest(opposite(interest.side));
  return wasPosted ? bestOf(interest.side, contra, interest.price) : contra;
}

/** (i): the outer limit of the range, on an allowed price. There is none for an All-or-None Order. */
export function thresholdPrice(
  book: OptionBook,
  interest: Interest,
  reference: number | undefined,
): number | undefined {
  const amount = book.rules.tradeRangeAmount;
  if (amount === undefined || reference === undefined || interest.allOrNone) return undefined;
  const { side } = interest;
  const threshold = roundPassively(book.increments, side, advance(side, reference, amount));
  return Math.min(Math.max(threshold, book.increments.below), roundPassively(book.increments, "buy", MAX_PRICE));
}

/**
 * (iii): posts the interest for the Posting Period. If it is still there afterwards it is returned, after the last
 * allowed instance, or else lifted and handed to `resume` with the reference price of its next range.
 */
export function postAtThreshold(
  system: System,
  book: OptionBook,
  interest: Interest,
  threshold: number,
  resume: (reference: number | undefined) => void,
): void {
  const { postingPeriodMs, iterations } = system.rules;
  const instance = ++interest.postings;
  system.rest(interest, threshold, interest.displaySize > 0 ? threshold : undefined);
  book.posted.add(interest);
  system.quotations.watch(book);

  system.clock.after(postingPeriodMs, interest.event, () => {
    if (!book.posted.has(interest) || interest.postings !== instance) return;
    if (instance >= iterations) {
      system.cancel(interest, "acceptable-trade-range");
      return;
    }
    book.lift(interest);
    resume(bestOf(interest.side, threshold, book.nationalBest(interest.side)));
  });
}
