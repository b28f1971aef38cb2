import { MAX_KEPT_EXECUTIONS } from "../../model/limits.ts";
import { Counter } from "../../records/verdict.ts";
import type { KeyedRows } from "../../tables/keyed-rows.ts";
import type { Arrival } from "./arrival.ts";
import type { BookRow } from "./book-row.ts";
import { Counters } from "./counters.ts";
import { EntryPool, ratesOf } from "./entry-pool.ts";
import { FineShares } from "./fine-shares.ts";
import { Moment } from "./moment.ts";
import { BookTime, Entry, EntryDouble, QuotedDouble, Rate, Share, Tag } from "./rows.ts";
import { findSafeVolumes, isSafe } from "./safe-volume.ts";
import { WindowEntry } from "./window-entry.ts";

/**
 * The rolling window of every book, with its running counters. An execution is added once and taken off once, so its
 * cost does not depend on how full the window is. A book's entries are one list in the order of their times:
 *
 *   firstKept                 oldest                    vacant
 *   | kept for delayed fills  | the window              |
 */
export class Windows {
  readonly pool: EntryPool;
  readonly counters: Counters;
  readonly fine: FineShares;
  /** Whether entries are kept after they leave the window: see `History`. */
  keepsHistory = false;
  private readonly entry: WindowEntry;
  private readonly time: Moment = new Moment();

  constructor(
    books: KeyedRows,
    private readonly quoted: KeyedRows,
    executions: number,
    private readonly areOfGroups: boolean,
  ) {
    this.pool = new EntryPool(executions);
    this.fine = new FineShares(books, this.pool);
    this.counters = new Counters(this.pool, this.fine, areOfGroups);
    this.entry = new WindowEntry(this.pool);
  }

  /** Adds an entry that has only its time. It is not counted yet. The pool must not be full. */
  append(book: BookRow, time: Moment): number {
    const { pool } = this;
    let entry = book.vacant;
    if (entry === 0) {
      entry = pool.take();
      book.oldest = entry;
    }
    book.vacant = pool.extend(entry);
    pool.words[entry + Entry.Seconds] = time.seconds;
    pool.words[entry + Entry.Nanos] = time.nanos;
    if (this.keepsHistory) book.setTime(BookTime.Newest, time);
    return entry;
  }

  /**
   * Moves the window on to `time`, and adds an execution to it and to its gross sums. The execution's share is fixed here, by
   * what the window holds then. Returns its entry, which still needs `countOthers` if the book has all its sums.
   *
   * Every execution passes through here, so `expire` and `countGross` are written out. As calls they cost a fifth of the
   * engine's speed, because V8 inlines only so much into one function.
   */
  admit(book: BookRow, fill: Arrival, time: Moment): number {
    const { pool, areOfGroups } = this;
    const { words, doubles } = pool;
    const executed = this.quoted.doubles;
    const { periodMs, hasAllSums } = book;
    let { count, oldest, volume, grossShares } = book;
    while (count > 0) {
      const seconds = (time.seconds - words[oldest + Entry.Seconds]) >>> 0;
      // In nanoseconds V8 would take an age for a 32-bit integer, and throw this code away at the first beyond two seconds.
      if (seconds * 1e3 + (time.nanos - words[oldest + Entry.Nanos]) / 1e6 < periodMs) break;
      const quantity = words[oldest + Entry.Quantity];
      book.count = --count;
      volume -= quantity;
      if (!areOfGroups) {
        grossShares -= Math.ceil((quantity * Share.Whole) / doubles[(oldest >> 1) + EntryDouble.Denominator]);
        executed[executedOf(words[oldest + Entry.Tag])] -= quantity;
      }
      if (hasAllSums) this.countOthers(book, oldest, -1);
      oldest = this.keepsHistory ? this.keep(book, oldest) : pool.release(oldest);
    }
    book.oldest = oldest;

    const entry = this.append(book, time);
    const { quantity } = fill;
    const terms = ((fill.seriesLow & 1) << 1) | fill.side;
    words[entry + Entry.Quantity] = quantity;
    book.count = count + 1;
    book.volume = volume + quantity;
    if (areOfGroups) {
      words[entry + Entry.Tag] = (fill.badge << 2) | terms;
      words[entry + Entry.SeriesHigh] = fill.seriesHigh;
      words[entry + Entry.SeriesLow] = fill.seriesLow;
    } else {
      const tag = fill.quoted | terms;
      const side = executedOf(tag);
      const before = executed[side];
      const denominator = fill.quoteSize + before;
      words[entry + Entry.Tag] = tag;
      doubles[(entry >> 1) + EntryDouble.Denominator] = denominator;
      executed[side] = before + quantity;
      book.grossShares = grossShares + Math.ceil((quantity * Share.Whole) / denominator);
    }
    if (book.further !== 0) this.takeRates(book, entry, fill.rates);
    return entry;
  }

  /** Adds an entry to every sum that the book keeps (`direction` 1), or takes it off them (-1). */
  count(book: BookRow, index: number, direction: number): void {
    this.countGross(book, index, direction);
    if (book.hasAllSums) this.countOthers(book, index, direction);
  }

  countGross(book: BookRow, index: number, direction: number): void {
    const entry = this.entry.at(index);
    this.counters.countGross(book, entry, direction);
    if (!this.areOfGroups) this.quoted.doubles[executedOf(entry.tag)] += direction * entry.quantity;
  }

  /** It follows `countGross`, in a book that has all its sums. */
  countOthers(book: BookRow, index: number, direction: number): void {
    const entry = this.entry.at(index);
    this.counters.countOthers(book, entry, direction);
    if (this.fine.isFollowing) this.fine.count(book, entry, direction);
  }

  /** As `count`, for so many entries from the window's oldest on. */
  countRun(book: BookRow, length: number, direction: number): void {
    for (let entry = book.oldest, left = length; left > 0; entry = this.pool.after(entry), left--) {
      this.count(book, entry, direction);
    }
  }

  /** An execution counts while its age is less than the Specified Time Period. */
  expire(book: BookRow, { seconds, nanos }: Moment): void {
    const { words } = this.pool;
    const { periodMs } = book;
    for (let left = book.count; left > 0; left--) {
      const { oldest } = book;
      const ageMs =
        ((seconds - words[oldest + Entry.Seconds]) >>> 0) * 1e3 + (nanos - words[oldest + Entry.Nanos]) / 1e6;
      if (ageMs < periodMs) return;
      this.dropOldest(book);
    }
  }

  empty(book: BookRow): void {
    while (book.count > 0) this.dropOldest(book);
  }

  dropOldest(book: BookRow): void {
    this.count(book, book.oldest, -1);
    book.oldest = this.keepsHistory ? this.keep(book, book.oldest) : this.pool.release(book.oldest);
  }

  /** Empties the window, and marks the moment, so that no delayed fill is counted across it. */
  reset(book: BookRow, time: Moment): void {
    this.empty(book);
    const entry = this.append(book, time);
    this.pool.words[entry + Entry.Quantity] = 0;
    book.oldest = this.keep(book, entry);
  }

  forgetFirstKept(book: BookRow): void {
    book.firstKept = this.pool.release(book.firstKept);
    book.kept--;
  }

  /** A counter that needs a rate starts from the next execution, since those in the window were not given one. */
  changeFurther(book: BookRow, further: number): void {
    const { pool } = this;
    const { count, kept } = book;
    pool.keepRates();
    this.countRun(book, count, -1);
    for (const entry of pool.walk(kept > 0 ? book.firstKept : book.oldest, kept + count)) {
      for (let rate = 0; rate < Rate.Count; rate++)
        pool.rates[ratesOf(entry) + rate] &= maskOf(book.further & further, rate);
    }
    book.further = further;
    this.countRun(book, count, 1);
    this.completeUnlessSafe(book);
  }

  /** For a window that was filled without being tested, so that the walk through it is not left to its next execution. */
  completeUnlessSafe(book: BookRow): void {
    if (!isSafe(book)) this.counters.completeSums(book);
  }

  private takeRates(book: BookRow, entry: number, from: Int32Array): void {
    const { rates } = this.pool;
    const { further } = book;
    const at = ratesOf(entry);
    const price = from[Rate.Price] & maskOf(further, Rate.Price);
    const delta = from[Rate.Delta] & maskOf(further, Rate.Delta);
    const vega = from[Rate.Vega] & maskOf(further, Rate.Vega);
    rates[at + Rate.Price] = price;
    rates[at + Rate.Delta] = delta;
    rates[at + Rate.Vega] = vega;
    if (price > book.steepest(Rate.Price)) steepen(book, Rate.Price, price);
    if (Math.abs(delta) > book.steepest(Rate.Delta)) steepen(book, Rate.Delta, delta);
    if (Math.abs(vega) > book.steepest(Rate.Vega)) steepen(book, Rate.Vega, vega);
  }

  /** Keeps the entry that has just left the window, and returns the one after it. */
  private keep(book: BookRow, entry: number): number {
    const { kept } = book;
    if (kept === 0) book.firstKept = entry;
    if (kept < MAX_KEPT_EXECUTIONS) book.kept = kept + 1;
    else this.pushOutFirstKept(book);
    return this.pool.after(entry);
  }

  private pushOutFirstKept(book: BookRow): void {
    const { pool } = this;
    const first = book.firstKept;
    if (pool.words[first + Entry.Quantity] !== 0) {
      book.setTime(
        BookTime.Forgotten,
        this.time.set(pool.words[first + Entry.Seconds], pool.words[first + Entry.Nanos]),
      );
    }
    book.firstKept = pool.release(first);
  }
}

/** Where the `Quoted` rows count the contracts in the window, for the series and side of a badge's entry. */
function executedOf(tag: number): number {
  return ((tag >> 2) << 1) + (tag & Tag.Sell) + QuotedDouble.Executed;
}

function steepen(book: BookRow, rate: Rate, value: number): void {
  book.setSteepest(rate, Math.abs(value));
  findSafeVolumes(book);
}

/** All ones if the counter that needs this rate is among the `further` ones, and otherwise 0. */
function maskOf(further: number, rate: Rate): number {
  return (further << (31 - Counter.FirstRated - rate)) >> 31;
}
