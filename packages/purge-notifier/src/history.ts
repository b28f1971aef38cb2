import { copyBytes } from "@quoteguard/core/records/text";
import type { ByteWriter } from "./byte-writer.ts";

/**
 * The newest notifications as JSON lines, in shared memory. The notifier writes; any thread reads, at no cost to it.
 *
 *   bounds    two doubles, the oldest `seq` that is kept and the next to come; then a word that serves as a fence
 *   entries   by `seq` modulo the capacity: | offset | length | audience |
 *   text      the lines, each in one piece, written round and round
 */
export interface HistoryMemory {
  bounds: SharedArrayBuffer;
  entries: SharedArrayBuffer;
  text: SharedArrayBuffer;
}

enum Bound {
  First = 0,
  Next = 1,
  FenceWord = 4,
  Bytes = 24,
}

enum Entry {
  Offset = 0,
  Length = 1,
  Audience = 2,
  Words = 3,
}

/** More than a line takes unless its names are very long, in which case fewer lines are kept. */
const BYTES_PER_LINE = 256;
const SPARE_BYTES = 16_384;

export function createHistory(capacity: number): HistoryMemory {
  const bounds = new SharedArrayBuffer(Bound.Bytes);
  new Float64Array(bounds).fill(1, Bound.First, Bound.Next + 1);
  return {
    bounds,
    entries: new SharedArrayBuffer(capacity * Entry.Words * Int32Array.BYTES_PER_ELEMENT),
    text: new SharedArrayBuffer(capacity * BYTES_PER_LINE + SPARE_BYTES),
  };
}

export class HistoryReader {
  protected readonly bounds: Float64Array;
  protected readonly entries: Int32Array;
  protected readonly text: Uint8Array;
  readonly capacity: number;
  private readonly fenceWords: Int32Array;

  constructor(readonly memory: HistoryMemory) {
    this.bounds = new Float64Array(memory.bounds);
    this.fenceWords = new Int32Array(memory.bounds);
    this.entries = new Int32Array(memory.entries);
    this.text = new Uint8Array(memory.text);
    this.capacity = this.entries.length / Entry.Words;
  }

  /** The oldest `seq` that is kept. */
  get first(): number {
    return this.bounds[Bound.First];
  }

  /** The `seq` that the next notification will have. */
  get next(): number {
    return this.bounds[Bound.Next];
  }

  /** Up to `max` lines from `seq` on, without their line ends; `undefined` if `seq` is no longer kept. */
  read(seq: number, max = 1000): string[] | undefined {
    const end = Math.min(this.next, seq + max);
    this.fence();
    if (seq < this.first) return undefined;
    const lines: string[] = [];
    for (let at = seq; at < end; at++) {
      const entry = this.entryOf(at);
      const offset = this.entries[entry + Entry.Offset];
      lines.push(Buffer.from(this.text.subarray(offset, offset + this.entries[entry + Entry.Length] - 1)).toString());
    }
    // The writer gives a line up before it overwrites it, so what is still kept now was whole when it was copied.
    this.fence();
    return seq < this.first ? undefined : lines;
  }

  audienceAt(seq: number): number {
    return this.entries[this.entryOf(seq) + Entry.Audience];
  }

  protected entryOf(seq: number): number {
    return ((seq % this.capacity) | 0) * Entry.Words;
  }

  protected fence(): void {
    Atomics.add(this.fenceWords, Bound.FenceWord, 1);
  }
}

/** The notifier's own view. */
export class History extends HistoryReader {
  private end = 0;

  /** After a restart, numbers go on from where a snapshot left them. Whatever came before is not kept. */
  continueAt(seq: number): void {
    if (seq === this.bounds[Bound.Next]) return;
    this.bounds[Bound.First] = seq;
    this.bounds[Bound.Next] = seq;
  }

  append(line: ByteWriter, audience: number): void {
    const { bounds, entries } = this;
    const wraps = this.end + line.length > this.text.length;
    if (wraps) this.giveUp(this.end, this.text.length);
    const offset = wraps ? 0 : this.end;
    this.end = offset + line.length;
    this.giveUp(offset, this.end);
    if (bounds[Bound.Next] - bounds[Bound.First] === this.capacity) bounds[Bound.First]++;
    this.fence();

    copyBytes(line.bytes, 0, this.text, offset, line.length);
    const entry = this.entryOf(bounds[Bound.Next]);
    entries[entry + Entry.Offset] = offset;
    entries[entry + Entry.Length] = line.length;
    entries[entry + Entry.Audience] = audience;
    this.fence();
    bounds[Bound.Next]++;
  }

  copyTo(out: ByteWriter, seq: number): void {
    const entry = this.entryOf(seq);
    out.append(this.text, this.entries[entry + Entry.Offset], this.entries[entry + Entry.Length]);
  }

  /** Forgets the oldest lines while they start in this part of the text. */
  private giveUp(from: number, to: number): void {
    const { bounds } = this;
    while (bounds[Bound.First] < bounds[Bound.Next]) {
      const offset = this.entries[this.entryOf(bounds[Bound.First]) + Entry.Offset];
      if (offset < from || offset >= to) return;
      bounds[Bound.First]++;
    }
  }
}
