import { PacketFramer } from "../src/soupbintcp/framer.ts";

export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

/** Cuts `bytes` into chunks of the given sizes, used in turn. */
export function chunksOf(bytes, sizes) {
  const chunks = [];
  for (let at = 0, i = 0; at < bytes.length; at += sizes[i++ % sizes.length]) {
    chunks.push(bytes.subarray(at, at + sizes[i % sizes.length]));
  }
  return chunks;
}

/** Every way to cut `bytes` in two, then one byte at a time. */
export function everySplit(bytes) {
  const halves = Array.from({ length: bytes.length + 1 }, (_, at) => [bytes.subarray(0, at), bytes.subarray(at)]);
  return [...halves, chunksOf(bytes, [1])];
}

/** Frames chunks that all pass through one read buffer, as they do with a socket's `onread`. */
export function packetsOf(chunks, framer = new PacketFramer()) {
  const readBuffer = Buffer.alloc(Math.max(0, ...chunks.map((chunk) => chunk.length)) + 8);
  const packets = [];
  for (const chunk of chunks) {
    framer.feed(readBuffer, chunk.copy(readBuffer.fill(0xee)));
    while (framer.next()) {
      const payload = Buffer.from(framer.buffer.subarray(framer.start, framer.start + framer.length));
      packets.push({ type: String.fromCharCode(framer.type), payload });
    }
  }
  return packets;
}
