import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { readCatalog } from "../src/catalog.ts";
import { journalFolder } from "../src/folder.ts";
import { Follower } from "../src/follower.ts";
import { JournalReader } from "../src/reader.ts";
import { Replica } from "../src/replica.ts";
import { JournalWriter } from "../src/writer.ts";
import { MemoryDisk } from "./memory-disk.ts";
import { batchesOf, readBack, Source, scan } from "./support.ts";

describe("the writer", () => {
  test("writes a batch of any size with one write", () => {
    const disk = new MemoryDisk();
    const source = new Source(disk).write(5).write(1, 8000);
    expect(disk.writes).toBe(1 + 6);
    expect(readBack(disk)).toMatchObject({ hash: source.hash(), notifications: source.live.notifications });
  });

  test("makes no garbage for a record", () => {
    const disk = new MemoryDisk();
    const open = disk.openToAppend.bind(disk);
    disk.openToAppend = (name, length) => ({ ...open(name, length), write: (_bytes, _at, count) => count });
    const writer = new JournalWriter(disk, { segment: 1, offset: 0 }, { segmentBytes: 2 ** 30 });
    const [, { records, end }] = batchesOf(2);
    const bytesPerBatch = Array.from({ length: 9 }, () => {
      const before = process.memoryUsage().heapUsed;
      for (let batch = 0; batch < 20_000; batch++) writer.append(records, 0, end);
      return Math.abs(process.memoryUsage().heapUsed - before) / 20_000;
    });
    expect(bytesPerBatch.sort((a, b) => a - b)[4]).toBeLessThan(1);
  });

  test("a power loss takes only what came after the last sync", async () => {
    const disk = new MemoryDisk();
    const source = new Source(disk, { segmentBytes: 1000 }).write(30);
    await source.writer.sync();
    const synced = source.hash();
    source.write(30);
    expect(readBack(disk.afterPowerLoss()).hash).toBe(synced);
    await source.writer.close();
    expect(readBack(disk.afterPowerLoss()).hash).toBe(source.hash());
    expect(disk.openFiles).toBe(0);
  });

  test("a power loss takes nothing when every batch is synced", () => {
    const disk = new MemoryDisk();
    const source = new Source(disk, { segmentBytes: 1000, syncEveryBatch: true });
    for (let batches = 1; batches <= 30; batches++) {
      source.write(1);
      expect(scan(disk.afterPowerLoss()).frames).toBe(batches);
    }
  });

  test("holds what a full disk refuses, wherever it fills, and writes it once there is room", () => {
    for (let room = 0; room < 1500; room += 23) {
      const disk = new MemoryDisk();
      const failures: string[] = [];
      const source = new Source(disk, { segmentBytes: 500, onFailure: (error) => failures.push(error.message) });
      disk.room = room;
      source.write(15).writer.retry();
      expect(failures).toEqual([expect.stringContaining("ENOSPC")]);
      disk.room = Infinity;
      source.writer.retry();
      expect(source.write(5).writer.failure).toBeUndefined();
      expect(scan(disk)).toMatchObject({ frames: 20, torn: undefined });
    }
  });

  test("writes no more once it has had to drop a batch, or a sync has failed", async () => {
    const failing = new MemoryDisk();
    const source = new Source(failing).write(5);
    failing.syncFails = true;
    await source.writer.sync();
    failing.syncFails = false;
    source.write(5).writer.retry();
    expect(source.writer.failure?.message).toContain("EIO");
    expect(scan(failing).frames).toBe(5);

    const disk = new MemoryDisk();
    const overflowing = new Source(disk, { maxWaitingBytes: 1000 }).write(5);
    disk.room = 0;
    overflowing.write(50);
    disk.room = Infinity;
    overflowing.writer.retry();
    expect(overflowing.write(5).writer.failure?.message).toContain("ENOSPC");
    expect(scan(disk).frames).toBe(5);
  });
});

describe("snapshots", () => {
  test.each([1, 2, 3])("each of them plus the journal gives the state that never stopped (seed %i)", (seed) => {
    const disk = new MemoryDisk();
    const source = new Source(disk, { segmentBytes: 3000 }, seed);
    const follower = new Follower(disk, new Replica(), { retainBytes: 2 ** 30 });
    const sent = source.live.notifications;
    const starts = new Set<number>();
    for (let round = 0; round < 60; round++) {
      source.write(10);
      while (follower.step());
      const { hash, start, notifications } = readBack(disk);
      expect(hash).toBe(source.hash());
      expect(notifications).toEqual(sent.slice(sent.length - notifications.length));
      starts.add(start);
    }
    expect(starts.size).toBeGreaterThan(10);
    expect(readBack(disk, "oldest")).toMatchObject({ start: 1, hash: source.hash(), notifications: sent });
    expect(new Set(sent.map(({ type }) => type))).toEqual(new Set(["purge", "reentry", "reject", "clearing"]));
  });

  test("one is never ahead of what a power loss leaves of the journal", () => {
    const disk = new MemoryDisk();
    new Source(disk, { segmentBytes: 1000 }).write(30);
    const follower = new Follower(disk, new Replica(), { retainBytes: 2 ** 30 });
    while (follower.step());
    const after = disk.afterPowerLoss();
    expect(readBack(after).start).toBeGreaterThan(1);
    expect(readBack(after).hash).toBe(readBack(after, "oldest").hash);
  });

  test("one that does not fit leaves no file, and the next is taken", () => {
    const disk = new MemoryDisk();
    const source = new Source(disk, { segmentBytes: 1000 }).write(6);
    const outcomes: (string | undefined)[] = [];
    const onSnapshot = (_: number, error?: Error) => outcomes.push(error?.message.slice(0, 6));
    const follower = new Follower(disk, new Replica(), { retainBytes: 2 ** 30, onSnapshot });
    const files = disk.list();
    disk.room = 100;
    while (follower.step());
    expect(disk.list()).toEqual(files);
    disk.room = Infinity;
    source.write(7);
    while (follower.step());
    expect(outcomes).toEqual(["ENOSPC", undefined]);
  });
});

test("retention bounds the disk, and all that it keeps can be replayed", () => {
  const [segmentBytes, retainBytes] = [4000, 150_000];
  const disk = new MemoryDisk();
  const source = new Source(disk, { segmentBytes });
  const follower = new Follower(disk, new Replica(), { retainBytes });
  const sizes: number[] = [];
  for (let round = 0; round < 150; round++) {
    source.write(5, 12);
    while (follower.step());
    const { segments, starts } = readCatalog(disk);
    expect(starts[0]).toBe(segments[0]);
    sizes.push(disk.totalBytes);
  }
  const newest = disk.size(disk.list().findLast((name) => name.endsWith("snapshot")) ?? "") ?? 0;
  expect(Math.max(...sizes)).toBeLessThan(retainBytes + newest + 2 * segmentBytes);
  expect(Math.max(...sizes)).toBeGreaterThan(retainBytes * 0.8);
  const { start, hash } = readBack(disk, "oldest");
  expect(start).toBeGreaterThan(1);
  expect(hash).toBe(source.hash());
});

test("a reader follows real files from before the first one exists", async () => {
  const dataDir = mkdtempSync(join(tmpdir(), "quoteguard-"));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  const reader = new JournalReader(journalFolder(dataDir), "oldest");
  expect(reader.next()).toBe(false);
  const source = new Source(journalFolder(dataDir), { segmentBytes: 2000 });
  const replica = new Replica();
  for (let round = 0; round < 20; round++) {
    source.write(4);
    while (reader.next()) replica.apply(reader.batch);
    expect(replica.hash()).toBe(source.hash());
  }
  expect(reader.position.segment).toBeGreaterThan(3);
  reader.close();
  await source.writer.close();
  expect(source.writer.failure).toBeUndefined();
});
