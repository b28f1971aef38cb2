import { FirstKind, Id, kindOf, Size, shardOf, Word } from "@quoteguard/core/records/layout";
import { copyRecord, type RecordBatch, type Records } from "@quoteguard/core/records/records";
import { type Ring, RingWriter, type Stage } from "@quoteguard/sharedarraybuffer-ring";

export interface RouterRings {
  toShards: readonly Ring[];
  /** For records that no single shard answers. */
  toMerge: Ring;
  firstTicket: number;
}

export interface RecordStore {
  /** On return, the stored kinds among the records in `[from, to)` survive the death of the process. */
  append(records: Records, from: number, to: number): void;
  /** As `append`, but those from `doubtful` on are stored now or never. Returns which. An `append` follows it. */
  tryAppend?(records: Records, from: number, doubtful: number, to: number): boolean;
}

const MAX_RECORDS_PER_STEP = 512;

class Lane extends RingWriter {
  readonly words: Int32Array;

  constructor(ring: Ring) {
    super(ring);
    this.words = new Int32Array(ring.slots);
  }

  put(record: Int32Array, at: number): void {
    copyRecord(record, at, this.words, this.index * Size.Words);
    this.advance(1);
  }
}

/**
 * Moves the sequencer's records into the rings, a class always to the same shard. Each gets the next ticket, and exactly
 * one ring brings that ticket to the merge. What does not fit waits in the batch: nothing is ever dropped.
 */
export class Router implements Stage {
  /** Gets every record before any ring does, so that nothing is notified that a restart would not know of. */
  store: RecordStore | undefined = undefined;
  /** In the inline layout, it steps the stages that read the rings. */
  inline: { decide(): void } | undefined = undefined;
  private readonly batch: RecordBatch;
  private readonly shards: Lane[];
  private readonly merge: Lane;
  private ticket: number;
  private stored = 0;
  private routed = 0;
  private owesAppend = false;

  constructor(batch: RecordBatch, rings: RouterRings) {
    this.batch = batch;
    this.shards = rings.toShards.map((ring) => new Lane(ring));
    this.merge = new Lane(rings.toMerge);
    this.ticket = rings.firstTicket | 0;
  }

  /** The records that wait for room. While there are any, the caller should take no more input. */
  get backlog(): number {
    return (this.batch.end - this.routed) / Size.Words;
  }

  /** Stores the batch now. If the store cannot take the records from `start` on, drops those and returns false. */
  storeOrDrop(start: number): boolean {
    const { batch, store } = this;
    if (store?.tryAppend === undefined) return true;
    const isStored = store.tryAppend(batch.records, this.stored, start, batch.end);
    if (!isStored) batch.end = start;
    this.stored = batch.end;
    this.owesAppend = true;
    return isStored;
  }

  step(): number {
    const { batch, shards } = this;
    if (this.stored < batch.end || this.owesAppend) {
      this.owesAppend = false;
      this.store?.append(batch.records, this.stored, batch.end);
      this.stored = batch.end;
    }
    const record = batch.records.words;
    const start = this.routed;
    const end = Math.min(batch.end, start + MAX_RECORDS_PER_STEP * Size.Words);
    let at = start;
    while (at < end && this.route(record, at)) at += Size.Words;
    for (let shard = 0; shard < shards.length; shard++) shards[shard].publish();
    this.merge.publish();

    this.routed = at;
    if (at * 2 >= batch.end) {
      batch.dropBefore(at);
      this.stored -= at;
      this.routed = 0;
    }
    this.inline?.decide();
    return (at - start) / Size.Words;
  }

  private route(record: Int32Array, at: number): boolean {
    const kind = kindOf(record[at + Word.Head]);
    if (kind >= FirstKind.ForJournal) return true;
    const optionsClass = record[at + Word.Class];
    const forShards = kind < FirstKind.ForMerge;
    const lane =
      forShards && optionsClass !== Id.All ? this.shards[shardOf(optionsClass, this.shards.length)] : this.merge;
    if (lane.room() === 0) return false;
    record[at + Word.Ticket] = this.ticket;
    if (forShards && optionsClass === Id.All && !this.putInEveryShard(record, at)) return false;
    lane.put(record, at);
    this.ticket = (this.ticket + 1) | 0;
    return true;
  }

  private putInEveryShard(record: Int32Array, at: number): boolean {
    const { shards } = this;
    for (let shard = 0; shard < shards.length; shard++) if (shards[shard].room() === 0) return false;
    for (let shard = 0; shard < shards.length; shard++) shards[shard].put(record, at);
    return true;
  }
}
