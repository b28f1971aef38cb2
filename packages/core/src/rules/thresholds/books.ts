import { COUNTERS, unitsOf } from "../../model/counters.ts";
import type { RollingThresholds, Thresholds } from "../../model/events.ts";
import { HISTORY_MS, MAX_NAMES } from "../../model/limits.ts";
import { Id } from "../../records/layout.ts";
import { Counter } from "../../records/verdict.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import { Blocks } from "./blocks.ts";
import { BookRow } from "./book-row.ts";
import { EveryPeriod } from "./every-period.ts";
import { History } from "./history.ts";
import { Moment } from "./moment.ts";
import { Block, Book, BookTime, Mode, Quoted, Share } from "./rows.ts";
import { findSafeVolumes } from "./safe-volume.ts";
import { Sweeper } from "./sweeper.ts";
import { ThresholdSets } from "./threshold-sets.ts";
import { WindowEntry } from "./window-entry.ts";
import { Windows } from "./windows.ts";

/** What a shard makes room for at the start. The tables grow beyond it as they fill. */
export interface Capacity {
  /** Pairs of a badge and a class. */
  books?: number;
  /** Pairs of a badge and a series. */
  series?: number;
  /** Executions in open windows. */
  executions?: number;
}

const BOOKS_TIDIED_FOR_ROOM = 64;
/** A book that keeps its history seldom has anything to free. */
const HISTORIES_TIDIED_FOR_ROOM = 16;

/**
 * A book for each badge and class that a shard has met, and under it the series that were quoted or filled. The groups'
 * books are a second such set, in which a group stands in the place of the badge and there are no series or blocks.
 */
export class Books {
  readonly rows: KeyedRows;
  readonly quoted: KeyedRows;
  readonly windows: Windows;
  readonly everyPeriod: EveryPeriod;
  readonly history: History;
  readonly blocks: Blocks;
  readonly sweeper: Sweeper;
  readonly held: Uint8Array;
  readonly thresholds: ThresholdSets = new ThresholdSets();
  private readonly firstOfBadge: Int32Array = new Int32Array(MAX_NAMES);
  /** One for walks, and one for what may happen in the middle of a walk. */
  private readonly walked: BookRow;
  private readonly other: BookRow;
  private readonly time: Moment = new Moment();
  private lastTidied = 0;

  /** `now` is the time of the record that is being decided, which the shard keeps up to date. */
  constructor(
    { books = 256, series = 1024, executions = 4096 }: Capacity,
    readonly now: Moment,
    readonly areOfGroups: boolean,
  ) {
    this.rows = new KeyedRows(Book.Words, books);
    this.quoted = new KeyedRows(Quoted.Words, series);
    this.windows = new Windows(this.rows, this.quoted, executions, areOfGroups);
    this.everyPeriod = new EveryPeriod(this.windows);
    this.history = new History(this.windows, now);
    this.blocks = new Blocks(now);
    this.sweeper = new Sweeper(this.rows, this.quoted, this.windows.pool, (book) => this.tidy(book));
    this.held = this.blocks.held;
    this.walked = new BookRow(this.rows);
    this.other = new BookRow(this.rows);
  }

  book(badge: number, optionsClass: number): number {
    return this.rows.find(badge, optionsClass, 0) || this.addBook(badge, optionsClass);
  }

  series(badge: number, optionsClass: number, high: number, low: number): number {
    const series = this.quoted.find(badge, high, low);
    return this.isSeries(series, badge, high, low) ? series : this.prepareSeries(badge, optionsClass, high, low);
  }

  /** Whether a `Quoted` row, or row 0, is that of this series, in a book that has been swept. */
  isSeries(row: number, badge: number, high: number, low: number): boolean {
    const { words } = this.quoted;
    return (
      words[row + Quoted.High] === high &&
      words[row + Quoted.Low] === low &&
      words[row + Quoted.Badge] === badge &&
      this.rows.words[words[row + Quoted.Book] + Book.Swept] === this.sweeper.mark
    );
  }

  /** With `next`, walks the books in a scope: one class or `Id.All`, of one badge or `Id.All`. 0 ends the walk. */
  first(badge: number, optionsClass: number): number {
    if (badge === Id.All) return this.rows.size > 0 ? Book.Words : 0;
    return optionsClass === Id.All ? this.firstOfBadge[badge] : this.book(badge, optionsClass);
  }

  next(book: number, badge: number, optionsClass: number): number {
    // Books are never removed, so their rows have no gaps.
    if (badge === Id.All) return book < this.rows.size * Book.Words ? book + Book.Words : 0;
    return optionsClass === Id.All ? this.rows.words[book + Book.NextOfBadge] : 0;
  }

  changeThresholds(badge: number, optionsClass: number, set: Thresholds | undefined): void {
    this.thresholds.set(badge, optionsClass, set);
    for (let book = this.first(badge, optionsClass); book !== 0; book = this.next(book, badge, optionsClass)) {
      this.adoptThresholds(this.walked.at(book));
    }
  }

  /** Blocks until re-entry. A hold on every class covers those not met yet. */
  hold(badge: number, optionsClass: number): void {
    const { blocks } = this;
    if (optionsClass === Id.All) {
      if (blocks.notesTimes) blocks.hold(blocks.unmet(badge));
      this.held[badge] = 1;
    }
    for (let book = this.first(badge, optionsClass); book !== 0; book = this.next(book, badge, optionsClass)) {
      blocks.hold(this.walked.at(book));
    }
  }

  isBlocked(badge: number, optionsClass: number): boolean {
    const row = this.rows.find(badge, optionsClass, 0);
    return row === 0 ? this.held[badge] === 1 : this.other.at(row).block !== Block.None;
  }

  /** Lifts every block but those of a contract limit. Returns false if it met one of those. */
  reenter(badge: number, optionsClass: number): boolean {
    const { blocks } = this;
    if (optionsClass === Id.All) {
      if (blocks.notesTimes) blocks.lift(blocks.unmet(badge));
      this.held[badge] = 0;
    }
    let liftedAll = true;
    for (let book = this.first(badge, optionsClass); book !== 0; book = this.next(book, badge, optionsClass)) {
      if (this.walked.at(book).block === Block.UntilDecrement) liftedAll = false;
      else blocks.lift(this.walked);
    }
    return liftedAll;
  }

  /** Section 15(c)(2)(D): the periods start again. */
  resetWindows(badge: number, optionsClass: number): void {
    const { windows, now } = this;
    for (let row = this.first(badge, optionsClass); row !== 0; row = this.next(row, badge, optionsClass)) {
      const book = this.walked.at(row);
      // A quiet book learns of a reset of every class from `touch`, just as one that is yet to be made will.
      if (!windows.keepsHistory || (optionsClass === Id.All && this.history.isQuiet(book))) {
        windows.empty(book);
        continue;
      }
      if (windows.pool.isFull) this.makeRoom();
      if (optionsClass !== Id.All) this.touch(book);
      windows.reset(book, now);
    }
    if (windows.keepsHistory && optionsClass === Id.All) this.blocks.unmet(badge).setTime(BookTime.Newest, now);
  }

  /** Writes each `Counter` of a rolling window in its smallest units, from `into[at]` on. */
  report(book: BookRow, into: Float64Array, at: number): void {
    this.windows.counters.completeSums(book);
    if (book.runs === 0) this.windows.counters.report(book, into, at);
    else this.everyPeriod.report(book, into, at);
  }

  /** Notes that something has arrived for a book whose history is kept. The pool must not be full. */
  touch(book: BookRow): void {
    if (book.touchedSeconds !== this.now.seconds && this.history.isQuiet(book)) this.wake(book);
    book.setTime(BookTime.Touched, this.now);
  }

  /** Empties the window after a trip. What came before it no longer matters to any delayed fill. */
  clear(book: BookRow): void {
    if (this.windows.keepsHistory) this.history.forgetAll(book);
    else this.windows.empty(book);
  }

  /** From now on, keeps what delayed fills need. It happens once in the life of a journal, as a daemon starts. */
  keepHistory(): void {
    const { windows, walked } = this;
    if (windows.keepsHistory) return;
    this.expireAll();
    const entry = new WindowEntry(windows.pool);
    for (let book = this.first(Id.All, Id.All); book !== 0; book = this.next(book, Id.All, Id.All)) {
      for (const index of windows.pool.walk(walked.at(book).oldest, walked.count)) {
        walked.setTime(BookTime.Newest, entry.at(index).time(this.time));
        walked.setTime(BookTime.Touched, this.now);
      }
    }
    windows.keepsHistory = true;
    this.blocks.notesTimes = !this.areOfGroups;
  }

  /** Windows expire only when their own class trades, so some books in turn are tidied before the pool grows. */
  makeRoom(): void {
    const most = this.windows.keepsHistory ? HISTORIES_TIDIED_FOR_ROOM : BOOKS_TIDIED_FOR_ROOM;
    for (let left = Math.min(most, this.rows.size); left > 0; left--) {
      this.lastTidied = this.next(this.lastTidied, Id.All, Id.All) || Book.Words;
      this.tidy(this.other.at(this.lastTidied));
    }
    if (this.windows.pool.isNearlyFull) this.windows.pool.grow();
  }

  expireAll(): void {
    for (let book = this.first(Id.All, Id.All); book !== 0; book = this.next(book, Id.All, Id.All)) {
      this.tidy(this.other.at(book));
    }
  }

  /** Frees what no later record can need. It may be called for any book between any two records, and changes no decision. */
  tidy(book: BookRow): void {
    if (this.windows.keepsHistory) this.history.forgetOld(book);
    else this.windows.expire(book, this.now);
  }

  /** Forgets a badge's windows, blocks and tracked sizes, and keeps its thresholds. */
  wipe(badge: number): void {
    const { blocks } = this;
    this.held[badge] = 0;
    if (blocks.notesTimes) blocks.startAfresh(blocks.unmet(badge));
    for (let row = this.first(badge, Id.All); row !== 0; row = this.next(row, badge, Id.All)) {
      const book = this.walked.at(row);
      this.clear(book);
      book.volume = 0;
      blocks.startAfresh(book);
      this.sweeper.forgetSizes(row);
    }
  }

  /** The badge has changed groups. */
  forgetGroupBooks(badge: number): void {
    for (let row = this.first(badge, Id.All); row !== 0; row = this.next(row, badge, Id.All)) {
      this.walked.at(row).groupBook = 0;
    }
  }

  private wake(book: BookRow): void {
    this.history.forgetAll(book);
    if (this.areOfGroups) return;
    const reset = this.blocks.unmet(book.owner).time(BookTime.Newest, this.time);
    if (!reset.isOlderThan(HISTORY_MS, this.now)) this.windows.reset(book, reset);
  }

  private addBook(badge: number, optionsClass: number): number {
    const row = this.rows.add(badge, optionsClass, 0);
    const book = this.other.at(row);
    book.block = this.held[badge] ? Block.UntilReentry : Block.None;
    if (this.blocks.notesTimes) this.blocks.inheritTimes(book);
    this.rows.words[row + Book.Swept] = this.sweeper.mark;
    this.rows.words[row + Book.NextOfBadge] = this.firstOfBadge[badge];
    this.firstOfBadge[badge] = row;
    this.adoptThresholds(book);
    return row;
  }

  private prepareSeries(badge: number, optionsClass: number, high: number, low: number): number {
    const book = this.book(badge, optionsClass);
    this.sweeper.sweep(book);
    return this.quoted.find(badge, high, low) || this.addSeries(book, badge, high, low);
  }

  private addSeries(book: number, badge: number, high: number, low: number): number {
    const series = this.quoted.add(badge, high, low);
    this.quoted.words[series + Quoted.Book] = book;
    this.quoted.words[series + Quoted.NextOfBook] = this.rows.words[book + Book.FirstSeries];
    this.rows.words[book + Book.FirstSeries] = series;
    return series;
  }

  /** Copies the thresholds that apply into the book, beside the counters that they are tested against. */
  private adoptThresholds(book: BookRow): void {
    const set = this.thresholds.applying(book.owner, book.optionsClass);
    if (set !== undefined && "contractLimit" in set) {
      // The counter starts from the contracts that were still in the window.
      this.windows.expire(book, this.now);
      const contracts = book.volume;
      this.dropWindow(book, Mode.ContractLimit);
      book.volume = contracts;
      book.setLimit(Counter.Volume, set.contractLimit);
      return;
    }
    if (book.periodMs === Mode.ContractLimit) {
      book.volume = 0;
      if (book.block === Block.UntilDecrement) book.block = Block.UntilReentry;
    }
    if (set === undefined) {
      this.dropWindow(book, Mode.NoThresholds);
    } else {
      this.changePeriod(book, set.periodMs);
      this.setLimits(book, set);
    }
  }

  private dropWindow(book: BookRow, mode: Mode): void {
    this.clear(book);
    book.periodMs = mode;
    book.further = 0;
    book.runs = 0;
  }

  /** A longer period does not bring back what had expired under the old one. */
  private changePeriod(book: BookRow, periodMs: number): void {
    const { windows } = this;
    if (periodMs > book.periodMs) {
      windows.expire(book, this.now);
      this.history.forgetKept(book);
    }
    book.periodMs = periodMs;
    if (windows.keepsHistory) windows.expire(book, book.time(BookTime.Newest, this.time));
  }

  private setLimits(book: BookRow, set: RollingThresholds): void {
    let further = 0;
    for (let counter = 0; counter < Counter.Count; counter++) {
      const units = unitsOf(COUNTERS[counter], set[COUNTERS[counter].name] ?? Infinity);
      book.setLimit(counter, counter === Counter.PercentageHundredths ? units * Share.Hundredth : units);
      if (counter >= Counter.FirstFurther && units !== Infinity) further |= 1 << counter;
    }
    findSafeVolumes(book);
    if (further !== book.further) this.windows.changeFurther(book, further);
    if (set.netting === "every-period") this.everyPeriod.follow(book);
    else book.runs = 0;
  }
}
