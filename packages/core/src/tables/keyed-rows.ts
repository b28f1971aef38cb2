import { enlarge, reserve } from "./reserve.ts";

/** The words that every row starts with. The rest are its owner's. */
export enum RowWord {
  KeyA = 0,
  KeyB = 1,
  KeyC = 2,
  NextInBucket = 3,
}

enum Hash {
  Bits = 26,
}

const BUCKETS_PER_ROW = 2;
const MAX_BUCKETS = 1 << Hash.Bits;

/**
 * A hash table of fixed-size rows in flat memory, keyed by three integers. A row is named by the index of its first
 * word, which never changes; 0 is no row. No call pauses to rebuild it: each new row splits two buckets, which is linear
 * hashing.
 */
export class KeyedRows {
  /** Both views are replaced when the table grows: read them again after `add`. */
  words: Int32Array;
  doubles: Float64Array;
  size = 0;
  /** Just past the last row that has been used. A row that was removed is zeros, but for its link. */
  end: number;
  private buckets: Int32Array;
  private bucketCount: number;
  /** The greatest power of two that is at most `bucketCount`. Bucket `n` is split into `n` and `n + half`. */
  private half: number;
  private readonly rowWords: number;
  private firstFree = 0;

  /** `rowWords` is a multiple of 4. */
  constructor(rowWords: number, capacity: number) {
    const rows = 2 ** Math.ceil(Math.log2(Math.max(capacity, 2)));
    this.rowWords = rowWords;
    this.end = rowWords;
    this.words = reserve((rows + 1) * rowWords);
    this.doubles = new Float64Array(this.words.buffer);
    this.bucketCount = (rows * BUCKETS_PER_ROW) | 0;
    this.half = this.bucketCount;
    this.buckets = reserve(this.bucketCount, MAX_BUCKETS);
  }

  find(a: number, b: number, c: number): number {
    const words = this.words;
    let row = this.guess(a, b, c);
    while (
      row !== 0 &&
      ((words[row + RowWord.KeyA] ^ a) | (words[row + RowWord.KeyB] ^ b) | (words[row + RowWord.KeyC] ^ c)) !== 0
    ) {
      row = words[row + RowWord.NextInBucket];
    }
    return row;
  }

  /** The row that `find` looks at first, which most often is the one. */
  guess(a: number, b: number, c: number): number {
    return this.buckets[this.bucketOf(a, b, c)];
  }

  /** Adds a row of zeros for a key that is not there. The row that was removed last is used first. */
  add(a: number, b: number, c: number): number {
    let row = this.firstFree;
    if (row !== 0) {
      this.firstFree = this.words[row + RowWord.NextInBucket];
    } else {
      if (this.end + this.rowWords > this.words.length) this.grow();
      row = this.end;
      this.end += this.rowWords;
    }
    this.words[row + RowWord.KeyA] = a;
    this.words[row + RowWord.KeyB] = b;
    this.words[row + RowWord.KeyC] = c;
    this.link(row);
    this.size++;
    while (this.bucketCount < this.size * BUCKETS_PER_ROW && this.bucketCount < MAX_BUCKETS) this.split();
    return row;
  }

  remove(row: number): void {
    const words = this.words;
    const bucket = this.bucketOfRow(row);
    let before = this.buckets[bucket];
    if (before === row) {
      this.buckets[bucket] = words[row + RowWord.NextInBucket];
    } else {
      while (words[before + RowWord.NextInBucket] !== row) before = words[before + RowWord.NextInBucket];
      words[before + RowWord.NextInBucket] = words[row + RowWord.NextInBucket];
    }
    for (let word = 0; word < this.rowWords; word++) words[row + word] = 0;
    words[row + RowWord.NextInBucket] = this.firstFree;
    this.firstFree = row;
    this.size--;
  }

  clear(): void {
    this.words.fill(0, 0, this.end);
    this.buckets.fill(0, 0, this.bucketCount);
    this.end = this.rowWords;
    this.firstFree = 0;
    this.size = 0;
  }

  private bucketOf(a: number, b: number, c: number): number {
    const mixed = Math.imul(a, 0x2c1b3c6d) + Math.imul(b ^ (b >>> 16), 0x297a2d39) + Math.imul(c, 0x7feb352d);
    const bucket = (Math.imul(mixed ^ (mixed >>> 15), 0x5bd1e995) >>> (32 - Hash.Bits)) & ((this.half << 1) - 1);
    // One that is not yet split off stands for its parent. A branch here would be mispredicted half of the time.
    return bucket - (this.half & ((this.bucketCount - 1 - bucket) >> 31));
  }

  private bucketOfRow(row: number): number {
    const words = this.words;
    return this.bucketOf(words[row + RowWord.KeyA], words[row + RowWord.KeyB], words[row + RowWord.KeyC]);
  }

  private link(row: number): void {
    const bucket = this.bucketOfRow(row);
    this.words[row + RowWord.NextInBucket] = this.buckets[bucket];
    this.buckets[bucket] = row;
  }

  private split(): void {
    if (this.bucketCount === this.buckets.length) this.buckets = enlarge(this.buckets, MAX_BUCKETS);
    const parent = this.bucketCount++ - this.half;
    if (this.bucketCount === this.half << 1) this.half <<= 1;
    let row = this.buckets[parent];
    this.buckets[parent] = 0;
    while (row !== 0) {
      const next = this.words[row + RowWord.NextInBucket];
      this.link(row);
      row = next;
    }
  }

  private grow(): void {
    this.words = enlarge(this.words);
    this.doubles = new Float64Array(this.words.buffer);
  }
}
