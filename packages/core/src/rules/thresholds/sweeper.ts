import { expirationOf } from "../../records/series-key.ts";
import type { KeyedRows } from "../../tables/keyed-rows.ts";
import { BookRow } from "./book-row.ts";
import type { EntryPool } from "./entry-pool.ts";
import { firstOf } from "./history.ts";
import { Book, Quoted } from "./rows.ts";
import { WindowEntry } from "./window-entry.ts";

/** `Book.Swept` counts the midnights that a book has been swept for, above this bit. */
const FORGETS_ALL_SIZES = 1;

/** About a millisecond. With a step for each heartbeat, ten million series take under two minutes. */
const ROWS_PER_STEP = 10_000;

/**
 * Forgets quote sizes at a staff re-entry, and expired series at midnight, so that memory does not grow from day to day.
 * There may be millions, so neither is done at once. A book is swept when it is next used, or in a spare moment, and no
 * decision can tell which.
 */
export class Sweeper {
  /** `Book.Swept` of a book that has nothing to forget. */
  mark = 0;
  /** For each midnight, the dates whose series expired: from the first, up to but not including the second. */
  private readonly midnights: [number, number][] = [];
  /** The books from here on may not have been swept since the latest midnight. */
  private next = 0;
  private readonly book: BookRow;

  /** `tidy` lets go of a book's entries that no longer count. */
  constructor(
    private readonly books: KeyedRows,
    private readonly quoted: KeyedRows,
    private readonly pool: EntryPool,
    private readonly tidy: (book: BookRow) => void,
  ) {
    this.book = new BookRow(books);
  }

  startDay(previousDate: number, date: number): void {
    this.mark = this.midnights.push([previousDate, date]) << 1;
    this.next = Book.Words;
    this.step();
  }

  forgetSizes(book: number): void {
    this.books.words[book + Book.Swept] |= FORGETS_ALL_SIZES;
  }

  step(): void {
    for (let rows = 0; this.next !== 0 && this.next < this.books.end && rows < ROWS_PER_STEP; this.next += Book.Words) {
      rows += 1 + this.sweep(this.next);
    }
  }

  /** Call it before reading a book's series. Returns how many it went through. */
  sweep(book: number): number {
    const swept = this.books.words[book + Book.Swept];
    if (swept === this.mark) return 0;
    this.books.words[book + Book.Swept] = this.mark;
    return this.forget(this.book.at(book), swept >> 1, (swept & FORGETS_ALL_SIZES) !== 0);
  }

  private forget(book: BookRow, firstMidnight: number, forgetsAllSizes: boolean): number {
    const { words } = this.quoted;
    const inUse = firstMidnight < this.midnights.length ? this.seriesOfEntries(book) : undefined;
    let kept = 0;
    let rows = inUse?.size ?? 0;
    for (let series = book.firstSeries, next = 0; series !== 0; series = next, rows++) {
      next = words[series + Quoted.NextOfBook];
      const hasExpired = this.hasExpired(expirationOf(words[series + Quoted.High]), firstMidnight);
      if (hasExpired && !inUse?.has(series)) {
        this.quoted.remove(series);
        continue;
      }
      if (hasExpired || forgetsAllSizes) words[series + Quoted.Size] = words[series + Quoted.Size + 1] = 0;
      words[series + Quoted.NextOfBook] = kept;
      kept = series;
    }
    book.firstSeries = kept;
    return rows;
  }

  private hasExpired(expiration: number, firstMidnight: number): boolean {
    for (let index = firstMidnight; index < this.midnights.length; index++) {
      if (expiration >= this.midnights[index][0] && expiration < this.midnights[index][1]) return true;
    }
    return false;
  }

  /** An entry points to its series' row, which must therefore outlast it. */
  private seriesOfEntries(book: BookRow): Set<number> | undefined {
    this.tidy(book);
    if (book.kept + book.count === 0) return undefined;
    const entry = new WindowEntry(this.pool);
    const series = new Set<number>();
    for (const index of this.pool.walk(firstOf(book), book.kept + book.count)) {
      if (!entry.at(index).isReset) series.add(entry.quoted);
    }
    return series;
  }
}
