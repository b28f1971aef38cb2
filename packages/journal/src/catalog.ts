import { InputError } from "@quoteguard/core/model/input-error";
import type { Disk } from "./disk.ts";
import { fileName, Magic, numbersOf } from "./format.ts";

/** The files of a journal, by number, lowest first. */
export interface Catalog {
  segments: number[];
  snapshots: number[];
  /** The segments at which reading can begin: each that has a snapshot, and the very first, which needs none. */
  starts: number[];
}

export function readCatalog(disk: Disk): Catalog {
  const names = disk.list();
  const segments = numbersOf(Magic.Segment, names);
  const snapshots = numbersOf(Magic.Snapshot, names);
  return { segments, snapshots, starts: segments[0] === 1 ? [1, ...snapshots] : snapshots };
}

export function missingFile(disk: Disk, magic: Magic, number: number): InputError {
  return new InputError(`${disk.path(fileName(magic, number))} is missing, so the journal is damaged at its offset 0`);
}

/** What is missing between the oldest start and the newest file, if anything. */
export function findGap(disk: Disk, { segments, starts }: Catalog): InputError | undefined {
  if (starts.length === 0) {
    return segments.length === 0 ? undefined : missingFile(disk, Magic.Segment, segments[0] - 1);
  }
  const present = new Set(segments);
  const last = Math.max(segments.at(-1) ?? 0, starts[starts.length - 1]);
  for (let number = starts[0]; number <= last; number++) {
    if (!present.has(number)) return missingFile(disk, Magic.Segment, number);
  }
  return undefined;
}
