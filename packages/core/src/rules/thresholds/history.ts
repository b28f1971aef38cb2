import { HISTORY_MS, MAX_KEPT_EXECUTIONS } from "../../model/limits.ts";
import type { BookRow } from "./book-row.ts";
import { ratesOf } from "./entry-pool.ts";
import { Moment, NEVER } from "./moment.ts";
import { BookTime, Entry, Rate } from "./rows.ts";
import { WindowEntry } from "./window-entry.ts";
import type { Windows } from "./windows.ts";

/** An entry that has been set aside has its rates after it. */
const ASIDE_WORDS = Entry.Words + Rate.Count;

/**
 * What a book remembers beyond its window, so that a delayed fill can be counted among the fills around its own time.
 *
 * What is too old is forgotten at times that depend on the shard count and on snapshots. No decision does, because each
 * delayed fill first forgets all that anything else could have forgotten by then.
 */
export class History {
  private readonly entry: WindowEntry;
  private readonly time: Moment = new Moment();
  private readonly aside: Int32Array = new Int32Array(2 * MAX_KEPT_EXECUTIONS * ASIDE_WORDS);

  constructor(
    private readonly windows: Windows,
    private readonly now: Moment,
  ) {
    this.entry = new WindowEntry(windows.pool);
  }

  /** Whether nothing has arrived for so long that the book remembers nothing. */
  isQuiet(book: BookRow): boolean {
    return book.time(BookTime.Touched, this.time).isOlderThan(HISTORY_MS, this.now);
  }

  forgetAll(book: BookRow): void {
    this.windows.empty(book);
    this.forgetKept(book);
    book.setTime(BookTime.Touched, NEVER);
    book.setTime(BookTime.StaleFill, NEVER);
  }

  forgetKept(book: BookRow): void {
    while (book.kept > 0) this.windows.forgetFirstKept(book);
    book.setTime(BookTime.Forgotten, NEVER);
    if (book.count === 0) book.setTime(BookTime.Newest, NEVER);
  }

  /** While old fills are being resent, age alone forgets nothing, so that their trips can be found and logged. */
  forgetOld(book: BookRow): void {
    const { windows, entry, time, now } = this;
    if (this.isQuiet(book)) this.forgetAll(book);
    if (!book.time(BookTime.StaleFill, time).isOlderThan(HISTORY_MS, now)) return;
    book.setTime(BookTime.StaleFill, NEVER);
    while (book.kept + book.count > 0 && entry.at(firstOf(book)).time(time).isOlderThan(HISTORY_MS, now)) {
      if (book.kept === 0) windows.dropOldest(book);
      windows.forgetFirstKept(book);
    }
    if (book.time(BookTime.Forgotten, time).isOlderThan(HISTORY_MS, now)) book.setTime(BookTime.Forgotten, NEVER);
    if (book.kept + book.count === 0) book.setTime(BookTime.Newest, NEVER);
  }

  /** Whether the book has every execution that could share a period with one at `time`, and few enough to count again. */
  canRewindTo(book: BookRow, time: Moment): boolean {
    const forgotten = book.time(BookTime.Forgotten, this.time);
    return book.count <= MAX_KEPT_EXECUTIONS && !(forgotten.isSet && forgotten.isWithin(book.periodMs, time));
  }

  /** Makes the window what it was at `time`. Returns how many later entries it has set aside for `putBack`. */
  rewind(book: BookRow, time: Moment): number {
    const { windows, entry } = this;
    const { pool } = windows;
    const total = book.kept + book.count;
    windows.countRun(book, book.count, -1);
    book.firstKept = book.oldest = firstOf(book);
    book.kept = 0;
    let cut = book.oldest;
    let earlier = 0;
    while (earlier < total && !time.isBefore(entry.at(cut).time(this.time))) {
      cut = pool.after(cut);
      earlier++;
      if (!entry.isReset && this.time.isWithin(book.periodMs, time)) continue;
      book.oldest = cut;
      book.kept = earlier;
    }
    this.setAside(book, cut, total - earlier);
    pool.releaseAfter(cut, book.vacant);
    book.vacant = cut;
    windows.countRun(book, earlier - book.kept, 1);
    return total - earlier;
  }

  /** Appends again an entry that was set aside, and writes its time. Returns it, not yet counted, or 0 for a reset. */
  putBack(book: BookRow, index: number, time: Moment): number {
    const { windows, aside } = this;
    const from = index * ASIDE_WORDS;
    time.set(aside[from + Entry.Seconds], aside[from + Entry.Nanos]);
    if (aside[from + Entry.Quantity] === 0) {
      windows.reset(book, time);
      return 0;
    }
    windows.expire(book, time);
    const entry = windows.append(book, time);
    copyWords(aside, from, windows.pool.words, entry, Entry.Words);
    if (book.further !== 0) copyWords(aside, from + Entry.Words, windows.pool.rates, ratesOf(entry), Rate.Count);
    return entry;
  }

  private setAside(book: BookRow, first: number, count: number): void {
    const { pool } = this.windows;
    for (let to = 0, entry = first; to < count * ASIDE_WORDS; to += ASIDE_WORDS, entry = pool.after(entry)) {
      copyWords(pool.words, entry, this.aside, to, Entry.Words);
      if (book.further !== 0) copyWords(pool.rates, ratesOf(entry), this.aside, to + Entry.Words, Rate.Count);
    }
  }
}

/** The first of a book's entries, kept or in the window. */
export function firstOf(book: BookRow): number {
  return book.kept > 0 ? book.firstKept : book.oldest;
}

function copyWords(from: Int32Array, fromAt: number, to: Int32Array, toAt: number, count: number): void {
  for (let word = 0; word < count; word++) to[toAt + word] = from[fromAt + word];
}
