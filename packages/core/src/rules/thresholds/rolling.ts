import { MAX_TRIP_AGE_MS, MAX_WINDOW_EXECUTIONS } from "../../model/limits.ts";
import { Reason, Verdict } from "../../records/verdict.ts";
import type { Arrival } from "./arrival.ts";
import type { BookRow } from "./book-row.ts";
import type { Books } from "./books.ts";
import { Moment } from "./moment.ts";
import { BookTime } from "./rows.ts";
import { isSafe } from "./safe-volume.ts";

/** Section 15(c)(2)(A): counts an execution in a book's window at the time when it counts, and tests the thresholds. */
export class Rolling {
  /** When the latest trip happened. It is earlier than now only if a delayed fill revealed it. */
  readonly tripTime: Moment = new Moment();
  /** The `Verdict` bits that only a delayed fill can raise. The caller clears them. */
  warnings = 0;
  private readonly time: Moment = new Moment();

  constructor(private readonly books: Books) {}

  /** Returns the `Reason` bits of a trip, and then leaves the window as it was at that moment. */
  count(book: BookRow, fill: Arrival): number {
    const { books } = this;
    const { windows } = books;
    if (windows.pool.isFull) books.makeRoom();
    if (windows.keepsHistory) {
      if (fill.isDelayed) return this.countDelayed(book, fill);
      books.touch(book);
    }
    return this.countAt(book, fill, fill.time);
  }

  private countAt(book: BookRow, fill: Arrival, time: Moment): number {
    return this.test(book, this.books.windows.admit(book, fill, time), time);
  }

  /** The newest entry is in the gross sums, and not yet in the others. */
  private test(book: BookRow, entry: number, time: Moment): number {
    return !book.hasAllSums && isSafe(book) ? 0 : this.testAllSums(book, entry, time);
  }

  private testAllSums(book: BookRow, entry: number, time: Moment): number {
    const { windows, everyPeriod } = this.books;
    const { hasAllSums, runs } = book;
    let reasons: number;
    if (hasAllSums && runs !== 0 && everyPeriod.isFollowing(book)) {
      reasons = everyPeriod.countFollowed(book, entry);
    } else {
      if (hasAllSums) windows.countOthers(book, entry, 1);
      else windows.counters.completeSums(book);
      reasons = runs === 0 ? windows.counters.exceeded(book) : everyPeriod.exceeded(book);
    }
    return reasons === 0 && book.count <= MAX_WINDOW_EXECUTIONS ? 0 : this.trip(book, reasons || Reason.Overload, time);
  }

  /** A trip that is too old to act on only empties the window, as it would have done then. */
  private trip(book: BookRow, reasons: number, time: Moment): number {
    const { windows, now } = this.books;
    if (windows.keepsHistory && time.isOlderThan(MAX_TRIP_AGE_MS, now)) {
      windows.reset(book, time);
      this.warnings |= Verdict.StaleTrip;
      return 0;
    }
    this.tripTime.copy(time);
    return reasons;
  }

  private countDelayed(book: BookRow, fill: Arrival): number {
    const { books } = this;
    const { history, now } = books;
    history.forgetOld(book);
    books.touch(book);
    if (fill.time.isOlderThan(MAX_TRIP_AGE_MS, now)) book.setTime(BookTime.StaleFill, now);
    const newest = book.time(BookTime.Newest, this.time);
    if (fill.time.isBefore(newest)) {
      if (history.canRewindTo(book, fill.time)) return this.recount(book, fill);
      // The class is too busy to be counted again. A fill that belongs in the present window is counted there.
      if (!fill.time.isWithin(book.periodMs, newest)) return this.cannotTell(book, fill);
      this.warnings |= Verdict.Misplaced;
      return this.countAt(book, fill, newest);
    }
    return this.countAt(book, fill, fill.time);
  }

  /** Goes back to the fill's time, and from there tests each window that holds it, in order. */
  private recount(book: BookRow, fill: Arrival): number {
    const { history, windows, everyPeriod } = this.books;
    const later = history.rewind(book, fill.time);
    everyPeriod.restart(book);
    let reasons = this.countAt(book, fill, fill.time);
    let holdsFill = book.count > 0;
    for (let index = 0; index < later && reasons === 0; index++) {
      const entry = history.putBack(book, index, this.time);
      holdsFill &&= entry !== 0 && fill.time.isWithin(book.periodMs, this.time);
      if (holdsFill) {
        windows.countGross(book, entry, 1);
        reasons = this.test(book, entry, this.time);
      } else if (entry !== 0) windows.count(book, entry, 1);
      holdsFill &&= book.count > 0;
    }
    everyPeriod.restart(book);
    return reasons;
  }

  /** The fills around this one are forgotten, so the class is purged unless any trip would be too old to act on. */
  private cannotTell(book: BookRow, fill: Arrival): number {
    return fill.time.isOlderThan(MAX_TRIP_AGE_MS + book.periodMs, this.books.now) ? 0 : Reason.Overload;
  }
}
