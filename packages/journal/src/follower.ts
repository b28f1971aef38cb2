import type { RecordBatch } from "@quoteguard/core/records/records";
import { readCatalog } from "./catalog.ts";
import type { Disk } from "./disk.ts";
import { fileName, Magic } from "./format.ts";
import { JournalReader, type Position } from "./reader.ts";
import { prune, stepBytes } from "./retention.ts";
import { writeSnapshot } from "./snapshots.ts";

/** What a follower keeps up to date, such as a `Replica`. */
export interface Followed {
  apply(batch: RecordBatch): void;
  snapshot(): RecordBatch;
}

export interface FollowerOptions {
  retainBytes: number;
  /** After each attempt at a snapshot, with what stopped it. The next segment brings another attempt. */
  onSnapshot?(segment: number, error?: Error): void;
}

/** A large state is stored less often, so that snapshots take at most this many times the writing of the journal. */
const MAX_SNAPSHOT_BYTES_PER_BYTE = 4;

/** Reads a journal while it is written, from its newest snapshot on, and writes the later snapshots and prunes. */
export class Follower {
  private readonly disk: Disk;
  private readonly state: Followed;
  private readonly options: FollowerOptions;
  private readonly reader: JournalReader;
  private reached: Position;
  private snapshotBytes: number;
  private bytesSinceSnapshot = 0;

  constructor(disk: Disk, state: Followed, options: FollowerOptions) {
    this.disk = disk;
    this.state = state;
    this.options = options;
    this.reader = new JournalReader(disk, "newest");
    this.reached = { segment: this.reader.start, offset: 0 };
    this.snapshotBytes = disk.size(fileName(Magic.Snapshot, this.reader.start)) ?? 0;
  }

  /** Just past the latest frame that was applied. */
  get position(): Position {
    return this.reached;
  }

  /** Whether the segment so far has earned a snapshot at its end. */
  get isSnapshotNext(): boolean {
    return (this.bytesSinceSnapshot + this.reached.offset) * MAX_SNAPSHOT_BYTES_PER_BYTE >= this.snapshotBytes;
  }

  /** Applies one frame. Returns false if there is none yet. */
  step(): boolean {
    if (!this.reader.next()) return false;
    const { position } = this.reader;
    if (position.segment !== this.reached.segment) {
      const { isSnapshotNext } = this;
      this.bytesSinceSnapshot += this.reached.offset;
      if (isSnapshotNext && !this.canSkipSnapshot(position.segment)) this.takeSnapshot(position.segment);
    }
    this.state.apply(this.reader.batch);
    this.reached = position;
    return true;
  }

  close(): void {
    this.reader.close();
  }

  /** While catching up, it takes only those that retention needs. */
  private canSkipSnapshot(segment: number): boolean {
    const isBehind = (readCatalog(this.disk).segments.at(-1) ?? 0) > segment + 1;
    return isBehind && this.bytesSinceSnapshot < stepBytes(this.options.retainBytes);
  }

  private takeSnapshot(segment: number): void {
    const records = this.state.snapshot();
    try {
      this.snapshotBytes = writeSnapshot(this.disk, segment, records);
      this.bytesSinceSnapshot = 0;
      prune(this.disk, this.options.retainBytes);
    } catch (error) {
      if (this.options.onSnapshot === undefined) throw error;
      this.options.onSnapshot(segment, error as Error);
      return;
    }
    this.options.onSnapshot?.(segment);
  }
}
