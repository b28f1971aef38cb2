import { MAX_TRIP_AGE_MS } from "../../model/limits.ts";
import { Id } from "../../records/layout.ts";
import { Counter, Finding, Outcome, Reason, Verdict } from "../../records/verdict.ts";
import { Arrival } from "./arrival.ts";
import { BookRow } from "./book-row.ts";
import type { Books } from "./books.ts";
import { countContracts } from "./counters/contract-limit.ts";
import type { Greeks } from "./greeks.ts";
import type { Members } from "./members.ts";
import { Moment } from "./moment.ts";
import { QuotedRow } from "./quoted-row.ts";
import { Rolling } from "./rolling.ts";
import { Block, Mode, Rate } from "./rows.ts";

const NEEDS_GREEKS = (1 << Counter.ModelDelta) | (1 << Counter.ModelVega);

/** Section 15(c)(2)(A) and (C): counts each execution for its badge and then for its group, and acts on their trips. */
export class Executions {
  /** By `Finding`: what lies behind the latest trip or decrement. */
  readonly findings: Float64Array = new Float64Array(Finding.Count);
  /** The latest execution. */
  readonly fill: Arrival = new Arrival();
  /** Whether any group has ever had thresholds. Until then, an execution does not look for its group. */
  hasGroupThresholds = false;
  /** Sees each book whose window takes the execution. */
  onCount: ((books: Books, book: number) => void) | undefined = undefined;
  /** Sees a book that has tripped, just before its window is emptied. */
  onTrip: ((books: Books, book: number) => void) | undefined = undefined;
  private readonly rolling: Rolling;
  private readonly groupRolling: Rolling;
  private readonly quoted: QuotedRow;
  private readonly book: BookRow;
  private readonly groupBook: BookRow;
  private readonly tripTime: Moment = new Moment();

  constructor(
    private readonly books: Books,
    private readonly groupBooks: Books,
    private readonly members: Members,
    private readonly greeks: Greeks,
  ) {
    this.rolling = new Rolling(books);
    this.groupRolling = new Rolling(groupBooks);
    this.quoted = new QuotedRow(books.quoted);
    this.book = new BookRow(books.rows);
    this.groupBook = new BookRow(groupBooks.rows);
  }

  /** Returns the verdict on the execution record at `at`. `likelySeries` is a guess at its `Quoted` row. */
  decide(record: Int32Array, at: number, likelySeries: number): number {
    const verdict = this.countForBadge(record, at, likelySeries);
    return this.hasGroupThresholds ? verdict | this.countForGroup(verdict) : verdict;
  }

  /** A contract limit has only its counter and the limit itself. */
  reportContracts(book: BookRow): void {
    this.findings[Counter.Volume] = book.volume;
    this.findings[Counter.Delta] = book.volumeLimit;
  }

  /** It leaves `fill` and `book` at this execution. */
  private countForBadge(record: Int32Array, at: number, likelySeries: number): number {
    const { books } = this;
    const fill = this.fill.read(record, at);
    const { badge, seriesHigh, seriesLow, side, quantity, available, isDelayed } = fill;
    const isGuessed = books.isSeries(likelySeries, badge, seriesHigh, seriesLow);
    fill.quoted = isGuessed ? likelySeries : books.series(badge, fill.optionsClass, seriesHigh, seriesLow);
    const quoted = this.quoted.at(fill.quoted);
    const book = this.book.at(quoted.book);
    const { periodMs } = book;
    if (periodMs === Mode.NoThresholds) return Outcome.NoThresholds;
    if (isDelayed ? books.blocks.wasBlockedAt(book, fill.time) : book.block !== Block.None) return Outcome.Late;
    if (periodMs !== Mode.ContractLimit && fill.isResentTooLateFor(periodMs)) return Outcome.Late;

    const known = available === Id.None ? quoted.size(side) : available;
    fill.quoteSize = Math.max(known, quantity);
    // A fill from long ago says nothing of the quote that stands now.
    const isStale = isDelayed && fill.time.isOlderThan(MAX_TRIP_AGE_MS, books.now);
    if (!isStale) quoted.setSize(side, fill.quoteSize - quantity);
    if (periodMs === Mode.ContractLimit) return this.countContracts(book, fill);

    let verdict: number = available === Id.None && known < quantity ? Outcome.UnknownQuote : Outcome.Accepted;
    if (book.further !== 0) verdict |= this.rate(book, fill);
    this.onCount?.(books, book.row);
    const reasons = this.rolling.count(book, fill);
    if (isDelayed) verdict |= takeWarnings(this.rolling);
    return reasons === 0 ? verdict : this.tripBadge(book, reasons, verdict);
  }

  /** Gives the fill the rates that the book's further counters need, and returns the `Verdict` bits of those it lacks. */
  private rate(book: BookRow, fill: Arrival): number {
    fill.rates[Rate.Price] = Math.max(fill.price, 0);
    const lacksPrice = fill.price === Id.None && book.names(Counter.Notional);
    const needsGreeks = (book.further & NEEDS_GREEKS) !== 0;
    if (needsGreeks) fill.hasGreeks ||= this.greeks.rate(fill);
    const lacksGreeks = needsGreeks && !fill.hasGreeks;
    return (lacksPrice ? Verdict.NoPrice : 0) | (lacksGreeks ? Verdict.NoGreeks : 0);
  }

  /** No quote size enters the counter of a contract limit, so none is ever unknown. */
  private countContracts(book: BookRow, fill: Arrival): number {
    if (!countContracts(book, fill.quantity)) return Outcome.Accepted;
    this.reportContracts(book);
    this.find(Reason.ContractLimit, 0, fill.time);
    this.books.blocks.trip(book, Block.UntilDecrement);
    return Outcome.Tripped;
  }

  private tripBadge(book: BookRow, reasons: number, verdict: number): number {
    const { books } = this;
    const isOverload = reasons === Reason.Overload;
    if (!isOverload) {
      this.report(books, book, 0);
      this.find(reasons, 0, this.rolling.tripTime);
    }
    books.clear(book);
    books.blocks.trip(book, Block.UntilReentry);
    return isOverload ? (verdict & ~Verdict.OutcomeMask) | Outcome.Overload : verdict | Outcome.Tripped;
  }

  /** The group's window takes even a fill that is late for its badge, since the other exchanges are still quoting. */
  private countForGroup(badgeVerdict: number): number {
    const { book: badgeBook, fill } = this;
    const group = this.members.groupOf[fill.badge];
    if (group < 0) return 0;
    badgeBook.groupBook ||= this.groupBooks.book(group, fill.optionsClass);
    const book = this.groupBook.at(badgeBook.groupBook);
    const { periodMs } = book;
    if (periodMs === Mode.NoThresholds || fill.isResentTooLateFor(periodMs)) return 0;
    // Until the badge re-enters after its group's trip, its fills do not count for the group.
    if (badgeBook.trippedGroup === group + 1) return 0;
    if (fill.isDelayed && this.books.blocks.rejoinedAfter(badgeBook, fill.time)) return 0;

    let verdict = book.further === 0 ? 0 : this.rate(book, fill);
    this.onCount?.(this.groupBooks, book.row);
    const reasons = this.groupRolling.count(book, fill);
    if (fill.isDelayed) verdict |= takeWarnings(this.groupRolling);
    return reasons === 0 ? verdict : verdict | this.tripGroup(book, reasons, badgeVerdict);
  }

  /** Empties the group's window and each badge's own, and blocks every badge in the class. */
  private tripGroup(book: BookRow, reasons: number, badgeVerdict: number): number {
    const { books, groupBooks, tripTime } = this;
    const { tripTime: groupTripTime } = this.groupRolling;
    const badgeReasons = badgeVerdict & Outcome.Tripped ? this.findings[Finding.Reasons] | 0 : 0;
    const isOverload = reasons === Reason.Overload;
    if (!isOverload) this.report(groupBooks, book, Finding.GroupCounters);
    const isBadgeFirst = badgeReasons !== 0 && (isOverload || tripTime.isBefore(groupTripTime));
    this.find(badgeReasons, reasons, isBadgeFirst ? tripTime : groupTripTime);
    groupBooks.clear(book);
    const badges = this.members.of(book.owner);
    for (let index = 0; index < badges.length; index++) {
      const badgeBook = this.book.at(books.book(badges[index], book.optionsClass));
      books.clear(badgeBook);
      books.blocks.trip(badgeBook, Block.UntilReentry);
      badgeBook.trippedGroup = book.owner + 1;
    }
    return Outcome.Tripped;
  }

  private report(books: Books, book: BookRow, at: number): void {
    books.report(book, this.findings, at);
    this.onTrip?.(books, book.row);
  }

  private find(reasons: number, groupReasons: number, time: Moment): void {
    const { findings } = this;
    this.tripTime.copy(time);
    findings[Finding.Reasons] = reasons;
    findings[Finding.GroupReasons] = groupReasons;
    findings[Finding.Seconds] = time.seconds;
    findings[Finding.Nanos] = time.nanos;
  }
}

function takeWarnings(rolling: Rolling): number {
  const { warnings } = rolling;
  rolling.warnings = 0;
  return warnings;
}
