import { GREEK_SCALE } from "../../model/limits.ts";
import { GreeksWord, Kind, SeriesWord, Word } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import { expirationOf } from "../../records/series-key.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";
import type { Arrival } from "./arrival.ts";
import { Rate } from "./rows.ts";

enum Row {
  High = 0,
  Low = 1,
  Class = 4,
  Delta = 5,
  Vega = 6,
  /** One more than the date on which they were given, packed like an expiration. It is 0 in a free row. */
  Date = 7,
  Words = 8,
}

/** More than one, so that expired series are forgotten faster than new ones come. */
const ROWS_SWEPT_PER_EVENT = 2;

/** The delta and vega of each series, for all badges, until the next `greeks` event or the series' expiry. */
export class Greeks {
  readonly rows: KeyedRows = new KeyedRows(Row.Words, 16);
  today = 0;
  private swept = 0;

  take(record: Int32Array, at: number): void {
    const high = record[at + SeriesWord.High];
    const low = record[at + SeriesWord.Low];
    this.today = record[at + GreeksWord.Date];
    this.sweep();
    const row = this.rows.find(high, low, 0) || this.rows.add(high, low, 0);
    const { words } = this.rows;
    words[row + Row.Class] = record[at + Word.Class];
    words[row + Row.Delta] = record[at + GreeksWord.Delta];
    words[row + Row.Vega] = record[at + GreeksWord.Vega];
    words[row + Row.Date] = this.today + 1;
  }

  /** Gives a fill its series' greeks. Returns false if there are none: it then counts as the contract counts do. */
  rate(fill: Arrival): boolean {
    const { words } = this.rows;
    const row = this.rows.find(fill.seriesHigh, fill.seriesLow, 0);
    const isKnown = this.isInForce(row);
    fill.rates[Rate.Delta] = isKnown ? words[row + Row.Delta] : (1 - 2 * (fill.seriesLow & 1)) * GREEK_SCALE;
    fill.rates[Rate.Vega] = isKnown ? words[row + Row.Vega] : GREEK_SCALE;
    return isKnown;
  }

  /** In order of series. */
  snapshot(out: RecordBatch): void {
    const { words, end } = this.rows;
    const rows = Array.from({ length: end / Row.Words }, (_, index) => index * Row.Words)
      .filter((row) => this.isInForce(row))
      .sort((a, b) => words[a + Row.High] - words[b + Row.High] || words[a + Row.Low] - words[b + Row.Low]);
    for (const row of rows) {
      const at = out.append(Kind.Greeks, 0, words[row + Row.Class]);
      const record = out.records.words;
      record[at + SeriesWord.High] = words[row + Row.High];
      record[at + SeriesWord.Low] = words[row + Row.Low];
      record[at + GreeksWord.Delta] = words[row + Row.Delta];
      record[at + GreeksWord.Vega] = words[row + Row.Vega];
      record[at + GreeksWord.Date] = this.today;
    }
  }

  /** Like quote sizes, greeks lapse when the day of expiration ends. Those given after that day stay. */
  private isInForce(row: number): boolean {
    const { words } = this.rows;
    const given = words[row + Row.Date] - 1;
    const expiration = expirationOf(words[row + Row.High]);
    return given >= 0 && (expiration >= this.today || expiration < given);
  }

  private sweep(): void {
    const { rows } = this;
    for (let left = ROWS_SWEPT_PER_EVENT; left > 0; left--) {
      this.swept = (this.swept + Row.Words) % rows.end;
      if (rows.words[this.swept + Row.Date] !== 0 && !this.isInForce(this.swept)) rows.remove(this.swept);
    }
  }
}
