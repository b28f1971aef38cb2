import { RecordBatch } from "@quoteguard/core/records/records";
import { findGap, missingFile, readCatalog } from "./catalog.ts";
import type { Disk } from "./disk.ts";
import { Magic } from "./format.ts";
import { Found, FrameReader } from "./frame-reader.ts";

/** A number means the latest start at or before that segment. */
export type Start = "oldest" | "newest" | number;

/** A place between two frames. */
export interface Position {
  segment: number;
  offset: number;
}

/** A running daemon adds and removes files while they are listed, so a gap counts only if it is seen this often. */
const LISTINGS = 3;

/**
 * Reads a snapshot and then every record after it, a frame at a time. It changes no file, and can follow a running
 * daemon. Damage is an `InputError` that names the file and the offset.
 *
 *     const reader = new JournalReader(journalFolder(dataDir), "oldest");
 *     while (reader.next()) replica.apply(reader.batch);
 *     reader.close();
 */
export class JournalReader {
  /** The records of the latest frame. A record and the pieces of text before it are always in the same one. */
  readonly batch: RecordBatch = new RecordBatch();
  /** The segment at which reading began. From 2 on, its snapshot comes first. */
  readonly start: number;
  /** Whether `batch` is part of the snapshot. Such records rebuild state: they are no events, and notify nothing. */
  inSnapshot = false;
  private readonly disk: Disk;
  private snapshot: FrameReader | undefined;
  /** `undefined` in a journal that has no file yet. */
  private segment: FrameReader | undefined;

  constructor(disk: Disk, from: Start) {
    this.disk = disk;
    for (let listing = 1; ; listing++) {
      const catalog = readCatalog(disk);
      this.start = choose(catalog.starts, from);
      let gap = findGap(disk, catalog);
      if (gap === undefined && this.start > 1) {
        this.snapshot = FrameReader.open(disk, Magic.Snapshot, this.start);
        if (this.snapshot === undefined) gap = missingFile(disk, Magic.Snapshot, this.start);
      }
      if (gap === undefined) break;
      if (listing === LISTINGS) throw gap;
    }
    this.segment = FrameReader.open(disk, Magic.Segment, this.start);
  }

  /** Just past the latest frame. Once `next` has returned false, a writer goes on from here. */
  get position(): Position {
    return { segment: this.segment?.number ?? this.start, offset: this.segment?.offset ?? 0 };
  }

  /** Once `next` has returned false: a warning if the journal ends in a frame that was not written to its end. */
  get tornTail(): string | undefined {
    const { segment } = this;
    const bytes = segment?.tornBytes ?? 0;
    if (segment === undefined || bytes === 0) return undefined;
    return `${segment.path} ends in a torn record at offset ${segment.offset}: its ${bytes} bytes are dropped`;
  }

  /** Fills `batch` with the next frame. Returns false at the end; call it again for what has been written since. */
  next(): boolean {
    this.batch.clear();
    this.inSnapshot = this.nextOfSnapshot();
    if (this.inSnapshot) return true;
    this.segment ??= this.start === 1 ? FrameReader.open(this.disk, Magic.Segment, 1) : this.openSegment(this.start);
    while (this.segment !== undefined) {
      const { segment } = this;
      let found = segment.next(this.batch);
      if (found === Found.End) {
        if (!this.goesOnAfter(segment.number)) return false;
        // A running daemon may have finished this segment in the meantime.
        found = segment.next(this.batch);
        if (found === Found.End) throw segment.damage("it is cut short, and a later segment has records");
      }
      if (found === Found.Records) return true;
      this.segment = this.openSegment(segment.number + 1);
      segment.close();
    }
    return false;
  }

  close(): void {
    this.snapshot?.close();
    this.segment?.close();
    this.snapshot = undefined;
    this.segment = undefined;
  }

  private nextOfSnapshot(): boolean {
    const { snapshot } = this;
    if (snapshot === undefined) return false;
    const found = snapshot.next(this.batch);
    if (found === Found.Records) return true;
    if (found === Found.End) throw snapshot.damage("it is cut short");
    snapshot.close();
    this.snapshot = undefined;
    return false;
  }

  private openSegment(number: number): FrameReader {
    const segment = FrameReader.open(this.disk, Magic.Segment, number);
    if (segment === undefined) throw missingFile(this.disk, Magic.Segment, number);
    return segment;
  }

  /** A segment is created before the one before it is sealed, so an empty one proves nothing. */
  private goesOnAfter(number: number): boolean {
    for (let later = number + 1; ; later++) {
      const segment = FrameReader.open(this.disk, Magic.Segment, later);
      if (segment === undefined) return false;
      try {
        if (segment.next(new RecordBatch(1)) !== Found.End) return true;
      } finally {
        segment.close();
      }
    }
  }
}

function choose(starts: readonly number[], from: Start): number {
  const limit = from === "newest" ? Infinity : from === "oldest" ? 0 : from;
  return starts.findLast((start) => start <= limit) ?? starts[0] ?? 1;
}
