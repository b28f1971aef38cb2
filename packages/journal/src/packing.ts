import { Flag, isStored, Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import type { RecordBatch } from "@quoteguard/core/records/records";

/**
 * A packed record is a mask, and then those of its sixteen words that differ from the record before it. Pieces of text
 * and other records alternate, so each is compared with the last of its own sort. A frame starts from zeros.
 *
 *   mask: bits 0-15 the words that follow, bit 16 set for a piece of text
 */
enum Mask {
  Words = 0xffff,
  Piece = 0x10000,
}

export const MAX_PACKED_WORDS = Size.Words + 1;

/** The bits that are kept of each word: first of an event, then of a piece of text. */
export type Kept = Int32Array;

export const KEEP_ALL: Kept = new Int32Array(2 * Size.Words).fill(-1);

/** Leaves out what means nothing to a later process: the ticket, the stamp, and the connection that awaits an answer. */
export const KEEP_LASTING: Kept = KEEP_ALL.slice();
KEEP_LASTING[Word.Head] = ~Flag.Answer;
KEEP_LASTING[Word.Ticket] = 0;
KEEP_LASTING[Word.Stamp] = 0;
KEEP_LASTING[Word.Origin] = 0xffff;
KEEP_LASTING[Size.Words + Word.Ticket] = 0;

const previous = new Int32Array(2 * Size.Words);

export function isPiece(kind: Kind): boolean {
  return kind === Kind.Text || kind === Kind.Note;
}

/** Packs the stored kinds among `records[from..to)` into `out` at `start`, and returns where they end. */
export function pack(
  records: Int32Array,
  from: number,
  to: number,
  kept: Kept,
  out: Int32Array,
  start: number,
): number {
  for (let word = 0; word < 2 * Size.Words; word++) previous[word] = 0;
  let end = start;
  for (let at = from; at < to; at += Size.Words) {
    const kind = kindOf(records[at + Word.Head]);
    if (!isStored(kind)) continue;
    const sort = isPiece(kind) ? Size.Words : 0;
    const maskAt = end++;
    let mask = sort === 0 ? 0 : Mask.Piece;
    for (let word = 0; word < Size.Words; word++) {
      const value = records[at + word];
      if (value === previous[sort + word]) continue;
      const lasting = kept[sort + word];
      const change = (value ^ previous[sort + word]) & lasting;
      previous[sort + word] = value;
      if (change === 0) continue;
      out[end++] = value & lasting;
      mask |= 1 << word;
    }
    out[maskAt] = mask;
  }
  return end;
}

/** Appends the records that `packed[from..to)` holds. Returns false if it is not what `pack` writes. */
export function unpack(packed: Int32Array, from: number, to: number, out: RecordBatch): boolean {
  let lastEvent = -1;
  let lastPiece = -1;
  let next = from;
  while (next < to) {
    const mask = packed[next++];
    if ((mask & ~(Mask.Words | Mask.Piece)) !== 0) return false;
    const at = out.end;
    const last = mask & Mask.Piece ? lastPiece : lastEvent;
    if (last < 0) out.append(0 as Kind, 0, 0);
    else out.appendCopy(out.records, last);
    if (mask & Mask.Piece) lastPiece = at;
    else lastEvent = at;
    const words = out.records.words;
    for (let left = mask & Mask.Words; left !== 0; left &= left - 1) {
      words[at + 31 - Math.clz32(left & -left)] = packed[next++];
    }
  }
  return next === to;
}
