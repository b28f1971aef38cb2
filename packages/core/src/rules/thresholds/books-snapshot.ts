import { Flag, Id, Kind, QuoteWord, SeriesWord, StateWord, WindowEntryWord, Word } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import type { KeyedRows } from "../../tables/keyed-rows.ts";
import { BLOCK_TIMES } from "./blocks.ts";
import { BookRow } from "./book-row.ts";
import type { Books } from "./books.ts";
import { firstOf } from "./history.ts";
import { Moment } from "./moment.ts";
import { QuotedRow } from "./quoted-row.ts";
import { Block, Book, BookTime, Mode, Quoted, Rate } from "./rows.ts";
import { WindowEntry } from "./window-entry.ts";

export const HISTORY_TIMES: readonly BookTime[] = [BookTime.StaleFill, BookTime.Forgotten, BookTime.Touched];
/** Of the classes that a badge has not met: when it last reset them all. */
export const UNMET_TIMES: readonly BookTime[] = [BookTime.Newest];

const time = new Moment();

/**
 * Appends the records from which `restore` rebuilds these books, once their thresholds are set. Equal states give equal
 * records, whatever their history: rows are sorted, and those that hold nothing are left out.
 */
export function snapshotBooks(books: Books, out: RecordBatch): void {
  books.expireAll();
  books.held.forEach((held, badge) => {
    if (held) out.append(Kind.BookState, badge, Id.All);
  });
  for (const unmet of inOrder(books.blocks.unmetRows)) {
    if (hasAny(unmet, BLOCK_TIMES)) appendTimes(Kind.BlockTimes, unmet, Id.All, BLOCK_TIMES, out);
    if (hasAny(unmet, UNMET_TIMES)) appendTimes(Kind.BookHistory, unmet, Id.All, UNMET_TIMES, out);
  }
  for (const book of inOrder(books.rows)) {
    snapshotBlock(books, book, out);
    snapshotSizes(books, book, out);
    snapshotEntries(books, book, out);
    if (!hasAny(book, HISTORY_TIMES)) continue;
    appendTimes(books.areOfGroups ? Kind.GroupHistory : Kind.BookHistory, book, book.optionsClass, HISTORY_TIMES, out);
  }
}

function* inOrder(rows: KeyedRows): Generator<BookRow> {
  const { words } = rows;
  const book = new BookRow(rows);
  const all = Array.from({ length: rows.size }, (_, index) => (index + 1) * Book.Words);
  all.sort((a, b) => words[a + Book.Badge] - words[b + Book.Badge] || words[a + Book.Class] - words[b + Book.Class]);
  for (const row of all) yield book.at(row);
}

function hasAny(book: BookRow, fields: readonly BookTime[]): boolean {
  return fields.some((field) => book.time(field, time).isSet);
}

function appendTimes(
  kind: Kind,
  book: BookRow,
  optionsClass: number,
  fields: readonly BookTime[],
  out: RecordBatch,
): void {
  const at = out.append(kind, book.owner, optionsClass) + Word.Payload;
  fields.forEach((field, index) => {
    out.records.words[at + index * 2] = book.time(field, time).seconds;
    out.records.words[at + index * 2 + 1] = time.nanos;
  });
}

function snapshotBlock({ blocks }: Books, book: BookRow, out: RecordBatch): void {
  const { owner, optionsClass, block, trippedGroup } = book;
  const contracts = book.periodMs === Mode.ContractLimit ? book.volume : 0;
  if (contracts !== 0 || trippedGroup !== 0 || block !== (blocks.held[owner] ? Block.UntilReentry : Block.None)) {
    const at = out.append(Kind.BookState, owner, optionsClass);
    out.records.words[at + StateWord.State] = block;
    out.records.words[at + StateWord.TrippedGroup] = trippedGroup;
    out.records.doubles[(at + StateWord.Contracts) >> 1] = contracts;
  }
  if (!blocks.notesTimes) return;
  const unmet = blocks.unmet(owner);
  const inherited = new Moment();
  const differs = (field: BookTime): boolean =>
    book.time(field, time).seconds !== unmet.time(field, inherited).seconds || time.nanos !== inherited.nanos;
  if (BLOCK_TIMES.some(differs)) appendTimes(Kind.BlockTimes, book, optionsClass, BLOCK_TIMES, out);
}

function snapshotSizes(books: Books, book: BookRow, out: RecordBatch): void {
  books.sweeper.sweep(book.row);
  const quoted = books.quoted.words;
  const sized: number[] = [];
  for (let row = book.firstSeries; row !== 0; row = quoted[row + Quoted.NextOfBook]) {
    if (quoted[row + Quoted.Size] + quoted[row + Quoted.Size + 1] > 0) sized.push(row);
  }
  sized.sort(
    (a, b) => quoted[a + Quoted.High] - quoted[b + Quoted.High] || quoted[a + Quoted.Low] - quoted[b + Quoted.Low],
  );
  for (const series of sized) {
    const at = out.append(Kind.QuoteSizes, book.owner, book.optionsClass);
    const { words } = out.records;
    words[at + SeriesWord.High] = quoted[series + Quoted.High];
    words[at + SeriesWord.Low] = quoted[series + Quoted.Low];
    words[at + QuoteWord.BidSize] = quoted[series + Quoted.Size];
    words[at + QuoteWord.AskSize] = quoted[series + Quoted.Size + 1];
  }
}

function snapshotEntries(books: Books, book: BookRow, out: RecordBatch): void {
  const { pool } = books.windows;
  const entry = new WindowEntry(pool);
  const quoted = new QuotedRow(books.quoted);
  for (const index of pool.walk(firstOf(book), book.kept + book.count)) {
    const at = out.append(books.areOfGroups ? Kind.GroupEntry : Kind.WindowEntry, book.owner, book.optionsClass);
    const { words, doubles } = out.records;
    words[at + Word.Seconds] = entry.at(index).time(time).seconds;
    words[at + Word.Nanos] = time.nanos;
    if (entry.isReset) continue;
    const series = books.areOfGroups ? entry : quoted.at(entry.quoted);
    if (entry.side === 1) words[at + Word.Head] |= Flag.Sell;
    words[at + SeriesWord.High] = series.seriesHigh;
    words[at + SeriesWord.Low] = series.seriesLow;
    words[at + WindowEntryWord.Quantity] = entry.quantity;
    if (books.areOfGroups) words[at + WindowEntryWord.Badge] = entry.badge;
    else doubles[(at + WindowEntryWord.Denominator) >> 1] = entry.denominator;
    if (book.further === 0) continue;
    words[at + WindowEntryWord.Price] = entry.rate(Rate.Price);
    words[at + WindowEntryWord.Delta] = entry.rate(Rate.Delta);
    words[at + WindowEntryWord.Vega] = entry.rate(Rate.Vega);
  }
}
