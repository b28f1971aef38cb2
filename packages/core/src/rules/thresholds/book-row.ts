import type { Counter } from "../../records/verdict.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import type { Moment } from "./moment.ts";
import { type Block, Book, BookDouble, BookTime, type Rate } from "./rows.ts";

/** Where the sums and limits of the first counters lie. These are constants so that each accessor is small enough to inline. */
enum Double {
  CallShares = 22,
  PercentageLimit = 23,
  Volume = 24,
  VolumeLimit = 25,
  Delta = 26,
  DeltaLimit = 27,
  Vega = 28,
  VegaLimit = 29,
}

/** Names the fields of a book. It is moved from book to book with `at`, and so makes no garbage. */
export class BookRow {
  row = 0;
  /** Where its doubles begin. */
  half = 0;
  private copiedRow = 0;

  constructor(readonly table: KeyedRows) {}

  /** A row outside all books, in which a copy of one can be worked on. */
  static scratch(): BookRow {
    const table = new KeyedRows(Book.Words, 1);
    return new BookRow(table).at(table.add(0, 0, 0));
  }

  at(row: number): this {
    this.row = row;
    this.half = row >> 1;
    return this;
  }

  /** Takes the window and the counters of another book. */
  copyWindow(from: BookRow): this {
    const words = this.table.words;
    const source = from.table.words;
    this.copiedRow = from.bookRow;
    for (let word: number = Book.Kept; word < Book.Words; word++) words[this.row + word] = source[from.row + word];
    return this;
  }

  /** Its own row, or that of the book whose window it has taken. */
  get bookRow(): number {
    return this.copiedRow || this.row;
  }

  /** A badge or a group. */
  get owner(): number {
    return this.table.words[this.row + Book.Badge];
  }

  get optionsClass(): number {
    return this.table.words[this.row + Book.Class];
  }

  get firstSeries(): number {
    return this.table.words[this.row + Book.FirstSeries];
  }
  set firstSeries(value: number) {
    this.table.words[this.row + Book.FirstSeries] = value;
  }

  get block(): Block {
    return this.table.words[this.row + Book.Block];
  }
  set block(value: Block) {
    this.table.words[this.row + Book.Block] = value;
  }

  /** One more than the group whose trip the badge has not re-entered from, or 0. */
  get trippedGroup(): number {
    return this.table.words[this.row + Book.TrippedGroup];
  }
  set trippedGroup(value: number) {
    this.table.words[this.row + Book.TrippedGroup] = value;
  }

  /** Its group's book in the same class, or 0 until a fill has looked for it. */
  get groupBook(): number {
    return this.table.words[this.row + Book.GroupBook];
  }
  set groupBook(value: number) {
    this.table.words[this.row + Book.GroupBook] = value;
  }

  /** A period, or a `Mode`. */
  get periodMs(): number {
    return this.table.words[this.row + Book.PeriodMs];
  }
  set periodMs(value: number) {
    this.table.words[this.row + Book.PeriodMs] = value;
  }

  /** A bit for each further `Counter` that the set names. */
  get further(): number {
    return this.table.words[this.row + Book.Further];
  }
  set further(value: number) {
    this.table.words[this.row + Book.Further] = value;
  }

  /** Its row in `EveryPeriod`, or 0 where it nets over the trailing window. */
  get runs(): number {
    return this.table.words[this.row + Book.Runs];
  }
  set runs(value: number) {
    this.table.words[this.row + Book.Runs] = value;
  }

  /** The generation of `EveryPeriod` in which that row was made. With any other, its runs are not being followed. */
  get runsGeneration(): number {
    return this.table.words[this.row + Book.RunsGeneration];
  }
  set runsGeneration(value: number) {
    this.table.words[this.row + Book.RunsGeneration] = value;
  }

  /** Executions in the window. */
  get count(): number {
    return this.table.words[this.row + Book.Count];
  }
  set count(value: number) {
    this.table.words[this.row + Book.Count] = value;
  }

  /** How many of their shares were rounded down. */
  get inexact(): number {
    return this.table.words[this.row + Book.Inexact];
  }
  set inexact(value: number) {
    this.table.words[this.row + Book.Inexact] = value;
  }

  get oldest(): number {
    return this.table.words[this.row + Book.Oldest];
  }
  set oldest(value: number) {
    this.table.words[this.row + Book.Oldest] = value;
  }

  /** Where the next entry goes; 0 before the first. */
  get vacant(): number {
    return this.table.words[this.row + Book.Vacant];
  }
  set vacant(value: number) {
    this.table.words[this.row + Book.Vacant] = value;
  }

  /** Entries that have left the window and are kept for delayed fills. They lie just before `oldest`. */
  get kept(): number {
    return this.table.words[this.row + Book.Kept];
  }
  set kept(value: number) {
    this.table.words[this.row + Book.Kept] = value;
  }

  get firstKept(): number {
    return this.table.words[this.row + Book.FirstKept];
  }
  set firstKept(value: number) {
    this.table.words[this.row + Book.FirstKept] = value;
  }

  /** The greatest absolute value that this rate has ever had in any of its entries. */
  steepest(rate: Rate): number {
    return this.table.words[this.row + Book.Steepest + rate];
  }

  setSteepest(rate: Rate, value: number): void {
    this.table.words[this.row + Book.Steepest + rate] = value;
  }

  /** A window with at most so many contracts can exceed no limit but the Percentage Threshold. */
  get safeVolume(): number {
    return this.table.words[this.row + Book.SafeVolume];
  }
  set safeVolume(value: number) {
    this.table.words[this.row + Book.SafeVolume] = value;
  }

  /** The same, for only the counters in which executions offset each other. */
  get safeNetVolume(): number {
    return this.table.words[this.row + Book.SafeNetVolume];
  }
  set safeNetVolume(value: number) {
    this.table.words[this.row + Book.SafeNetVolume] = value;
  }

  /** If not, only `count`, `volume` and `grossShares` follow the window, and the other sums are 0. See `Counters`. */
  get hasAllSums(): boolean {
    return this.table.words[this.row + Book.HasAllSums] !== 0;
  }
  set hasAllSums(value: boolean) {
    this.table.words[this.row + Book.HasAllSums] = Number(value);
  }

  /** The whole seconds of `BookTime.Touched`. */
  get touchedSeconds(): number {
    return this.table.words[this.row + BookTime.Touched];
  }

  /** Long and short together, in `Share` units, with each share rounded up. */
  get grossShares(): number {
    return this.table.doubles[this.half + BookDouble.GrossShares];
  }
  set grossShares(value: number) {
    this.table.doubles[this.half + BookDouble.GrossShares] = value;
  }

  /** Long less short, in `Share` units. */
  get callShares(): number {
    return this.table.doubles[this.half + Double.CallShares];
  }
  set callShares(value: number) {
    this.table.doubles[this.half + Double.CallShares] = value;
  }

  get putShares(): number {
    return this.table.doubles[this.half + BookDouble.PutShares];
  }
  set putShares(value: number) {
    this.table.doubles[this.half + BookDouble.PutShares] = value;
  }

  get percentageLimit(): number {
    return this.table.doubles[this.half + Double.PercentageLimit];
  }

  /** With a contract limit, its counter. */
  get volume(): number {
    return this.table.doubles[this.half + Double.Volume];
  }
  set volume(value: number) {
    this.table.doubles[this.half + Double.Volume] = value;
  }

  get volumeLimit(): number {
    return this.table.doubles[this.half + Double.VolumeLimit];
  }

  /** Signed: the rule takes absolute values only when it tests. */
  get delta(): number {
    return this.table.doubles[this.half + Double.Delta];
  }
  set delta(value: number) {
    this.table.doubles[this.half + Double.Delta] = value;
  }

  get deltaLimit(): number {
    return this.table.doubles[this.half + Double.DeltaLimit];
  }

  get vega(): number {
    return this.table.doubles[this.half + Double.Vega];
  }
  set vega(value: number) {
    this.table.doubles[this.half + Double.Vega] = value;
  }

  get vegaLimit(): number {
    return this.table.doubles[this.half + Double.VegaLimit];
  }

  /** Any counter's running sum, in its smallest units. */
  sum(counter: Counter): number {
    return this.table.doubles[this.half + BookDouble.FirstSum + counter * BookDouble.PerCounter];
  }

  add(counter: Counter, amount: number): void {
    this.table.doubles[this.half + BookDouble.FirstSum + counter * BookDouble.PerCounter] += amount;
  }

  limit(counter: Counter): number {
    return this.table.doubles[this.half + BookDouble.FirstLimit + counter * BookDouble.PerCounter];
  }

  setLimit(counter: Counter, limit: number): void {
    this.table.doubles[this.half + BookDouble.FirstLimit + counter * BookDouble.PerCounter] = limit;
  }

  /** Whether the set names this further counter. */
  names(counter: Counter): boolean {
    return (this.further & (1 << counter)) !== 0;
  }

  time(field: BookTime, into: Moment): Moment {
    const { words } = this.table;
    return into.set(words[this.row + field], words[this.row + field + 1]);
  }

  setTime(field: BookTime, time: Moment): void {
    const { words } = this.table;
    words[this.row + field] = time.seconds;
    words[this.row + field + 1] = time.nanos;
  }
}
