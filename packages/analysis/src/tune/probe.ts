import type { Lever } from "@quoteguard/console/report/tuning";
import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { COUNTERS } from "@quoteguard/core/model/counters";
import type { Thresholds } from "@quoteguard/core/model/events";
import { ExecutionWord, Flag, GreeksWord, Id, Kind, Size, Word } from "@quoteguard/core/records/layout";
import { copyRecord, Records } from "@quoteguard/core/records/records";
import { Counter } from "@quoteguard/core/records/verdict";
import { BookRow } from "@quoteguard/core/rules/thresholds/book-row";
import { Shard } from "@quoteguard/core/rules/thresholds/shard";
import type { Fills } from "./fills.ts";
import { rangeOf } from "./levers.ts";

/** Every subject is played as this badge in this class, which also makes one window of a group's fills. */
const ONLY = 0;

/** Has the rules count any stretch of fills from an empty window, and notes the counters after each. */
export class Probe {
  private readonly shard = new Shard();
  private readonly sequencer = new Sequencer();
  private readonly record = new Records(new ArrayBuffer(Size.Bytes));
  private readonly units = new Float64Array(Counter.Count);

  /** A row for each fill in `[from, to)`, with a reading for each lever. `set` must never trip. */
  read(fills: Fills, set: Thresholds, levers: readonly Lever[], from: number, to: number): Float64Array {
    const { shard, record } = this;
    const { books } = shard;
    const places = levers.map((lever) => COUNTERS.findIndex(({ name }) => name === lever));
    const scales = levers.map((lever) => 10 ** rangeOf(lever).decimals);
    const rows = new Float64Array((to - from) * levers.length);
    this.startAfresh(set);
    const book = new BookRow(books.rows).at(books.book(ONLY, ONLY));
    for (let fill = from, cell = 0; fill < to; fill++) {
      if (fills.resets.size > 0) for (const at of fills.resets.get(fill) ?? []) shard.decide(this.copy(fills, at), 0);
      if (fills.withGreeks) this.giveGreeks(fills, fill);
      this.copy(fills, fills.at[fill]);
      record.words[ExecutionWord.Available] = fills.available[fill];
      shard.decide(record, 0);
      if ("contractLimit" in set) {
        rows[cell++] = book.volume;
        continue;
      }
      books.report(book, this.units, 0);
      for (let lever = 0; lever < places.length; lever++) rows[cell++] = this.units[places[lever]] / scales[lever];
    }
    return rows;
  }

  /** Stretches are read in any order, so each fill's series is given again the greeks that it had then. */
  private giveGreeks(fills: Fills, fill: number): void {
    const { words } = this.copy(fills, fills.at[fill]);
    words[Word.Head] = Kind.Greeks;
    words[GreeksWord.Delta] = fills.greeks[fill * 2];
    words[GreeksWord.Vega] = fills.greeks[fill * 2 + 1];
    words[GreeksWord.Date] = 0;
    this.shard.decide(this.record, 0);
  }

  private copy({ words }: Fills, at: number): Records {
    const { record } = this;
    copyRecord(words, at, record.words, 0);
    record.words[Word.Head] &= ~Flag.Hold;
    record.words[Word.Owner] = ONLY;
    record.words[Word.Class] = ONLY;
    return record;
  }

  /** Taking a book's thresholds away empties it. */
  private startAfresh(set: Thresholds): void {
    const { sequencer, shard } = this;
    const { batch } = sequencer;
    sequencer.thresholds(ONLY, Id.All, undefined);
    sequencer.thresholds(ONLY, Id.All, set);
    for (let at = 0; at < batch.end; at += Size.Words) shard.decide(batch.records, at);
    batch.clear();
  }
}
