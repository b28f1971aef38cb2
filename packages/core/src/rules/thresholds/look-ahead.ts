import { SeriesWord, Size, Word } from "../../records/layout.ts";
import { RowWord } from "../../tables/keyed-rows.ts";
import type { Books } from "./books.ts";
import type { Greeks } from "./greeks.ts";
import { Book, Entry, Quoted, Tag } from "./rows.ts";

const WORDS_PER_LINE = 16;
/** The end of what a fill reads of its book where there are no further counters. */
const LAST_WORD_OF_VEGA = 51;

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
    seen ^= rows[book + Book.Runs + WORDS_PER_LINE / 2] ^ rows[book + LAST_WORD_OF_VEGA] ^ rows[book + Book.Further];
    seen ^= entries[rows[book + Book.Vacant] + Entry.Words - 1] ^ entries[oldest + Entry.Words + Entry.Nanos];
    seen ^= quoted[(entries[oldest + Entry.Tag] & ~Tag.Mask) + Quoted.Words - 2];
  }
  return seen;
}

/** The same for further counters, greeks and every period's netting. Call it after `lookAhead`. */
export function lookFurtherAhead(books: Books, greeks: Greeks, record: Int32Array, from: number, to: number): number {
  const table = books.quoted;
  const rows = books.rows.words;
  const { rates } = books.windows.pool;
  const runs = books.everyPeriod.rows.words;
  let seen = 0;
  for (let at = from; at < to; at += Size.Words) {
    const high = record[at + SeriesWord.High];
    const low = record[at + SeriesWord.Low];
    const book = table.words[table.guess(record[at + Word.Owner], high, low) + Quoted.Book];
    const run = rows[book + Book.Runs];
    seen ^= rows[book + Book.Words - 1] ^ rates[rows[book + Book.Oldest]] ^ rates[rows[book + Book.Vacant]];
    seen ^= runs[run] ^ runs[run + WORDS_PER_LINE] ^ runs[run + 2 * WORDS_PER_LINE] ^ runs[run + 3 * WORDS_PER_LINE];
    seen ^= runs[run + 4 * WORDS_PER_LINE] ^ greeks.rows.words[greeks.rows.guess(high, low, 0)];
  }
  return seen;
}
