import { copyBytes } from "@quoteguard/core/records/text";

const SPACE = 0x20;
const QUOTE = 0x22;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const TILDE = 0x7e;
const BILLION = 1e9;

/** Builds text as bytes, with no strings and no garbage. Call `reserve` before writing. */
export class ByteWriter {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 65_536) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for this many more bytes. */
  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array((this.length + more) * 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }

  /** Forgets the first bytes, and moves the rest to the front. */
  drop(count: number): void {
    if (count < this.length) this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  text(text: Uint8Array): void {
    this.bytes.set(text, this.length);
    this.length += text.length;
  }

  /** Writes a JSON string, if it is printable ASCII that needs no escape. Otherwise it adds nothing and returns false. */
  tryQuoted(text: string): boolean {
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < SPACE || code > TILDE || code === QUOTE || code === BACKSLASH) return false;
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.length = at;
    return true;
  }

  /** Unlike the other methods, this one makes its own room. */
  append(from: Uint8Array, start: number, length: number): void {
    this.reserve(length);
    copyBytes(from, start, this.bytes, this.length, length);
    this.length += length;
  }

  /** A number below 2^31, with zeros in front up to `width`. */
  digits(value: number, width: number): void {
    let count = 1;
    for (let bound = 10; bound <= value; bound *= 10) count++;
    const { bytes, length: start } = this;
    this.length += Math.max(count, width);
    for (let at = this.length - 1, rest = value | 0; at >= start; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - tens * 10;
      rest = tens;
    }
  }

  /** A whole number below 2^53. It is passed in an array because a double as an argument may be boxed. */
  whole(numbers: Float64Array, index: number): void {
    const billions = Math.floor(numbers[index] / BILLION);
    if (billions > 0) this.digits(billions | 0, 1);
    this.digits((numbers[index] - billions * BILLION) | 0, billions > 0 ? 9 : 1);
  }
}

const encoder = new TextEncoder();

/** For constants and names, off the hot path. */
export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}
