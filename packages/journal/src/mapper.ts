import { closeSync, ftruncateSync, openSync, renameSync } from "node:fs";
import { allocate, allocateAsync, Mapping } from "@quoteguard/system/memory";
import type { AppendableFile } from "./disk.ts";
import type { Folder } from "./folder.ts";
import { MappedFile } from "./mapped-file.ts";

/** The next segment, until it is needed. */
export const SPARE = "segment.tmp";

/** Pages past this are read in as the segment fills, so that a very large one does not sit in memory twice. */
const MAX_PRELOADED_BYTES = 2 ** 26;

interface Room {
  fd: number;
  mapping: Mapping;
}

/**
 * Opens segments that are mapped. A store into a page for which the disk has no room kills the process, so each is
 * allocated whole beforehand, as a rule on another thread while the one before it fills.
 */
export class SegmentMapper {
  private readonly bytes: number;
  private spare: Room | undefined = undefined;
  private preparing: Promise<void> | undefined = undefined;

  /** `onUnmapped` is told why a segment could not be mapped. That one is written instead. */
  constructor(
    private readonly folder: Folder,
    segmentBytes: number,
    private readonly onUnmapped: (error: Error) => void,
  ) {
    this.bytes = segmentBytes - (segmentBytes % 4);
  }

  /** As that of a `Disk`. */
  openToAppend(name: string, length: number): AppendableFile {
    let room: Room;
    try {
      room = (length === 0 ? this.takeSpare(name) : undefined) ?? this.makeRoom(name, length);
    } catch (error) {
      this.onUnmapped(error as Error);
      return this.folder.openToAppend(name, length);
    }
    if (this.spare === undefined) {
      this.preparing ??= this.prepareSpare().finally(() => {
        this.preparing = undefined;
      });
    }
    return new MappedFile(room.fd, this.folder.adopt(room.fd), room.mapping, length);
  }

  async close(): Promise<void> {
    await this.preparing;
    if (this.spare === undefined) return;
    this.spare.mapping.unmap();
    closeSync(this.spare.fd);
    this.spare = undefined;
    this.folder.remove(SPARE);
  }

  private takeSpare(name: string): Room | undefined {
    const { spare, folder } = this;
    if (spare !== undefined) renameSync(folder.path(SPARE), folder.path(name));
    this.spare = undefined;
    return spare;
  }

  /** Cutting the file first turns a torn frame into zeros. */
  private makeRoom(name: string, length: number): Room {
    this.folder.openToAppend(name, length).close();
    const fd = openSync(this.folder.path(name), "r+");
    try {
      allocate(fd, this.bytes);
      return this.map(fd);
    } catch (error) {
      closeSync(fd);
      throw error;
    }
  }

  /** Without a spare, the next segment is allocated when it is needed, and that is when a failure is told. */
  private async prepareSpare(): Promise<void> {
    let fd: number | undefined;
    try {
      fd = openSync(this.folder.path(SPARE), "w+");
      await allocateAsync(fd, this.bytes);
      const room = this.map(fd);
      await new Promise<void>((done) => room.mapping.touch(0, MAX_PRELOADED_BYTES, "reading", done));
      this.spare = room;
    } catch {
      if (fd !== undefined) giveBack(fd);
    }
  }

  private map(fd: number): Room {
    const mapping = new Mapping(fd, this.bytes);
    mapping.keepPagesSmall();
    return { fd, mapping };
  }
}

/** An allocation that fails keeps what it got, and on a full disk the journal needs that more. */
function giveBack(fd: number): void {
  try {
    ftruncateSync(fd, 0);
  } catch {
    // The disk takes nothing at all, which the next write will report.
  }
  closeSync(fd);
}
