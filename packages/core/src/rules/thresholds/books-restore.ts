import { Id, Kind, QuoteWord, SeriesWord, StateWord, WindowEntryWord, Word } from "../../records/layout.ts";
import type { Records } from "../../records/records.ts";
import { Arrival } from "./arrival.ts";
import { BLOCK_TIMES } from "./blocks.ts";
import { BookRow } from "./book-row.ts";
import type { Books } from "./books.ts";
import { HISTORY_TIMES, UNMET_TIMES } from "./books-snapshot.ts";
import { Moment } from "./moment.ts";
import { QuotedRow } from "./quoted-row.ts";
import { type BookTime, EntryDouble, Rate } from "./rows.ts";

const fill = new Arrival();
const time = new Moment();

/** Takes in a record that `snapshotBooks` wrote, and ignores any other. */
export function restore(books: Books, groupBooks: Books, kind: Kind, records: Records, at: number): void {
  const { words } = records;
  if (kind === Kind.BookState) restoreBlock(books, records, at);
  else if (kind === Kind.BlockTimes) restoreBlockTimes(books, words, at);
  else if (kind === Kind.QuoteSizes) restoreSizes(books, words, at);
  else if (kind === Kind.WindowEntry) restoreEntry(books, records, at);
  else if (kind === Kind.GroupEntry) restoreEntry(groupBooks, records, at);
  else if (kind === Kind.BookHistory) restoreHistory(books, words, at);
  else if (kind === Kind.GroupHistory) restoreHistory(groupBooks, words, at);
}

function bookOf(books: Books, words: Int32Array, at: number): BookRow {
  return new BookRow(books.rows).at(books.book(words[at + Word.Owner], words[at + Word.Class]));
}

function seriesOf(books: Books, words: Int32Array, at: number): number {
  const badge = words[at + Word.Owner];
  return books.series(badge, words[at + Word.Class], words[at + SeriesWord.High], words[at + SeriesWord.Low]);
}

function restoreBlock(books: Books, { words, doubles }: Records, at: number): void {
  if (words[at + Word.Class] === Id.All) {
    books.hold(words[at + Word.Owner], Id.All);
    return;
  }
  const book = bookOf(books, words, at);
  book.block = words[at + StateWord.State];
  book.trippedGroup = words[at + StateWord.TrippedGroup];
  book.volume = doubles[(at + StateWord.Contracts) >> 1];
}

function restoreBlockTimes(books: Books, words: Int32Array, at: number): void {
  const badge = words[at + Word.Owner];
  const optionsClass = words[at + Word.Class];
  if (optionsClass === Id.All) readTimes(books.blocks.unmet(badge), BLOCK_TIMES, words, at);
  // The thresholds of a class come earlier in the snapshot, and have made its book already.
  for (let row = books.first(badge, optionsClass); row !== 0; row = books.next(row, badge, optionsClass)) {
    readTimes(new BookRow(books.rows).at(row), BLOCK_TIMES, words, at);
  }
}

function restoreHistory(books: Books, words: Int32Array, at: number): void {
  if (words[at + Word.Class] === Id.All) readTimes(books.blocks.unmet(words[at + Word.Owner]), UNMET_TIMES, words, at);
  else readTimes(bookOf(books, words, at), HISTORY_TIMES, words, at);
}

function readTimes(book: BookRow, fields: readonly BookTime[], words: Int32Array, at: number): void {
  fields.forEach((field, index) => {
    book.setTime(field, time.set(words[at + Word.Payload + index * 2], words[at + Word.Payload + index * 2 + 1]));
  });
}

function restoreSizes(books: Books, words: Int32Array, at: number): void {
  const quoted = new QuotedRow(books.quoted).at(seriesOf(books, words, at));
  quoted.setSize(0, words[at + QuoteWord.BidSize]);
  quoted.setSize(1, words[at + QuoteWord.AskSize]);
}

/** The entries come in order, so those that were only kept leave the window again as the later ones enter it. */
function restoreEntry(books: Books, { words, doubles }: Records, at: number): void {
  const { windows } = books;
  const book = bookOf(books, words, at);
  fill.read(words, at);
  if (windows.pool.isFull) windows.pool.grow();
  if (fill.quantity === 0) {
    windows.reset(book, fill.time);
    return;
  }
  if (books.areOfGroups) fill.badge = words[at + WindowEntryWord.Badge];
  else fill.quoted = seriesOf(books, words, at);
  fill.rates[Rate.Price] = words[at + WindowEntryWord.Price];
  fill.rates[Rate.Delta] = words[at + WindowEntryWord.Delta];
  fill.rates[Rate.Vega] = words[at + WindowEntryWord.Vega];
  fill.quoteSize = fill.quantity;
  const entry = windows.admit(book, fill, fill.time);
  if (!books.areOfGroups) {
    // Its true share was fixed by a quote and by executions that may be gone.
    windows.countGross(book, entry, -1);
    windows.pool.doubles[(entry >> 1) + EntryDouble.Denominator] = doubles[(at + WindowEntryWord.Denominator) >> 1];
    windows.countGross(book, entry, 1);
  }
  if (book.hasAllSums) windows.countOthers(book, entry, 1);
  else windows.completeUnlessSafe(book);
}
