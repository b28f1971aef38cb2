import { Id, Kind, kindOf, Size, Word, withVerdict } from "@quoteguard/core/records/layout";
import { copyHalf, Records } from "@quoteguard/core/records/records";
import { copyCounters, hasCounters } from "@quoteguard/core/records/verdict";
import type { Capacity } from "@quoteguard/core/rules/thresholds/books";
import { FEWEST_TO_LOOK_AHEAD, LOOK_AHEAD_RECORDS } from "@quoteguard/core/rules/thresholds/look-ahead";
import { Shard } from "@quoteguard/core/rules/thresholds/shard";
import { type Ring, RingReader, RingWriter, type Stage } from "@quoteguard/sharedarraybuffer-ring";

export interface ShardRings {
  input: Ring;
  /** One record for each that names a class: its header, the verdict in its head, and any counters as its payload. */
  verdicts: Ring;
  /** From the merge, one byte for each staff re-entry: 1 if it lifted a lock. */
  wipes: Ring;
}

const MAX_RECORDS_PER_STEP = 512;

/** Runs a shard between its rings. */
export class ShardStage implements Stage {
  private readonly shard: Shard;
  private readonly input: RingReader;
  private readonly inputRecords: Records;
  private readonly verdicts: RingWriter;
  private readonly verdictRecords: Records;
  private readonly wipes: RingReader;
  private readonly wipeBytes: Uint8Array;

  constructor(rings: ShardRings, capacity?: Capacity) {
    this.shard = new Shard(capacity);
    this.input = new RingReader(rings.input);
    this.inputRecords = new Records(rings.input.slots);
    this.verdicts = new RingWriter(rings.verdicts);
    this.verdictRecords = new Records(rings.verdicts.slots);
    this.wipes = new RingReader(rings.wipes);
    this.wipeBytes = new Uint8Array(rings.wipes.slots);
  }

  step(): number {
    const { input } = this;
    const waiting = input.waiting();
    if (waiting === 0) return 0;
    const limit = Math.min(waiting, this.verdicts.room(), MAX_RECORDS_PER_STEP);
    let done = 0;
    for (; done < limit; done++) {
      const at = input.index * Size.Words;
      if (done % LOOK_AHEAD_RECORDS === 0 && limit - done >= FEWEST_TO_LOOK_AHEAD) this.lookAhead(at, limit - done);
      if (this.inputRecords.words[at + Word.Class] !== Id.All) this.answer(at);
      else if (!this.applyToAllClasses(at)) break;
      input.advance(1);
    }
    this.verdicts.publish();
    input.release();
    return done;
  }

  private lookAhead(at: number, waiting: number): void {
    const to = at + Math.min(waiting, LOOK_AHEAD_RECORDS) * Size.Words;
    this.shard.expect(this.inputRecords, at, Math.min(to, this.inputRecords.words.length));
  }

  private answer(at: number): void {
    const record = this.inputRecords.words;
    const { words, doubles } = this.verdictRecords;
    const head = record[at + Word.Head];
    const verdict = this.shard.decide(this.inputRecords, at);
    const to = this.verdicts.index * Size.Words;
    copyHalf(record, at, words, to);
    words[to + Word.Head] = withVerdict(head, verdict);
    if (hasCounters(kindOf(head), verdict)) {
      copyCounters(this.shard.executions.counters, 0, doubles, (to + Word.Payload) >> 1);
    } else if (kindOf(head) > Kind.Quote) {
      copyHalf(record, at + Word.Payload, words, to + Word.Payload);
    }
    this.verdicts.advance(1);
  }

  /** The merge has its own copy of such a record. Returns false while a staff re-entry waits for the merge's word. */
  private applyToAllClasses(at: number): boolean {
    const record = this.inputRecords.words;
    if (kindOf(record[at + Word.Head]) !== Kind.StaffReenter) {
      this.shard.decide(this.inputRecords, at);
      return true;
    }
    if (this.wipes.poll() === 0) return false;
    if (this.wipeBytes[this.wipes.index] === 1) this.shard.wipe(record[at + Word.Owner]);
    this.wipes.advance(1);
    this.wipes.release();
    return true;
  }
}
