import { MAX_BADGES } from "../../model/limits.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import { BookRow } from "./book-row.ts";
import { Moment, NEVER } from "./moment.ts";
import { Block, Book, BookTime } from "./rows.ts";

export const BLOCK_TIMES: readonly BookTime[] = [
  BookTime.CountsFrom,
  BookTime.BlockedFrom,
  BookTime.BlockedUntil,
  BookTime.Rejoined,
];

/**
 * Section 15(c)(2)(E): sets and lifts blocks. Where fills may be delayed it also notes when, since a fill is late if its
 * class was blocked at its own time.
 */
export class Blocks {
  /** By badge: 1 while a hold on every class is in force, which a new book starts under. */
  readonly held: Uint8Array = new Uint8Array(MAX_BADGES);
  /** By badge, a row like a book's for the classes that it has not met. A new book starts with its times. */
  readonly unmetRows: KeyedRows = new KeyedRows(Book.Words, 16);
  notesTimes = false;
  private readonly unmetRow: BookRow = new BookRow(this.unmetRows);
  private readonly time: Moment = new Moment();

  constructor(private readonly now: Moment) {}

  unmet(badge: number): BookRow {
    const row = this.unmetRow.at(this.unmetRows.find(badge, 0, 0) || this.unmetRows.add(badge, 0, 0));
    row.block = this.held[badge] ? Block.UntilReentry : Block.None;
    return row;
  }

  /** Gives a book the times of the classes that its badge has not met. */
  inheritTimes(book: BookRow): void {
    const unmet = this.unmet(book.owner);
    for (let index = 0; index < BLOCK_TIMES.length; index++) {
      book.setTime(BLOCK_TIMES[index], unmet.time(BLOCK_TIMES[index], this.time));
    }
  }

  hold(book: BookRow): void {
    if (book.block !== Block.None) return;
    book.block = Block.UntilReentry;
    if (this.notesTimes) book.setTime(BookTime.BlockedFrom, this.now);
  }

  /** A trip has dealt with everything before it, so its block counts as having always been there. */
  trip(book: BookRow, block: Block): void {
    if (book.block !== Block.UntilDecrement) book.block = block;
    if (this.notesTimes) forgetHold(book);
  }

  lift(book: BookRow): void {
    if (book.block === Block.None) return;
    if (this.notesTimes) {
      const wasHold = book.time(BookTime.BlockedFrom, this.time).isSet;
      book.setTime(wasHold ? BookTime.BlockedUntil : BookTime.CountsFrom, this.now);
      if (book.trippedGroup !== 0) book.setTime(BookTime.Rejoined, this.now);
    }
    book.block = Block.None;
    book.trippedGroup = 0;
  }

  /** After staff re-entry, no earlier fill counts for the badge or for its group. */
  startAfresh(book: BookRow): void {
    book.block = Block.None;
    book.trippedGroup = 0;
    if (!this.notesTimes) return;
    forgetHold(book);
    book.setTime(BookTime.CountsFrom, this.now);
    book.setTime(BookTime.Rejoined, this.now);
  }

  wasBlockedAt(book: BookRow, then: Moment): boolean {
    const { time } = this;
    if (then.isBefore(book.time(BookTime.CountsFrom, time))) return true;
    if (then.isBefore(book.time(BookTime.BlockedFrom, time))) return false;
    return book.block !== Block.None || then.isBefore(book.time(BookTime.BlockedUntil, time));
  }

  /** Whether the badge's re-entry from its group's latest trip came later than then. */
  rejoinedAfter(book: BookRow, then: Moment): boolean {
    return then.isBefore(book.time(BookTime.Rejoined, this.time));
  }
}

function forgetHold(book: BookRow): void {
  book.setTime(BookTime.BlockedFrom, NEVER);
  book.setTime(BookTime.BlockedUntil, NEVER);
}
