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
import { ThresholdsReader } from "../../records/thresholds-record.ts";
import { Outcome, Reason } from "../../records/verdict.ts";
import { BookRow } from "./book-row.ts";
import { Books, type Capacity } from "./books.ts";
import { restore } from "./books-restore.ts";
import { decrementContracts } from "./counters/contract-limit.ts";
import { Executions } from "./executions.ts";
import { Greeks } from "./greeks.ts";
import { LookAhead } from "./look-ahead.ts";
import { Members } from "./members.ts";
import { Moment } from "./moment.ts";
import { QuotedRow } from "./quoted-row.ts";
import { Block, Mode } from "./rows.ts";

/**
 * The thresholds of the classes that it is sent. It knows nothing of locks, which depend on other shards: it goes on
 * counting for a locked group, the merge overrides its verdicts, and staff re-entry wipes what it counted.
 */
export class Shard {
  /** The time of the latest record. */
  readonly now: Moment = new Moment();
  readonly books: Books;
  readonly groupBooks: Books = new Books({ books: 16, series: 1, executions: 256 }, this.now, true);
  readonly greeks: Greeks = new Greeks();
  readonly executions: Executions;
  private readonly members: Members = new Members();
  private readonly sets: ThresholdsReader = new ThresholdsReader();
  private readonly book: BookRow;
  private readonly quoted: QuotedRow;
  private readonly lookAhead: LookAhead;

  constructor(capacity: Capacity = {}) {
    this.books = new Books(capacity, this.now, false);
    this.executions = new Executions(this.books, this.groupBooks, this.members, this.greeks);
    this.lookAhead = new LookAhead(this.books, this.groupBooks, this.greeks);
    this.book = new BookRow(this.books.rows);
    this.quoted = new QuotedRow(this.books.quoted);
  }

  /** Returns the verdict on a record. After a trip or a decrement, `executions.findings` go with it. */
  decide(records: Records, at: number): number {
    const record = records.words;
    const kind = kindOf(record[at + Word.Head]);
    this.now.set(record[at + Word.Seconds], record[at + Word.Nanos]);
    if (kind === Kind.Execution) return this.executions.decide(record, at, this.lookAhead.likelySeries(at));
    if (kind === Kind.Quote) return this.quote(record, at);
    return this.control(kind, records, at);
  }

  /** Brings into the cache what deciding the records in `[from, to)` will read. */
  expect({ words }: Records, from: number, to: number): void {
    this.lookAhead.read(words, from, to);
  }

  /** Section 15(c)(2)(E): staff have lifted the group's lock, by the record at `at`. */
  wipe(record: Int32Array, at: number): void {
    const group = record[at + Word.Owner];
    this.now.set(record[at + Word.Seconds], record[at + Word.Nanos]);
    if (group < 0) {
      this.books.wipe(soloGroup(group));
      return;
    }
    this.groupBooks.wipe(group);
    const badges = this.members.of(group);
    for (let index = 0; index < badges.length; index++) this.books.wipe(badges[index]);
  }

  /**
   * The verdict on a `RootArrives`. Moving a root is no way around the block of the class that it has left. Nor may its
   * quotes stay up in a class that is blocked, where their fills would not be counted.
   */
  receiveRoot(record: Int32Array, at: number, wasBlocked: boolean): Outcome {
    const badge = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    if (wasBlocked === this.books.isBlocked(badge, optionsClass)) return Outcome.Accepted;
    this.now.set(record[at + Word.Seconds], record[at + Word.Nanos]);
    this.books.hold(badge, optionsClass);
    return Outcome.ReentryRequired;
  }

  private control(kind: Kind, records: Records, at: number): Outcome {
    const { books, groupBooks } = this;
    const record = records.words;
    const owner = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    switch (kind) {
      case Kind.Purge:
        this.purge(owner, optionsClass, record[at + PurgeWord.Reason], (record[at + Word.Head] & Flag.Hold) !== 0);
        break;
      case Kind.Reenter:
        return books.reenter(owner, optionsClass) || optionsClass === Id.All
          ? Outcome.Accepted
          : Outcome.DecrementRequired;
      case Kind.Decrement:
        return this.decrement(this.book.at(books.book(owner, optionsClass)), record[at + DecrementWord.Quantity]);
      case Kind.Greeks:
        this.greeks.take(record, at);
        break;
      case Kind.FurtherSetting:
        this.sets.collect(records, at);
        break;
      case Kind.Thresholds:
        books.changeThresholds(owner, optionsClass, this.sets.read(records, at));
        break;
      case Kind.GroupThresholds:
        groupBooks.changeThresholds(owner, optionsClass, this.sets.read(records, at));
        this.executions.hasGroupThresholds = true;
        break;
      case Kind.Join:
        this.join(owner, record[at + JoinWord.Group]);
        break;
      case Kind.KeepHistory:
        books.keepHistory();
        groupBooks.keepHistory();
        break;
      case Kind.NewDay:
        this.greeks.today = record[at + NewDayWord.Date];
        books.sweeper.startDay(record[at + NewDayWord.PreviousDate], record[at + NewDayWord.Date]);
        break;
      case Kind.Pulse:
        books.sweeper.step();
        break;
      case Kind.RootLeaves:
        return books.isBlocked(owner, optionsClass) ? Outcome.ReentryRequired : Outcome.Accepted;
      default:
        restore(books, groupBooks, kind, records, at);
    }
    return Outcome.Accepted;
  }

  /** Section 15(c)(2)(E): after a removal, quotes are refused until one carries the re-entry indicator. */
  private quote(record: Int32Array, at: number): Outcome {
    const head = record[at + Word.Head];
    if (head & Flag.Early) return Outcome.CatchingUp;
    const { books } = this;
    const badge = record[at + Word.Owner];
    const quoted = this.quoted.at(
      books.series(badge, record[at + Word.Class], record[at + SeriesWord.High], record[at + SeriesWord.Low]),
    );
    const book = this.book.at(quoted.book);
    const { block } = book;
    if (book.periodMs === Mode.NoThresholds) return Outcome.NoThresholds;
    if (block !== Block.None) {
      if (block === Block.UntilDecrement) return Outcome.DecrementRequired;
      if ((head & Flag.Reenter) === 0) return Outcome.ReentryRequired;
      books.blocks.lift(book);
    }
    quoted.setSize(0, record[at + QuoteWord.BidSize]);
    quoted.setSize(1, record[at + QuoteWord.AskSize]);
    return block === Block.None ? Outcome.Accepted : Outcome.Lifted;
  }

  /** Section 15(c)(2)(D): a market maker's own request resets the period. A disconnect or a fault forgives nothing. */
  private purge(badge: number, optionsClass: number, reason: Reason, hold: boolean): void {
    if (hold) this.books.hold(badge, optionsClass);
    if (reason === Reason.Request) this.books.resetWindows(badge, optionsClass);
  }

  /** Active Quote Protection. It never touches the counters of a rolling window. */
  private decrement(book: BookRow, quantity: number): Outcome {
    if (book.periodMs !== Mode.ContractLimit) {
      this.executions.findings.fill(0);
      return Outcome.NoThresholds;
    }
    const { block } = book;
    decrementContracts(book, quantity);
    this.executions.reportContracts(book);
    if (quantity !== 0) return block === Block.UntilDecrement ? Outcome.DecrementRequired : Outcome.Accepted;
    this.books.blocks.lift(book);
    return block === Block.None ? Outcome.Accepted : Outcome.Lifted;
  }

  /** A group that loses its last badge loses its lock too, so what it counted under that lock must go. */
  private join(badge: number, group: number): void {
    const left = this.members.groupOf[badge];
    this.members.join(badge, group);
    this.books.forgetGroupBooks(badge);
    if (left >= 0 && this.members.of(left).length === 0) this.groupBooks.wipe(left);
  }
}
