import { Flag, Id, Kind, kindOf, Size, Word, withVerdict } from "@quoteguard/core/records/layout";
import { copyHalf, Records } from "@quoteguard/core/records/records";
import { Finding, hasFindings } from "@quoteguard/core/records/verdict";
import type { Capacity } from "@quoteguard/core/rules/thresholds/books";
import { FEWEST_TO_LOOK_AHEAD, LOOK_AHEAD_RECORDS } from "@quoteguard/core/rules/thresholds/look-ahead";
import { Shard } from "@quoteguard/core/rules/thresholds/shard";
import { type Ring, RingReader, RingWriter, type Stage } from "@quoteguard/sharedarraybuffer-ring";

export interface ShardRings {
  input: Ring;
  /** One record for each that names a class: its header, with the verdict in its head. Any findings go ahead of it. */
  verdicts: Ring;
  /** From the merge, a byte for each staff re-entry (1 if it lifted a lock) and each `RootArrives` (1 if it left a block). */
  answers: Ring;
}

const MAX_RECORDS_PER_STEP = 512;
const NOT_DECIDED = -1;

/** Runs a shard between its rings. */
export class ShardStage implements Stage {
  private readonly shard: Shard;
  private readonly input: RingReader;
  private readonly inputRecords: Records;
  private readonly verdicts: RingWriter;
  private readonly verdictRecords: Records;
  private readonly answers: RingReader;
  private readonly answerBytes: Uint8Array;
  /** What is left of the room in `verdicts` during a step. */
  private room = 0;
  /** Of a record whose findings found too little room: its verdict, and how many of the findings have gone. */
  private verdict = 0;
  private findingsSent: number = NOT_DECIDED;

  constructor(rings: ShardRings, capacity?: Capacity) {
    this.shard = new Shard(capacity);
    this.input = new RingReader(rings.input);
    this.inputRecords = new Records(rings.input.slots);
    this.verdicts = new RingWriter(rings.verdicts);
    this.verdictRecords = new Records(rings.verdicts.slots);
    this.answers = new RingReader(rings.answers);
    this.answerBytes = new Uint8Array(rings.answers.slots);
  }

  step(): number {
    const { input } = this;
    const waiting = input.waiting();
    if (waiting === 0) return 0;
    let limit = Math.min(waiting, MAX_RECORDS_PER_STEP);
    const room = this.verdicts.room();
    this.room = room;
    let done = 0;
    for (; done < limit && this.room > 0; done++) {
      const at = input.index * Size.Words;
      if (done % LOOK_AHEAD_RECORDS === 0 && limit - done >= FEWEST_TO_LOOK_AHEAD) this.lookAhead(at, limit - done);
      const isForOneClass = this.inputRecords.words[at + Word.Class] !== Id.All;
      if (!(isForOneClass ? this.answer(at) : this.applyToAllClasses(at))) break;
      input.advance(1);
      // It may have gone through thousands of books, so the verdicts so far wait no longer.
      if (!isForOneClass) limit = 0;
    }
    this.verdicts.publish();
    input.release();
    return Math.max(done, room - this.room);
  }

  private lookAhead(at: number, waiting: number): void {
    const to = at + Math.min(waiting, LOOK_AHEAD_RECORDS) * Size.Words;
    this.shard.expect(this.inputRecords, at, Math.min(to, this.inputRecords.words.length));
  }

  /** Returns false if the ring filled before all of the answer was in it. The next call goes on from there. */
  private answer(at: number): boolean {
    const record = this.inputRecords.words;
    const head = record[at + Word.Head];
    if (kindOf(head) === Kind.RootArrives) {
      if (this.answers.poll() === 0) return false;
      this.verdict = this.shard.receiveRoot(record, at, this.takeAnswer());
    } else if (this.findingsSent === NOT_DECIDED) this.verdict = this.shard.decide(this.inputRecords, at);
    if (hasFindings(kindOf(head), this.verdict) && !this.sendFindings(record[at + Word.Ticket])) return false;
    const { words } = this.verdictRecords;
    const to = this.verdicts.index * Size.Words;
    copyHalf(record, at, words, to);
    words[to + Word.Head] = withVerdict(head, this.verdict);
    if (kindOf(head) > Kind.Quote || head & Flag.Delayed) copyHalf(record, at + Word.Payload, words, to + Word.Payload);
    this.verdicts.advance(1);
    this.room--;
    return true;
  }

  /** Returns whether they have all gone, with room left for the verdict. */
  private sendFindings(ticket: number): boolean {
    const { findings } = this.shard.executions;
    const { words, doubles } = this.verdictRecords;
    let sent = Math.max(this.findingsSent, 0);
    for (; sent < Finding.Count && this.room > 0; this.room--) {
      const to = this.verdicts.index * Size.Words;
      words[to + Word.Head] = withVerdict(Kind.Findings, sent);
      words[to + Word.Ticket] = ticket;
      for (let index = 1; index <= Finding.PerRecord && sent < Finding.Count; index++) {
        doubles[(to >> 1) + index] = findings[sent++];
      }
      this.verdicts.advance(1);
    }
    this.findingsSent = this.room > 0 ? NOT_DECIDED : sent;
    return this.room > 0;
  }

  /** The merge has its own copy of such a record. Returns false while a staff re-entry waits for the merge's word. */
  private applyToAllClasses(at: number): boolean {
    const record = this.inputRecords.words;
    if (kindOf(record[at + Word.Head]) !== Kind.StaffReenter) {
      this.shard.decide(this.inputRecords, at);
      return true;
    }
    if (this.answers.poll() === 0) return false;
    if (this.takeAnswer()) this.shard.wipe(record, at);
    return true;
  }

  private takeAnswer(): boolean {
    const isYes = this.answerBytes[this.answers.index] === 1;
    this.answers.advance(1);
    this.answers.release();
    return isYes;
  }
}
