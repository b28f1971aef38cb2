import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { explainSeq } from "@quoteguard/analysis/explain/by-seq";
import { readFrames } from "@quoteguard/analysis/history/stored-journal";
import { journalFolder } from "@quoteguard/journal/folder";
import { Replica } from "@quoteguard/journal/replica";
import { writeSnapshot } from "@quoteguard/journal/snapshots";
import { parse } from "csv-parse/sync";
import { expect, test, vi } from "vitest";
import { CALL, fill, fromLines, quote, runCli, startServe, toLines, until } from "../../daemon/test/serve/harness.ts";

// Each test starts a daemon and then many commands.
vi.setConfig({ testTimeout: 180_000 });

const FORMULA = "=1+1";
const ORDERS = { participants: { ABCD: { orderRate: { periodMs: 30_000, orders: 1 } } } };
const order = (id) => ({
  type: "order",
  participant: "ABCD",
  id,
  series: CALL,
  side: "buy",
  quantity: 1,
  price: "1.5",
});

/** A daemon that has seen every kind of event, over several segments and snapshots, and what it sent. */
async function busyDay() {
  const config = { ...ORDERS, journal: { segmentBytes: 1024 } };
  const daemon = await startServe(config);
  const [engine, ops, maker] = await Promise.all(["engine", "ops", "mm03"].map((user) => daemon.login(user)));
  const sent = [];
  const send = async (...events) => sent.push(...(await engine.sync(...events)));
  for (let count = 1; count <= 60; count++) await send(fill(1, { id: `f${count}`, available: 500, price: "2.5" }));
  await send(fill(1, { id: "f1" }), fill(41, { id: "last" }), fill(5), {
    type: "reenter",
    badge: "MM01",
    class: "SPY",
  });
  await send(fill(101, { badge: FORMULA }), order("o1"), order("o2"), order("o3"));
  await ops.sync(
    { type: "kill", group: "ACME", note: FORMULA },
    { type: "staff-reenter", group: "ACME" },
    { type: "thresholds", badge: "MM02", class: "SPY", periodMs: 30_000, volume: 7 },
    {
      type: "participant-limits",
      participant: "ABCD",
      orderRate: { periodMs: 1000, orders: 5 },
      executionRate: "none",
    },
  );
  await daemon.reload({ ...config, thresholds: { periodMs: 30_000, volume: 200 } });
  await send(fill(8, { badge: "MM02" }));
  await maker.sync(quote({ badge: "MM03" }));
  await maker.close();
  await until(() => engine.inbox.some(({ reasons }) => reasons?.[0] === "disconnect"));
  await send();
  const folder = join(daemon.dataDir, "journal");
  const files = (suffix) =>
    readdirSync(folder)
      .flatMap((name) => (name.endsWith(suffix) ? join(folder, name) : []))
      .sort();
  await until(() => files(".snapshot").length > 0);
  return { daemon, sent, files, cli: (...args) => runCli(args, { cwd: daemon.dir }) };
}

test("replay gives what a running daemon sent, and explain reaches back past a snapshot", async () => {
  const { daemon, sent, files, cli } = await busyDay();
  for (const shards of ["1", "3"]) {
    expect(await cli("replay", "data", "--shards", shards)).toMatchObject({ code: 0, stdout: toLines(sent) });
  }
  const ofLastFile = fromLines(
    (
      await cli(
        "replay",
        files(".journal").findLast((path) => statSync(path).size > 16),
      )
    ).stdout,
  );
  expect(ofLastFile).toEqual(sent.slice(-ofLastFile.length));

  const all = fromLines((await runCli(["explain", "--config", daemon.configPath, "--format", "jsonl"])).stdout);
  expect(all.map(({ seq, notification }) => ({ ...notification, seq }))).toEqual(
    sent.filter(({ type }) => /purge|order-block|order-reject/.test(type)),
  );
  const disk = journalFolder(daemon.dataDir);
  for (const explanation of all) expect(await explainSeq(disk, explanation.seq)).toEqual(explanation);
  expect(all[0].window.executions.map(({ id }) => id)).toEqual([
    ...Array.from({ length: 60 }, (_, i) => `f${i + 1}`),
    "last",
  ]);
  expect(all.map(({ summary }) => summary)).toContain("The kill switch of group ACME was used by ops.");
  await expect(explainSeq(disk, 999)).rejects.toThrow(`the latest notification is ${sent.length}`);

  // The daemon takes its snapshots when it has time, so here is one that is sure to lie inside the first window.
  await daemon.stop();
  const replica = new Replica();
  for (const { batch, segment } of readFrames({ disk })) if (segment === 1) replica.apply(batch);
  writeSnapshot(disk, 2, replica.snapshot());
  expect(await explainSeq(disk, 1)).toEqual(all[0]);

  // As retention leaves it: the older executions are then known only from the snapshot.
  rmSync(files(".journal")[0]);
  const { window } = await explainSeq(disk, 1);
  expect(window.executions[0]).toEqual({
    time: expect.any(String),
    series: CALL,
    side: "buy",
    quantity: 1,
    share: "1/500",
    percentage: 0.2,
  });
  expect(window.executions.at(-1)).toEqual(all[0].window.executions.at(-1));
  expect((await cli("replay", "data")).stdout).toBe(toLines(sent));
});

test("export has every event with its sender, and its plain form replays", async () => {
  const { daemon, sent, cli } = await busyDay();
  const exported = async (...flags) => (await cli("journal", "export", "data", ...flags)).stdout;
  const text = await exported();
  const [settings, ...events] = fromLines(text);
  expect(text).not.toContain("pw-");
  expect(settings.settings.thresholds.volume).toBe(100);
  expect(events.map(({ event }) => event)).toEqual(events.map((_, index) => events[0].event + index));
  expect(
    events.slice(60).map(({ type, sentBy, outcome }) => [type, sentBy, outcome].filter(Boolean).join(" ")),
  ).toEqual([
    "execution engine duplicate",
    "execution engine tripped",
    "execution engine late",
    "reenter engine",
    "execution engine tripped",
    "order engine",
    "order engine",
    "order engine",
    "kill ops",
    "staff-reenter ops",
    "thresholds ops",
    "participant-limits ops",
    "reload",
    "execution engine tripped",
    "quote mm03",
    "disconnect mm03",
  ]);

  const [ofBadge, inPeriod, csv] = await Promise.all([
    exported("--badge", "mm02", "--class", "spy"),
    exported("--from", events[3].time, "--to", events[5].time),
    exported("--format", "csv"),
  ]);
  expect(fromLines(ofBadge).map(({ type }) => type)).toEqual(["kill", "staff-reenter", "thresholds", "execution"]);
  expect(fromLines(inPeriod)).toEqual(events.slice(3, 5));
  const rows = parse(csv, { columns: true });
  expect(rows).toHaveLength(events.length + 1);
  expect(rows.map(({ badge }) => badge)).toContain(`'${FORMULA}`);
  expect(rows.find(({ type }) => type === "kill").note).toBe(`'${FORMULA}`);
  expect(rows.flatMap(Object.values).filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);

  writeFileSync(join(daemon.dir, "first.json"), JSON.stringify(settings.settings));
  const decisions = (list) => list.map(({ event, seq, ...rest }) => rest);
  for (const format of ["jsonl", "csv"]) {
    writeFileSync(join(daemon.dir, "plain"), await exported("--plain", "--format", format));
    const { stdout, stderr } = await cli("replay", "plain", "--config", "first.json");
    expect(stderr).not.toContain("warning");
    expect(decisions(fromLines(stdout.replaceAll(`'${FORMULA}`, FORMULA)))).toEqual(decisions(sent.slice(0, -1)));
  }
});

test("tune reads a journal, and replay --what-if keeps its promise", async () => {
  const { cli } = await busyDay();
  const { classes, proposed } = JSON.parse((await cli("tune", "data", "--budget", "1", "--format", "json")).stdout);
  expect(Object.fromEntries(classes.map(({ badge, present }) => [badge, present.thresholds.volume]))).toEqual({
    MM01: 200,
    MM02: 7,
    [FORMULA]: 200,
  });
  const { stdout } = await cli("replay", "data", "--what-if", "--config", "proposed.yaml", "--reenter-after", "1000");
  expect(classes.map((tuned) => tuned.proposed.note)).toEqual(["thin", "thin", "thin"]);
  expect(proposed.trips).toBe(1);
  expect(fromLines(stdout).filter(({ type }) => type === "purge")).toHaveLength(proposed.purges);
  expect(await cli("replay", "data", "--reenter-after", "1")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--what-if"),
  });
});

test("verify tells a sound journal from a torn, a wrong and a damaged one", async () => {
  const { daemon, sent, files, cli } = await busyDay();
  await daemon.stop();
  const verify = (path = "data") => cli("journal", "verify", path);
  const sound = JSON.parse((await cli("journal", "verify", "--config", daemon.configPath, "--format", "json")).stdout);
  expect(sound).toMatchObject({
    snapshots: files(".snapshot").length,
    notifications: { count: sent.length, first: 1 },
    warnings: [],
  });
  expect(sound.events.last).toBe(sent.at(-1).event);

  copyFileSync(files(".journal")[0], join(daemon.dir, "copy"));
  expect(await verify("copy")).toMatchObject({ code: 0, stdout: expect.stringContaining("1 segment,") });
  expect(await verify("quoteguard.yaml")).toMatchObject({ code: 2, stderr: expect.stringContaining("not a journal") });

  const last = files(".journal").findLast((path) => statSync(path).size > 16);
  truncateSync(last, statSync(last).size - 3);
  expect(await verify()).toMatchObject({ code: 0, stderr: expect.stringContaining("torn record") });

  const [snapshot] = files(".snapshot");
  writeSnapshot(journalFolder(daemon.dataDir), Number(/(\d+)\.snapshot$/.exec(snapshot)[1]), new Replica().snapshot());
  expect(await verify()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(".snapshot does not hold the state"),
  });

  const [first] = files(".journal");
  const bytes = readFileSync(first);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(first, bytes);
  for (const run of await Promise.all([
    verify(),
    cli("replay", "data"),
    cli("explain", "data"),
    cli("journal", "export", "data"),
  ])) {
    expect(run).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/0000000001.journal is damaged at offset \d+/),
    });
  }
});
