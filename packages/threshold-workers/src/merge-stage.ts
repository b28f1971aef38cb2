import { FirstKind, Kind, kindOf, RootMoveWord, Size, shardOf, verdictOf, Word } from "@quoteguard/core/records/layout";
import { Records } from "@quoteguard/core/records/records";
import { Finding, Outcome } from "@quoteguard/core/records/verdict";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import { type Ring, RingReader, RingWriter, type Stage } from "@quoteguard/sharedarraybuffer-ring";
import type { ShardRings } from "./shard-stage.ts";

export interface MergeRings {
  shards: readonly ShardRings[];
  toMerge: Ring;
  firstTicket: number;
}

/** What the merge needs of the stage behind it, beside a place for its notices. */
export interface Downstream {
  /** While true, the merge takes no more records. */
  readonly isCongested: boolean;
  /** So many executions that entered at `stamp` have been decided, and their notices handed over. */
  executionsDecided(stamp: number, count: number): void;
}

const MAX_RECORDS_PER_STEP = 512;

class Source extends RingReader {
  readonly records: Records;

  constructor(ring: Ring) {
    super(ring);
    this.records = new Records(ring.slots);
  }

  holds(ticket: number): boolean {
    return !this.isEmpty && this.records.words[this.index * Size.Words + Word.Ticket] === ticket;
  }
}

class AnswerLane extends RingWriter {
  private readonly bytes: Uint8Array;

  constructor(ring: Ring) {
    super(ring);
    this.bytes = new Uint8Array(ring.slots);
  }

  send(isYes: boolean): void {
    this.bytes[this.index] = Number(isYes);
    this.advance(1);
    this.publish();
  }
}

/**
 * Puts the verdicts back in input order, with no lock. Tickets have no gaps and each arrives on exactly one ring, so the
 * next one is either at the head of a ring or not decided yet. A shard that was sent nothing is never waited for.
 */
export class MergeStage implements Stage {
  private readonly merge: Merge;
  private readonly downstream: Downstream;
  private readonly sources: Source[];
  private readonly answers: AnswerLane[];
  private ticket: number;
  private runStamp = 0;
  private runLength = 0;

  constructor(rings: MergeRings, merge: Merge, downstream: Downstream) {
    this.merge = merge;
    this.downstream = downstream;
    this.sources = [...rings.shards.map(({ verdicts }) => verdicts), rings.toMerge].map((ring) => new Source(ring));
    this.answers = rings.shards.map(({ answers }) => new AnswerLane(answers));
    this.ticket = rings.firstTicket | 0;
  }

  step(): number {
    const { sources } = this;
    let waiting = 0;
    for (let index = 0; index < sources.length; index++) waiting += sources[index].poll();
    if (waiting === 0 || this.downstream.isCongested) return 0;
    let done = 0;
    while (done < MAX_RECORDS_PER_STEP && this.takeNext()) done++;
    this.endRun();
    for (let index = 0; index < sources.length; index++) sources[index].release();
    return done;
  }

  private takeNext(): boolean {
    const { sources } = this;
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index];
      if (!source.holds(this.ticket)) continue;
      const at = source.index * Size.Words;
      if (kindOf(source.records.words[at + Word.Head]) === Kind.Findings) this.takeFindings(source.records, at);
      else if (this.decide(source.records, at)) this.ticket = (this.ticket + 1) | 0;
      else return false;
      source.advance(1);
      return true;
    }
    return false;
  }

  /** They have the ticket of the verdict that follows them. In place of a verdict, each part says where it starts. */
  private takeFindings({ words, doubles }: Records, at: number): void {
    const first = verdictOf(words[at + Word.Head]);
    const count = Math.min(Finding.PerRecord, Finding.Count - first);
    for (let index = 0; index < count; index++) this.merge.findings[first + index] = doubles[(at >> 1) + 1 + index];
  }

  private decide(records: Records, at: number): boolean {
    const head = records.words[at + Word.Head];
    const kind = kindOf(head);
    if (kind === Kind.StaffReenter) return this.staffReenter(records, at);
    if (kind === Kind.RootLeaves && !this.tellOfBlock(records.words, at)) return false;
    // In a piece of text, the place of the verdict holds its length.
    const verdict = kind < FirstKind.ForMerge ? verdictOf(head) : 0;
    this.merge.decide(records, at, verdict);
    if (kind === Kind.Execution) {
      if (records.words[at + Word.Stamp] !== this.runStamp) this.endRun();
      this.runStamp = records.words[at + Word.Stamp];
      this.runLength++;
    }
    return true;
  }

  /** Only the merge knows whether there was a lock, so each shard waits at this record for its word. */
  private staffReenter(records: Records, at: number): boolean {
    const { answers } = this;
    for (let shard = 0; shard < answers.length; shard++) if (answers[shard].room() === 0) return false;
    const lifted = this.merge.decide(records, at, 0) === Outcome.Accepted;
    for (let shard = 0; shard < answers.length; shard++) answers[shard].send(lifted);
    return true;
  }

  /** The class that the root goes to may be on another shard, which waits to hear whether the root was blocked. */
  private tellOfBlock(record: Int32Array, at: number): boolean {
    const lane = this.answers[shardOf(record[at + RootMoveWord.OtherClass], this.answers.length)];
    if (lane.room() === 0) return false;
    lane.send(verdictOf(record[at + Word.Head]) === Outcome.ReentryRequired);
    return true;
  }

  /** Executions that entered together are reported together: reading the clock costs more than deciding one. */
  private endRun(): void {
    if (this.runLength > 0) this.downstream.executionsDecided(this.runStamp, this.runLength);
    this.runLength = 0;
  }
}
