import type { KeyedRows } from "../../tables/keyed-rows.ts";
import { EntryPool } from "./entry-pool.ts";
import { Book, BookDouble, Entry, EntryDouble, QuotedDouble, Share, Tag } from "./rows.ts";

/**
 * The rolling window of every book, with its running counters. An execution is added once and taken off once, so its
 * cost does not depend on how full the window is.
 */
export class Windows {
  readonly pool: EntryPool;
  private readonly books: KeyedRows;
  private readonly quoted: KeyedRows;

  constructor(books: KeyedRows, quoted: KeyedRows, executions: number) {
    this.books = books;
    this.quoted = quoted;
    this.pool = new EntryPool(executions);
  }

  /**
   * Adds an entry but does not count it yet: the caller writes its denominator, then calls `count`.
   * The pool must not be full.
   */
  open(book: number, tag: number, quantity: number, seconds: number, nanos: number): number {
    const bookWords = this.books.words;
    let entry = bookWords[book + Book.Vacant];
    if (entry === 0) {
      entry = this.pool.take();
      bookWords[book + Book.Oldest] = entry;
    }
    bookWords[book + Book.Vacant] = this.pool.extend(entry);
    const words = this.pool.words;
    words[entry + Entry.Seconds] = seconds;
    words[entry + Entry.Nanos] = nanos;
    words[entry + Entry.Tag] = tag;
    words[entry + Entry.Quantity] = quantity;
    return entry;
  }

  /** Section 15(c)(2)(A)(i)-(iv): adds an entry to the four counters (`direction` 1) or takes it off them (-1). */
  count(book: number, entry: number, direction: number): void {
    const pool = this.pool;
    const tag = pool.words[entry + Entry.Tag];
    const quantity = pool.words[entry + Entry.Quantity];
    const denominator = pool.doubles[(entry >> 1) + EntryDouble.Denominator];
    const sell = tag & Tag.Sell;
    const put = (tag & Tag.Put) >> 1;
    const long = direction * (1 - 2 * sell);
    const units = quantity * Share.Whole;
    const share = Math.floor(units / denominator);

    const { words, doubles } = this.books;
    const counters = book >> 1;
    words[book + Book.Count] += direction;
    words[book + Book.Inexact] += direction * Number(share * denominator !== units);
    doubles[counters + BookDouble.CallShares + put] += long * share;
    doubles[counters + BookDouble.Volume] += direction * quantity;
    doubles[counters + BookDouble.Delta] += long * (1 - 2 * put) * quantity;
    doubles[counters + BookDouble.Vega] += long * quantity;
    this.quoted.doubles[((tag & ~Tag.Mask) >> 1) + QuotedDouble.Executed + sell] += direction * quantity;
  }

  /** An execution counts while its age is less than the Specified Time Period. */
  expire(book: number, seconds: number, nanos: number): void {
    const bookWords = this.books.words;
    const words = this.pool.words;
    while (bookWords[book + Book.Count] > 0) {
      const oldest = bookWords[book + Book.Oldest];
      const ageNs = ((seconds - words[oldest + Entry.Seconds]) >>> 0) * 1e9 + (nanos - words[oldest + Entry.Nanos]);
      if (ageNs < bookWords[book + Book.PeriodMs] * 1e6) return;
      this.count(book, oldest, -1);
      bookWords[book + Book.Oldest] = this.pool.release(oldest);
    }
  }

  empty(book: number): void {
    const bookWords = this.books.words;
    while (bookWords[book + Book.Count] > 0) {
      const oldest = bookWords[book + Book.Oldest];
      this.count(book, oldest, -1);
      bookWords[book + Book.Oldest] = this.pool.release(oldest);
    }
  }

  /** Oldest first. Not for the hot path. */
  *entries(book: number): Generator<number> {
    let entry = this.books.words[book + Book.Oldest];
    for (let left = this.books.words[book + Book.Count]; left > 0; left--) {
      yield entry;
      entry = this.pool.after(entry);
    }
  }
}
