import { enlarge, reserve } from "../../tables/reserve.ts";
import { Entry } from "./rows.ts";

/**
 * Entries lie in chunks of ten, so that a window is read in order, and all windows share the free chunks.
 *
 *   word  0         6               54        60
 *       +---------+---------+ ... +---------+------------+
 *       | entry 0 | entry 1 |     | entry 9 | next chunk |
 *       +---------+---------+ ... +---------+------------+
 */
export enum Chunk {
  Entries = 10,
  Link = 60,
  Words = 64,
  Mask = 63,
}

const CHUNKS_PER_GROWTH = 16;

/** Where an entry's rates begin. It has three of them to its six words. */
export function ratesOf(entry: number): number {
  return entry >> 1;
}

export class EntryPool {
  /** All three views are replaced by `grow`. */
  words: Int32Array;
  doubles: Float64Array;
  /** Each entry's `Rate`s, from `ratesOf` it on. It is empty until `keepRates`. */
  rates: Int32Array = new Int32Array(0);
  /** Chunk 0 is never given out, so that 0 can mean none. */
  private end: number = Chunk.Words;
  /** How far `end` may go before quiet windows are asked for room. Memory beyond it is not touched. */
  private limit: number;
  private firstFree = 0;
  private taken = 0;

  constructor(entries: number) {
    this.limit = ((Math.ceil(entries / Chunk.Entries) + 2) * Chunk.Words) | 0;
    this.words = reserve(this.limit);
    this.doubles = new Float64Array(this.words.buffer);
  }

  get isFull(): boolean {
    return this.firstFree === 0 && this.end === this.limit;
  }

  get isNearlyFull(): boolean {
    return (this.taken + CHUNKS_PER_GROWTH) * Chunk.Words >= this.limit;
  }

  /** The first entry of a fresh chunk. The pool must not be full. */
  take(): number {
    let chunk = this.firstFree;
    if (chunk === 0) {
      chunk = this.end;
      this.end += Chunk.Words;
    } else {
      this.firstFree = this.words[chunk + Chunk.Link];
    }
    this.taken++;
    return chunk;
  }

  /** The place for the entry after this one, in a fresh chunk if need be. */
  extend(entry: number): number {
    const next = entry + Entry.Words;
    if ((next & Chunk.Mask) !== Chunk.Link) return next;
    const chunk = this.take();
    this.words[next] = chunk;
    return chunk;
  }

  after(entry: number): number {
    const next = entry + Entry.Words;
    return (next & Chunk.Mask) === Chunk.Link ? this.words[next] : next;
  }

  /** As `after`, and frees the chunk if this was its last entry. */
  release(entry: number): number {
    const next = entry + Entry.Words;
    if ((next & Chunk.Mask) !== Chunk.Link) return next;
    const following = this.words[next];
    this.free(next - Chunk.Link);
    return following;
  }

  /** Frees the chunks that follow that of `entry`, up to and including that of `last`. */
  releaseAfter(entry: number, last: number): void {
    let chunk = entry & ~Chunk.Mask;
    for (let next = this.words[chunk + Chunk.Link]; chunk !== (last & ~Chunk.Mask); ) {
      chunk = next;
      next = this.words[chunk + Chunk.Link];
      this.free(chunk);
    }
  }

  /** So many entries, from `first` on. Not for the hot path. */
  *walk(first: number, count: number): Generator<number> {
    for (let entry = first, left = count; left > 0; entry = this.after(entry), left--) yield entry;
  }

  keepRates(): void {
    if (this.rates.length === 0) this.rates = reserve(ratesOf(this.limit));
  }

  grow(): void {
    this.limit += CHUNKS_PER_GROWTH * Chunk.Words;
    while (this.rates.length > 0 && this.rates.length < ratesOf(this.limit)) this.rates = enlarge(this.rates);
    if (this.limit <= this.words.length) return;
    while (this.words.length < this.limit) this.words = enlarge(this.words);
    this.doubles = new Float64Array(this.words.buffer);
  }

  private free(chunk: number): void {
    this.words[chunk + Chunk.Link] = this.firstFree;
    this.firstFree = chunk;
    this.taken--;
  }
}
