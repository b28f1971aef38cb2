import type { Thresholds } from "../events.ts";
import type { Counters } from "../notifications.ts";
import { Counter } from "../records/verdict.ts";
import type { Instant } from "../time/instant.ts";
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

/** As of the book's last execution. Call `shard.books.windows.expire` first for a later moment. */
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
