import { Flag, Id, Kind, QuoteWord, SeriesWord, StateWord, WindowEntryWord, Word } from "../../records/layout.ts";
import type { RecordBatch, Records } from "../../records/records.ts";
import type { Books } from "./books.ts";
import { Block, Book, BookDouble, Entry, EntryDouble, Mode, Quoted, Tag } from "./rows.ts";

/**
 * Appends the records from which `restore` rebuilds these books, once their thresholds are set. Equal states give equal
 * records, whatever their history: rows are sorted, and those that hold nothing are left out.
 */
export function snapshotBooks(books: Books, out: RecordBatch): void {
  books.held.forEach((held, badge) => {
    if (held) out.append(Kind.BookState, badge, Id.All);
  });
  const { words } = books.rows;
  const all = Array.from({ length: books.rows.size }, (_, index) => (index + 1) * Book.Words);
  all.sort((a, b) => words[a + Book.Badge] - words[b + Book.Badge] || words[a + Book.Class] - words[b + Book.Class]);
  for (const book of all) {
    snapshotBlock(books, book, out);
    snapshotSizes(books, book, out);
    snapshotWindow(books, book, out);
  }
}

function snapshotBlock(books: Books, book: number, out: RecordBatch): void {
  const { words, doubles } = books.rows;
  const badge = words[book + Book.Badge];
  const block = words[book + Book.Block];
  const contracts = words[book + Book.PeriodMs] === Mode.ContractLimit ? doubles[(book >> 1) + BookDouble.Volume] : 0;
  if (contracts === 0 && block === (books.held[badge] ? Block.UntilReentry : Block.None)) return;
  const at = out.append(Kind.BookState, badge, words[book + Book.Class]);
  out.records.words[at + StateWord.State] = block;
  out.records.doubles[(at + StateWord.Contracts) >> 1] = contracts;
}

function snapshotSizes(books: Books, book: number, out: RecordBatch): void {
  const quoted = books.quoted.words;
  const sized: number[] = [];
  for (let row = books.rows.words[book + Book.FirstSeries]; row !== 0; row = quoted[row + Quoted.NextOfBook]) {
    if (quoted[row + Quoted.Size] + quoted[row + Quoted.Size + 1] > 0) sized.push(row);
  }
  sized.sort(
    (a, b) => quoted[a + Quoted.High] - quoted[b + Quoted.High] || quoted[a + Quoted.Low] - quoted[b + Quoted.Low],
  );
  for (const series of sized) {
    const at = appendForSeries(books, Kind.QuoteSizes, series, out);
    out.records.words[at + QuoteWord.BidSize] = quoted[series + Quoted.Size];
    out.records.words[at + QuoteWord.AskSize] = quoted[series + Quoted.Size + 1];
  }
}

function snapshotWindow(books: Books, book: number, out: RecordBatch): void {
  const pool = books.windows.pool;
  for (const entry of books.windows.entries(book)) {
    const tag = pool.words[entry + Entry.Tag];
    const at = appendForSeries(books, Kind.WindowEntry, tag & ~Tag.Mask, out);
    const { words, doubles } = out.records;
    if (tag & Tag.Sell) words[at + Word.Head] |= Flag.Sell;
    words[at + Word.Seconds] = pool.words[entry + Entry.Seconds];
    words[at + Word.Nanos] = pool.words[entry + Entry.Nanos];
    words[at + WindowEntryWord.Quantity] = pool.words[entry + Entry.Quantity];
    doubles[(at + WindowEntryWord.Denominator) >> 1] = pool.doubles[(entry >> 1) + EntryDouble.Denominator];
  }
}

function appendForSeries(books: Books, kind: Kind, series: number, out: RecordBatch): number {
  const quoted = books.quoted.words;
  const optionsClass = books.rows.words[quoted[series + Quoted.Book] + Book.Class];
  const at = out.append(kind, quoted[series + Quoted.Badge], optionsClass);
  out.records.words[at + SeriesWord.High] = quoted[series + Quoted.High];
  out.records.words[at + SeriesWord.Low] = quoted[series + Quoted.Low];
  return at;
}

export function restore(books: Books, kind: Kind, { words, doubles }: Records, at: number): void {
  const badge = words[at + Word.Owner];
  const optionsClass = words[at + Word.Class];
  if (kind === Kind.BookState && optionsClass === Id.All) {
    books.hold(badge, Id.All);
    return;
  }
  const book = books.book(badge, optionsClass);
  if (kind === Kind.BookState) {
    books.rows.words[book + Book.Block] = words[at + StateWord.State];
    books.rows.doubles[(book >> 1) + BookDouble.Volume] = doubles[(at + StateWord.Contracts) >> 1];
    return;
  }
  const low = words[at + SeriesWord.Low];
  const series = books.series(badge, optionsClass, words[at + SeriesWord.High], low);
  if (kind === Kind.QuoteSizes) {
    books.quoted.words[series + Quoted.Size] = words[at + QuoteWord.BidSize];
    books.quoted.words[series + Quoted.Size + 1] = words[at + QuoteWord.AskSize];
    return;
  }
  const { windows } = books;
  if (windows.pool.isFull) windows.pool.grow();
  const tag = series | (low & 1 ? Tag.Put : 0) | (words[at + Word.Head] & Flag.Sell ? Tag.Sell : 0);
  const entry = windows.open(
    book,
    tag,
    words[at + WindowEntryWord.Quantity],
    words[at + Word.Seconds],
    words[at + Word.Nanos],
  );
  windows.pool.doubles[(entry >> 1) + EntryDouble.Denominator] = doubles[(at + WindowEntryWord.Denominator) >> 1];
  windows.count(book, entry, 1);
}
