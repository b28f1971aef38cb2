import { expect, test } from "vitest";
import { readCatalog } from "../src/catalog.ts";
import { Follower } from "../src/follower.ts";
import { OlderFiles } from "../src/older-files.ts";
import { Replica } from "../src/replica.ts";
import { MemoryDisk } from "./memory-disk.ts";
import { Source } from "./support.ts";

function journalWithSnapshots() {
  const disk = new MemoryDisk();
  const source = new Source(disk, { segmentBytes: 1024 });
  const follower = new Follower(disk, new Replica(), { retainBytes: 24_000 });
  while (readCatalog(disk).snapshots.length < 2) for (source.write(1); follower.step(); );
  const start = readCatalog(disk).snapshots[1];
  return { disk: disk.clone(), start, names: disk.list().filter((name) => Number.parseInt(name, 10) < start) };
}

function damageOf(disk: MemoryDisk, start: number) {
  const older = new OlderFiles(disk, start);
  while (!older.isChecked) older.check(100);
  expect(disk.openFiles).toBe(0);
  return older.damage?.message;
}

test("a flipped bit or a cut in any older segment or snapshot is found", () => {
  const { disk, start, names } = journalWithSnapshots();
  expect(names.some((name) => name.endsWith(".snapshot"))).toBe(true);
  expect(damageOf(disk, start)).toBeUndefined();
  for (const name of names) {
    const { bytes } = disk.file(name);
    for (let at = 0; at < bytes.length; at += 37) {
      for (const harmed of [bytes.with(at, bytes[at] ^ 16), bytes.subarray(0, at)]) {
        const copy = disk.clone();
        copy.file(name).bytes = Buffer.from(harmed);
        expect(damageOf(copy, start)).toContain(`${name} is damaged at offset`);
      }
    }
  }
});

test("files that retention removes meanwhile are no damage", () => {
  const { disk, start, names } = journalWithSnapshots();
  const older = new OlderFiles(disk, start);
  older.check(1);
  for (const name of names) disk.remove(name);
  older.check(Infinity);
  expect([older.isChecked, older.damage, disk.openFiles]).toEqual([true, undefined, 0]);
});
