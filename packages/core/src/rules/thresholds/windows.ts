import { MAX_KEPT_EXECUTIONS } from "../../model/limits.ts";
import { Counter } from "../../records/verdict.ts";
import type { KeyedRows } from "../../tables/keyed-rows.ts";
import type { Arrival } from "./arrival.ts";
import type { BookRow } from "./book-row.ts";
import { Counters } from "./counters.ts";
import { EntryPool } from "./entry-pool.ts";
import { FineShares } from "./fine-shares.ts";
import { Moment } from "./moment.ts";
import { QuotedRow } from "./quoted-row.ts";
import { BookTime, Entry, EntryDouble, Rate } from "./rows.ts";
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
  private readonly quoted: QuotedRow;
  private readonly entry: WindowEntry;
  private readonly time: Moment = new Moment();

  constructor(
    books: KeyedRows,
    quoted: KeyedRows,
    executions: number,
    private readonly areOfGroups: boolean,
  ) {
    this.pool = new EntryPool(executions);
    this.fine = new FineShares(books, this.pool);
    this.counters = new Counters(this.pool, this.fine, !areOfGroups);
    this.quoted = new QuotedRow(quoted);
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

  /** As `append`, for an execution. Its share is fixed here, by what the window holds now. */
  open(book: BookRow, fill: Arrival, time: Moment): number {
    const entry = this.append(book, time);
    const { words, doubles } = this.pool;
    const terms = ((fill.seriesLow & 1) << 1) | fill.side;
    words[entry + Entry.Quantity] = fill.quantity;
    if (this.areOfGroups) {
      words[entry + Entry.Tag] = (fill.badge << 2) | terms;
      words[entry + Entry.SeriesHigh] = fill.seriesHigh;
      words[entry + Entry.SeriesLow] = fill.seriesLow;
    } else {
      words[entry + Entry.Tag] = fill.quoted | terms;
      doubles[(entry >> 1) + EntryDouble.Denominator] =
        fill.quoteSize + this.quoted.at(fill.quoted).executed(fill.side);
    }
    if (book.further !== 0) this.takeRates(book, entry, fill.rates);
    return entry;
  }

  /** Adds an entry to the counters (`direction` 1), or takes it off them (-1). */
  count(book: BookRow, index: number, direction: number): void {
    const entry = this.entry.at(index);
    this.counters.count(book, entry, direction);
    if (this.fine.isFollowing) this.fine.count(book, entry, direction);
    if (!this.areOfGroups) this.quoted.at(entry.quoted).addExecuted(entry.side, direction * entry.quantity);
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
    const periodNs = book.periodMs * 1e6;
    for (let left = book.count; left > 0; left--) {
      const { oldest } = book;
      const ageNs = ((seconds - words[oldest + Entry.Seconds]) >>> 0) * 1e9 + (nanos - words[oldest + Entry.Nanos]);
      if (ageNs < periodNs) return;
      this.dropOldest(book);
    }
  }

  empty(book: BookRow): void {
    while (book.count > 0) this.dropOldest(book);
  }

  dropOldest(book: BookRow): void {
    this.count(book, book.oldest, -1);
    if (this.keepsHistory) this.keepOldest(book);
    else book.oldest = this.pool.release(book.oldest);
  }

  /** Empties the window, and marks the moment, so that no delayed fill is counted across it. */
  reset(book: BookRow, time: Moment): void {
    this.empty(book);
    const entry = this.append(book, time);
    this.pool.words[entry + Entry.Quantity] = 0;
    this.keepOldest(book);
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
      for (let rate = 0; rate < Rate.Count; rate++) pool.rates[entry + rate] &= maskOf(book.further & further, rate);
    }
    book.further = further;
    this.countRun(book, count, 1);
  }

  private takeRates(book: BookRow, entry: number, from: Int32Array): void {
    const { rates } = this.pool;
    const { further } = book;
    const delta = from[Rate.Delta] & maskOf(further, Rate.Delta);
    const vega = from[Rate.Vega] & maskOf(further, Rate.Vega);
    rates[entry + Rate.Price] = from[Rate.Price] & maskOf(further, Rate.Price);
    rates[entry + Rate.Delta] = delta;
    rates[entry + Rate.Vega] = vega;
    if (Math.abs(delta) > book.steepestDelta) book.steepestDelta = Math.abs(delta);
    if (Math.abs(vega) > book.steepestVega) book.steepestVega = Math.abs(vega);
  }

  private keepOldest(book: BookRow): void {
    if (book.kept === 0) book.firstKept = book.oldest;
    book.oldest = this.pool.after(book.oldest);
    book.kept++;
    if (book.kept <= MAX_KEPT_EXECUTIONS) return;
    const first = this.entry.at(book.firstKept);
    if (!first.isReset) book.setTime(BookTime.Forgotten, first.time(this.time));
    this.forgetFirstKept(book);
  }
}

/** All ones if the counter that needs this rate is among the `further` ones, and otherwise 0. */
function maskOf(further: number, rate: Rate): number {
  return (further << (31 - Counter.FirstRated - rate)) >> 31;
}
