import { MAX_KEPT_EXECUTIONS } from "../../model/limits.ts";
import { SeriesWord, Size, Word } from "../../records/layout.ts";
import { RowWord } from "../../tables/keyed-rows.ts";
import type { Books } from "./books.ts";
import { Chunk, ratesOf } from "./entry-pool.ts";
import type { Greeks } from "./greeks.ts";
import { Book, Entry, Quoted, Rate, Tag } from "./rows.ts";

/** Words that lie in the later cache lines of a book, of a series and of an entry. */
enum Reach {
  EndOfVolume = 49,
  EndOfFurther = 75,
  EndOfQuoted = 11,
  EndOfEntry = 5,
  TimeOfThirdEntry = 13,
}

enum Ahead {
  /** As many as the processor has misses in flight for, and few enough that their rows stay in its first cache. */
  Records = 32,
  /** From a record's first word to its number. */
  Shift = 4,
}

export const LOOK_AHEAD_RECORDS: number = Ahead.Records;
/** With fewer, there is too little to overlap, and the first would only wait. */
export const FEWEST_TO_LOOK_AHEAD = 4;

/**
 * Reads the rows that some records will need, and changes nothing. Deciding an execution follows five links in a row, each
 * likely to miss the cache. Here each link has a short loop of its own with no branch, so the processor follows it for
 * many records at once. A guess that is wrong, or a record that names no series, only reads some other row, or row 0.
 */
export class LookAhead {
  /** By `slotOf` a record. */
  private readonly series: Int32Array = new Int32Array(Ahead.Records);
  /** By record: the row that the latest link led to, and the oldest entry of its book. */
  private readonly found: Int32Array = new Int32Array(Ahead.Records);
  private readonly oldest: Int32Array = new Int32Array(Ahead.Records);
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
    const count = Math.min((to - from) >> Ahead.Shift, Ahead.Records);
    this.findBooks(record, from, count);
    this.readWindows(books, count);
    this.readExpiringSeries(count);
    if (this.greeks.rows.size > 0) this.readGreeks(record, from, count);
    if (groupBooks.rows.size === 0) return;
    this.findGroupBooks(count);
    this.readWindows(groupBooks, count);
  }

  /** Some `Quoted` row or 0. If the record has just been read ahead, it is nearly always that of its series. */
  likelySeries(at: number): number {
    return this.series[slotOf(at)];
  }

  private findBooks(record: Int32Array, from: number, count: number): void {
    const { found, series } = this;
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
      found[index] = series[slotOf(at)] = first ^ ((first ^ quoted[first + RowWord.NextInBucket]) & isOther);
    }
    for (let index = 0; index < count; index++) {
      const row = found[index];
      seen ^= quoted[row + Reach.EndOfQuoted];
      found[index] = quoted[row + Quoted.Book];
    }
    this.seen[0] = seen;
  }

  private findGroupBooks(count: number): void {
    const { found } = this;
    const rows = this.books.rows.words;
    for (let index = 0; index < count; index++) found[index] = rows[found[index] + Book.GroupBook];
  }

  /**
   * The books in `found`, and the old ends of their windows. Most only write to the new end, which waits for nothing. With
   * rates there are more such writes than the processor can leave waiting, so then the new end is read too.
   */
  private readWindows(books: Books, count: number): void {
    const { found, oldest } = this;
    const rows = books.rows.words;
    const { pool, keepsHistory } = books.windows;
    const entries = pool.words;
    let seen = 0;
    let anyHasAllSums = 0;
    for (let index = 0; index < count; index++) {
      const book = found[index];
      oldest[index] = rows[book + Book.Oldest];
      anyHasAllSums |= rows[book + Book.HasAllSums];
      seen ^= rows[book + Reach.EndOfVolume];
    }
    for (let index = 0; index < count; index++) {
      const first = oldest[index];
      seen ^= entries[first] ^ entries[first + Reach.TimeOfThirdEntry];
    }
    this.seen[0] = seen;
    const hasRates = pool.rates.length > 0;
    if (keepsHistory) this.readHistories(books, count);
    else if (anyHasAllSums !== 0 || hasRates) this.readNewEnds(books, count);
    if (hasRates) this.readFurther(books, count, anyHasAllSums !== 0);
  }

  private readNewEnds(books: Books, count: number): void {
    const { found } = this;
    const rows = books.rows.words;
    const entries = books.windows.pool.words;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const vacant = rows[found[index] + Book.Vacant];
      seen ^= entries[vacant] ^ entries[vacant + Reach.EndOfEntry];
    }
    this.seen[0] = seen;
  }

  /** Histories are too large for any cache. A book that keeps all the entries it may lets go of the first for each new one. */
  private readHistories(books: Books, count: number): void {
    const { found } = this;
    const rows = books.rows.words;
    const entries = books.windows.pool.words;
    const nearlyFull = MAX_KEPT_EXECUTIONS - 1;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const book = found[index];
      const first = rows[book + Book.FirstKept] & ((nearlyFull - rows[book + Book.Kept]) >> 31);
      seen ^= entries[first] ^ entries[first + Entry.Words + Entry.Quantity];
      seen ^= entries[rows[book + Book.Vacant] + Reach.EndOfEntry];
    }
    this.seen[0] = seen;
  }

  private readFurther(books: Books, count: number, needsSums: boolean): void {
    const { found, oldest } = this;
    const rows = books.rows.words;
    const { rates } = books.windows.pool;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const book = found[index];
      seen ^= rows[book + Book.Steepest] ^ rates[ratesOf(rows[book + Book.Vacant]) + Rate.Vega];
    }
    for (let index = 0; needsSums && index < count; index++) {
      seen ^= rows[found[index] + Reach.EndOfFurther] ^ rates[ratesOf(oldest[index]) + Rate.Vega];
    }
    this.seen[0] = seen;
  }

  /** An entry that leaves the window is taken off its own series too. Seldom do more than two leave at once. */
  private readExpiringSeries(count: number): void {
    const { oldest } = this;
    const entries = this.books.windows.pool.words;
    const quoted = this.books.quoted.words;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const first = oldest[index];
      seen ^= quoted[(entries[first + Entry.Tag] & ~Tag.Mask) + Reach.EndOfQuoted];
      // What follows the last entry of a chunk is no entry.
      const second = first + Entry.Words;
      const isEntry = ((second & Chunk.Mask) - Chunk.Link) >> 31;
      seen ^= quoted[(entries[second + Entry.Tag] & ~Tag.Mask & isEntry) + Reach.EndOfQuoted];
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

function slotOf(at: number): number {
  return (at >> Ahead.Shift) & (Ahead.Records - 1);
}
