import type { Thresholds } from "../../model/events.ts";
import { MAX_BADGES } from "../../model/limits.ts";
import { Id } from "../../records/layout.ts";
import { expirationOf } from "../../records/series-key.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import { Block, Book, BookDouble, Mode, Quoted, QuotedDouble, Share } from "./rows.ts";
import { ThresholdSets } from "./threshold-sets.ts";
import { Windows } from "./windows.ts";

/** What a shard makes room for at the start. Each table doubles when it fills, which pauses that shard for the copy. */
export interface Capacity {
  /** Pairs of a badge and a class. */
  books?: number;
  /** Pairs of a badge and a series. */
  series?: number;
  /** Executions in open windows. */
  executions?: number;
}

/** A shard's state: a book for each badge and class that it has met, and under it the series that were quoted or filled. */
export class Books {
  readonly rows: KeyedRows;
  readonly quoted: KeyedRows;
  readonly windows: Windows;
  readonly thresholds: ThresholdSets = new ThresholdSets();
  /** By badge: 1 while a hold on every class is in force, which a new book starts under. */
  readonly held: Uint8Array = new Uint8Array(MAX_BADGES);
  private readonly firstOfBadge: Int32Array = new Int32Array(MAX_BADGES);

  constructor({ books = 256, series = 1024, executions = 4096 }: Capacity) {
    this.rows = new KeyedRows(Book.Words, books);
    this.quoted = new KeyedRows(Quoted.Words, series);
    this.windows = new Windows(this.rows, this.quoted, executions);
  }

  book(badge: number, optionsClass: number): number {
    return this.rows.find(badge, optionsClass, 0) || this.addBook(badge, optionsClass);
  }

  series(badge: number, optionsClass: number, high: number, low: number): number {
    return this.quoted.find(badge, high, low) || this.addSeries(badge, optionsClass, high, low);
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

  /** Drops what has expired under the old period, and keeps the rest. */
  changeThresholds(
    badge: number,
    optionsClass: number,
    set: Thresholds | undefined,
    seconds: number,
    nanos: number,
  ): void {
    this.thresholds.set(badge, optionsClass, set);
    for (let book = this.first(badge, optionsClass); book !== 0; book = this.next(book, badge, optionsClass)) {
      this.windows.expire(book, seconds, nanos);
      this.adoptThresholds(book);
    }
  }

  /** Blocks until re-entry. A hold on every class covers those not met yet. */
  hold(badge: number, optionsClass: number): void {
    if (optionsClass === Id.All) this.held[badge] = 1;
    for (let book = this.first(badge, optionsClass); book !== 0; book = this.next(book, badge, optionsClass)) {
      if (this.rows.words[book + Book.Block] === Block.None) this.rows.words[book + Book.Block] = Block.UntilReentry;
    }
  }

  /** Windows expire only when their own class trades, so those of quiet classes are emptied before the pool grows. */
  makeRoom(seconds: number, nanos: number): void {
    this.expireAll(seconds, nanos);
    if (this.windows.pool.isMostlyFull) this.windows.pool.grow();
  }

  expireAll(seconds: number, nanos: number): void {
    for (let book = this.first(Id.All, Id.All); book !== 0; book = this.next(book, Id.All, Id.All)) {
      this.windows.expire(book, seconds, nanos);
    }
  }

  /** Forgets a badge's windows, blocks and tracked sizes, and keeps its thresholds. */
  wipe(badge: number): void {
    const { words, doubles } = this.rows;
    const quoted = this.quoted.words;
    this.held[badge] = 0;
    for (let book = this.first(badge, Id.All); book !== 0; book = this.next(book, badge, Id.All)) {
      this.windows.empty(book);
      doubles[(book >> 1) + BookDouble.Volume] = 0;
      words[book + Book.Block] = Block.None;
      for (let series = words[book + Book.FirstSeries]; series !== 0; series = quoted[series + Quoted.NextOfBook]) {
        quoted[series + Quoted.Size] = 0;
        quoted[series + Quoted.Size + 1] = 0;
      }
    }
  }

  /** Forgets the series that expired on a date in `[from, to)`, so that memory does not grow from day to day. */
  forgetExpiredSeries(from: number, to: number): void {
    const { words, doubles } = this.quoted;
    for (let book = this.first(Id.All, Id.All); book !== 0; book = this.next(book, Id.All, Id.All)) {
      let kept = 0;
      for (let series = this.rows.words[book + Book.FirstSeries], next = 0; series !== 0; series = next) {
        next = words[series + Quoted.NextOfBook];
        const expiration = expirationOf(words[series + Quoted.High]);
        if (expiration >= from && expiration < to) {
          words.fill(0, series + Quoted.Size, series + Quoted.Size + 2);
          const executed = (series >> 1) + QuotedDouble.Executed;
          if (doubles[executed] + doubles[executed + 1] === 0) {
            this.quoted.remove(series);
            continue;
          }
        }
        words[series + Quoted.NextOfBook] = kept;
        kept = series;
      }
      this.rows.words[book + Book.FirstSeries] = kept;
    }
  }

  private addBook(badge: number, optionsClass: number): number {
    const book = this.rows.add(badge, optionsClass, 0);
    this.rows.words[book + Book.Block] = this.held[badge] ? Block.UntilReentry : Block.None;
    this.rows.words[book + Book.NextOfBadge] = this.firstOfBadge[badge];
    this.firstOfBadge[badge] = book;
    this.adoptThresholds(book);
    return book;
  }

  private addSeries(badge: number, optionsClass: number, high: number, low: number): number {
    const book = this.book(badge, optionsClass);
    const series = this.quoted.add(badge, high, low);
    this.quoted.words[series + Quoted.Book] = book;
    this.quoted.words[series + Quoted.NextOfBook] = this.rows.words[book + Book.FirstSeries];
    this.rows.words[book + Book.FirstSeries] = series;
    return series;
  }

  /** Copies the thresholds that apply into the book, beside the counters that they are tested against. */
  private adoptThresholds(book: number): void {
    const { words, doubles } = this.rows;
    const limits = book >> 1;
    const set = this.thresholds.applying(words[book + Book.Badge], words[book + Book.Class]);
    if (set !== undefined && "contractLimit" in set) {
      // The counter starts from the contracts that were still in the window.
      const contracts = doubles[limits + BookDouble.Volume];
      this.windows.empty(book);
      doubles[limits + BookDouble.Volume] = contracts;
      doubles[limits + BookDouble.VolumeLimit] = set.contractLimit;
      words[book + Book.PeriodMs] = Mode.ContractLimit;
      return;
    }
    if (words[book + Book.PeriodMs] === Mode.ContractLimit) {
      doubles[limits + BookDouble.Volume] = 0;
      if (words[book + Book.Block] === Block.UntilDecrement) words[book + Book.Block] = Block.UntilReentry;
    }
    if (set === undefined) this.windows.empty(book);
    words[book + Book.PeriodMs] = set?.periodMs ?? Mode.NoThresholds;
    doubles[limits + BookDouble.PercentageLimit] = Math.round((set?.percentage ?? Infinity) * 100) * Share.Hundredth;
    doubles[limits + BookDouble.VolumeLimit] = set?.volume ?? Infinity;
    doubles[limits + BookDouble.DeltaLimit] = set?.delta ?? Infinity;
    doubles[limits + BookDouble.VegaLimit] = set?.vega ?? Infinity;
  }
}
