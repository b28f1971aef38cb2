import { MAX_BADGES } from "../../model/limits.ts";
import { soloGroup } from "../../records/directory.ts";
import {
  DecrementWord,
  Flag,
  Id,
  JoinWord,
  Kind,
  kindOf,
  NewDayWord,
  PurgeWord,
  QuoteWord,
  SeriesWord,
  Word,
} from "../../records/layout.ts";
import type { Records } from "../../records/records.ts";
import { readThresholds } from "../../records/thresholds-record.ts";
import { Outcome, Reason } from "../../records/verdict.ts";
import { Books, type Capacity } from "./books.ts";
import { restore } from "./books-snapshot.ts";
import { Executions } from "./executions.ts";
import { lookAhead } from "./look-ahead.ts";
import { Block, Book, BookDouble, Mode, Quoted } from "./rows.ts";

/**
 * The thresholds of the classes that it is sent. It knows nothing of locks, which depend on other shards: it goes on
 * counting for a locked group, the merge overrides its verdicts, and staff re-entry wipes what it counted.
 */
export class Shard {
  readonly books: Books;
  readonly executions: Executions;
  private readonly groupOfBadge: Int32Array = new Int32Array(MAX_BADGES).map((_, badge) => soloGroup(badge));
  /** Every badge that is, or has been, in a configured group. */
  private readonly joined: number[] = [];
  private readonly seenAhead: Int32Array = new Int32Array(1);

  constructor(capacity: Capacity = {}) {
    this.books = new Books(capacity);
    this.executions = new Executions(this.books);
  }

  /** Returns the verdict on a record. After a trip or a decrement, `executions.counters` goes with it. */
  decide(records: Records, at: number): number {
    const kind = kindOf(records.words[at + Word.Head]);
    if (kind === Kind.Execution) return this.executions.decide(records.words, at);
    if (kind === Kind.Quote) return this.quote(records.words, at);
    return this.control(kind, records, at);
  }

  /** Brings into the cache what deciding the records in `[from, to)` will read. */
  expect(records: Records, from: number, to: number): void {
    this.seenAhead[0] = lookAhead(this.books, records.words, from, to);
  }

  /** Section 15(c)(2)(E): staff have lifted the group's lock. */
  wipe(group: number): void {
    if (group < 0) {
      this.books.wipe(soloGroup(group));
      return;
    }
    for (let index = 0; index < this.joined.length; index++) {
      if (this.groupOfBadge[this.joined[index]] === group) this.books.wipe(this.joined[index]);
    }
  }

  private control(kind: Kind, records: Records, at: number): Outcome {
    const record = records.words;
    const badge = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    const seconds = record[at + Word.Seconds];
    const nanos = record[at + Word.Nanos];
    switch (kind) {
      case Kind.Purge:
        this.purge(badge, optionsClass, record[at + PurgeWord.Reason], (record[at + Word.Head] & Flag.Hold) !== 0);
        break;
      case Kind.Reenter:
        return this.reenter(badge, optionsClass);
      case Kind.Decrement:
        return this.decrement(this.books.book(badge, optionsClass), record[at + DecrementWord.Quantity]);
      case Kind.Thresholds:
        this.books.changeThresholds(badge, optionsClass, readThresholds(records, at), seconds, nanos);
        break;
      case Kind.Join:
        if (!this.joined.includes(badge)) this.joined.push(badge);
        this.groupOfBadge[badge] = record[at + JoinWord.Group];
        break;
      case Kind.NewDay:
        this.books.expireAll(seconds, nanos);
        this.books.forgetExpiredSeries(record[at + NewDayWord.PreviousDate], record[at + NewDayWord.Date]);
        break;
      case Kind.BookState:
      case Kind.QuoteSizes:
      case Kind.WindowEntry:
        restore(this.books, kind, records, at);
        break;
    }
    return Outcome.Accepted;
  }

  /** Section 15(c)(2)(E): after a removal, quotes are refused until one carries the re-entry indicator. */
  private quote(record: Int32Array, at: number): Outcome {
    if (record[at + Word.Head] & Flag.Early) return Outcome.CatchingUp;
    const books = this.books;
    const badge = record[at + Word.Owner];
    const series = books.series(
      badge,
      record[at + Word.Class],
      record[at + SeriesWord.High],
      record[at + SeriesWord.Low],
    );
    const quoted = books.quoted.words;
    const book = quoted[series + Quoted.Book];
    const words = books.rows.words;
    const block = words[book + Book.Block];
    if (words[book + Book.PeriodMs] === Mode.NoThresholds) return Outcome.NoThresholds;
    if (block !== Block.None) {
      if (block === Block.UntilDecrement) return Outcome.DecrementRequired;
      if ((record[at + Word.Head] & Flag.Reenter) === 0) return Outcome.ReentryRequired;
      words[book + Book.Block] = Block.None;
    }
    quoted[series + Quoted.Size] = record[at + QuoteWord.BidSize];
    quoted[series + Quoted.Size + 1] = record[at + QuoteWord.AskSize];
    return block === Block.None ? Outcome.Accepted : Outcome.Lifted;
  }

  /** Section 15(c)(2)(D): a market maker's own request resets the period. A disconnect or a fault forgives nothing. */
  private purge(badge: number, optionsClass: number, reason: Reason, hold: boolean): void {
    const books = this.books;
    if (hold) books.hold(badge, optionsClass);
    if (reason !== Reason.Request) return;
    for (let book = books.first(badge, optionsClass); book !== 0; book = books.next(book, badge, optionsClass)) {
      books.windows.empty(book);
    }
  }

  private reenter(badge: number, optionsClass: number): Outcome {
    const books = this.books;
    if (optionsClass === Id.All) books.held[badge] = 0;
    for (let book = books.first(badge, optionsClass); book !== 0; book = books.next(book, badge, optionsClass)) {
      if (books.rows.words[book + Book.Block] !== Block.UntilDecrement)
        books.rows.words[book + Book.Block] = Block.None;
      else if (optionsClass !== Id.All) return Outcome.DecrementRequired;
    }
    return Outcome.Accepted;
  }

  /** Active Quote Protection. It never touches the counters of a rolling window. */
  private decrement(book: number, quantity: number): Outcome {
    const { words, doubles } = this.books.rows;
    if (words[book + Book.PeriodMs] !== Mode.ContractLimit) {
      this.executions.counters.fill(0);
      return Outcome.NoThresholds;
    }
    const counter = (book >> 1) + BookDouble.Volume;
    const block = words[book + Book.Block];
    doubles[counter] = quantity === 0 ? 0 : Math.max(0, doubles[counter] - quantity);
    this.executions.report(book);
    if (quantity !== 0) return block === Block.UntilDecrement ? Outcome.DecrementRequired : Outcome.Accepted;
    words[book + Book.Block] = Block.None;
    return block === Block.None ? Outcome.Accepted : Outcome.Lifted;
  }
}
