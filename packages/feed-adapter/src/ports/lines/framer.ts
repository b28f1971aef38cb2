const LINE_FEED = 0x0a;
const EMPTY: Buffer = Buffer.alloc(0);

/** A call into Node pays for itself in a burst. For a line or two, after a rest, a loop is quicker. */
const MAX_LOOPED_BYTES = 512;

/** `end` if there is none before it. */
function findLineFeed(bytes: Buffer, start: number, end: number): number {
  if (end - start > MAX_LOOPED_BYTES) {
    const found = bytes.indexOf(LINE_FEED, start);
    return found < 0 || found > end ? end : found;
  }
  let at = start;
  while (at < end && bytes[at] !== LINE_FEED) at++;
  return at;
}

/** What `next` has found. */
export enum Framed {
  /** More bytes are needed. */
  Nothing,
  Line,
  /** The start of a line that is beyond the limit. Such a line is handed over in pieces, and takes no more memory. */
  FirstPiece,
  FurtherPiece,
  LastPiece,
}

/**
 * Cuts a byte stream into lines, however TCP split or joined them, with no garbage. A line is read where it lies in the
 * chunk: only one that straddles chunks is copied.
 */
export class LineFramer {
  /** The current line or piece is `bytes[start..end)`, until the next call. */
  bytes: Buffer = EMPTY;
  start = 0;
  end = 0;
  /** How much of the chunk has been read. */
  taken = 0;
  private chunk: Buffer = EMPTY;
  private chunkEnd = 0;
  private partial: Buffer = EMPTY;
  private partialBytes = 0;
  private isOversized = false;

  /** @param maxLineBytes not counting the line feed */
  constructor(private readonly maxLineBytes: number) {}

  /** Takes the first `length` bytes of `chunk`, in place of whatever is left of the previous one. */
  feed(chunk: Buffer, length: number): void {
    this.chunk = chunk;
    this.chunkEnd = length;
    this.taken = 0;
  }

  next(): Framed {
    const { chunk, chunkEnd, taken } = this;
    const limit = Math.min(chunkEnd, taken + this.maxLineBytes - this.partialBytes);
    const end = findLineFeed(chunk, taken, limit);
    const isWhole = end < chunkEnd && chunk[end] === LINE_FEED;
    this.taken = isWhole ? end + 1 : end;
    if (isWhole && this.partialBytes === 0 && !this.isOversized) {
      this.show(chunk, taken, end);
      return Framed.Line;
    }
    this.keep(taken, end);
    if (isWhole) return this.rest();
    if (end === chunkEnd) return Framed.Nothing;

    const piece = this.isOversized ? Framed.FurtherPiece : Framed.FirstPiece;
    this.isOversized = true;
    this.show(this.partial, 0, this.partialBytes);
    this.partialBytes = 0;
    return piece;
  }

  /** Takes what has come since the last line feed, as if one followed. */
  rest(): Framed {
    const framed = this.isOversized ? Framed.LastPiece : Framed.Line;
    this.show(this.partial, 0, this.partialBytes);
    this.partialBytes = 0;
    this.isOversized = false;
    return framed;
  }

  text(): string {
    return this.bytes.toString("utf8", this.start, this.end);
  }

  private show(bytes: Buffer, start: number, end: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  /** A loop, because `Buffer.copy` of a range allocates a view. */
  private keep(start: number, end: number): void {
    const needed = this.partialBytes + end - start;
    if (needed > this.partial.length) {
      this.partial = Buffer.concat([this.partial], Math.min(needed * 2, this.maxLineBytes));
    }
    for (let at = start; at < end; at++) this.partial[this.partialBytes++] = this.chunk[at];
  }
}
