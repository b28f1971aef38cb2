import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RG, RU } from "@quoteguard/protocols/sqf/messages";
import { describe, expect, onTestFinished, test } from "vitest";
import { adminOf } from "../../../admin/test/http.ts";
import { CALL, fill, quote, runCli, startServe, tempDir, until } from "../serve/harness.ts";
import * as sqf from "../serve/sqf-client.ts";
import { brief, FILLER_BADGE, filler, healthOf, journalFiles, logged, reenter, verify } from "./support.ts";

const CONFIG = { badges: FILLER_BADGE, participants: { ABCD: { orderRate: { periodMs: 1000, orders: 1 } } } };
const MAPPED = { ...CONFIG, journal: { mapped: true, segmentBytes: 8192 } };
const order = (id) => ({ type: "order", participant: "ABCD", id, series: CALL, side: "buy", quantity: 1, price: 1 });

/** Any user may limit the size of a process's files. A write then stops part of the way, as on a full disk. */
async function withFileSizeLimit(config = CONFIG) {
  const daemon = await startServe(config);
  const limit = (bytes) => execFileSync("prlimit", ["--pid", String(daemon.child.pid), `--fsize=${bytes}:`]);
  return {
    daemon,
    limit,
    // A mapped segment has its full size already.
    fillDisk: (room = config.journal?.mapped ? -1 : 5001) => limit(statSync(journalFiles(daemon)[0]).size + room),
    makeRoom: () => limit("unlimited"),
  };
}

/** Only root can mount a file system that really fills. */
async function withSmallFileSystem(config) {
  const dir = tempDir();
  const [dataDir, ballast] = [join(dir, "data"), join(dir, "data", "ballast")];
  mkdirSync(dataDir);
  execFileSync("mount", ["-t", "tmpfs", "-o", "size=256k", "tmpfs", dataDir]);
  onTestFinished(() => void execFileSync("umount", ["--lazy", dataDir]));
  return {
    daemon: await startServe(config, { dir }),
    fillDisk: () => expect(() => writeFileSync(ballast, Buffer.alloc(2 ** 20))).toThrow("ENOSPC"),
    makeRoom: () => rmSync(ballast),
  };
}

const canMount = spawnSync("unshare", ["--mount", "mount", "-t", "tmpfs", "tmpfs", "/tmp"]).status === 0;

/** Sends the lines and a `sync`, and returns what came before the error that says that they are not journalled. */
async function failToSync(client, ...lines) {
  const isRefusal = ({ message }) => /not synced: the journal cannot be written/.test(message);
  await client.send(...lines, { type: "sync" }).waitFor(() => client.inbox.some(isRefusal));
  const messages = client.inbox.splice(0);
  expect(messages.map(({ type }) => type)).not.toContain("synced");
  return messages.filter((message) => !isRefusal(message));
}

// The limit on file size runs for every user. The same tests run a second time where a file system can be mounted.
describe.each([
  ["a limit on file size", withFileSizeLimit, CONFIG],
  ["a limit on file size, mapped", withFileSizeLimit, MAPPED],
  ...(canMount
    ? [
        ["a full file system", withSmallFileSystem, CONFIG],
        ["a full file system, mapped", withSmallFileSystem, MAPPED],
      ]
    : []),
])("under %s", (_, start, config) => {
  test("purges go out and re-entry is refused, until there is room and nothing was lost", async () => {
    const { daemon, fillDisk, makeRoom } = await start(config);
    const [engine, ops, maker] = await Promise.all(["engine", "ops", "mm03"].map((user) => daemon.login(user)));
    await engine.sync(fill(60, { badge: "MM03" }));
    fillDisk();
    await failToSync(engine, ...filler(1000));
    expect((await logged(daemon, /journal cannot be written/)).level).toBe("error");
    expect(await healthOf(daemon)).toBe(503);

    expect(brief(await failToSync(engine, fill(41, { badge: "MM03" })))).toEqual(["purge MM03 volume"]);
    expect(brief(await failToSync(ops, { type: "kill", group: "ACME" }))).toContain("purge MM01 kill-switch");
    const refused = {
      type: "error",
      message: expect.stringMatching(/re-entry refused: the journal cannot be written/),
    };
    const decrement = { type: "decrement", badge: "MM03", class: "SPY", quantity: 0 };
    const attempts = [reenter("MM03"), quote({ badge: "MM03", reenter: true }), decrement];
    expect((await failToSync(maker, ...attempts)).slice(1)).toEqual([refused, refused, refused]);
    expect(await failToSync(ops, { type: "staff-reenter", group: "ACME" })).toEqual([refused]);
    const login = ["--config", daemon.configPath, "--user", "ops"];
    const command = await runCli(["reenter", "--badge", "MM03", ...login]);
    expect(command.stderr).toMatch(/re-entry refused/);

    makeRoom();
    await logged(daemon, /journal is being written again/);
    expect(await healthOf(daemon)).toBe(200);
    expect(brief(await maker.sync(reenter("MM03")))).toEqual(["reentry MM03"]);
    await daemon.stop("SIGKILL");
    expect(await verify(daemon)).toMatchObject({ warnings: [], events: { last: 1004 } });
    const after = await (await startServe(CONFIG, { dir: daemon.dir })).login("engine");
    expect(brief(await after.sync(quote({ badge: "MM03" }), quote()))).toEqual(["reject MM01 staff-reentry-required"]);
  });

  test("a restart forgives no block or lock that the journal missed, and uses no seq again", async () => {
    const { daemon, fillDisk, makeRoom } = await start(config);
    const [engine, ops] = await Promise.all(["engine", "ops"].map((user) => daemon.login(user)));
    fillDisk();
    await failToSync(engine, ...filler(1000), fill(101, { badge: "NEW" }), order("a"), order("b"));
    const last = (await failToSync(ops, { type: "kill", group: "ACME" })).at(-1);
    await until(() => readFileSync(join(daemon.dataDir, "gap"), "utf8").includes("ACME"));
    await daemon.stop("SIGKILL");
    if (start === withSmallFileSystem) makeRoom();

    const restarted = await startServe(config, { dir: daemon.dir });
    await logged(restarted, /ended in a fault/);
    const after = await restarted.login("engine", { from: last.seq + 1 });
    const events = [quote({ badge: "NEW" }), quote({ badge: "MM03" }), reenter("MM03"), reenter("MM01"), order("c")];
    const [missed, ...answers] = await after.sync(...events);
    expect(missed.message).toContain("no longer kept");
    expect(brief(answers)).toEqual([
      "reject NEW reentry-required",
      "reject MM03 reentry-required",
      "reentry MM03",
      "reject MM01 staff-reentry-required",
      "order-reject ABCD market-wide-block",
    ]);
    expect(answers[0].seq).toBeGreaterThan(last.seq);
    expect(answers[0].event).toBeGreaterThan(last.event);
    expect(await verify(restarted)).toMatchObject({
      warnings: [expect.stringContaining("events are missing here")],
      notifications: { last: answers.at(-1).seq },
    });
  });
});

test("SQF purges and refuses re-entry too while the journal fails", async () => {
  const { daemon, fillDisk } = await withFileSizeLimit();
  const [engine, maker] = await Promise.all(
    ["engine", "mm01"].map((user) => new sqf.SqfClient(daemon.ready.sqf).login(user)),
  );
  await engine.sync(...sqf.DIRECTORY);
  await maker.sync();
  fillDisk();
  await failToSync(await daemon.login("engine"), ...filler(1000));
  await engine.sync(sqf.execution(101));
  const spy = { badge: "MM01", underlying: "SPY", instrumentType: "O" };
  const answers = await maker.sync(RU.encode(spy), sqf.quoteBlock({ reentry: "R" }), RG.encode(spy), sqf.quoteBlock());
  expect(sqf.brief(answers)).toEqual(["NU MM01 SPY S", "RR Z", "QS [Z]", "Rg Z", "QS [I]"]);
});

test("a re-entry is refused even if its own write is the first to fail", async () => {
  const { daemon, fillDisk, makeRoom } = await withFileSizeLimit();
  const [engine, ops] = await Promise.all(["engine", "ops"].map((user) => daemon.login(user)));
  const [matcher, maker] = await Promise.all(
    ["engine", "mm01"].map((user) => new sqf.SqfClient(daemon.ready.sqf).login(user)),
  );
  await matcher.sync(...sqf.DIRECTORY);
  await engine.sync(fill(101));
  await ops.sync({ type: "kill", group: "MM03" });
  await Promise.all([engine.sync(), maker.sync()]);
  const overLines = (client, event) => async () =>
    expect(await failToSync(client, event)).toEqual([
      { type: "error", message: expect.stringContaining("re-entry refused: the journal cannot be written") },
    ]);
  const overSqf = (message, answer) => async () => expect(sqf.brief(await maker.sync(message))).toEqual([answer]);
  const attempts = [
    overLines(engine, reenter()),
    overLines(engine, quote({ reenter: true })),
    overLines(ops, { type: "staff-reenter", group: "MM03" }),
    overSqf(RU.encode({ badge: "MM01", underlying: "SPY", instrumentType: "O" }), "RR Z"),
    overSqf(sqf.quoteBlock({ reentry: "R" }), "QS [Z]"),
  ];
  for (const [index, attempt] of attempts.entries()) {
    // No room at all, or room for a part of the frame.
    fillDisk(index % 2 === 0 ? 0 : 13);
    await attempt();
    await until(async () => (await healthOf(daemon)) === 503);
    makeRoom();
    await until(async () => (await healthOf(daemon)) === 200);
  }
  await daemon.stop("SIGKILL");
  expect(await verify(daemon)).toMatchObject({ warnings: [], events: { last: 2 } });
  const after = await (await startServe(CONFIG, { dir: daemon.dir })).login("engine");
  expect(brief(await after.sync(quote(), quote({ badge: "MM03" })))).toEqual([
    "reject MM01 reentry-required",
    "reject MM03 staff-reentry-required",
  ]);
});

test("while the journal fails, a kill works and no state passes for current", async () => {
  const { daemon, limit } = await withFileSizeLimit();
  const ops = adminOf(daemon, "ops");
  limit(1);
  expect((await ops.post("/api/kill", { group: "MM03" })).body.notifications).toMatchObject([{ type: "purge" }]);
  await until(async () => (await ops.send("HEAD", "/healthz")).status === 503);
  expect((await ops.read("overview")).status).toMatchObject({ stale: true, journal: { healthy: false } });
  expect((await ops.get("/api/locks")).status).toBe(503);
  expect((await ops.get("/metrics")).body).toContain("quoteguard_state_current 0");

  limit("unlimited");
  await until(async () => (await ops.get("/healthz")).status === 200);
  expect(await ops.read("overview")).toMatchObject({ status: { stale: false }, locks: { total: 1 } });
});
