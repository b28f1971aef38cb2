import { Counter, Reason, reasonOf } from "../../records/verdict.ts";
import type { BookRow } from "./book-row.ts";
import { countDelta, exceedsDelta } from "./counters/delta.ts";
import { countExecutions } from "./counters/executions.ts";
import { countModelDelta } from "./counters/model-delta.ts";
import { countModelVega } from "./counters/model-vega.ts";
import { countNotional } from "./counters/notional.ts";
import { countGrossShares, countPercentage, exceedsPercentage } from "./counters/percentage.ts";
import { countVega, exceedsVega } from "./counters/vega.ts";
import { countVolume, exceedsVolume } from "./counters/volume.ts";
import type { EntryPool } from "./entry-pool.ts";
import { ExactPercentage } from "./exact-percentage.ts";
import type { FineShares } from "./fine-shares.ts";
import { WindowEntry } from "./window-entry.ts";

/**
 * All the counters of a book together. Each is called by name, because a table of functions could not be inlined.
 *
 * A window keeps only its gross sums for as long as they show that it is safe. Once they do not, or someone asks, the other
 * sums are made from its entries, and are then kept until it is empty. So each execution is still added to them at most once.
 */
export class Counters {
  private readonly percentage: ExactPercentage;
  private readonly entry: WindowEntry;

  /** A group has no quote of its own, and so no shares. */
  constructor(
    private readonly pool: EntryPool,
    fine: FineShares,
    private readonly areOfGroups: boolean,
  ) {
    this.percentage = new ExactPercentage(pool, fine);
    this.entry = new WindowEntry(pool);
  }

  /** Adds an execution to every sum that the book keeps (`direction` 1), or takes it off them (-1). */
  count(book: BookRow, fill: WindowEntry, direction: number): void {
    this.countGross(book, fill, direction);
    if (book.hasAllSums) this.countOthers(book, fill, direction);
  }

  countGross(book: BookRow, fill: WindowEntry, direction: number): void {
    book.count += direction;
    countVolume(book, fill, direction);
    if (!this.areOfGroups) countGrossShares(book, fill, direction);
  }

  /** It follows `countGross`. */
  countOthers(book: BookRow, fill: WindowEntry, direction: number): void {
    if (!this.areOfGroups) countPercentage(book, fill, direction);
    countDelta(book, fill, direction);
    countVega(book, fill, direction);
    if (book.further !== 0) this.countFurther(book, fill, direction);
    if (book.count === 0) book.hasAllSums = false;
  }

  /** It must come before `exceeded` and `report`. */
  completeSums(book: BookRow): void {
    if (book.hasAllSums) return;
    book.hasAllSums = true;
    // Whatever `EveryPeriod` knew of the book is out of date.
    book.runsGeneration = 0;
    for (let index = book.oldest, left = book.count; left > 0; index = this.pool.after(index), left--) {
      this.countOthers(book, this.entry.at(index), 1);
    }
  }

  /** Section 15(c)(2)(C)(i): the thresholds are considered independently of each other. Returns `Reason` bits. */
  exceeded(book: BookRow): number {
    let reasons = book.further === 0 ? 0 : this.exceededFurther(book);
    if (exceedsPercentage(book, this.percentage)) reasons |= Reason.Percentage;
    if (exceedsVolume(book)) reasons |= Reason.Volume;
    if (exceedsDelta(book)) reasons |= Reason.Delta;
    if (exceedsVega(book)) reasons |= Reason.Vega;
    return reasons;
  }

  /** Writes each `Counter` in its smallest units, from `into[at]` on. */
  report(book: BookRow, into: Float64Array, at: number): void {
    if (this.areOfGroups) into[at + Counter.PercentageHundredths] = Counter.Absent;
    else this.percentage.writeHundredths(book, into, at + Counter.PercentageHundredths);
    for (let counter = Counter.Volume; counter < Counter.Count; counter++) {
      const isCounted = counter < Counter.FirstFurther || book.names(counter);
      into[at + counter] = isCounted ? Math.abs(book.sum(counter)) : Counter.Absent;
    }
  }

  private countFurther(book: BookRow, fill: WindowEntry, direction: number): void {
    countExecutions(book, direction);
    countNotional(book, fill, direction);
    countModelDelta(book, fill, direction);
    countModelVega(book, fill, direction);
  }

  private exceededFurther(book: BookRow): number {
    let reasons = 0;
    for (let counter = Counter.FirstFurther; counter < Counter.Count; counter++) {
      if (Math.abs(book.sum(counter)) > book.limit(counter)) reasons |= reasonOf(counter);
    }
    return reasons;
  }
}
