import { closeSync, openSync, readSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "@quoteguard/core/model/input-error";
import { Flag, Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import type { RecordBatch } from "@quoteguard/core/records/records";
import { STANDARD_INPUT } from "@quoteguard/feed-adapter/files/bytes";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { readCatalog } from "@quoteguard/journal/catalog";
import type { Disk, ReadableFile } from "@quoteguard/journal/disk";
import { Folder, journalFolder } from "@quoteguard/journal/folder";
import { fileName, Header, MAPPED, Magic } from "@quoteguard/journal/format";
import { JournalReader, type Start } from "@quoteguard/journal/reader";

/** A journal that the user named. */
export interface StoredJournal {
  disk: Disk;
  /** Set if one file of it was named. The files before it then only supply the state that it begins in. */
  segment?: number;
}

export interface Frame {
  /** Used again for the next frame. */
  batch: RecordBatch;
  segment: number;
  inSnapshot: boolean;
  /** False while the records only rebuild the state before the part that was asked for. */
  shown: boolean;
}

export interface FrameOptions {
  from?: Start;
  onWarning?: (message: string) => void;
  onProgress?: (read: number, total: number) => void;
}

/** The journal in a `dataDir`, in its `journal` folder, or around one of its files. Any other file is `undefined`. */
export function findJournal(path: string): StoredJournal | undefined {
  if (path === STANDARD_INPUT) return undefined;
  try {
    const status = statSync(path);
    if (status.isDirectory()) return inFolder(path);
    return status.isFile() ? aroundFile(path) : undefined;
  } catch (error) {
    throw errorAt(path, error);
  }
}

function inFolder(path: string): StoredJournal {
  const disk = [journalFolder(path), new Folder(path)].find((folder) => {
    const { segments, snapshots } = readCatalog(folder);
    return segments.length + snapshots.length > 0;
  });
  if (disk === undefined) throw new InputError("it is a folder, and there is no journal in it");
  return { disk };
}

function aroundFile(path: string): StoredJournal | undefined {
  const header = new Int32Array(Header.Words);
  const file = openSync(path, "r");
  try {
    readSync(file, header, 0, Header.Bytes, 0);
  } finally {
    closeSync(file);
  }
  if (header[Header.Magic] === Magic.Snapshot) {
    throw new InputError("a snapshot holds state and no events: name its folder, or a .journal file");
  }
  // By its name first, so that a damaged header is reported as such.
  const named = Number.parseInt(basename(path), 10);
  const hasOwnName = basename(path) === fileName(Magic.Segment, named);
  if (!hasOwnName && header[Header.Magic] !== Magic.Segment) return undefined;
  if (!hasOwnName && (header[Header.Number] & ~MAPPED) !== 1) {
    throw new InputError("this file goes on from earlier ones: name the folder of the whole journal");
  }
  const segment = hasOwnName ? named : 1;
  return { disk: new EndingWith(path, segment), segment };
}

const EMPTY_FILE: ReadableFile = { read: () => 0, size: () => 0, close(): void {} };

/** The folder of one segment, as if the journal ended with it. The first needs no other file, and may have any name. */
class EndingWith extends Folder {
  constructor(
    private readonly file: string,
    private readonly last: number,
  ) {
    super(dirname(file));
  }

  override path(name: string): string {
    return name === fileName(Magic.Segment, this.last) ? this.file : super.path(name);
  }

  override list(): string[] {
    const own = fileName(Magic.Segment, this.last);
    return [...super.list().filter((name) => name !== own && Number.parseInt(name, 10) <= this.last), own];
  }

  override openToRead(name: string): ReadableFile | undefined {
    // A sealed segment must be followed by one, if only an empty one.
    if (name === fileName(Magic.Segment, this.last + 1)) return EMPTY_FILE;
    return Number.parseInt(name, 10) > this.last ? undefined : super.openToRead(name);
  }
}

/** Reads as far as the journal went at the call, so that it ends even while a daemon is writing. */
export function* readFrames({ disk, segment: only }: StoredJournal, options: FrameOptions = {}): Generator<Frame> {
  const reader = new JournalReader(disk, options.from ?? (only === undefined ? "oldest" : "newest"));
  try {
    const segments = readCatalog(disk).segments.filter((number) => number >= reader.start);
    const sizes = segments.map((number) => disk.size(fileName(Magic.Segment, number)) ?? 0);
    const before = (number: number): number => sizes.slice(0, number - reader.start).reduce((a, b) => a + b, 0);
    const total = before(Infinity);
    for (let segment = 0, start = 0; reader.next(); ) {
      const { inSnapshot, position } = reader;
      if (position.segment !== segment) [segment, start] = [position.segment, before(position.segment)];
      if (!inSnapshot && start + position.offset > total) return;
      options.onProgress?.(start + position.offset, total);
      if (!inSnapshot && hasGap(reader.batch)) {
        const place = `${disk.path(fileName(Magic.Segment, segment))}, before offset ${position.offset}`;
        options.onWarning?.(`${place}: events are missing here, since the disk failed; their numbers are skipped`);
      }
      yield { batch: reader.batch, segment, inSnapshot, shown: !inSnapshot && segment >= (only ?? 0) };
    }
    if (reader.tornTail !== undefined) options.onWarning?.(reader.tornTail);
  } finally {
    reader.close();
  }
}

/** After a time in which the disk took nothing, a restart writes new totals, so that no number is used twice. */
function hasGap({ records: { words }, end }: RecordBatch): boolean {
  for (let at = 0; at < end; at += Size.Words) if (kindOf(words[at + Word.Head]) === Kind.Tally) return true;
  return false;
}

/** Where the events of a batch are. */
export function numberedIn({ records: { words }, end }: RecordBatch): number[] {
  const numbered: number[] = [];
  for (let at = 0; at < end; at += Size.Words) if (words[at + Word.Head] & Flag.Numbered) numbered.push(at);
  return numbered;
}
