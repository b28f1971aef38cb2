import { type Kind, Word } from "./layout.ts";
import type { RecordBatch, Records } from "./records.ts";

/**
 * Text travels in pieces ahead of the record that it belongs to.
 *
 *   byte  0      1        2 ... 7          8 ... 63
 *       +------+--------+----------------+----------+
 *       | kind | length | unused, ticket | UTF-8    |
 *       +------+--------+----------------+----------+
 */
enum Piece {
  LengthOffset = 1,
  TextOffset = 8,
  MaxLength = 56,
}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Bytes that are collected and used again, so that text needs no string on the hot path. */
export class TextBuffer {
  bytes: Uint8Array = new Uint8Array(256);
  length = 0;

  clear(): void {
    this.length = 0;
  }

  set(text: string): this {
    this.length = 0;
    this.reserve(text.length * 3);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) {
        this.length = encoder.encodeInto(text, this.bytes).written;
        return this;
      }
      this.bytes[index] = code;
    }
    this.length = text.length;
    return this;
  }

  /** Holds a copy of `bytes[start..end)`. */
  setBytes(bytes: Uint8Array, start: number, end: number): this {
    this.length = 0;
    this.reserve(end - start);
    copyBytes(bytes, start, this.bytes, 0, end - start);
    this.length = end - start;
    return this;
  }

  /** Adds the piece that a text record holds. */
  collect(records: Records, at: number): void {
    const start = at * 4;
    const length = records.bytes[start + Piece.LengthOffset];
    this.reserve(length);
    copyBytes(records.bytes, start + Piece.TextOffset, this.bytes, this.length, length);
    this.length += length;
  }

  /** The text so far, which is then forgotten. */
  take(): string {
    const text = this.toString();
    this.length = 0;
    return text;
  }

  toString(): string {
    return this.length === 0 ? "" : decoder.decode(this.bytes.subarray(0, this.length));
  }

  /** Makes room for this many more bytes. */
  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array((this.length + more) * 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** Appends `bytes[start..end)` as records of `kind`: `Text`, `RelayText` or `Note`. */
export function appendBytes(batch: RecordBatch, kind: Kind, bytes: Uint8Array, start: number, end: number): void {
  for (let from = start; from < end; from += Piece.MaxLength) {
    const length = Math.min(end - from, Piece.MaxLength);
    const at = batch.append(kind, 0, 0);
    batch.records.words[at + Word.Head] = kind | (length << 8);
    copyBytes(bytes, from, batch.records.bytes, at * 4 + Piece.TextOffset, length);
  }
}

export function appendText(batch: RecordBatch, kind: Kind, text: string): void {
  const bytes = encoder.encode(text);
  appendBytes(batch, kind, bytes, 0, bytes.length);
}

export function copyBytes(from: Uint8Array, fromAt: number, to: Uint8Array, toAt: number, length: number): void {
  for (let index = 0; index < length; index++) to[toAt + index] = from[fromAt + index];
}
