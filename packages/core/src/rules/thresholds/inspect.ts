import type { GroupThresholds, Thresholds } from "../../model/events.ts";
import type { Counters, GroupCounters } from "../../model/notifications.ts";
import type { Instant } from "../../model/time/instant.ts";
import { Counter, toCounters } from "../../records/verdict.ts";
import { BookRow } from "./book-row.ts";
import type { Books } from "./books.ts";
import { Moment } from "./moment.ts";
import { QuotedRow } from "./quoted-row.ts";
import { Block, Mode, Rate } from "./rows.ts";
import type { Shard } from "./shard.ts";
import { WindowEntry } from "./window-entry.ts";

/** Views of a shard's books for people and reports. They allocate, and know nothing of locks: ask the merge for those. */

export interface BookView {
  badge: number;
  optionsClass: number;
  thresholds: Thresholds | undefined;
  blocked: boolean;
  /** With a contract limit, `volume` is its counter and the others are 0. */
  counters: Counters;
}

export interface GroupBookView {
  group: number;
  optionsClass: number;
  thresholds: GroupThresholds | undefined;
  counters: GroupCounters;
}

export interface WindowedExecution {
  badge: number;
  time: Instant;
  seriesHigh: number;
  seriesLow: number;
  sell: boolean;
  quantity: number;
  /** The execution's share is `quantity / denominator`. A group's window has no shares. */
  denominator: number | undefined;
  /** By `Rate`. */
  rates: number[];
}

const scratch = BookRow.scratch();
const reading = new Float64Array(Counter.Count);

/** As of `now`, which is no earlier than the book's last execution, or else as of that execution. It changes no decision. */
export function viewBook({ books }: Shard, row: number, now?: Instant): BookView {
  const book = new BookRow(books.rows).at(row);
  const { owner: badge, optionsClass } = book;
  const isRolling = book.periodMs !== Mode.ContractLimit;
  return {
    badge,
    optionsClass,
    thresholds: books.thresholds.applying(badge, optionsClass),
    blocked: book.block !== Block.None,
    counters: isRolling ? countersAt(books, book, now) : { percentage: 0, volume: book.volume, delta: 0, vega: 0 },
  };
}

/** As `viewBook`, for a row of `shard.groupBooks`. */
export function viewGroupBook({ groupBooks }: Shard, row: number, now?: Instant): GroupBookView {
  const book = new BookRow(groupBooks.rows).at(row);
  const { owner: group, optionsClass } = book;
  const thresholds = groupBooks.thresholds.applying(group, optionsClass) as GroupThresholds | undefined;
  return { group, optionsClass, thresholds, counters: countersAt(groupBooks, book, now) };
}

/** What has expired is taken off a copy, since an execution stamped before `now` may yet arrive. */
function countersAt(books: Books, book: BookRow, now: Instant | undefined): Counters {
  const { pool, counters } = books.windows;
  counters.completeSums(book);
  const copy = scratch.copyWindow(book);
  if (now !== undefined) {
    const entry = new WindowEntry(pool);
    const [then, end] = [new Moment(), new Moment().set(now.seconds | 0, now.nanos)];
    while (copy.count > 0 && !entry.at(copy.oldest).time(then).isWithin(copy.periodMs, end)) {
      counters.count(copy, entry, -1);
      copy.oldest = pool.after(copy.oldest);
    }
  }
  books.report(copy, reading, 0);
  return toCounters(reading);
}

/** Of a badge's or a group's book, oldest first. */
export function viewWindow(books: Books, row: number): WindowedExecution[] {
  const { pool } = books.windows;
  const book = new BookRow(books.rows).at(row);
  const [entry, quoted, time] = [new WindowEntry(pool), new QuotedRow(books.quoted), new Moment()];
  return Array.from(pool.walk(book.oldest, book.count), (index) => {
    entry.at(index).time(time);
    const { seriesHigh, seriesLow } = books.areOfGroups ? entry : quoted.at(entry.quoted);
    return {
      badge: books.areOfGroups ? entry.badge : book.owner,
      time: { seconds: time.seconds >>> 0, nanos: time.nanos },
      seriesHigh,
      seriesLow,
      sell: entry.side === 1,
      quantity: entry.quantity,
      denominator: books.areOfGroups ? undefined : entry.denominator,
      rates: Array.from({ length: Rate.Count }, (_, rate) => (book.further === 0 ? 0 : entry.rate(rate))),
    };
  });
}

/** What is left of a badge's quote on one side of a series, as tracked. */
export function viewQuoteSize({ books }: Shard, badge: number, high: number, low: number, sell: boolean): number {
  const found = books.quoted.find(badge, high, low);
  if (found !== 0) books.sweeper.sweep(new QuotedRow(books.quoted).at(found).book);
  const series = books.quoted.find(badge, high, low);
  return series === 0 ? 0 : new QuotedRow(books.quoted).at(series).size(Number(sell));
}
