import { copyBytes } from "@quoteguard/core/records/text";
import type { ByteWriter } from "./byte-writer.ts";

/**
 * The newest of a series of lines, in shared memory. A line's place counts from 0 and never comes again.
 *
 *   bounds    two doubles, the oldest place that is kept and the next to come; then a word that serves as a fence
 *   entries   by place modulo the capacity: | seq, a double | offset | length | audience | unused |
 *   text      the lines, each in one piece, written round and round
 */
export interface LinesMemory {
  bounds: SharedArrayBuffer;
  entries: SharedArrayBuffer;
  text: SharedArrayBuffer;
}

export type Line = Pick<ByteWriter, "bytes" | "length">;

export interface KeptLine {
  seq: number;
  audience: number;
  /** Without its line end. */
  line: string;
}

enum Bound {
  Start = 0,
  End = 1,
  /** One above the `seq` of the newest line that was given up. */
  WholeFrom = 2,
  FenceWord = 6,
  Bytes = 32,
}

enum Entry {
  Offset = 2,
  Length = 3,
  Audience = 4,
  Words = 6,
}

/** More than a line takes unless its names are very long, in which case fewer lines are kept. */
const BYTES_PER_LINE = 256;
const SPARE_BYTES = 16_384;

export function createLines(capacity: number): LinesMemory {
  return {
    bounds: new SharedArrayBuffer(Bound.Bytes),
    entries: new SharedArrayBuffer(capacity * Entry.Words * Int32Array.BYTES_PER_ELEMENT),
    text: new SharedArrayBuffer(capacity * BYTES_PER_LINE + SPARE_BYTES),
  };
}

/** Lines in order of `seq`, which may have gaps. One thread appends, and any may call `read`, at no cost to it. */
export class KeptLines {
  readonly capacity: number;
  private readonly bounds: Float64Array;
  private readonly fenceWords: Int32Array;
  private readonly entries: Int32Array;
  private readonly seqs: Float64Array;
  private readonly text: Uint8Array;
  private textEnd = 0;

  constructor(memory: LinesMemory) {
    this.bounds = new Float64Array(memory.bounds);
    this.fenceWords = new Int32Array(memory.bounds);
    this.entries = new Int32Array(memory.entries);
    this.seqs = new Float64Array(memory.entries);
    this.text = new Uint8Array(memory.text);
    this.capacity = this.entries.length / Entry.Words;
  }

  /** No line with this `seq` or a later one has been given up. */
  get wholeFrom(): number {
    return this.bounds[Bound.WholeFrom];
  }

  /** The place of the oldest line that is kept with this `seq` or a later one, or else that of the next to come. */
  placeOf(seq: number): number {
    let high = this.bounds[Bound.End];
    this.fence();
    for (let low = this.bounds[Bound.Start]; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      // A line that was overwritten during the search shows a later `seq` than it had.
      const isEarlier = this.seqs[this.entryOf(middle) >> 1] < seq || middle < this.bounds[Bound.Start];
      if (isEarlier) low = middle + 1;
      else high = middle;
    }
    return high;
  }

  /** The lines in the places `[from, to)` that are still kept. */
  read(from: number, to: number): KeptLine[] {
    const { entries } = this;
    const start = Math.max(from, this.bounds[Bound.Start]);
    const lines: KeptLine[] = [];
    for (let place = start; place < to; place++) {
      const entry = this.entryOf(place);
      const offset = entries[entry + Entry.Offset];
      const line = Buffer.from(this.text.subarray(offset, offset + entries[entry + Entry.Length] - 1)).toString();
      lines.push({ seq: this.seqs[entry >> 1], audience: entries[entry + Entry.Audience], line });
    }
    // The writer gives a line up before it overwrites it, so what is still kept now was whole when it was copied.
    this.fence();
    return lines.slice(Math.max(0, this.bounds[Bound.Start] - start));
  }

  /** Infinity for the place of the next to come. */
  seqAt(place: number): number {
    return place < this.bounds[Bound.End] ? this.seqs[this.entryOf(place) >> 1] : Infinity;
  }

  audienceAt(place: number): number {
    return this.entries[this.entryOf(place) + Entry.Audience];
  }

  copyTo(out: ByteWriter, place: number): void {
    const entry = this.entryOf(place);
    out.append(this.text, this.entries[entry + Entry.Offset], this.entries[entry + Entry.Length]);
  }

  /** Its `seq` is `seqs[index]`, because a double as an argument may be boxed. */
  append(line: Line, audience: number, seqs: Float64Array, index: number): void {
    const { bounds, entries } = this;
    const wraps = this.textEnd + line.length > this.text.length;
    if (wraps) this.giveUpText(this.textEnd, this.text.length);
    const offset = wraps ? 0 : this.textEnd;
    this.textEnd = offset + line.length;
    this.giveUpText(offset, this.textEnd);
    if (bounds[Bound.End] - bounds[Bound.Start] === this.capacity) this.giveUpOldest();
    this.fence();

    copyBytes(line.bytes, 0, this.text, offset, line.length);
    const entry = this.entryOf(bounds[Bound.End]);
    this.seqs[entry >> 1] = seqs[index];
    entries[entry + Entry.Offset] = offset;
    entries[entry + Entry.Length] = line.length;
    entries[entry + Entry.Audience] = audience;
    this.fence();
    bounds[Bound.End]++;
    this.fence();
  }

  /** Forgets the oldest lines while they start in this part of the text. */
  private giveUpText(from: number, to: number): void {
    const { bounds } = this;
    while (bounds[Bound.Start] < bounds[Bound.End]) {
      const offset = this.entries[this.entryOf(bounds[Bound.Start]) + Entry.Offset];
      if (offset < from || offset >= to) return;
      this.giveUpOldest();
    }
  }

  private giveUpOldest(): void {
    const { bounds } = this;
    bounds[Bound.WholeFrom] = this.seqs[this.entryOf(bounds[Bound.Start]) >> 1] + 1;
    this.fence();
    bounds[Bound.Start]++;
  }

  private entryOf(place: number): number {
    return ((place % this.capacity) | 0) * Entry.Words;
  }

  private fence(): void {
    Atomics.add(this.fenceWords, Bound.FenceWord, 1);
  }
}
