import { expect, test } from "vitest";
import { JournalReader } from "../src/reader.ts";
import { JournalWriter } from "../src/writer.ts";
import { MemoryDisk } from "./memory-disk.ts";
import { batchesOf, scan } from "./support.ts";

const [first, doubtful, last] = batchesOf(3);
const open = (disk, options = {}) =>
  new JournalWriter(disk, { segment: 1, offset: 0 }, { segmentBytes: 2 ** 30, ...options });

test.each([2 ** 30, 100])("doubtful records cut at any byte leave no trace, in segments of %i", (segmentBytes) => {
  for (let room = 0; ; room++) {
    const disk = new MemoryDisk();
    const writer = open(disk, { segmentBytes });
    writer.append(first.records, 0, first.end);
    disk.room = room;
    if (writer.tryAppend(doubtful.records, 0, 0, doubtful.end)) {
      expect([room > 0, scan(disk).frames]).toEqual([true, 2]);
      return;
    }
    const follower = new JournalReader(disk, "oldest");
    while (follower.next());
    disk.room = Infinity;
    writer.append(last.records, 0, last.end);
    writer.retry();
    expect(writer.failure).toBeUndefined();
    expect(scan(disk)).toMatchObject({ frames: 2, torn: undefined });
    expect([follower.next(), follower.next()]).toEqual([true, false]);
  }
});

test("a reader that has seen part of a frame reads the one that replaces it", () => {
  const disk = new MemoryDisk();
  const writer = open(disk);
  writer.append(first.records, 0, first.end);
  const end = { segment: 1, offset: writer.offset };
  disk.room = 20;
  writer.append(first.records, 0, first.end);
  const reader = new JournalReader(disk, "oldest");
  reader.next();
  disk.room = Infinity;
  const next = new JournalWriter(disk, end, { segmentBytes: 2 ** 30 });
  for (let count = 0; count < 20; count++) next.append(last.records, 0, last.end);
  expect([reader.next(), reader.batch.end]).toEqual([true, last.end]);
});

test("with a sync for every batch, the append that follows syncs the doubtful records", () => {
  const disk = new MemoryDisk();
  const writer = open(disk, { syncEveryBatch: true });
  writer.tryAppend(first.records, 0, 0, first.end);
  writer.append(first.records, first.end, first.end);
  expect(scan(disk.afterPowerLoss()).frames).toBe(1);
});
