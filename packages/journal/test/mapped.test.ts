import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import { describe, expect, test, vi } from "vitest";
import { tempDir } from "../../feed-adapter/test/temp-dir.ts";
import { Folder, journalFolder } from "../src/folder.ts";
import { fileName, Header, Magic } from "../src/format.ts";
import { MappedFile } from "../src/mapped-file.ts";
import { SegmentMapper, SPARE } from "../src/mapper.ts";
import { JournalReader } from "../src/reader.ts";
import { JournalWriter } from "../src/writer.ts";
import { MemoryDisk } from "./memory-disk.ts";
import { batchesOf, readBack, Source, scan } from "./support.ts";

const segment = (number: number) => fileName(Magic.Segment, number);
const headerOf = (folder: Folder, number: number) =>
  fs.readFileSync(folder.path(segment(number))).subarray(0, Header.Bytes);

const mappedIn = (folder: Folder, segmentBytes: number) => ({
  segmentBytes,
  mapper: new SegmentMapper(folder, segmentBytes, (error) => expect.unreachable(error.message)),
});

/** A mapped segment of five frames in memory, with the offsets of its last frame. */
async function fiveFrames() {
  const folder = new Folder(tempDir());
  const source = new Source(folder, mappedIn(folder, 4096)).write(4);
  const [from, to] = [source.writer.offset, source.write(1).writer.offset];
  await source.writer.close();
  const whole = fs.readFileSync(folder.path(segment(1)));
  const disk = new MemoryDisk();
  disk.openToAppend(segment(1), 0);
  return { folder, disk, file: disk.file(segment(1)), whole, from, to };
}

test("a segment of format 1 is sealed, and not continued", async () => {
  const dataDir = tempDir();
  fs.cpSync(fileURLToPath(new URL("fixtures/format-1/quotes", import.meta.url)), dataDir, { recursive: true });
  const folder = journalFolder(dataDir);
  const before = readBack(folder, "oldest");
  const writer = new JournalWriter(folder, before.end, { segmentBytes: 2 ** 30 });
  const [{ records, end }] = batchesOf(1);
  writer.append(records, 0, 0);
  expect(readBack(folder, "oldest").hash).toBe(before.hash);
  writer.append(records, 0, end);
  await writer.close();
  const last = before.end.segment;
  expect(folder.size(segment(last))).toBe(before.end.offset + 12);
  expect([last, last + 1].map((number) => headerOf(folder, number).readInt32LE(4))).toEqual([1, 2]);
  expect(scan(folder)).toMatchObject({ end: { segment: last + 1, offset: writer.offset }, torn: undefined });
});

describe.skipIf(whyNoSystemCalls())("a mapped journal", () => {
  test("is followed across segments, whether or not the spare was ready, and sealed files have no room left", async () => {
    const folder = new Folder(tempDir());
    const source = new Source(folder, mappedIn(folder, 2050));
    const follower = new JournalReader(folder, "oldest");
    for (let round = 0; round < 100; round++) {
      source.write(1);
      expect([follower.next(), follower.next(), follower.tornTail]).toEqual([true, false, undefined]);
      if (round < 50) await source.writer.sync();
    }
    follower.close();
    await source.writer.close();
    expect(folder.list()).not.toContain(SPARE);
    expect(folder.list().length).toBeGreaterThan(5);
    expect(readBack(folder)).toMatchObject({ hash: source.hash(), torn: undefined });
  });

  test("is no different for being touched during its syncs, even past the end of its mapping", async () => {
    const folder = new Folder(tempDir());
    const source = new Source(folder, mappedIn(folder, 2050));
    const touchEnd = vi.spyOn(MappedFile.prototype, "touchEnd");
    for (let round = 0; round < 60; round++) {
      const synced = source.write(1).writer.sync();
      source.writer.touchDuringSync();
      await synced;
      source.writer.touchDuringSync();
    }
    await source.writer.close();
    expect(touchEnd).toHaveBeenCalledTimes(60);
    touchEnd.mockRestore();
    expect(readBack(folder)).toMatchObject({ hash: source.hash(), torn: undefined });
  });

  test("takes a frame with no write", async () => {
    const folder = new Folder(tempDir());
    const source = new Source(folder, mappedIn(folder, 2 ** 20));
    const writes = () => Number(/syscw: (\d+)/.exec(fs.readFileSync("/proc/thread-self/io", "utf8"))[1]);
    const before = writes();
    source.write(500);
    expect(writes() - before).toBeLessThan(50);
    expect(scan(folder).frames).toBe(500);
    await source.writer.close();
  });

  test("drops a frame that was stored up to any word, with a warning, and stores over it", async () => {
    const { folder, disk, file, whole, from, to } = await fiveFrames();
    for (let stored = from + 4; stored < to; stored += 4) {
      file.bytes = Buffer.from(whole).fill(0, stored);
      const torn = `${segment(1)} ends in a torn record at offset ${from}: its ${to - from} bytes are dropped`;
      expect(scan(disk)).toEqual({ frames: 4, end: { segment: 1, offset: from }, torn });
    }
    fs.writeFileSync(folder.path(segment(1)), file.bytes);
    await new JournalWriter(folder, scan(folder).end, mappedIn(folder, 4096)).close();
    expect(scan(folder)).toMatchObject({ frames: 4, torn: undefined });
  });

  test("takes for damage a flipped bit anywhere, its room included, and zeros that have anything after them", async () => {
    const { disk, file, whole, from, to } = await fiveFrames();
    const flips = Array.from({ length: whole.length }, (_, at) => at).filter((at) => at < to - 4 || at >= to + 4);
    for (const at of [...flips, to - 1]) {
      file.bytes = Buffer.from(whole);
      file.bytes[at] ^= 1 << (at % 8);
      expect(() => scan(disk), `byte ${at}`).toThrow("is damaged at offset");
    }
    for (const [start, end] of [
      [from, from + 8],
      [from - 4, from],
      [Header.Bytes, from],
      [0, to - 4],
    ]) {
      file.bytes = Buffer.from(whole).fill(0, start, end);
      expect(() => scan(disk)).toThrow("is damaged at offset");
    }
  });

  test("is read again, and not called damaged, when the writer finishes a frame between two reads", async () => {
    const { disk, file, whole, from, to } = await fiveFrames();
    for (let stored = from; stored < to; stored += 4) {
      file.bytes = Buffer.from(whole).fill(0, stored);
      const open = disk.openToRead(segment(1));
      const read = (...values) => {
        const count = open.read(...values);
        file.bytes = whole;
        return count;
      };
      vi.spyOn(disk, "openToRead").mockReturnValueOnce({ ...open, read });
      expect(scan(disk)).toMatchObject({ frames: 5, torn: undefined });
    }
  });

  test("begins a new segment when the way of writing changes, and only then", async () => {
    const folder = new Folder(tempDir());
    const batches = batchesOf(5);
    const segments = [];
    for (const [index, isMapped] of [false, true, true, false, false].entries()) {
      const options = isMapped ? mappedIn(folder, 8192) : { segmentBytes: 8192 };
      const writer = new JournalWriter(folder, scan(folder).end, options);
      writer.append(batches[index].records, 0, batches[index].end);
      await writer.close();
      expect(scan(folder)).toMatchObject({ frames: index + 1, torn: undefined });
      segments.push(writer.segment);
    }
    expect(segments).toEqual([1, 2, 2, 3, 3]);
  });
});
