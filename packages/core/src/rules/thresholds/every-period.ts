import { COUNTERS } from "../../model/counters.ts";
import { Counter } from "../../records/verdict.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import { BookRow } from "./book-row.ts";
import { SMALL_WINDOW } from "./fine-shares.ts";
import { BookDouble } from "./rows.ts";
import { mayRunExceed } from "./safe-volume.ts";
import { WindowEntry } from "./window-entry.ts";
import type { Windows } from "./windows.ts";

/**
 * The signed sums in which one execution can offset another. The Issue Percentage has two, since |calls| + |puts| is the
 * greater of |calls + puts| and |calls - puts|.
 */
const NET_SUMS = Int32Array.from(
  [Counter.PercentageHundredths, ...COUNTERS.flatMap(({ nets }, counter) => (nets ? [counter] : []))],
  (counter) => BookDouble.FirstSum + counter * BookDouble.PerCounter,
);
const NETS = NET_SUMS.length;
const PERCENTAGE_NETS = 2;

enum Row {
  /** Executions since the latest split. */
  Newer = 4,
  HeaderWords = 8,
}

/** Doubles, for each net. */
enum Net {
  /** Of everything since the latest split. Nothing is taken off it. */
  Sum = 0,
  /** Bounds on what `Sum` was just before each execution in the window. */
  Least = 1,
  Greatest = 2,
  /** The same, exactly, for the executions since the split. */
  NewerLeast = 3,
  NewerGreatest = 4,
  Doubles = 5,
}

/** Entries lie six words apart, and each needs two doubles for each net. */
const EXTREMES_PER_WORD = Math.ceil(NETS / 3);

/**
 * Section 15(c)(2)(A), read literally: each execution starts a period, and the periods overlap. A counter is then its
 * greatest value over the runs from any execution in the window to the newest.
 *
 * Most windows hold too little to exceed a limit even if nothing in them were offset, and their runs are not followed.
 *
 * A run's net is the running sum now, less that sum just before the run, so only the least and the greatest of those
 * earlier sums matter. They are followed without regard to expiry, which gives a bound that is cheap and nearly always
 * below the limit. Where it is not, they are made exact from a split of the window: each entry of the older part knows
 * the extremes from itself to the split. A new split walks the window, but only once the older part has all expired, so
 * an execution costs constant time on average. None of this is state: it can be made anew from the window at any time.
 */
export class EveryPeriod {
  readonly rows: KeyedRows = new KeyedRows(Row.HeaderWords + Math.ceil((NETS * Net.Doubles) / 2) * 4, 16);
  private extremes: Float64Array = new Float64Array(0);
  /** That of `extremes`, which hold the older part of each window that is followed. */
  private generation = 1;
  private order: Int32Array = new Int32Array(0);
  private readonly before: Float64Array = new Float64Array(NETS);
  private readonly reading: Float64Array = new Float64Array(Counter.Count);
  private readonly run: BookRow = BookRow.scratch();
  private readonly entry: WindowEntry;

  constructor(private readonly windows: Windows) {
    this.entry = new WindowEntry(windows.pool);
  }

  follow(book: BookRow): void {
    book.runs = this.rows.find(book.row, 0, 0) || this.rows.add(book.row, 0, 0);
    this.restart(book);
  }

  /** Call it when the window or its limits have changed other than by `countFollowed` or by losing their oldest entries. */
  restart(book: BookRow): void {
    book.runsGeneration = 0;
  }

  isFollowing(book: BookRow): boolean {
    return book.runsGeneration === this.generation;
  }

  /** The `Reason` bits of the counters that exceed their limits in any run, for a book that is not being followed. */
  exceeded(book: BookRow): number {
    return mayRunExceed(book) ? this.testRuns(book) : this.windows.counters.exceeded(book);
  }

  /** As `Counters.report`, with each counter at its greatest. */
  report(book: BookRow, into: Float64Array, at: number): void {
    const { counters } = this.windows;
    const { reading, run } = this;
    counters.report(book, into, at);
    for (run.copyWindow(book); run.count > 1; ) {
      this.shortenRun();
      counters.report(run, reading, 0);
      for (let counter = 0; counter < Counter.Count; counter++) {
        if (reading[counter] > into[at + counter]) into[at + counter] = reading[counter];
      }
    }
  }

  /**
   * Adds the newest entry to the sums other than the gross ones, and answers as `exceeded` does. A book is followed at least
   * until its older part has expired, which pays for the split that began it.
   */
  countFollowed(book: BookRow, entry: number): number {
    const { windows } = this;
    this.readNets(book);
    windows.countOthers(book, entry, 1);
    if (this.advance(book)) return this.testRuns(book);
    if (!this.hasOlderPart(book) && !mayRunExceed(book)) this.restart(book);
    return windows.counters.exceeded(book);
  }

  private testRuns(book: BookRow): number {
    if (this.isFollowing(book) && this.hasOlderPart(book)) this.takeExtremesOfOldest(book);
    else this.split(book);
    const isExceeded = this.exceeds(book, book.inexact) && !this.isOnlyTied(book);
    return isExceeded ? this.exceededInAnyRun(book) : this.windows.counters.exceeded(book);
  }

  private hasOlderPart(book: BookRow): boolean {
    return book.count > this.rows.words[book.runs + Row.Newer];
  }

  /** These loops read the book's memory directly: they run for every execution, and accessors would double their cost. */
  private readNets({ table: { doubles: sums }, half }: BookRow): void {
    const { before } = this;
    const places = NET_SUMS;
    const calls = sums[half + BookDouble.FirstSum];
    const puts = sums[half + BookDouble.PutShares];
    before[0] = calls + puts;
    before[1] = calls - puts;
    for (let net = PERCENTAGE_NETS; net < places.length; net++) before[net] = sums[half + places[net]];
  }

  /** Adds what the newest entry has added to the book's nets. Returns whether some run may exceed a limit. */
  private advance(book: BookRow): boolean {
    const { words, doubles } = this.rows;
    const { before } = this;
    const { half, runs, inexact } = book;
    const sums = book.table.doubles;
    const places = NET_SUMS;
    const puts = sums[half + BookDouble.PutShares];
    // Beyond the largest window this count no longer matters, and it must not wrap round.
    words[runs + Row.Newer] = Math.min(words[runs + Row.Newer] + 1, 1 << 29);
    let mayExceed = false;
    for (let net = 0, at = netsOf(book); net < places.length; net++, at += Net.Doubles) {
      const place = half + places[net];
      let limit = sums[place + 1];
      if (limit === Infinity) continue;
      let added = sums[place] - before[net];
      if (net < PERCENTAGE_NETS) {
        added += net === 0 ? puts : -puts;
        limit -= inexact;
      }
      const earlier = doubles[at + Net.Sum];
      if (earlier < doubles[at + Net.NewerLeast]) {
        doubles[at + Net.NewerLeast] = earlier;
        if (earlier < doubles[at + Net.Least]) doubles[at + Net.Least] = earlier;
      } else if (earlier > doubles[at + Net.NewerGreatest]) {
        doubles[at + Net.NewerGreatest] = earlier;
        if (earlier > doubles[at + Net.Greatest]) doubles[at + Net.Greatest] = earlier;
      }
      const sum = earlier + added;
      doubles[at + Net.Sum] = sum;
      if (sum - doubles[at + Net.Least] > limit || doubles[at + Net.Greatest] - sum > limit) mayExceed = true;
    }
    return mayExceed;
  }

  /** A large window that keeps returning to its Percentage Threshold must not be walked each time. */
  private isOnlyTied(book: BookRow): boolean {
    return (
      book.count > SMALL_WINDOW && !this.exceeds(book, 0 - book.inexact) && !this.windows.fine.exceedsInAnyRun(book)
    );
  }

  /** Whether some run does, if rounding has made its percentage too small by `rounding` units. */
  private exceeds(book: BookRow, rounding: number): boolean {
    const { doubles } = this.rows;
    for (let net = 0, at = netsOf(book); net < NETS; net++, at += Net.Doubles) {
      const limit = book.table.doubles[book.half + NET_SUMS[net] + 1] - (net < PERCENTAGE_NETS ? rounding : 0);
      const sum = doubles[at + Net.Sum];
      if (sum - doubles[at + Net.Least] > limit || doubles[at + Net.Greatest] - sum > limit) return true;
    }
    return false;
  }

  private takeExtremesOfOldest(book: BookRow): void {
    const { doubles } = this.rows;
    const { extremes } = this;
    for (let net = 0, at = netsOf(book); net < NETS; net++, at += Net.Doubles) {
      const pair = book.oldest * EXTREMES_PER_WORD + net * 2;
      doubles[at + Net.Least] = Math.min(extremes[pair], doubles[at + Net.NewerLeast]);
      doubles[at + Net.Greatest] = Math.max(extremes[pair + 1], doubles[at + Net.NewerGreatest]);
    }
  }

  /** Makes the whole window the older part. The running sums start again from 0, which is also the empty run's. */
  private split(book: BookRow): void {
    const { count } = book;
    this.listEntries(book);
    const { extremes, order, run } = this;
    const { words, doubles } = this.rows;
    for (run.copyWindow(book); run.count > 0; this.shortenRun()) {
      this.readNets(run);
      for (let net = 0; net < NETS; net++) extremes[run.oldest * EXTREMES_PER_WORD + net * 2] = -this.before[net];
    }
    for (let net = 0, at = netsOf(book); net < NETS; net++, at += Net.Doubles) {
      let least = 0;
      let greatest = 0;
      for (let index = count - 1; index >= 0; index--) {
        const pair = order[index] * EXTREMES_PER_WORD + net * 2;
        least = Math.min(least, extremes[pair]);
        greatest = Math.max(greatest, extremes[pair]);
        extremes[pair] = least;
        extremes[pair + 1] = greatest;
      }
      doubles[at + Net.Sum] = doubles[at + Net.NewerLeast] = doubles[at + Net.NewerGreatest] = 0;
    }
    book.runsGeneration = this.generation;
    words[book.runs + Row.Newer] = 0;
    this.takeExtremesOfOldest(book);
  }

  /** Fills `order`, and makes sure that `extremes` has a place for each. A larger one starts empty, and copies nothing. */
  private listEntries(book: BookRow): void {
    const { count } = book;
    if (this.order.length < count) this.order = new Int32Array(count * 2);
    let last = 0;
    for (let index = 0, entry = book.oldest; index < count; index++, entry = this.windows.pool.after(entry)) {
      this.order[index] = entry;
      last = Math.max(last, entry);
    }
    const needed = last * EXTREMES_PER_WORD + NETS * 2;
    if (needed <= this.extremes.length) return;
    this.extremes = new Float64Array(needed * 2);
    this.generation++;
  }

  /** Only a trip, or a percentage within rounding of its limit, comes to this. */
  private exceededInAnyRun(book: BookRow): number {
    let reasons = 0;
    for (this.run.copyWindow(book); this.run.count > 0; this.shortenRun()) {
      reasons |= this.windows.counters.exceeded(this.run);
    }
    return reasons;
  }

  private shortenRun(): void {
    const { run, windows } = this;
    windows.counters.count(run, this.entry.at(run.oldest), -1);
    run.oldest = windows.pool.after(run.oldest);
  }
}

function netsOf(book: BookRow): number {
  return (book.runs + Row.HeaderWords) >> 1;
}
