import { readCatalog } from "./catalog.ts";
import type { Disk } from "./disk.ts";
import { fileName, Magic } from "./format.ts";

/** History is given up in steps of about this size, each from one snapshot to the next. */
export function stepBytes(retainBytes: number): number {
  return retainBytes / 8;
}

/**
 * Removes the oldest files until the rest fit `retainBytes`, or only the newest snapshot and its segments are left. What
 * is kept always begins at a snapshot, so all of it can be replayed.
 */
export function prune(disk: Disk, retainBytes: number): void {
  const { segments, starts } = readCatalog(disk);
  if (starts.length === 0) return;
  const sizeOf = (magic: Magic, number: number): number => disk.size(fileName(magic, number)) ?? 0;
  const sizes = new Map(segments.map((number) => [number, sizeOf(Magic.Segment, number)]));
  const bytesBetween = (from: number, to: number): number =>
    segments.reduce((sum, number) => sum + (number >= from && number < to ? (sizes.get(number) ?? 0) : 0), 0);

  const kept = [starts[0]];
  for (const start of starts.slice(1)) {
    const isStep = bytesBetween(kept[kept.length - 1], start) >= stepBytes(retainBytes);
    if (isStep || start === starts.at(-1)) kept.push(start);
    else disk.remove(fileName(Magic.Snapshot, start));
  }

  const keptBytes = (): number =>
    kept.reduce((sum, start) => sum + sizeOf(Magic.Snapshot, start), bytesBetween(kept[0], Infinity));
  // A snapshot goes before its segments, so that a crash leaves no start without its records.
  for (; kept.length > 1 && keptBytes() > retainBytes; kept.shift()) disk.remove(fileName(Magic.Snapshot, kept[0]));
  for (const number of segments) if (number < kept[0]) disk.remove(fileName(Magic.Segment, number));
}
