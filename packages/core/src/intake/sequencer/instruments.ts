import type { Directory } from "../../records/directory.ts";
import { Id, InstrumentWord, Kind, SeriesWord, Word } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import { expirationOf } from "../../records/series-key.ts";
import { KeyedRows, RowWord } from "../../tables/keyed-rows.ts";

enum Row {
  High = 4,
  Low = 5,
  Terms = 6,
  /** 1 in a row that is in use. */
  IsListed = 7,
  Words = 8,
}

enum SeriesRow {
  Instrument = 4,
  Words = 8,
}

/** The numbers by which an exchange's binary protocol names its series. They decide nothing, but outlast a restart. */
export class Instruments {
  private readonly byId: KeyedRows = new KeyedRows(Row.Words, 2);
  private readonly bySeries: KeyedRows = new KeyedRows(SeriesRow.Words, 2);
  private readonly directory: Directory;

  constructor(directory: Directory) {
    this.directory = directory;
  }

  /** The row of an instrument, or 0. Its id is given as 32 signed bits. */
  find(instrument: number): number {
    return this.byId.find(instrument, 0, 0);
  }

  /** With the root's present id, and so its present class. */
  seriesHigh(row: number): number {
    return this.directory.presentHigh(this.byId.words[row + Row.High]);
  }

  seriesLow(row: number): number {
    return this.byId.words[row + Row.Low];
  }

  terms(row: number): number {
    return this.byId.words[row + Row.Terms];
  }

  get size(): number {
    return this.byId.size;
  }

  /** The id that was last given to a series, or 0. */
  idOf(high: number, low: number): number {
    return this.bySeries.words[this.bySeries.find(this.directory.lastingHigh(high), low, 0) + SeriesRow.Instrument];
  }

  /** Takes in an `Instrument` record. */
  define(record: Int32Array, at: number): void {
    const instrument = record[at + Word.Owner];
    const low = record[at + SeriesWord.Low];
    if (this.find(instrument) !== 0) this.remove(this.find(instrument));
    if (low === Id.None) return;
    const high = this.directory.lastingHigh(record[at + SeriesWord.High]);
    const row = this.byId.add(instrument, 0, 0);
    this.byId.words.set([high, low, record[at + InstrumentWord.Terms], 1], row + Row.High);
    const series = this.bySeries.find(high, low, 0) || this.bySeries.add(high, low, 0);
    this.bySeries.words[series + SeriesRow.Instrument] = instrument;
  }

  /** Forgets the series that expired on a date in `[from, to)`. */
  forgetExpired(from: number, to: number): void {
    for (const row of this.rows()) {
      const expiration = expirationOf(this.byId.words[row + Row.High]);
      if (expiration >= from && expiration < to) this.remove(row);
    }
  }

  /** In order of id. */
  snapshot(out: RecordBatch): void {
    const { words } = this.byId;
    for (const row of this.rows().sort((a, b) => words[a + RowWord.KeyA] - words[b + RowWord.KeyA])) {
      const at = out.append(Kind.Instrument, words[row + RowWord.KeyA], 0);
      out.records.words[at + SeriesWord.High] = words[row + Row.High];
      out.records.words[at + SeriesWord.Low] = words[row + Row.Low];
      out.records.words[at + InstrumentWord.Terms] = words[row + Row.Terms];
    }
  }

  private remove(row: number): void {
    const { words } = this.byId;
    const series = this.bySeries.find(words[row + Row.High], words[row + Row.Low], 0);
    const isLatest = series !== 0 && this.bySeries.words[series + SeriesRow.Instrument] === words[row + RowWord.KeyA];
    if (isLatest) this.bySeries.remove(series);
    this.byId.remove(row);
  }

  private rows(): number[] {
    const { words, end } = this.byId;
    const rows: number[] = [];
    for (let row = Row.Words; row < end; row += Row.Words) if (words[row + Row.IsListed] === 1) rows.push(row);
    return rows;
  }
}
