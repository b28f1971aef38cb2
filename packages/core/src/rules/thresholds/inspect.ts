import type { Thresholds } from "../../model/events.ts";
import type { Counters } from "../../model/notifications.ts";
import { type Instant, NANOS_PER_MS, nanosBetween } from "../../model/time/instant.ts";
import { Counter } from "../../records/verdict.ts";
import { Block, Book, Entry, EntryDouble, Mode, Quoted, Tag } from "./rows.ts";
import type { Shard } from "./shard.ts";

/** Views of a shard's books for people and reports. They allocate, and know nothing of locks: ask the merge for those. */

export interface BookView {
  badge: number;
  optionsClass: number;
  thresholds: Thresholds | undefined;
  blocked: boolean;
  /** With a contract limit, `volume` is its counter and the others are 0. */
  counters: Counters;
}

export interface WindowedExecution {
  time: Instant;
  seriesHigh: number;
  seriesLow: number;
  sell: boolean;
  quantity: number;
  /** The execution's share is `quantity / denominator`. */
  denominator: number;
}

/** As of the book's last execution. */
export function viewBook({ books, executions }: Shard, book: number): BookView {
  const { words } = books.rows;
  const badge = words[book + Book.Badge];
  const optionsClass = words[book + Book.Class];
  const rolling = words[book + Book.PeriodMs] !== Mode.ContractLimit;
  executions.report(book);
  const { counters } = executions;
  return {
    badge,
    optionsClass,
    thresholds: books.thresholds.applying(badge, optionsClass),
    blocked: words[book + Book.Block] !== Block.None,
    counters: {
      percentage: rolling ? counters[Counter.PercentageHundredths] / 100 : 0,
      volume: counters[Counter.Volume],
      delta: rolling ? counters[Counter.Delta] : 0,
      vega: rolling ? counters[Counter.Vega] : 0,
    },
  };
}

/**
 * As of `now`, which is no earlier than the book's last execution. What has expired is taken off and then put back,
 * since an execution stamped before `now` may yet arrive, and must meet the window as it was.
 */
export function viewBookAt(shard: Shard, book: number, now: Instant): BookView {
  const { rows, windows } = shard.books;
  const entries = windows.pool.words;
  const oldest = rows.words[book + Book.Oldest];
  const periodNs = rows.words[book + Book.PeriodMs] * NANOS_PER_MS;
  const expired: number[] = [];
  for (const entry of windows.entries(book)) {
    const time = { seconds: entries[entry + Entry.Seconds] >>> 0, nanos: entries[entry + Entry.Nanos] };
    if (nanosBetween(time, now) < periodNs) break;
    expired.push(entry);
  }
  for (const entry of expired) {
    windows.count(book, entry, -1);
    rows.words[book + Book.Oldest] = windows.pool.after(entry);
  }
  const view = viewBook(shard, book);
  for (const entry of expired) windows.count(book, entry, 1);
  rows.words[book + Book.Oldest] = oldest;
  return view;
}

/** Oldest first. */
export function viewWindow({ books }: Shard, book: number): WindowedExecution[] {
  const { words, doubles } = books.windows.pool;
  return Array.from(books.windows.entries(book), (entry) => {
    const tag = words[entry + Entry.Tag];
    return {
      time: { seconds: words[entry + Entry.Seconds] >>> 0, nanos: words[entry + Entry.Nanos] },
      seriesHigh: books.quoted.words[(tag & ~Tag.Mask) + Quoted.High],
      seriesLow: books.quoted.words[(tag & ~Tag.Mask) + Quoted.Low],
      sell: (tag & Tag.Sell) !== 0,
      quantity: words[entry + Entry.Quantity],
      denominator: doubles[(entry >> 1) + EntryDouble.Denominator],
    };
  });
}

/** What is left of a badge's quote on one side of a series, as tracked. */
export function viewQuoteSize({ books }: Shard, badge: number, high: number, low: number, sell: boolean): number {
  const series = books.quoted.find(badge, high, low);
  return series === 0 ? 0 : books.quoted.words[series + Quoted.Size + Number(sell)];
}
