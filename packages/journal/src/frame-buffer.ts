import { Size } from "@quoteguard/core/records/layout";
import { checksum } from "./checksum.ts";
import type { AppendableFile } from "./disk.ts";
import { Frame, frameSeed, Header } from "./format.ts";
import { type Kept, MAX_PACKED_WORDS, pack } from "./packing.ts";

const FIRST_CAPACITY_WORDS = 2 ** 10;

/** Frames on their way into one file. What a failed write left behind is written by the next `flush`. */
export class FrameBuffer {
  /** The file's length once all is flushed. */
  length: number = Header.Bytes;
  private number = 0;
  private words: Int32Array = new Int32Array(FIRST_CAPACITY_WORDS);
  private bytes: Uint8Array = new Uint8Array(this.words.buffer);
  private endWord = 0;
  private flushedBytes = 0;

  /** The frames that follow go into the file of this number, which has `length` bytes so far. */
  begin(number: number, length: number): this {
    this.number = number;
    this.length = length;
    return this;
  }

  get waitingBytes(): number {
    return this.endWord * 4 - this.flushedBytes;
  }

  /** Adds one frame, unless none of the records is of a stored kind. */
  add(records: Int32Array, from: number, to: number, kept: Kept): void {
    this.reserve(((to - from) / Size.Words) * MAX_PACKED_WORDS + Frame.Overhead);
    const payload = this.endWord + Frame.Payload;
    const end = pack(records, from, to, kept, this.words, payload);
    if (end > payload) this.finishFrame(end);
  }

  seal(): void {
    this.reserve(Frame.Overhead);
    this.finishFrame(this.endWord + Frame.Payload);
  }

  flush(file: AppendableFile): void {
    while (this.waitingBytes > 0) this.flushedBytes += file.write(this.bytes, this.flushedBytes, this.waitingBytes);
    this.endWord = 0;
    this.flushedBytes = 0;
  }

  /** Forgets the frames that wait, and removes from the file whatever part of them it took. */
  withdraw(file: AppendableFile): void {
    const isPartlyWritten = this.flushedBytes > 0;
    this.length -= this.endWord * 4;
    this.endWord = 0;
    this.flushedBytes = 0;
    if (isPartlyWritten) file.truncate(this.length);
  }

  private finishFrame(payloadEnd: number): void {
    const { words, endWord: start } = this;
    const seed = frameSeed(this.number, this.length);
    words[start + Frame.Length] = payloadEnd - start - Frame.Payload;
    words[start + Frame.LengthChecksum] = checksum(words, start, start + Frame.LengthChecksum, seed);
    words[payloadEnd] = checksum(words, start, payloadEnd, seed);
    this.endWord = payloadEnd + 1;
    this.length += (this.endWord - start) * 4;
  }

  private reserve(moreWords: number): void {
    if (this.endWord + moreWords <= this.words.length) return;
    const larger = new Int32Array((this.endWord + moreWords) * 2);
    larger.set(this.words);
    this.words = larger;
    this.bytes = new Uint8Array(larger.buffer);
  }
}
