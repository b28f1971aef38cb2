import type { BookRow } from "../book-row.ts";
import type { ExactPercentage } from "../exact-percentage.ts";
import { Share } from "../rows.ts";
import type { WindowEntry } from "../window-entry.ts";

/**
 * Section 15(c)(2)(A)(i): an execution's share is its quantity, over the quote's size and what was already executed on
 * that side of the series. Long calls offset short calls, and long puts offset short puts.
 */
export function countPercentage(book: BookRow, fill: WindowEntry, direction: number): void {
  const { quantity, denominator, long, put } = fill;
  const units = quantity * Share.Whole;
  const share = Math.floor(units / denominator);
  // A branch here could not be predicted, and would have to wait for the division.
  book.inexact += direction * Number(share * denominator !== units);
  const net = share * direction * long;
  book.putShares += put * net;
  book.callShares += net - put * net;
}

/** Long and short alike, and rounded up, so that no net of the same executions can be greater. */
export function countGrossShares(book: BookRow, fill: WindowEntry, direction: number): void {
  book.grossShares += direction * Math.ceil((fill.quantity * Share.Whole) / fill.denominator);
}

/** The Issue Percentage adds the two nets as absolute values. Each share that was rounded leaves one unit of doubt. */
export function exceedsPercentage(book: BookRow, exact: ExactPercentage): boolean {
  const issuePercentage = Math.abs(book.callShares) + Math.abs(book.putShares);
  return issuePercentage + book.inexact > book.percentageLimit && exact.exceedsLimit(book);
}

/** No run of executions nets to more than all the shares in the window. */
export function mayRunExceedPercentage(book: BookRow): boolean {
  return book.grossShares > book.percentageLimit;
}
