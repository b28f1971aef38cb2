import { MAX_WINDOW_EXECUTIONS } from "../../model/limits.ts";
import { ExecutionWord, Flag, Id, SeriesWord, Word } from "../../records/layout.ts";
import { Counter, Outcome, Reason, Verdict } from "../../records/verdict.ts";
import type { Books } from "./books.ts";
import { IssuePercentage } from "./issue-percentage.ts";
import { Block, Book, BookDouble, EntryDouble, Mode, Quoted, QuotedDouble } from "./rows.ts";

/** Section 15(c)(2)(A) and (C): counts executions, and tests the thresholds as each one arrives. */
export class Executions {
  /** The counters behind the latest trip, or the latest call of `report`. */
  readonly counters: Float64Array = new Float64Array(Counter.Count);
  /** Sees a book that has tripped, just before its window is emptied. */
  onTrip: ((book: number) => void) | undefined = undefined;
  private readonly books: Books;
  private readonly percentage: IssuePercentage;

  constructor(books: Books) {
    this.books = books;
    this.percentage = new IssuePercentage(books.rows, books.windows);
  }

  /** Returns the verdict on the execution record at `at`. */
  decide(record: Int32Array, at: number): number {
    const books = this.books;
    const head = record[at + Word.Head];
    const low = record[at + SeriesWord.Low];
    const series = books.series(record[at + Word.Owner], record[at + Word.Class], record[at + SeriesWord.High], low);
    const quoted = books.quoted.words;
    const book = quoted[series + Quoted.Book];
    const periodMs = books.rows.words[book + Book.PeriodMs];
    if (periodMs === Mode.NoThresholds) return Outcome.NoThresholds;
    if (books.rows.words[book + Book.Block] !== Block.None) return Outcome.Late;
    if (head & Flag.Resend && isOlderThanPeriod(record, at, periodMs)) return Outcome.Late;

    const sell = Number((head & Flag.Sell) !== 0);
    const quantity = record[at + ExecutionWord.Quantity];
    const available = record[at + ExecutionWord.Available];
    const known = available === Id.None ? quoted[series + Quoted.Size + sell] : available;
    const size = Math.max(known, quantity);
    const outcome = available === Id.None && known < quantity ? Outcome.UnknownQuote : Outcome.Accepted;
    quoted[series + Quoted.Size + sell] = size - quantity;
    if (periodMs === Mode.ContractLimit) return this.countContracts(book, quantity);

    const windows = books.windows;
    const seconds = record[at + Word.Seconds];
    const nanos = record[at + Word.Nanos];
    windows.expire(book, seconds, nanos);
    if (windows.pool.isFull) books.makeRoom(seconds, nanos);
    const entry = windows.open(book, series | ((low & 1) << 1) | sell, quantity, seconds, nanos);
    windows.pool.doubles[(entry >> 1) + EntryDouble.Denominator] =
      size + books.quoted.doubles[(series >> 1) + QuotedDouble.Executed + sell];
    windows.count(book, entry, 1);

    const reasons = this.exceeded(book);
    if (reasons !== 0) return this.trip(book, reasons) | outcome;
    if (books.rows.words[book + Book.Count] <= MAX_WINDOW_EXECUTIONS) return outcome;
    this.block(book, Block.UntilReentry);
    return Outcome.Overload;
  }

  /** Writes a book's counters into `counters`. */
  report(book: number): void {
    const { words, doubles } = this.books.rows;
    const counters = this.counters;
    counters[Counter.Volume] = doubles[(book >> 1) + BookDouble.Volume];
    if (words[book + Book.PeriodMs] === Mode.ContractLimit) {
      counters[Counter.Delta] = doubles[(book >> 1) + BookDouble.VolumeLimit];
      return;
    }
    this.percentage.writeHundredths(book, counters, Counter.PercentageHundredths);
    counters[Counter.Delta] = Math.abs(doubles[(book >> 1) + BookDouble.Delta]);
    counters[Counter.Vega] = Math.abs(doubles[(book >> 1) + BookDouble.Vega]);
  }

  /** Section 15(c)(2)(C)(i): the thresholds are considered independently of each other. */
  private exceeded(book: number): number {
    const doubles = this.books.rows.doubles;
    const row = book >> 1;
    let reasons = 0;
    if (this.percentage.exceedsLimit(book)) reasons |= Reason.Percentage;
    if (doubles[row + BookDouble.Volume] > doubles[row + BookDouble.VolumeLimit]) reasons |= Reason.Volume;
    if (Math.abs(doubles[row + BookDouble.Delta]) > doubles[row + BookDouble.DeltaLimit]) reasons |= Reason.Delta;
    if (Math.abs(doubles[row + BookDouble.Vega]) > doubles[row + BookDouble.VegaLimit]) reasons |= Reason.Vega;
    return reasons;
  }

  /** Active Quote Protection. No quote size enters its counter, so none is ever unknown. */
  private countContracts(book: number, quantity: number): number {
    const doubles = this.books.rows.doubles;
    const row = book >> 1;
    doubles[row + BookDouble.Volume] += quantity;
    const exceeded = doubles[row + BookDouble.Volume] > doubles[row + BookDouble.VolumeLimit];
    return exceeded ? this.trip(book, Reason.ContractLimit) : Outcome.Accepted;
  }

  private trip(book: number, reasons: number): number {
    this.report(book);
    this.onTrip?.(book);
    this.block(book, reasons === Reason.ContractLimit ? Block.UntilDecrement : Block.UntilReentry);
    return Outcome.Tripped | (reasons << Verdict.ReasonShift);
  }

  private block(book: number, block: Block): void {
    this.books.windows.empty(book);
    this.books.rows.words[book + Book.Block] = block;
  }
}

/** Catching up after a gap must not squeeze old fills into one window. A contract limit has no period to be older than. */
function isOlderThanPeriod(record: Int32Array, at: number, periodMs: number): boolean {
  if (periodMs === Mode.ContractLimit || (record[at + Word.Head] & Flag.OwnTime) === 0) return false;
  const seconds = (record[at + Word.Seconds] >>> 0) - (record[at + ExecutionWord.OwnSeconds] >>> 0);
  return seconds * 1e9 + (record[at + Word.Nanos] - record[at + ExecutionWord.OwnNanos]) >= periodMs * 1e6;
}
