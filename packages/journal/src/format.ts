import { checksum } from "./checksum.ts";

/**
 * Segments and snapshots have one layout, in little-endian 32-bit words: a header, then frames, then a seal.
 *
 *   header  | magic | format | number | checksum of these three |
 *   frame   | n | checksum of n | n words of packed records | checksum of all before it in the frame |
 *   seal    a frame with n = 0. Only the segment that is still being written has none.
 *
 * The length has a checksum of its own, so that damage to it cannot pass for a frame that was cut short. A frame's
 * checksums are seeded with its place, so that one which is lost, repeated or moved shows too.
 *
 * Format 2 has more kinds of record than format 1, and its segments may be mapped.
 */
export const FORMAT = 2;

/** In the header's number. Such a segment is made at its full size, and holds zeros past its last frame. */
export const MAPPED = 1 << 31;

export enum Magic {
  /** "QGJL" */
  Segment = 0x4c4a4751,
  /** "QGSN" */
  Snapshot = 0x4e534751,
}

export enum Header {
  Magic = 0,
  Format = 1,
  Number = 2,
  Checksum = 3,
  Words = 4,
  Bytes = 16,
}

export enum Frame {
  Length = 0,
  LengthChecksum = 1,
  Payload = 2,
  /** The words that a frame has beside its payload. */
  Overhead = 3,
}

export function fileHeader(magic: Magic, number: number, isMapped = false): Uint8Array {
  const words = Int32Array.of(magic, FORMAT, isMapped ? number | MAPPED : number, 0);
  words[Header.Checksum] = checksum(words, 0, Header.Checksum, 0);
  return new Uint8Array(words.buffer);
}

export function frameSeed(number: number, offset: number): number {
  return ((number << 20) + offset + 1) | 0;
}

/** Segments count from 1. Snapshot `n` is the state just before segment `n`. */
export function fileName(magic: Magic, number: number): string {
  return `${String(number).padStart(10, "0")}.${magic === Magic.Segment ? "journal" : "snapshot"}`;
}

/** The numbers of the files of one kind among `names`, lowest first. */
export function numbersOf(magic: Magic, names: readonly string[]): number[] {
  return names
    .map((name) => Number.parseInt(name, 10))
    .filter((number, index) => number > 0 && fileName(magic, number) === names[index])
    .sort((a, b) => a - b);
}
