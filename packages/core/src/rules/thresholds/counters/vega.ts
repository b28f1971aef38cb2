import type { BookRow } from "../book-row.ts";
import type { WindowEntry } from "../window-entry.ts";

/** Section 15(c)(2)(A)(iv): contracts bought less contracts sold. */
export function countVega(book: BookRow, fill: WindowEntry, direction: number): void {
  book.vega += direction * fill.long * fill.quantity;
}

export function exceedsVega(book: BookRow): boolean {
  return Math.abs(book.vega) > book.vegaLimit;
}
