import { Counter, Reason, reasonOf } from "../../records/verdict.ts";
import type { BookRow } from "./book-row.ts";
import { countDelta, exceedsDelta, mayRunExceedDelta } from "./counters/delta.ts";
import { countExecutions } from "./counters/executions.ts";
import { countModelDelta, mayRunExceedModelDelta } from "./counters/model-delta.ts";
import { countModelVega, mayRunExceedModelVega } from "./counters/model-vega.ts";
import { countNotional } from "./counters/notional.ts";
import { countPercentage, exceedsPercentage, mayRunExceedPercentage } from "./counters/percentage.ts";
import { countVega, exceedsVega, mayRunExceedVega } from "./counters/vega.ts";
import { countVolume, exceedsVolume } from "./counters/volume.ts";
import type { EntryPool } from "./entry-pool.ts";
import { ExactPercentage } from "./exact-percentage.ts";
import type { FineShares } from "./fine-shares.ts";
import type { WindowEntry } from "./window-entry.ts";

/** All the counters of a book together. Each is called by name, because a table of functions could not be inlined. */
export class Counters {
  private readonly percentage: ExactPercentage;

  /** A group has no quote of its own, and so no shares. */
  constructor(
    pool: EntryPool,
    fine: FineShares,
    private readonly hasShares: boolean,
  ) {
    this.percentage = new ExactPercentage(pool, fine);
  }

  /** Adds an execution to every counter (`direction` 1), or takes it off them (-1). */
  count(book: BookRow, fill: WindowEntry, direction: number): void {
    book.count += direction;
    if (this.hasShares) countPercentage(book, fill, direction);
    countVolume(book, fill, direction);
    countDelta(book, fill, direction);
    countVega(book, fill, direction);
    if (book.further !== 0) this.countFurther(book, fill, direction);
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

  /** Whether a part of the window could exceed a limit that the whole does not. Every counter that nets must be here. */
  mayRunExceed(book: BookRow): boolean {
    return (
      mayRunExceedPercentage(book) ||
      mayRunExceedDelta(book) ||
      mayRunExceedVega(book) ||
      mayRunExceedModelDelta(book) ||
      mayRunExceedModelVega(book)
    );
  }

  /** Writes each `Counter` in its smallest units, from `into[at]` on. */
  report(book: BookRow, into: Float64Array, at: number): void {
    if (this.hasShares) this.percentage.writeHundredths(book, into, at + Counter.PercentageHundredths);
    else into[at + Counter.PercentageHundredths] = Counter.Absent;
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
