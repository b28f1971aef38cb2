import { InputError } from "@quoteguard/core/model/input-error";
import { describe, expect, test } from "vitest";
import { checksum } from "../src/checksum.ts";
import { Follower } from "../src/follower.ts";
import { fileName, Header, Magic } from "../src/format.ts";
import { Replica } from "../src/replica.ts";
import { JournalWriter } from "../src/writer.ts";
import { MemoryDisk } from "./memory-disk.ts";
import { batchesOf, readBack, Source, scan } from "./support.ts";

const segment = (number: number) => fileName(Magic.Segment, number);

function journalOf(batches: number, segmentBytes = 2 ** 30) {
  const disk = new MemoryDisk();
  return { disk, source: new Source(disk, { segmentBytes }).write(batches) };
}

function changed(disk: MemoryDisk, name: string, change: (bytes: Buffer) => Uint8Array | undefined) {
  const copy = disk.clone();
  const file = copy.file(name);
  file.bytes = Buffer.from(change(file.bytes) ?? file.bytes);
  return copy;
}

function errorOf(read: () => unknown): string {
  try {
    read();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return "no error";
}

describe("a torn tail", () => {
  test("the last frame, cut at every byte, is dropped with a warning and then written over", () => {
    const { disk, source } = journalOf(20);
    const [before, whole] = [source.hash(), source.writer.offset];
    source.write(1);
    for (let length = whole + 1; length < source.writer.offset; length++) {
      const cut = changed(disk, segment(1), (bytes) => bytes.subarray(0, length));
      const { hash, torn, end } = readBack(cut);
      expect(hash).toBe(before);
      expect(torn).toBe(
        `${segment(1)} ends in a torn record at offset ${whole}: its ${length - whole} bytes are dropped`,
      );
      new JournalWriter(cut, end, { segmentBytes: 2 ** 30 });
      expect(scan(cut)).toEqual({ frames: 20, end, torn: undefined });
    }
  });

  test("a crash at every byte of several rotations leaves the batches that were written whole", () => {
    const { disk: whole } = journalOf(12, 400);
    const batches = batchesOf(12);
    expect(whole.list().length).toBeGreaterThan(3);
    for (let room = Header.Bytes; room <= whole.totalBytes; room++) {
      const disk = Object.assign(new MemoryDisk(), { room });
      const writer = new JournalWriter(disk, { segment: 1, offset: 0 }, { segmentBytes: 400 });
      const written = batches.filter(({ records, end }) => {
        writer.append(records, 0, end);
        return writer.failure === undefined;
      }).length;
      const { frames, end } = scan(disk);
      expect(frames).toBe(written);
      disk.room = Infinity;
      new JournalWriter(disk, end, { segmentBytes: 400 });
      expect(scan(disk)).toMatchObject({ frames, torn: undefined });
    }
  });

  test("sectors that a power loss left as zeros", () => {
    const { disk, source } = journalOf(30);
    const longer = changed(disk, segment(1), (bytes) => Buffer.concat([bytes, Buffer.alloc(5000)]));
    expect(readBack(longer)).toMatchObject({ hash: source.hash(), torn: expect.stringContaining("5000 bytes") });
    const blank = changed(disk, segment(1), (bytes) => bytes.fill(0, 2048));
    expect(scan(blank).torn).toMatch(/torn record/);
    const hole = changed(disk, segment(1), (bytes) => bytes.fill(0, 1536, 2048));
    expect(errorOf(() => scan(hole))).toMatch(/damaged at offset/);
  });
});

describe("damage", () => {
  test("no flipped bit passes, in a header, a length, a seal or the last frame", () => {
    const { disk } = journalOf(6, 900);
    expect(disk.list()).toEqual([segment(1), segment(2)]);
    for (const name of disk.list()) {
      const { bytes } = disk.file(name);
      for (let bit = 0; bit < bytes.length * 8; bit += 3) {
        bytes[bit >> 3] ^= 1 << (bit & 7);
        const [, file, offset] = errorOf(() => scan(disk)).match(/^(\S+) is damaged at offset (\d+)/) ?? [];
        expect(file, `bit ${bit}`).toBe(name);
        expect(Number(offset)).toBeLessThanOrEqual(bit >> 3);
        bytes[bit >> 3] ^= 1 << (bit & 7);
      }
    }
    expect(disk.openFiles).toBe(2);
  });

  test("an earlier segment cut at any length is no torn tail", () => {
    const { disk } = journalOf(6, 900);
    for (let length = 0; length < disk.file(segment(1)).bytes.length; length++) {
      const cut = changed(disk, segment(1), (bytes) => bytes.subarray(0, length));
      expect(errorOf(() => scan(cut))).toMatch(/^0+1.journal is damaged at offset \d+: it is cut short/);
    }
  });

  test("a missing segment, be it the first, the last or one between", () => {
    const { disk } = journalOf(20, 600);
    for (const name of disk.list()) {
      const copy = disk.clone();
      copy.remove(name);
      expect(errorOf(() => scan(copy, "newest"))).toContain(`${name} is missing`);
    }
  });

  test("a frame that is repeated or left out, and a segment under another's name", () => {
    const { disk, source } = journalOf(3);
    const from = source.writer.offset;
    const to = source.write(1).writer.offset;
    source.write(2);
    const repeated = changed(disk, segment(1), (bytes) => Buffer.concat([bytes, bytes.subarray(from, to)]));
    const leftOut = changed(disk, segment(1), (bytes) => Buffer.concat([bytes.subarray(0, from), bytes.subarray(to)]));
    expect(errorOf(() => scan(repeated))).toContain(`offset ${source.writer.offset}`);
    expect(errorOf(() => scan(leftOut))).toContain(`offset ${from}`);

    const { disk: several } = journalOf(20, 600);
    const swapped = changed(several, segment(2), () => several.file(segment(3)).bytes);
    expect(errorOf(() => scan(swapped))).toContain("written as number 3");
  });

  test("a snapshot that is cut or changed", () => {
    const { disk } = journalOf(6, 900);
    const follower = new Follower(disk, new Replica(), { retainBytes: 2 ** 30 });
    while (follower.step());
    const name = fileName(Magic.Snapshot, 2);
    for (let at = 0; at < disk.file(name).bytes.length; at++) {
      const cut = changed(disk, name, (bytes) => bytes.subarray(0, at));
      const flipped = changed(disk, name, (bytes) => bytes.with(at, bytes[at] ^ 16));
      for (const copy of [cut, flipped]) expect(errorOf(() => scan(copy, "newest"))).toContain(`${name} is damaged`);
    }
  });

  test("a later format is named, and not taken for damage", () => {
    const header = Int32Array.of(Magic.Segment, 3, 1, 0);
    header[Header.Checksum] = checksum(header, 0, Header.Checksum, 0);
    const later = changed(journalOf(1).disk, segment(1), () => new Uint8Array(header.buffer));
    expect(errorOf(() => scan(later))).toBe(
      `${segment(1)} has format 3, and this release reads formats 1 to 2: use a later release`,
    );
  });
});
