import type { BookRow } from "../book-row.ts";
import type { WindowEntry } from "../window-entry.ts";

/** Section 15(c)(2)(A)(ii): the total number of contracts executed, whichever the side. */
export function countVolume(book: BookRow, fill: WindowEntry, direction: number): void {
  book.volume += direction * fill.quantity;
}

export function exceedsVolume(book: BookRow): boolean {
  return book.volume > book.volumeLimit;
}
