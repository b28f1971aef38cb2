/** The words that every row starts with. The rest are its owner's. */
export enum RowWord {
  KeyA = 0,
  KeyB = 1,
  KeyC = 2,
  NextInBucket = 3,
}

/**
 * A hash table of fixed-size rows in flat memory, keyed by three integers. A row is named by the index of its first
 * word, which never changes; 0 is no row. It doubles when full, so memory follows what is in use.
 */
export class KeyedRows {
  /** Both views are replaced when the table grows: read them again after `add`. */
  words: Int32Array;
  doubles: Float64Array;
  size = 0;
  private buckets: Int32Array;
  private readonly rowWords: number;
  private end: number;
  private firstFree = 0;

  /** `rowWords` is a multiple of 4. */
  constructor(rowWords: number, capacity: number) {
    const rows = 2 ** Math.ceil(Math.log2(Math.max(capacity, 2)));
    this.rowWords = rowWords;
    this.end = rowWords;
    this.words = new Int32Array((rows + 1) * rowWords);
    this.doubles = new Float64Array(this.words.buffer);
    this.buckets = new Int32Array(rows * 2);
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
      if (this.end === this.words.length) this.grow();
      row = this.end;
      this.end += this.rowWords;
    }
    this.words[row + RowWord.KeyA] = a;
    this.words[row + RowWord.KeyB] = b;
    this.words[row + RowWord.KeyC] = c;
    this.link(row);
    this.size++;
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
    this.buckets.fill(0);
    this.end = this.rowWords;
    this.firstFree = 0;
    this.size = 0;
  }

  private bucketOf(a: number, b: number, c: number): number {
    const mixed = Math.imul(a, 0x2c1b3c6d) + Math.imul(b ^ (b >>> 16), 0x297a2d39) + Math.imul(c, 0x7feb352d);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x5bd1e995) >>> 6) & (this.buckets.length - 1);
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

  /** Called only when no row is free, so every row below `end` is in use. */
  private grow(): void {
    const words = new Int32Array((this.size * 2 + 1) * this.rowWords);
    words.set(this.words);
    this.words = words;
    this.doubles = new Float64Array(words.buffer);
    this.buckets = new Int32Array(this.size * 4);
    for (let row = this.rowWords; row < this.end; row += this.rowWords) this.link(row);
  }
}
