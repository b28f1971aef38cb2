import type { Instant } from "../model/time/instant.ts";
import { type Kind, Size, Word } from "./layout.ts";

/**
 * Three views of memory that holds records. A record is named by `at`, the index of its first word.
 * The double that starts at word `w` of it is `doubles[(at + w) >> 1]`.
 */
export class Records {
  words: Int32Array;
  doubles: Float64Array;
  bytes: Uint8Array;

  constructor(buffer: ArrayBufferLike, byteOffset = 0, byteLength: number = buffer.byteLength - byteOffset) {
    this.words = new Int32Array(buffer, byteOffset, byteLength / 4);
    this.doubles = new Float64Array(buffer, byteOffset, byteLength / 8);
    this.bytes = new Uint8Array(buffer, byteOffset, byteLength);
  }
}

/** Records in the order in which they were written. It grows as needed and is used again after `clear`. */
export class RecordBatch {
  /** Replaced when the batch grows: read it again after `append`. */
  records: Records;
  /** The index just past the last record's words. */
  end = 0;

  constructor(capacity = 1024) {
    this.records = new Records(new ArrayBuffer(capacity * Size.Bytes));
  }

  /** Adds a record that is zero but for these fields, and returns its `at`. */
  append(kind: Kind, owner: number, optionsClass: number): number {
    const at = this.end;
    if (at === this.records.words.length) this.grow();
    const { words, doubles } = this.records;
    for (let pair = at >> 1; pair < (at + Size.Words) >> 1; pair++) doubles[pair] = 0;
    words[at + Word.Head] = kind;
    words[at + Word.Owner] = owner;
    words[at + Word.Class] = optionsClass;
    this.end = at + Size.Words;
    return at;
  }

  appendCopy(source: Records, sourceAt: number): void {
    if (this.end === this.records.words.length) this.grow();
    copyRecord(source.words, sourceAt, this.records.words, this.end);
    this.end += Size.Words;
  }

  clear(): void {
    this.end = 0;
  }

  /** Forgets the records before `at`, and moves the rest to the front. */
  dropBefore(at: number): void {
    if (at < this.end) this.records.words.copyWithin(0, at, this.end);
    this.end -= at;
  }

  private grow(): void {
    const larger = new Records(new ArrayBuffer(this.records.bytes.length * 2));
    larger.bytes.set(this.records.bytes);
    this.records = larger;
  }
}

/** Word by word: `TypedArray.set` needs a view, which is garbage, and doubles do not keep every bit pattern. */
export function copyHalf(from: Int32Array, fromAt: number, to: Int32Array, toAt: number): void {
  to[toAt] = from[fromAt];
  to[toAt + 1] = from[fromAt + 1];
  to[toAt + 2] = from[fromAt + 2];
  to[toAt + 3] = from[fromAt + 3];
  to[toAt + 4] = from[fromAt + 4];
  to[toAt + 5] = from[fromAt + 5];
  to[toAt + 6] = from[fromAt + 6];
  to[toAt + 7] = from[fromAt + 7];
}

export function copyRecord(from: Int32Array, fromAt: number, to: Int32Array, toAt: number): void {
  copyHalf(from, fromAt, to, toAt);
  copyHalf(from, fromAt + Size.HeaderWords, to, toAt + Size.HeaderWords);
}

export function timeOf(words: Int32Array, at: number): Instant {
  return { seconds: words[at + Word.Seconds] >>> 0, nanos: words[at + Word.Nanos] };
}
