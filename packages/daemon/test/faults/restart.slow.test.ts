import { cpSync, readFileSync, rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { fill, quote, runCli, startServe, tempDir, until, writeConfig } from "../serve/harness.ts";
import {
  brief,
  FILLER_BADGE,
  filler,
  fingerprint,
  healthOf,
  journalFiles,
  logged,
  reenter,
  untilSnapshot,
  verify,
} from "./support.ts";

const QQQ = "QQQ301220C00400000";
const CONFIG = {
  journal: { segmentBytes: 4096 },
  badges: FILLER_BADGE,
  participants: { ABCD: { maxDailyQuantity: 100 } },
};
const order = (id, quantity) => ({
  ...fill(quantity),
  badge: undefined,
  type: "order",
  participant: "ABCD",
  id,
  price: 1,
});

async function killed(config, act) {
  const daemon = await startServe(config);
  await act(await daemon.login("engine"), daemon);
  await daemon.stop("SIGKILL");
  return daemon;
}

describe("kill -9", () => {
  test.each([
    ["the journal", false, { shards: 1 }, { shards: 3 }],
    ["a snapshot", true, { shards: 3 }, { shards: 2, layout: "compact", ringCapacity: 4 }],
  ])("a restart from %s, with other shards, forgives nothing", async (_, fromSnapshot, before, after) => {
    let sent = [];
    const { dir } = await killed({ ...CONFIG, threads: before }, async (engine, daemon) => {
      const ops = await daemon.login("ops");
      await ops.sync({ type: "thresholds", badge: "MM04", class: "*", periodMs: 30_000, volume: 7 });
      sent = await engine.sync(fill(60, { badge: "MM03", id: "A" }), fill(101, { badge: "MM03", series: QQQ }));
      sent.push(...(await engine.sync(order("a", 101))));
      await ops.sync({ type: "kill", group: "ACME" });
      sent.push(...(await engine.sync()));
      if (fromSnapshot) await untilSnapshot(daemon, engine);
    });
    expect(sent.map(({ seq }) => seq)).toEqual([1, 2, 3, 4, 5]);

    const daemon = await startServe({ ...CONFIG, threads: after }, { dir });
    const engine = await daemon.login("engine", { from: 1 });
    expect(await engine.sync()).toEqual(sent);
    expect(await (await daemon.login("mm01", { from: 2 })).sync()).toEqual([sent[2]]);
    expect(await (await daemon.login("clr1", { from: 1 })).sync()).toEqual([sent[4]]);
    const later = await engine.sync(
      fill(60, { badge: "MM03", id: "A" }),
      fill(41, { badge: "MM03" }),
      quote({ badge: "MM03", series: QQQ }),
      quote({ reenter: true }),
      fill(8, { badge: "MM04" }),
      order("b", 1),
    );
    expect(brief(later)).toEqual([
      "purge MM03 volume",
      "reject MM03 reentry-required",
      "reject MM01 staff-reentry-required",
      "purge MM04 volume",
      "order-reject ABCD daily-quantity",
    ]);
    expect(later[0]).toMatchObject({ seq: 6, counters: { volume: 101 } });
    expect((await verify(daemon)).snapshots > 0).toBe(fromSnapshot);
  });

  test("notifications can be resumed across two snapshots and two restarts", async () => {
    const sent = [];
    const dir = tempDir();
    for (const badge of ["MM03", "MM04"]) {
      const daemon = await startServe(CONFIG, { dir });
      const engine = await daemon.login("engine");
      sent.push(...(await engine.sync(fill(101, { badge }))));
      await untilSnapshot(daemon, engine);
      await daemon.stop("SIGKILL");
    }
    const daemon = await startServe(CONFIG, { dir });
    expect(await (await daemon.login("ops", { from: 1 })).sync()).toEqual(sent);
    expect(sent).toHaveLength(2);
  });

  test("a changed configuration applies from the restart on, and past decisions stand", async () => {
    let sent = [];
    const { dir } = await killed({}, async (engine) => {
      sent = await engine.sync(fill(101), fill(90, { badge: "MM03" }), fill(20, { badge: "MM04" }));
    });
    const thresholds = { periodMs: 30_000, volume: 50 };
    const daemon = await startServe(
      { thresholds, badges: { MM01: { thresholds: { ...thresholds, volume: 500 } } } },
      { dir },
    );
    const engine = await daemon.login("engine", { from: 1 });
    expect(await engine.sync()).toEqual(sent);
    const later = await engine.sync(quote(), fill(31, { badge: "MM04" }));
    expect(brief([...sent, ...later])).toEqual([
      "purge MM01 volume",
      "reject MM01 reentry-required",
      "purge MM04 volume",
    ]);
  });
});

test("a system clock that was set back neither reverses time nor freezes the windows", async () => {
  const dir = tempDir();
  const preload = join(dir, "an-hour-ahead.cjs");
  writeFileSync(preload, "const { now } = Date; Date.now = () => now() + 3_600_000;");
  const config = { thresholds: { periodMs: 50, volume: 100 } };
  const first = await startServe(config, { dir, env: { NODE_OPTIONS: `--require ${preload}` } });
  const [before] = await (await first.login("engine")).sync(fill(101, { badge: "MM04" }));
  expect(Date.parse(before.time)).toBeGreaterThan(Date.now() + 3_000_000);
  await first.stop("SIGKILL");

  const daemon = await startServe(config, { dir });
  await logged(daemon, /system clock is behind the journal/);
  const engine = await daemon.login("engine");
  await engine.sync(fill(60));
  const heartbeats = engine.heartbeats;
  await until(() => engine.heartbeats > heartbeats + 2);
  const later = await engine.sync(fill(60), fill(101, { badge: "MM03" }));
  expect(brief(later)).toEqual(["purge MM03 volume"]);
  expect(later[0].time > before.time).toBe(true);
});

test("a torn last record is dropped with a warning, and the journal goes on", async () => {
  const first = await killed({}, async (engine) => {
    await engine.sync(fill(60));
    await engine.sync(fill(30));
  });
  const [segment] = journalFiles(first);
  truncateSync(segment, statSync(segment).size - 5);
  const daemon = await startServe({}, { dir: first.dir });
  expect((await logged(daemon, /torn record at offset \d+/)).msg).toContain(segment);
  expect(await (await daemon.login("engine")).sync(fill(41))).toMatchObject([{ counters: { volume: 101 } }]);
  expect(await verify(daemon)).toMatchObject({ warnings: [], events: { last: 2 } });
});

test("damage stops the start with file and offset, and changes no file", async () => {
  const sound = await killed(CONFIG, async (engine, daemon) => {
    await untilSnapshot(daemon, engine);
    await engine.sync(...filler(3));
    await engine.sync(...filler(3));
  });
  const flip = (path) => {
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.with(bytes.length >> 1, bytes[bytes.length >> 1] ^ 4));
  };
  const newestSnapshot = (copy) => journalFiles(copy, ".snapshot").at(-1);
  const harms = [
    [(copy) => newestSnapshot(copy).replace("snapshot", "journal"), flip, /is damaged at offset \d+/],
    [(copy) => journalFiles(copy, ".journal")[0], flip, /is damaged at offset \d+/],
    [newestSnapshot, flip, /is damaged at offset \d+/],
    [(copy) => journalFiles(copy, ".journal").at(-1), rmSync, /is missing/],
  ];
  for (const [choose, harm, message] of harms) {
    const dir = tempDir();
    const copy = { dataDir: join(dir, "data") };
    cpSync(sound.dataDir, copy.dataDir, { recursive: true });
    const path = choose(copy);
    harm(path);
    const before = fingerprint(copy);
    const { code, stdout, stderr } = await runCli(["serve", "--config", writeConfig(dir, CONFIG)]);
    expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect(stderr).toContain(path);
    expect(fingerprint(copy)).toEqual(before);
  }
});

test("damage to an older file of a large journal turns health red until the file is removed", async () => {
  const { dir, dataDir } = await killed(CONFIG, (engine, daemon) => untilSnapshot(daemon, engine));
  const [oldest] = journalFiles({ dataDir }, ".journal");
  const sealedAt = statSync(oldest).size;
  truncateSync(oldest, 33 * 2 ** 20);
  const daemon = await startServe(CONFIG, { dir });
  const { cause } = await logged(daemon, /older part of the journal is damaged/);
  expect(cause).toContain(`${oldest} is damaged at offset ${sealedAt}`);
  expect(await healthOf(daemon)).toBe(503);
  expect(brief(await (await daemon.login("engine")).sync(fill(101)))).toEqual(["purge MM01 volume"]);
  rmSync(oldest);
  await until(async () => (await healthOf(daemon)) === 200);
});

test("after damage, the remedy of the manual starts the daemon with every badge blocked", async () => {
  const { dir, dataDir, configPath } = await killed({}, async (engine) => {
    for (const quantity of [60, 10, 10]) await engine.sync(fill(quantity));
  });
  const [segment] = journalFiles({ dataDir });
  const bytes = readFileSync(segment);
  writeFileSync(segment, bytes.with(-100, bytes.at(-100) ^ 1));
  const { stderr } = await runCli(["serve", "--config", configPath]);
  truncateSync(segment, Number(/at offset (\d+)/.exec(stderr)[1]));
  writeFileSync(join(dataDir, "fault"), "events lost\n");
  const engine = await (await startServe({}, { dir })).login("engine");
  const later = await engine.sync(quote(), reenter(), fill(41));
  expect(brief(later)).toEqual(["reject MM01 reentry-required", "reentry MM01", "purge MM01 volume"]);
});

test.each([
  ["with", process.env.PATH],
  ["without", ""],
])("a second daemon on the same dataDir is refused, %s the flock program", async (_, PATH) => {
  const first = await startServe({}, { env: { PATH } });
  const dir = tempDir();
  symlinkSync(first.dataDir, join(dir, "data"));
  const before = fingerprint(first);
  const second = await runCli(["serve", "--config", writeConfig(dir)], { env: { PATH } });
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining("is in use by another daemon") });
  expect(fingerprint(first)).toEqual(before);
  expect(brief(await (await first.login("engine")).sync(fill(101)))).toEqual(["purge MM01 volume"]);

  await first.stop("SIGKILL");
  const third = await startServe({}, { dir, env: { PATH } });
  expect(brief(await (await third.login("engine")).sync(quote()))).toEqual(["reject MM01 reentry-required"]);
});

test("a dataDir that cannot be used is named", async () => {
  const dir = tempDir();
  writeFileSync(join(dir, "data"), "");
  const { code, stderr } = await runCli(["serve", "--config", writeConfig(dir)]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^quoteguard: dataDir .*data cannot be used/);
});

test("a daemon goes on from a journal of format 1", async () => {
  const fixture = fileURLToPath(new URL("../../../journal/test/fixtures/format-1/daemon/", import.meta.url));
  const sent = readFileSync(join(fixture, "notifications.jsonl"), "utf8").trimEnd().split("\n");
  const dir = tempDir();
  cpSync(join(fixture, "journal"), join(dir, "data", "journal"), { recursive: true });
  const engine = await (await startServe({}, { dir })).login("engine", { from: 1 });
  expect(await engine.sync()).toMatchObject(sent.map((line) => JSON.parse(line)));
  expect(await engine.sync(quote())).toMatchObject([{ reason: "staff-reentry-required", seq: sent.length + 1 }]);
});
