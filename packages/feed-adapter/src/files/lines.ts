import { isUtf8 } from "node:buffer";
import { InputError } from "@quoteguard/core/model/input-error";
import iconv from "iconv-lite";
import { peek } from "./bytes.ts";
import { SNIFFED_BYTES, wideEncodingOf } from "./encoding.ts";

export const MAX_LINE_BYTES = 1024 * 1024;

export enum LineEnd {
  Lf = 0x0a,
  Cr = 0x0d,
}

/** Every line, blank ones too, as soon as it is whole: one block for each chunk of input. The last is given a line end. */
export async function* readWholeLines(bytes: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  const { start, all } = await peek(bytes, SNIFFED_BYTES);
  let rest: Buffer = Buffer.alloc(0);
  let afterCr = false;
  for await (let chunk of asOneByteText(all, start)) {
    if (chunk.length === 0) continue;
    if (afterCr && chunk[0] === LineEnd.Lf) chunk = chunk.subarray(1);
    afterCr = chunk.at(-1) === LineEnd.Cr;

    const end = Math.max(chunk.lastIndexOf(LineEnd.Lf), chunk.lastIndexOf(LineEnd.Cr)) + 1;
    const firstEnd = end === 0 ? chunk.length : chunk.findIndex((byte) => byte === LineEnd.Lf || byte === LineEnd.Cr);
    if (rest.length + firstEnd > MAX_LINE_BYTES) throw new InputError("the line is longer than 1 MiB, the limit");
    if (end === 0) {
      rest = Buffer.concat([rest, chunk]);
    } else {
      yield Buffer.concat([rest, chunk.subarray(0, end)]);
      rest = chunk.subarray(end);
    }
  }
  if (rest.length > 0) yield Buffer.concat([rest, Buffer.of(LineEnd.Lf)]);
}

/** UTF-16 and UTF-32 become UTF-8, in which a line end is a byte that stands for nothing else. */
async function* asOneByteText(chunks: AsyncIterable<Buffer>, start: Buffer): AsyncGenerator<Buffer> {
  let decoder: ReturnType<typeof iconv.getDecoder> | null | undefined;
  const encoder = iconv.getEncoder("utf-8");
  for await (const chunk of chunks) {
    // Inside the loop, so that refusing the file also closes it.
    if (decoder === undefined) {
      const encoding = wideEncodingOf(start);
      decoder = encoding === undefined ? null : iconv.getDecoder(encoding);
    }
    yield decoder === null ? chunk : encoder.write(decoder.write(chunk));
  }
  if (decoder) yield encoder.write(decoder.end() ?? "");
}

/** Where the next line starts, after the CR, LF or CRLF at `end`. */
function afterLineEnd(bytes: Uint8Array, end: number): number {
  return end + 1 < bytes.length && bytes[end] === LineEnd.Cr && bytes[end + 1] === LineEnd.Lf ? end + 2 : end + 1;
}

/** Reads a block of whole lines. Each is UTF-8 if it can be, or else Windows-1252, so the result does not depend on where blocks end. */
export class Lines {
  /** Where the next line starts. */
  at = 0;
  private isAllUtf8: boolean | undefined;
  /** The next of each from `at` on, or the block's length. One that lies before `at` has yet to be searched for. */
  private nextLf = -1;
  private nextCr = -1;

  constructor(
    readonly bytes: Buffer,
    private readonly onNotUtf8: () => void,
  ) {}

  get isDone(): boolean {
    return this.at === this.bytes.length;
  }

  /** Where the next line's CR or LF is. */
  get end(): number {
    if (this.nextLf < this.at) this.nextLf = this.find(LineEnd.Lf);
    if (this.nextCr < this.at) this.nextCr = this.find(LineEnd.Cr);
    return Math.min(this.nextLf, this.nextCr);
  }

  /** Goes on after the line that ends at `end`. */
  skip(end: number): void {
    this.at = afterLineEnd(this.bytes, end);
  }

  next(): string {
    const { bytes, at: start, end } = this;
    this.skip(end);
    this.isAllUtf8 ??= isUtf8(bytes);
    if (this.isAllUtf8 || isUtf8(bytes.subarray(start, end))) return bytes.toString("utf8", start, end);
    this.onNotUtf8();
    return iconv.decode(bytes.subarray(start, end), "windows-1252");
  }

  private find(lineEnd: LineEnd): number {
    const found = this.bytes.indexOf(lineEnd, this.at);
    return found < 0 ? this.bytes.length : found;
  }
}
