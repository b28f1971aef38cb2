import { Id } from "../../records/layout.ts";
import { expirationOf } from "../../records/series-key.ts";
import { BookRow } from "./book-row.ts";
import type { Books } from "./books.ts";
import { firstOf } from "./history.ts";
import { Quoted } from "./rows.ts";
import { WindowEntry } from "./window-entry.ts";

/** Forgets the series that expired on a date in `[from, to)`, so that memory does not grow from day to day. */
export function forgetExpiredSeries(books: Books, from: number, to: number): void {
  const { words } = books.quoted;
  const book = new BookRow(books.rows);
  for (let row = books.first(Id.All, Id.All); row !== 0; row = books.next(row, Id.All, Id.All)) {
    books.tidy(book.at(row));
    const inUse = seriesOfEntries(books, book);
    let kept = 0;
    for (let series = book.firstSeries, next = 0; series !== 0; series = next) {
      next = words[series + Quoted.NextOfBook];
      const expiration = expirationOf(words[series + Quoted.High]);
      if (expiration >= from && expiration < to) {
        words.fill(0, series + Quoted.Size, series + Quoted.Size + 2);
        if (!inUse?.has(series)) {
          books.quoted.remove(series);
          continue;
        }
      }
      words[series + Quoted.NextOfBook] = kept;
      kept = series;
    }
    book.firstSeries = kept;
  }
}

/** An entry points to its series' row, which must therefore outlast it. */
function seriesOfEntries({ windows: { pool } }: Books, book: BookRow): Set<number> | undefined {
  if (book.kept + book.count === 0) return undefined;
  const entry = new WindowEntry(pool);
  const indexes = pool.walk(firstOf(book), book.kept + book.count);
  return new Set(Array.from(indexes, (index) => (entry.at(index).isReset ? 0 : entry.quoted)));
}
