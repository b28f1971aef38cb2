import type { BookRow } from "../book-row.ts";
import type { WindowEntry } from "../window-entry.ts";

/** Section 15(c)(2)(A)(iii): calls bought and puts sold, less calls sold and puts bought. */
export function countDelta(book: BookRow, fill: WindowEntry, direction: number): void {
  const bullish = fill.long * (1 - 2 * fill.put);
  book.delta += direction * bullish * fill.quantity;
}

export function exceedsDelta(book: BookRow): boolean {
  return Math.abs(book.delta) > book.deltaLimit;
}
