import { MAX_KEPT_EXECUTIONS } from "@quoteguard/core/model/limits";
import type { Records } from "@quoteguard/core/records/records";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { BookRow } from "@quoteguard/core/rules/thresholds/book-row";
import type { Books } from "@quoteguard/core/rules/thresholds/books";
import { viewWindow, type WindowedExecution } from "@quoteguard/core/rules/thresholds/inspect";
import type { Rerun } from "./rerun.ts";
import type { Particulars } from "./window.ts";

/** What is known of the books of badges, or of those of groups. */
class Watched {
  /** By book: the newest, and at least as many as it holds. */
  readonly particulars = new Map<number, Particulars[]>();
  /** The book that tripped last, and its window just then. */
  book = 0;
  entries: WindowedExecution[] = [];
}

/** Keeps beside the windows what the rules have no need of, such as event numbers and ids, and sees each as it trips. */
export class WindowWatch {
  private readonly ofBadges: Watched = new Watched();
  private readonly ofGroups: Watched = new Watched();
  private counted: [Books, number][] = [];
  private hasTripped = false;

  constructor(private readonly rerun: Rerun) {
    const { executions } = rerun.rules.shard;
    executions.onCount = (books: Books, book: number): void => void this.counted.push([books, book]);
    executions.onTrip = (books: Books, book: number): void => {
      Object.assign(this.watched(books), { book, entries: viewWindow(books, book) });
      this.hasTripped = true;
    };
  }

  /** Has the rules decide an execution. */
  decide(records: Records, at: number): void {
    const { rerun } = this;
    const { tally } = rerun.rules.merge;
    // The outcome of a trip does not say whether its quote was known, but the total does.
    const unknownQuotes = tally[Tally.UnknownQuoteExecutions];
    this.counted = [];
    this.hasTripped = false;
    rerun.decide(records, at);
    const { badge, time, seriesHigh, seriesLow, side, quantity, price, quoteSize } = rerun.rules.shard.executions.fill;
    const known: Particulars = {
      badge,
      time: { seconds: time.seconds >>> 0, nanos: time.nanos },
      seriesHigh,
      seriesLow,
      sell: side === 1,
      quantity,
      event: rerun.event,
      id: rerun.text,
      price,
      quoteSize,
      unknownQuote: tally[Tally.UnknownQuoteExecutions] > unknownQuotes,
    };
    for (const [books, book] of this.counted) {
      const { count, kept } = new BookRow(books.rows).at(book);
      const { particulars, entries } = this.watched(books);
      // A trip has just emptied the book, and what it held is still to be explained.
      keepNewest(particulars, book, this.hasTripped ? entries.length + 2 * MAX_KEPT_EXECUTIONS : count + kept, known);
    }
  }

  /** Of the latest trip among these books. */
  tripped(books: Books): { entries: WindowedExecution[]; particulars: Particulars[] } {
    const { book, entries, particulars } = this.watched(books);
    return { entries, particulars: particulars.get(book) ?? [] };
  }

  private watched(books: Books): Watched {
    return books.areOfGroups ? this.ofGroups : this.ofBadges;
  }
}

/** Adds an item to a list, of which only the newest `needed` matter. The rest go once they are half of it. */
export function keepNewest<Key, Item>(lists: Map<Key, Item[]>, key: Key, needed: number, item: Item): void {
  const list = lists.get(key) ?? [];
  if (list.length === 0) lists.set(key, list);
  list.push(item);
  if (list.length > needed * 2 + 8) list.splice(0, list.length - needed);
}
