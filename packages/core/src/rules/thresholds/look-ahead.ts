import { SeriesWord, Size, Word } from "../../records/layout.ts";
import { RowWord } from "../../tables/keyed-rows.ts";
import type { Books } from "./books.ts";
import type { Greeks } from "./greeks.ts";
import { Book, BookTime, Entry, Quoted, Rate, Tag } from "./rows.ts";

/** Words of a book, such that reading them brings in all that a fill needs of it, wherever the cache lines begin. */
enum Reach {
  MiddleOfCounters = 44,
  EndOfVega = 57,
  EndOfFurther = 73,
}

/** As many records as the processor has misses in flight for, and few enough that their rows stay in its first cache. */
export const LOOK_AHEAD_RECORDS = 32;
/** With fewer, there is too little to overlap, and the first would only wait. */
export const FEWEST_TO_LOOK_AHEAD = 4;

/**
 * Reads the rows that some records will need, and changes nothing. Deciding an execution follows five links in a row, each
 * likely to miss the cache. Here each link has a short loop of its own with no branch, so the processor follows it for
 * many records at once. A guess that is wrong, or a record that names no series, only reads some other row, or row 0.
 */
export class LookAhead {
  /** By record: the row that the latest link led to, and the two ends of its book's window. */
  private readonly found: Int32Array = new Int32Array(LOOK_AHEAD_RECORDS);
  private readonly oldest: Int32Array = new Int32Array(LOOK_AHEAD_RECORDS);
  private readonly vacant: Int32Array = new Int32Array(LOOK_AHEAD_RECORDS);
  /** It means nothing, and is stored so that the compiler keeps the reads. */
  private readonly seen: Int32Array = new Int32Array(1);

  constructor(
    private readonly books: Books,
    private readonly groupBooks: Books,
    private readonly greeks: Greeks,
  ) {}

  /** For the records in `[from, to)`. */
  read(record: Int32Array, from: number, to: number): void {
    const { books, groupBooks } = this;
    const count = Math.min(((to - from) / Size.Words) | 0, LOOK_AHEAD_RECORDS);
    this.findBooks(record, from, count);
    this.readWindows(books, count);
    this.readExpiringSeries(count);
    if (this.greeks.rows.size > 0) this.readGreeks(record, from, count);
    if (groupBooks.rows.size === 0) return;
    this.findGroupBooks(count);
    this.readWindows(groupBooks, count);
  }

  private findBooks(record: Int32Array, from: number, count: number): void {
    const { found } = this;
    const table = this.books.quoted;
    const quoted = table.words;
    let seen = 0;
    for (let index = 0, at = from; index < count; index++, at += Size.Words) {
      found[index] = table.guess(record[at + Word.Owner], record[at + SeriesWord.High], record[at + SeriesWord.Low]);
    }
    for (let index = 0, at = from; index < count; index++, at += Size.Words) {
      const first = found[index];
      const difference =
        (quoted[first + Quoted.Badge] ^ record[at + Word.Owner]) |
        (quoted[first + Quoted.High] ^ record[at + SeriesWord.High]) |
        (quoted[first + Quoted.Low] ^ record[at + SeriesWord.Low]);
      // One series in five is not the first of its bucket, and is then most often the second.
      const isOther = (difference | (0 - difference)) >> 31;
      found[index] = first ^ ((first ^ quoted[first + RowWord.NextInBucket]) & isOther);
    }
    for (let index = 0; index < count; index++) {
      const series = found[index];
      seen ^= quoted[series] ^ quoted[series + Quoted.Words - 1];
      found[index] = quoted[series + Quoted.Book];
    }
    this.seen[0] = seen;
  }

  private findGroupBooks(count: number): void {
    const { found } = this;
    const rows = this.books.rows.words;
    const groupRows = this.groupBooks.rows.words;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const book = found[index];
      const groupBook = rows[book + Book.GroupBook];
      found[index] = groupBook;
      seen ^= rows[book + BookTime.Rejoined] ^ groupRows[groupBook + Book.Badge];
    }
    this.seen[0] = seen;
  }

  /** The books in `found`, and both ends of their windows. */
  private readWindows(books: Books, count: number): void {
    const { found, oldest, vacant } = this;
    const rows = books.rows.words;
    const { pool, keepsHistory } = books.windows;
    const entries = pool.words;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const book = found[index];
      oldest[index] = rows[book + Book.Oldest];
      vacant[index] = rows[book + Book.Vacant];
      seen ^= rows[book + Book.Further] ^ rows[book + Reach.MiddleOfCounters] ^ rows[book + Reach.EndOfVega];
    }
    for (let index = 0; index < count; index++) {
      const first = oldest[index];
      seen ^= entries[first] ^ entries[first + Entry.Words + Entry.Nanos] ^ entries[vacant[index] + Entry.Words - 1];
    }
    if (keepsHistory) for (let index = 0; index < count; index++) seen ^= rows[found[index] + BookTime.Forgotten];
    this.seen[0] = seen;
    if (pool.rates.length > 0) this.readFurther(books, count);
  }

  private readFurther(books: Books, count: number): void {
    const { found, oldest, vacant } = this;
    const rows = books.rows.words;
    const { rates } = books.windows.pool;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      seen ^= rows[found[index] + Book.SteepestDelta] ^ rows[found[index] + Reach.EndOfFurther];
      seen ^= rates[oldest[index] + Rate.Vega] ^ rates[vacant[index] + Rate.Vega];
    }
    this.seen[0] = seen;
  }

  /** An entry that leaves the window is taken off its own series too. */
  private readExpiringSeries(count: number): void {
    const { oldest } = this;
    const entries = this.books.windows.pool.words;
    const quoted = this.books.quoted.words;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      seen ^= quoted[(entries[oldest[index] + Entry.Tag] & ~Tag.Mask) + Quoted.Words - 2];
    }
    this.seen[0] = seen;
  }

  private readGreeks(record: Int32Array, from: number, count: number): void {
    const { rows } = this.greeks;
    let seen = 0;
    for (let index = 0, at = from; index < count; index++, at += Size.Words) {
      seen ^= rows.words[rows.guess(record[at + SeriesWord.High], record[at + SeriesWord.Low], 0)];
    }
    this.seen[0] = seen;
  }
}
