import { readName } from "@quoteguard/core/intake/fields";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { InputError } from "@quoteguard/core/model/input-error";
import { foldName } from "@quoteguard/core/records/directory";
import { Id, InstrumentWord, Kind, SeriesWord } from "@quoteguard/core/records/layout";
import { seriesHigh, seriesLow } from "@quoteguard/core/records/series-key";
import { MAX_INSTRUMENTS, readSeries, readTerms } from "@quoteguard/protocols/sqf/instruments";
import { AD } from "@quoteguard/protocols/sqf/messages";

/** Turns a matching engine's AD messages into records, so that the journal keeps the directory. */
export class Directory {
  /** The notifier keeps each of these until the process ends, for replay. */
  private changes: number;

  constructor(private readonly sequencer: Sequencer) {
    this.changes = sequencer.state.instruments.size;
  }

  /** @throws InputError if it cannot be listed. Its id is then unknown, so that a fill in it is a fault. */
  list(buffer: Buffer, at: number): void {
    const { sequencer } = this;
    const { instruments } = sequencer.state;
    const instrument = AD.instrumentId.read(buffer, at) | 0;
    const row = instruments.find(instrument);
    try {
      const { root, expiration, strike, put } = readSeries(buffer, at);
      const named = AD.underlying.decode(buffer, at);
      const underlying = named === "" ? undefined : foldName(readName("underlying", named));
      // The row is read first, so that a root which moves to another class counts as a change.
      const was = row === 0 ? Id.None : instruments.seriesHigh(row);
      const high = seriesHigh(sequencer.root(root, underlying), expiration);
      const low = seriesLow(strike, put);
      const terms = readTerms(buffer, at);
      if (row !== 0 && was === high && instruments.seriesLow(row) === low && instruments.terms(row) === terms) return;
      if (this.changes >= MAX_INSTRUMENTS) {
        throw new InputError(`the directory has had ${MAX_INSTRUMENTS} entries since the start, which is the limit`);
      }
      this.changes++;
      this.write(instrument, high, low, terms);
    } catch (error) {
      if (row !== 0) this.write(instrument, 0, Id.None, 0);
      throw error;
    }
  }

  private write(instrument: number, high: number, low: number, terms: number): void {
    const { sequencer } = this;
    const at = sequencer.record(Kind.Instrument, instrument, 0);
    const { words } = sequencer.batch.records;
    words[at + SeriesWord.High] = high;
    words[at + SeriesWord.Low] = low;
    words[at + InstrumentWord.Terms] = terms;
    sequencer.observeFrom(at);
  }
}
