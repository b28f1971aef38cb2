import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { createGunzip } from "node:zlib";
import { InputError } from "@quoteguard/core/model/input-error";

/** Bytes as they are stored, so compressed ones for gzip. A pipe has no `total`. */
export type OnProgress = (read: number, total: number | undefined) => void;

export const STANDARD_INPUT = "-";

/** A few thousand rows, which fit in a ring. Each chunk wakes the threads, and that costs more than many rows. */
const CHUNK_BYTES = 192 * 1024;

/** Deflate shrinks by a thousand at most, so this bounds what one step can unpack. */
const GUNZIP_STEP_BYTES = 16 * 1024;

/** The content of a file or of standard input as it arrives, unpacked if it starts like gzip. */
export async function* readBytes(path: string, onProgress?: OnProgress): AsyncGenerator<Buffer> {
  const { start, all } = await peek(readStored(path, onProgress), 2);
  yield* start[0] === 0x1f && start[1] === 0x8b ? gunzip(all) : all;
}

async function* readStored(path: string, onProgress?: OnProgress): AsyncGenerator<Buffer> {
  const status = path === STANDARD_INPUT ? undefined : await stat(path);
  const total = status?.isFile() ? status.size : undefined;
  let read = 0;
  for await (const chunk of status === undefined
    ? process.stdin
    : createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
    read += chunk.length;
    onProgress?.(read, total);
    yield chunk;
  }
}

/** The first `count` bytes or more (fewer only at the end), and the whole stream, those included. */
export async function peek(
  chunks: AsyncGenerator<Buffer>,
  count: number,
): Promise<{ start: Buffer; all: AsyncGenerator<Buffer> }> {
  let start = Buffer.alloc(0);
  while (start.length < count) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield start;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return { start, all: all() };
}

/** Driven step by step, because a piped stream that fails throws away what it has unpacked but not yet handed over. */
async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const unpacked: Buffer[] = [];
  const stream = createGunzip({ chunkSize: 64 * 1024 }).on("data", (chunk: Buffer) => unpacked.push(chunk));
  let fault: string | undefined;
  let wake: () => void;
  stream.on("error", (error: NodeJS.ErrnoException) => {
    fault = error.code === "Z_BUF_ERROR" ? "is cut short" : `is damaged (${error.message})`;
    wake();
  });

  async function* step(begin: (done: () => void) => void): AsyncGenerator<Buffer> {
    await new Promise<void>((resolve) => {
      wake = resolve;
      begin(resolve);
    });
    yield* unpacked.splice(0);
    if (fault !== undefined) throw new InputError(`the gzip data ${fault}`);
  }

  try {
    let written = 0;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += GUNZIP_STEP_BYTES) {
        const piece = chunk.subarray(at, at + GUNZIP_STEP_BYTES);
        yield* step((done) => stream.write(piece, (error) => error || done()));
        written += piece.length;
        // zlib stops without a word at a zero byte after the end. Padding is harmless; anything else could be rows.
        const unread = piece.subarray(Math.max(0, piece.length - (written - stream.bytesWritten)));
        if (unread.some((byte) => byte !== 0)) throw new InputError("other data follows the end of the gzip data");
      }
    }
    if (written === stream.bytesWritten) yield* step((done) => stream.once("close", done).end());
  } finally {
    stream.destroy();
  }
}
