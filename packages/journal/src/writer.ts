import type { Records } from "@quoteguard/core/records/records";
import { readCatalog } from "./catalog.ts";
import { type AppendableFile, type Disk, writeAll } from "./disk.ts";
import { fileHeader, fileName, Header, Magic } from "./format.ts";
import { FrameBuffer } from "./frame-buffer.ts";
import { type SegmentMapper, SPARE } from "./mapper.ts";
import { KEEP_LASTING } from "./packing.ts";
import type { Position } from "./reader.ts";

export interface WriterOptions {
  /** A segment that has reached this size takes no more frames. */
  segmentBytes: number;
  /** With it, frames are stored into memory that is mapped from the segment, which takes no system call. */
  mapper?: SegmentMapper;
  /** Whether `append` waits for the disk. Otherwise call `sync` at intervals. */
  syncEveryBatch?: boolean;
  /** What is held in memory while the disk takes nothing. Past it, the journal cannot be completed. */
  maxWaitingBytes?: number;
  /** Called from within `append`, so before the batch is acted on, when `failure` is first set. */
  onFailure?(error: Error): void;
}

const MAX_WAITING_BYTES = 64 * 2 ** 20;

/**
 * Appends each batch as one frame with one write, so that a batch is in the journal whole or not at all. It never
 * throws once it is open, because a purge must go out whatever the disk does: see `failure`.
 */
export class JournalWriter {
  /** Set while records that were appended are not in the journal. `retry` clears it once they are. */
  failure: Error | undefined = undefined;
  /** Whether records have been lost for good. Nothing more is written, so that the journal stays a true prefix. */
  isBroken = false;
  segment: number;
  private readonly disk: Disk;
  private readonly options: WriterOptions;
  private readonly frames: FrameBuffer = new FrameBuffer();
  private readonly seal: FrameBuffer = new FrameBuffer();
  private file: AppendableFile;
  private rotateAt: number;
  /** The segment before this one, until its seal is written. */
  private sealing: AppendableFile | undefined = undefined;
  /** Sealed, but not yet synced and closed. Oldest first. */
  private readonly sealed: AppendableFile[] = [];
  private hasUnsynced = true;
  private syncing: Promise<void> | undefined = undefined;

  /** `end` is where a reader found the journal to end. What lies past it is removed. */
  constructor(disk: Disk, end: Position, options: WriterOptions) {
    this.disk = disk;
    this.options = options;
    this.segment = end.segment;
    this.rotateAt = options.segmentBytes;
    for (const number of readCatalog(disk).segments.reverse()) {
      if (number > end.segment) disk.remove(fileName(Magic.Segment, number));
    }
    disk.remove(SPARE);
    this.frames.begin(end.segment, Math.max(end.offset, Header.Bytes));
    if (end.offset === 0 || this.hasOurHeader(end.segment)) {
      this.file = this.openSegment(end.segment, end.offset);
    } else {
      this.file = disk.openToAppend(fileName(Magic.Segment, end.segment), end.offset);
      this.goOnIn(this.openSegment(end.segment + 1, 0));
    }
  }

  /** The length of the present segment, with whatever waits to be written. */
  get offset(): number {
    return this.frames.length;
  }

  append(records: Records, from: number, to: number): void {
    this.write(records, from, to);
    this.syncIfDue();
  }

  /**
   * Appends the records before `doubtful` whatever the disk does, and the rest only if it takes them now. Returns whether
   * it did; if not, they will never be in the journal. Call `append` before acting on any, since only that syncs.
   */
  tryAppend(records: Records, from: number, doubtful: number, to: number): boolean {
    this.write(records, from, doubtful);
    if (this.failure !== undefined) return false;
    this.write(records, doubtful, to);
    if (this.failure === undefined) return true;
    try {
      this.frames.withdraw(this.file);
    } catch (error) {
      this.failForGood(error);
    }
    return false;
  }

  /** Tries again to write what a failure held up. */
  retry(): void {
    if (this.failure === undefined || this.isBroken) return;
    this.flush();
    this.syncIfDue();
  }

  /** Makes what was written before the call survive a power loss, without holding up this thread. */
  async sync(): Promise<void> {
    while (this.syncing !== undefined) await this.syncing;
    if (!this.hasUnsynced || this.isBroken) return;
    this.hasUnsynced = false;
    this.syncing = this.syncFiles().catch((error: unknown) => this.failForGood(error));
    await this.syncing;
    this.syncing = undefined;
  }

  /** A sync makes the next store into a mapping fault. A thread that is idle meanwhile can spare the next batch that. */
  touchDuringSync(): void {
    if (this.syncing !== undefined) this.file.touchEnd?.();
  }

  async close(): Promise<void> {
    this.retry();
    await this.sync();
    for (const file of [...this.sealed.splice(0), this.sealing, this.file]) file?.close();
    await this.options.mapper?.close();
  }

  private write(records: Records, from: number, to: number): void {
    if (this.isBroken) return;
    const { frames } = this;
    if (this.failure === undefined && frames.length >= this.rotateAt) this.rotate();
    frames.add(records.words, from, to, KEEP_LASTING);
    if (this.failure === undefined) this.flush();
    else if (frames.waitingBytes > (this.options.maxWaitingBytes ?? MAX_WAITING_BYTES)) this.isBroken = true;
  }

  private flush(): void {
    if (this.frames.waitingBytes === 0 && this.sealing === undefined) return;
    try {
      this.hasUnsynced = true;
      if (this.sealing !== undefined) {
        this.seal.flush(this.sealing);
        this.sealed.push(this.sealing);
        this.sealing = undefined;
      }
      this.frames.flush(this.file);
      this.failure = undefined;
    } catch (error) {
      this.fail(error);
    }
  }

  private syncIfDue(): void {
    if (this.options.syncEveryBatch && this.hasUnsynced && this.failure === undefined) this.syncNow();
  }

  private rotate(): void {
    let next: AppendableFile;
    try {
      next = this.openSegment(this.segment + 1, 0);
    } catch {
      // The present segment may still take records, as when the process is out of descriptors. If not, that is reported.
      this.rotateAt += Math.ceil(this.options.segmentBytes / 8);
      return;
    }
    this.goOnIn(next);
  }

  /** The new segment exists before the old one is sealed, so a seal with no segment after it means that one was lost. */
  private goOnIn(next: AppendableFile): void {
    this.seal.begin(this.segment, this.frames.length).seal();
    this.sealing = this.file;
    this.file = next;
    this.frames.begin(++this.segment, Header.Bytes);
    this.rotateAt = this.options.segmentBytes;
  }

  private headerOf(number: number): Uint8Array {
    return fileHeader(Magic.Segment, number, this.options.mapper !== undefined);
  }

  /** A header promises a format and a way of writing, so a segment that has another is sealed and not continued. */
  private hasOurHeader(number: number): boolean {
    const header = Buffer.alloc(Header.Bytes);
    const file = this.disk.openToRead(fileName(Magic.Segment, number));
    file?.read(header, 0, header.length, 0);
    file?.close();
    return header.equals(this.headerOf(number));
  }

  private openSegment(number: number, length: number): AppendableFile {
    const file = (this.options.mapper ?? this.disk).openToAppend(fileName(Magic.Segment, number), length);
    try {
      if (length === 0) writeAll(file, this.headerOf(number));
      return file;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  private syncNow(): void {
    try {
      for (; this.sealed.length > 0; this.sealed.shift()?.close()) this.sealed[0].sync();
      this.file.sync();
      this.hasUnsynced = false;
    } catch (error) {
      this.failForGood(error);
    }
  }

  /** Oldest first, so that a power loss leaves no hole. */
  private async syncFiles(): Promise<void> {
    for (; this.sealed.length > 0; this.sealed.shift()?.close()) await this.sealed[0].syncAsync();
    await (this.sealing ?? this.file).syncAsync();
  }

  /** After a failed sync the system may have dropped the pages, and a second one would succeed without them. */
  private failForGood(error: unknown): void {
    this.isBroken = true;
    this.fail(error);
  }

  private fail(error: unknown): void {
    const isFirst = this.failure === undefined;
    this.failure = error instanceof Error ? error : new Error(String(error));
    if (isFirst) this.options.onFailure?.(this.failure);
  }
}
