const LINE_FEED = 0x0a;
const EMPTY: Buffer = Buffer.alloc(0);

/** What `next` returns, once, for a line beyond the limit. The rest of that line is skipped and takes no memory. */
export const OVERSIZED = Symbol("oversized line");

/** Cuts a byte stream into lines, however TCP split or joined them. */
export class LineFramer {
  private chunk: Buffer = EMPTY;
  private position = 0;
  /** The start of a line that straddles chunks. */
  private partial: Buffer = EMPTY;
  private partialBytes = 0;
  private isSkipping = false;

  /** @param maxLineBytes not counting the line feed */
  constructor(private readonly maxLineBytes: number) {}

  /** The previous chunk must be used up, and this one left alone until `next` has returned `undefined`. */
  feed(chunk: Buffer): void {
    this.chunk = chunk;
    this.position = 0;
  }

  /** The next line, or `undefined` when more bytes are needed. */
  next(): string | typeof OVERSIZED | undefined {
    const { chunk } = this;
    while (this.position < chunk.length) {
      const start = this.position;
      const lineFeed = chunk.indexOf(LINE_FEED, start);
      const isWhole = lineFeed >= 0;
      const end = isWhole ? lineFeed : chunk.length;
      this.position = end + 1;
      if (this.isSkipping) {
        this.isSkipping = !isWhole;
      } else if (this.partialBytes + end - start > this.maxLineBytes) {
        this.isSkipping = !isWhole;
        this.partialBytes = 0;
        return OVERSIZED;
      } else if (isWhole && this.partialBytes === 0) {
        return chunk.toString("utf8", start, end);
      } else {
        this.keep(start, end);
        if (isWhole) return this.rest();
      }
    }
    return undefined;
  }

  /** How much of the chunk has been read. */
  get taken(): number {
    return Math.min(this.position, this.chunk.length);
  }

  /** Takes what has come since the last line feed. */
  rest(): string {
    const text = this.partial.toString("utf8", 0, this.partialBytes);
    this.partialBytes = 0;
    return text;
  }

  private keep(start: number, end: number): void {
    const needed = this.partialBytes + end - start;
    if (needed > this.partial.length)
      this.partial = Buffer.concat([this.partial], Math.min(needed * 2, this.maxLineBytes));
    this.partialBytes += this.chunk.copy(this.partial, this.partialBytes, start, end);
  }
}
