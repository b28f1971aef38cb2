import { REMEMBERED_IDS } from "../../model/limits.ts";
import { type Kind, SeenIdsWord, Size } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";

export const PRINT_WORDS = 3;

const FIRST_CAPACITY = REMEMBERED_IDS / 4096;
/** So the last growth moves 65,536 of them, which takes a millisecond or two, and comes once a day at most. */
const GROWTH = 16;
/** A slot of the index is 0, or holds a place in the queue plus one, below some bits of the fingerprint. */
const PLACE_MASK = REMEMBERED_IDS * 2 - 1;
/** The processor can wait for about so many cache misses at once. */
const RUN = 16;

/**
 * The newest `REMEMBERED_IDS` fingerprints: a queue, and an index into it with linear probing. Nearly every id is new, and the
 * bits in the index tell that without a look at the queue, so a search costs one cache miss. While nobody searches, new ones
 * are put into the index in runs, whose misses overlap.
 */
export class Fingerprints {
  private queue: Int32Array = new Int32Array(FIRST_CAPACITY * PRINT_WORDS);
  private index: Int32Array = new Int32Array(FIRST_CAPACITY * 2);
  private size = 0;
  private oldest = 0;
  /** So many of the newest are not in the index yet. */
  private unlinked = 0;
  /** What `fetch` has read, which keeps the compiler from dropping the reads. */
  fetched = 0;

  /** From here on each new one pushes out the oldest. */
  get isFull(): boolean {
    return this.size === REMEMBERED_IDS;
  }

  has(print: Int32Array): boolean {
    if (this.unlinked > 0) this.linkNewest();
    const { index, queue } = this;
    const mask = index.length - 1;
    for (let slot = hashOf(print, 0) & mask; index[slot] !== 0; slot = (slot + 1) & mask) {
      if (((index[slot] ^ print[2]) & ~PLACE_MASK) !== 0) continue;
      const at = wordOf(index[slot]);
      if (queue[at] === print[0] && queue[at + 1] === print[1] && queue[at + 2] === print[2]) return true;
    }
    return false;
  }

  /** Adds the one at `words[at]`, which is not there yet. */
  add(words: Int32Array, at: number): void {
    let place = this.size;
    if (place === REMEMBERED_IDS) {
      place = this.oldest;
      if (place % RUN === 0) this.fetch(place, RUN);
      this.unlink(place);
      this.oldest = (place + 1) % REMEMBERED_IDS;
    } else {
      if (place * PRINT_WORDS === this.queue.length) this.grow();
      this.size++;
    }
    for (let word = 0; word < PRINT_WORDS; word++) this.queue[place * PRINT_WORDS + word] = words[at + word];
    if (++this.unlinked === RUN) this.linkNewest();
  }

  /** Oldest first. */
  snapshot(out: RecordBatch, kind: Kind): void {
    for (let done = 0; done < this.size; ) {
      const at = out.append(kind, 0, 0);
      const words = out.records.words;
      for (let word: number = SeenIdsWord.First; word < Size.Words && done < this.size; done++) {
        const from = ((this.oldest + done) % REMEMBERED_IDS) * PRINT_WORDS;
        for (let part = 0; part < PRINT_WORDS; part++) words[at + word++] = this.queue[from + part];
        words[at + SeenIdsWord.Count]++;
      }
    }
  }

  private linkNewest(): void {
    const first = this.oldest + this.size - this.unlinked;
    if (this.unlinked > 1) this.fetch(first, this.unlinked);
    for (let done = 0; done < this.unlinked; done++) this.link((first + done) % REMEMBERED_IDS);
    this.unlinked = 0;
  }

  /** Brings into the cache the slots where the search for these places of the queue begins. */
  private fetch(first: number, count: number): void {
    const { index, queue } = this;
    let fetched = 0;
    for (let place = first; place < first + count; place++) {
      fetched ^= index[hashOf(queue, (place % REMEMBERED_IDS) * PRINT_WORDS) & (index.length - 1)];
    }
    this.fetched = fetched & 1;
  }

  private link(place: number): void {
    const { index, queue } = this;
    const mask = index.length - 1;
    let slot = hashOf(queue, place * PRINT_WORDS) & mask;
    while (index[slot] !== 0) slot = (slot + 1) & mask;
    index[slot] = (queue[place * PRINT_WORDS + 2] & ~PLACE_MASK) | (place + 1);
  }

  /** The slots after it move back where they may, so that no search meets a gap before what it looks for. */
  private unlink(place: number): void {
    const { index, queue } = this;
    const mask = index.length - 1;
    let gap = hashOf(queue, place * PRINT_WORDS) & mask;
    while ((index[gap] & PLACE_MASK) !== place + 1) gap = (gap + 1) & mask;
    for (let slot = (gap + 1) & mask; index[slot] !== 0; slot = (slot + 1) & mask) {
      const pastHome = (slot - hashOf(queue, wordOf(index[slot]))) & mask;
      if (pastHome < ((slot - gap) & mask)) continue;
      index[gap] = index[slot];
      gap = slot;
    }
    index[gap] = 0;
  }

  private grow(): void {
    const queue = new Int32Array(this.queue.length * GROWTH);
    queue.set(this.queue);
    this.queue = queue;
    this.index = new Int32Array(this.index.length * GROWTH);
    for (let place = 0; place < this.size - this.unlinked; place++) this.link(place);
  }
}

function hashOf(words: Int32Array, at: number): number {
  const mixed = (Math.imul(words[at], 0x2c1b3c6d) + Math.imul(words[at + 1], 0x297a2d39)) | 0;
  return mixed ^ (mixed >>> 15);
}

function wordOf(slot: number): number {
  return ((slot & PLACE_MASK) - 1) * PRINT_WORDS;
}
