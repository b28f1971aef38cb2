import { SeriesWord, Size, Word } from "../../records/layout.ts";
import { RowWord } from "../../tables/keyed-rows.ts";
import type { Books } from "./books.ts";
import { Book, Entry, Quoted, Tag } from "./rows.ts";

/** As many records as the processor has misses in flight for, and few enough that their rows stay in its first cache. */
export const LOOK_AHEAD_RECORDS = 32;
/** With fewer, there is too little to overlap, and the first would only wait. */
export const FEWEST_TO_LOOK_AHEAD = 4;

/**
 * Reads the rows that the records in `[from, to)` will need, and changes nothing. Deciding an execution follows five links
 * in a row, each likely to miss the cache. This loop has no branch, so the processor follows those of many records at once.
 * A guess that is wrong, or a record that names no series, only reads some other row, or row 0.
 * The result means nothing: store it, so that the compiler keeps the reads.
 */
export function lookAhead(books: Books, record: Int32Array, from: number, to: number): number {
  const table = books.quoted;
  const quoted = table.words;
  const rows = books.rows.words;
  const entries = books.windows.pool.words;
  let seen = 0;
  for (let at = from; at < to; at += Size.Words) {
    const series = table.guess(record[at + Word.Owner], record[at + SeriesWord.High], record[at + SeriesWord.Low]);
    const book = quoted[series + Quoted.Book];
    const oldest = rows[book + Book.Oldest];
    seen ^= quoted[quoted[series + RowWord.NextInBucket]] ^ quoted[series + Quoted.Words - 1];
    seen ^= rows[book + Book.Words / 2] ^ rows[book + Book.Words - 3];
    seen ^= entries[rows[book + Book.Vacant] + Entry.Words - 1] ^ entries[oldest + Entry.Words + Entry.Nanos];
    seen ^= quoted[(entries[oldest + Entry.Tag] & ~Tag.Mask) + Quoted.Words - 2];
  }
  return seen;
}
