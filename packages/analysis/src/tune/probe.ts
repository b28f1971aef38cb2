import type { Lever } from "@quoteguard/console/report/tuning";
import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { Thresholds } from "@quoteguard/core/model/events";
import { ExecutionWord, Flag, Id, Size, Word } from "@quoteguard/core/records/layout";
import { copyRecord, Records } from "@quoteguard/core/records/records";
import { viewBook } from "@quoteguard/core/rules/thresholds/inspect";
import { Shard } from "@quoteguard/core/rules/thresholds/shard";
import type { Fills } from "./fills.ts";

/** Every subject is played as this badge in this class, which also makes one window of a group's fills. */
const ONLY = 0;

/** Has the rules count any stretch of fills from an empty window, and notes the counters after each. */
export class Probe {
  private readonly shard = new Shard();
  private readonly sequencer = new Sequencer();
  private readonly record = new Records(new ArrayBuffer(Size.Bytes));

  /** A row for each fill in `[from, to)`, with a reading for each lever. `set` must never trip. */
  read(fills: Fills, set: Thresholds, levers: readonly Lever[], from: number, to: number): Float64Array {
    const { shard, record } = this;
    const names = levers.map((lever) => (lever === "contractLimit" ? "volume" : lever));
    const rows = new Float64Array((to - from) * names.length);
    this.startAfresh(set);
    const book = shard.books.book(ONLY, ONLY);
    for (let fill = from, cell = 0; fill < to; fill++) {
      if (fills.resets.size > 0) for (const at of fills.resets.get(fill) ?? []) shard.decide(this.copy(fills, at), 0);
      this.copy(fills, fills.at[fill]);
      record.words[ExecutionWord.Available] = fills.available[fill];
      shard.decide(record, 0);
      const { counters } = viewBook(shard, book);
      for (const name of names) rows[cell++] = counters[name] ?? 0;
    }
    return rows;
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
