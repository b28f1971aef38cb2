import { isUtf8 } from "node:buffer";
import { InputError } from "@quoteguard/core/model/input-error";
import iconv from "iconv-lite";
import { peek } from "./bytes.ts";
import { SNIFFED_BYTES, wideEncodingOf } from "./encoding.ts";

export const MAX_LINE_BYTES = 1024 * 1024;

const LF = 0x0a;
const CR = 0x0d;
const LINE_END = /\r\n|\r|\n/;

/**
 * Every line, blank ones too, as soon as it is whole: one batch for each chunk of input.
 * `onNotUtf8` is called for each batch in which some line was taken to be Windows-1252.
 */
export async function* readLines(bytes: AsyncGenerator<Buffer>, onNotUtf8?: () => void): AsyncGenerator<string[]> {
  const { start, all } = await peek(bytes, SNIFFED_BYTES);
  let rest: Buffer = Buffer.alloc(0);
  let afterCr = false;
  for await (let chunk of asOneByteText(all, start)) {
    if (chunk.length === 0) continue;
    if (afterCr && chunk[0] === LF) chunk = chunk.subarray(1);
    afterCr = chunk.at(-1) === CR;

    const end = Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR)) + 1;
    const firstEnd = end === 0 ? chunk.length : chunk.findIndex((byte) => byte === LF || byte === CR);
    if (rest.length + firstEnd > MAX_LINE_BYTES) throw new InputError("the line is longer than 1 MiB, the limit");
    if (end === 0) {
      rest = Buffer.concat([rest, chunk]);
    } else {
      yield decodeLines(Buffer.concat([rest, chunk.subarray(0, end)]), onNotUtf8).slice(0, -1);
      rest = chunk.subarray(end);
    }
  }
  if (rest.length > 0) yield decodeLines(rest, onNotUtf8);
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

/** Each line is UTF-8 if it can be, or else Windows-1252, so the result does not depend on where chunks end. */
function decodeLines(bytes: Buffer, onNotUtf8?: () => void): string[] {
  if (isUtf8(bytes)) return bytes.toString().split(bytes.includes(CR) ? LINE_END : "\n");
  onNotUtf8?.();
  return bytes
    .toString("latin1")
    .split(LINE_END)
    .map((line) => Buffer.from(line, "latin1"))
    .map((line) => (isUtf8(line) ? line.toString() : iconv.decode(line, "windows-1252")));
}
