import { MAX_PRICE } from "@quoteguard/core/model/limits";
import { roundPassively } from "../book/increments.ts";
import type { Interest } from "../book/interest.ts";
import { advance, bestOf, opposite } from "../book/prices.ts";
import type { System } from "../system.ts";
import type { OptionBook } from "./option-book.ts";

// Acceptable Trade Range: MRX Options 3, Section 15(a)(2)(A).

/**
 * (ii): on receipt the reference is the better of the contra side's NBBO and internal BBO. Only the end of a Posting
 * Period gives another, so a move of the away market cannot carry the interest beyond its Threshold Price.
 */
export function setRangeOnReceipt(book: OptionBook, interest: Interest): void {
  interest.threshold = thresholdPrice(book, interest, book.referenceBest(opposite(interest.side)));
}

/** (i): the outer limit of the range, on an allowed price. There is none for an All-or-None Order. */
function thresholdPrice(book: OptionBook, interest: Interest, reference: number | undefined): number | undefined {
  const amount = book.rules.tradeRangeAmount;
  if (amount === undefined || reference === undefined || interest.allOrNone) return undefined;
  const { side } = interest;
  const threshold = roundPassively(book.increments, side, advance(side, reference, amount));
  return Math.min(Math.max(threshold, book.increments.below), roundPassively(book.increments, "buy", MAX_PRICE));
}

/**
 * (iii): posts the interest for the Posting Period. If it is still there afterwards it is returned, after the last
 * allowed instance, or else lifted and handed to `resume` with its next Threshold Price.
 */
export function postAtThreshold(
  system: System,
  book: OptionBook,
  interest: Interest,
  threshold: number,
  resume: () => void,
): void {
  const { postingPeriodMs, iterations } = system.rules;
  system.rest(interest, threshold, interest.displaySize > 0 ? threshold : undefined);
  // Interest that the away market has held back and released goes on with the period that it had begun.
  if (book.posted.has(interest)) return;
  const instance = ++interest.postings;
  book.posted.add(interest);
  system.quotations.watch(book);

  system.clock.after(postingPeriodMs, interest.event, () => {
    if (!book.posted.has(interest) || interest.postings !== instance) return;
    if (instance >= iterations) {
      system.cancel(interest, "acceptable-trade-range");
      return;
    }
    book.lift(interest);
    book.posted.delete(interest);
    const reference = bestOf(interest.side, threshold, book.nationalBest(interest.side));
    interest.threshold = thresholdPrice(book, interest, reference);
    resume();
  });
}
