import { MAX_CLASSES } from "../../model/limits.ts";
import { type Directory, Space } from "../../records/directory.ts";
import { Id, Kind, SeriesWord } from "../../records/layout.ts";
import { MarketWord, Phase, PhaseWord, SettingKey } from "../../records/order-layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import { expirationOf } from "../../records/series-key.ts";
import { KeyedRows, RowWord } from "../../tables/keyed-rows.ts";
import type { Setting } from "./setting-table.ts";

/** Row 0 is all zeros, so a series that has no row reads as one with no market and no settings. */
enum Row {
  /** The Reference BBO. 0 is none. */
  Bid = 4,
  Ask = 5,
  /** These two hold a setting plus one, or 0 where it is not set, as do the tables by class. */
  MaxSpread = 6,
  Multiplier = 7,
  Words = 8,
}

const DEFAULT_MULTIPLIER = 100;

/** What the checks need to know of each series and class: the Reference BBO, the phase and the exchange's settings. */
export class Markets {
  /** By class. */
  readonly phases: Uint8Array = new Uint8Array(MAX_CLASSES);
  /** Of the classes that have had no `phase` of their own since the last one for `*`. */
  commonPhase: Phase = Phase.Open;
  private readonly rows: KeyedRows = new KeyedRows(Row.Words, 1024);
  private readonly classSpreads: Int32Array = new Int32Array(MAX_CLASSES);
  private readonly classMultipliers: Int32Array = new Int32Array(MAX_CLASSES);
  private commonSpread = 0;
  private readonly directory: Directory;

  constructor(directory: Directory) {
    this.directory = directory;
  }

  /** The row of a series, or 0. */
  find(high: number, low: number): number {
    return this.rows.find(this.directory.lastingHigh(high), low, 0);
  }

  bid(row: number): number {
    return this.rows.words[row + Row.Bid];
  }

  ask(row: number): number {
    return this.rows.words[row + Row.Ask];
  }

  /** Section 15(a)(2): the series' threshold, else the class's, else the exchange's, else `Id.None`. */
  maxSpread(row: number, optionsClass: number): number {
    return (this.rows.words[row + Row.MaxSpread] || this.classSpreads[optionsClass] || this.commonSpread) - 1;
  }

  multiplier(row: number, optionsClass: number): number {
    const stored = this.rows.words[row + Row.Multiplier] || this.classMultipliers[optionsClass];
    return stored === 0 ? DEFAULT_MULTIPLIER : stored - 1;
  }

  /** Section 15(a)(1)(B)(i): on each side, the Reference BBO is the better of the NBBO and the internal BBO. */
  update(record: Int32Array, at: number): void {
    const row = this.rowFor(record[at + SeriesWord.High], record[at + SeriesWord.Low]);
    const ask = record[at + MarketWord.Ask];
    const internalAsk = record[at + MarketWord.InternalAsk];
    this.rows.words[row + Row.Bid] = Math.max(record[at + MarketWord.Bid], record[at + MarketWord.InternalBid]);
    this.rows.words[row + Row.Ask] = Math.min(ask || internalAsk, internalAsk || ask);
  }

  setPhase(optionsClass: number, phase: Phase): void {
    if (optionsClass !== Id.All) {
      this.phases[optionsClass] = phase;
      return;
    }
    this.commonPhase = phase;
    this.phases.fill(phase);
  }

  /** Takes in a `MaxMarketSpread` or a `Multiplier`. */
  set({ scope, key, value }: Setting): void {
    const stored = value === undefined ? 0 : (value[1] + 1) | 0;
    const isSpread = key === SettingKey.MaxMarketSpread;
    if (scope.seriesLow !== Id.None) {
      const row = this.rowFor(scope.seriesHigh, scope.seriesLow);
      this.rows.words[row + (isSpread ? Row.MaxSpread : Row.Multiplier)] = stored;
    } else if (scope.optionsClass !== Id.None) {
      (isSpread ? this.classSpreads : this.classMultipliers)[scope.optionsClass] = stored;
    } else {
      this.commonSpread = stored;
    }
  }

  /** Forgets the markets of the series that expired from the date `from` until before the date `to`. */
  forgetExpired(from: number, to: number): void {
    const { words } = this.rows;
    for (const row of this.quotedRows()) {
      const expiration = expirationOf(words[row + RowWord.KeyA]);
      if (expiration < from || expiration >= to) continue;
      words.fill(0, row + Row.Bid, row + Row.Ask + 1);
      if ((words[row + Row.MaxSpread] | words[row + Row.Multiplier]) === 0) this.rows.remove(row);
    }
  }

  snapshot(out: RecordBatch): void {
    if (this.commonPhase !== Phase.Open) appendPhase(out, Id.All, this.commonPhase);
    for (const optionsClass of this.directory.names(Space.Class).keys()) {
      if (this.phases[optionsClass] !== this.commonPhase) appendPhase(out, optionsClass, this.phases[optionsClass]);
    }
    const { words } = this.rows;
    const bySeries = (a: number, b: number): number =>
      words[a + RowWord.KeyA] - words[b + RowWord.KeyA] || words[a + RowWord.KeyB] - words[b + RowWord.KeyB];
    for (const row of this.quotedRows().sort(bySeries)) {
      const at = out.append(Kind.Market, 0, 0);
      out.records.words[at + SeriesWord.High] = words[row + RowWord.KeyA];
      out.records.words[at + SeriesWord.Low] = words[row + RowWord.KeyB];
      out.records.words[at + MarketWord.Bid] = words[row + Row.Bid];
      out.records.words[at + MarketWord.Ask] = words[row + Row.Ask];
    }
  }

  private rowFor(high: number, low: number): number {
    return this.find(high, low) || this.rows.add(this.directory.lastingHigh(high), low, 0);
  }

  private quotedRows(): number[] {
    const quoted: number[] = [];
    for (let row = Row.Words; row < this.rows.end; row += Row.Words) {
      if ((this.bid(row) | this.ask(row)) !== 0) quoted.push(row);
    }
    return quoted;
  }
}

function appendPhase(out: RecordBatch, optionsClass: number, phase: Phase): void {
  const at = out.append(Kind.Phase, 0, optionsClass);
  out.records.words[at + PhaseWord.Phase] = phase;
}
