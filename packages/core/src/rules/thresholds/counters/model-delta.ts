import { Counter } from "../../../records/verdict.ts";
import type { BookRow } from "../book-row.ts";
import { Rate } from "../rows.ts";
import type { WindowEntry } from "../window-entry.ts";

/** A firm's own counter, beyond Section 15(c)(2)(A): quantity times the series' delta on arrival, with sales negative. */
export function countModelDelta(book: BookRow, fill: WindowEntry, direction: number): void {
  book.add(Counter.ModelDelta, direction * fill.long * fill.quantity * fill.rate(Rate.Delta));
}
