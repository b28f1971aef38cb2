import { kindOf, Size, Word } from "@quoteguard/core/records/layout";
import type { RecordBatch } from "@quoteguard/core/records/records";
import { readCatalog } from "./catalog.ts";
import { type Disk, writeAll } from "./disk.ts";
import { fileHeader, fileName, Header, Magic } from "./format.ts";
import { FrameBuffer } from "./frame-buffer.ts";
import { isPiece, KEEP_ALL } from "./packing.ts";

const UNFINISHED = "snapshot.tmp";
const FRAME_WORDS = 2048 * Size.Words;

/** Stores the state just before segment `number`, whole or not at all, and returns the size of the file. */
export function writeSnapshot(disk: Disk, number: number, { records, end }: RecordBatch): number {
  const frames = new FrameBuffer().begin(number, Header.Bytes);
  const file = disk.openToAppend(UNFINISHED, 0);
  try {
    writeAll(file, fileHeader(Magic.Snapshot, number));
    for (let from = 0, to = 0; from < end; from = to) {
      to = Math.min(from + FRAME_WORDS, end);
      while (to < end && isPiece(kindOf(records.words[to - Size.Words + Word.Head]))) to += Size.Words;
      frames.add(records.words, from, to, KEEP_ALL);
      frames.flush(file);
    }
    frames.seal();
    frames.flush(file);
    file.sync();
  } catch (error) {
    // On a full disk, the journal needs the room more.
    disk.remove(UNFINISHED);
    throw error;
  } finally {
    file.close();
  }
  syncSegmentsUpTo(disk, number);
  disk.rename(UNFINISHED, fileName(Magic.Snapshot, number));
  return frames.length;
}

/** A power loss must not leave a snapshot of events that the journal does not have. */
function syncSegmentsUpTo(disk: Disk, last: number): void {
  const { segments, starts } = readCatalog(disk);
  const first = starts.at(-1) ?? 1;
  for (const number of segments) if (number >= first && number <= last) disk.sync(fileName(Magic.Segment, number));
}
