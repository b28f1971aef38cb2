import type { Counter } from "../../records/verdict.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import type { Moment } from "./moment.ts";
import { type Block, Book, BookDouble, type BookTime } from "./rows.ts";

/** Where the sums and limits of the first counters lie. These are constants so that each accessor is small enough to inline. */
enum Double {
  CallShares = 21,
  PercentageLimit = 22,
  Volume = 23,
  VolumeLimit = 24,
  Delta = 25,
  DeltaLimit = 26,
  Vega = 27,
  VegaLimit = 28,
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

  /** The group's book that its latest fill went to, or 0. The badge may have left that group since. */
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

  /** The greatest absolute delta that any of its entries has ever had. The next is the same for vega. */
  get steepestDelta(): number {
    return this.table.words[this.row + Book.SteepestDelta];
  }
  set steepestDelta(value: number) {
    this.table.words[this.row + Book.SteepestDelta] = value;
  }

  get steepestVega(): number {
    return this.table.words[this.row + Book.SteepestVega];
  }
  set steepestVega(value: number) {
    this.table.words[this.row + Book.SteepestVega] = value;
  }

  /** Long and short together, in `Share` units. */
  get grossShares(): number {
    return this.table.doubles[this.half + BookDouble.GrossShares];
  }

  /** Long less short, in `Share` units. */
  get callShares(): number {
    return this.table.doubles[this.half + Double.CallShares];
  }

  get putShares(): number {
    return this.table.doubles[this.half + BookDouble.PutShares];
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

  /** To `putShares` if `put` is 1, and to `callShares` if it is 0. `long` is 1 or -1. */
  addShares(put: number, long: number, units: number): void {
    const { doubles } = this.table;
    doubles[this.half + Double.CallShares - put] += long * units;
    doubles[this.half + BookDouble.GrossShares] += units;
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
