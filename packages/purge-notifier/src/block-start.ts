const SEQ_SPLIT = 2 ** 30;

/** The purge that began a block or a lock. One object is filled in again and again. */
export class BlockStart {
  static readonly WORDS = 4;
  /** As in a record. */
  seconds = 0;
  nanos = 0;
  /** 0 for a block that is known only from a snapshot. It counts from when that was read. */
  seq = 0;

  set(seconds: number, nanos: number, seq: number): void {
    this.seconds = seconds;
    this.nanos = nanos;
    this.seq = seq;
  }

  /** Whether it began after the one that is stored at `at`. */
  follows(words: Int32Array, at: number): boolean {
    return ((this.seconds - words[at]) | 0 || this.nanos - words[at + 1]) > 0;
  }

  read(words: Int32Array, at: number): void {
    this.seconds = words[at];
    this.nanos = words[at + 1];
    this.seq = words[at + 2] * SEQ_SPLIT + words[at + 3];
  }

  write(words: Int32Array, at: number): void {
    words[at] = this.seconds;
    words[at + 1] = this.nanos;
    words[at + 2] = Math.floor(this.seq / SEQ_SPLIT);
    words[at + 3] = this.seq % SEQ_SPLIT;
  }

  isStoredAt(words: Int32Array, at: number): boolean {
    return words[at] === this.seconds && words[at + 1] === this.nanos && words[at + 3] === this.seq % SEQ_SPLIT;
  }
}
