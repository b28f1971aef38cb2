import { Counter } from "../../../records/verdict.ts";
import type { BookRow } from "../book-row.ts";
import { Rate } from "../rows.ts";
import type { WindowEntry } from "../window-entry.ts";

/**
 * A firm's own counter, beyond Section 15(c)(2)(A): quantity times price times 100. A price is in ten-thousandths of a
 * dollar, so the product with the quantity alone is that sum in cents.
 */
export function countNotional(book: BookRow, fill: WindowEntry, direction: number): void {
  book.add(Counter.Notional, direction * fill.quantity * fill.rate(Rate.Price));
}
