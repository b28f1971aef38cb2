import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { Outcome, REASON_NAMES } from "@quoteguard/core/records/verdict";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { FILLER_BADGE, verify } from "../faults/support.ts";
import { CALL, fill, PUT, passwordOf, runCli, tempDir, until } from "../serve/harness.ts";
import { startShm, totalsOf } from "./support.ts";

const pathOf = (file) => fileURLToPath(new URL(`../../../../${file}`, import.meta.url));
const DRIVER = "packages/daemon/test/shm/driver.c";
const STRICT =
  "-O1 -g -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -fsanitize=address,undefined -fno-sanitize-recover";

/** The header's public constants, by their names after `QG_`. */
const QG = Object.fromEntries(
  [
    ...readFileSync(pathOf("clients/c/quoteguard.h"), "utf8").matchAll(/\bQG_([A-Z_]*[A-Z]) = (-?\d+)(?: << (\d+))?/g),
  ].map(([, name, value, shift = 0]) => [name, value << shift]),
);

const built = mkdtempSync(join(tmpdir(), "quoteguard-c-"));
afterAll(() => rmSync(built, { recursive: true }));
beforeAll(async () => {
  const [c, cpp] = ["gcc -std=c11", "g++ -std=c++17 -x c++"];
  const programs = {
    c: [c, DRIVER],
    "c++": [cpp, DRIVER],
    bench: [c, "clients/c/bench.c"],
    engine: [cpp, "examples/quoting-engine.cpp"],
  };
  for (const [name, [command, source]] of Object.entries(programs)) {
    const [compiler, ...flags] = `${command} ${STRICT}`.split(" ");
    await promisify(execFile)(compiler, [...flags, "-I", pathOf("clients/c"), pathOf(source), "-o", join(built, name)]);
  }
});

function start(name, args, env = {}) {
  const child = spawn(join(built, name), args, { env: { ...process.env, ...env } });
  const run = { child, stdout: "", stderr: "", exited: once(child, "close").then(([code, signal]) => code ?? signal) };
  for (const stream of ["stdout", "stderr"])
    child[stream].on("data", (text) => Object.assign(run, { [stream]: run[stream] + text }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await run.exited;
    expect(run.stderr).not.toMatch(/Sanitizer|runtime error/);
  });
  return run;
}

async function drive(folder, user, { language = "c", password = passwordOf(user), timeoutMs = 60_000 } = {}) {
  const run = start(language, [folder, user, password, timeoutMs]);
  const lines = createInterface(run.child.stdout)[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value ?? "null");
  const ask = (...words) => {
    run.child.stdin.write(`${words.join(" ")}\n`);
    return next();
  };
  return Object.assign(run, {
    opened: await next(),
    ask,
    call: async (...words) => (await ask(...words)).result,
    /** Makes the calls, and returns the notifications that come before the answer to a sync. */
    async sync(...calls) {
      for (const words of [...calls, ["sync", 2n ** 62n]])
        expect(await ask(...words)).toEqual({ result: 0, error: "" });
      const heard = await ask("until", QG.SYNCED);
      expect(heard.pop()).toMatchObject({ type: QG.SYNCED, id: String(2n ** 62n) });
      return heard;
    },
    close() {
      run.child.stdin.end();
      return run.exited;
    },
  });
}

test("the header names every reason by the daemon's number", () => {
  expect(REASON_NAMES.map((name) => QG[name.toUpperCase().replaceAll("-", "_")])).toEqual(
    REASON_NAMES.map((_, bit) => 1 << bit),
  );
  expect(QG).toMatchObject({
    REENTRY_REQUIRED: Outcome.ReentryRequired,
    DECREMENT_REQUIRED: Outcome.DecrementRequired,
    STAFF_REENTRY_REQUIRED: Outcome.StaffReentryRequired,
    THRESHOLDS_REQUIRED: Outcome.NoThresholds,
    CATCHING_UP: Outcome.CatchingUp,
  });
});

test.each(["c", "c++"])("every call of the header works from %s", async (language) => {
  const daemon = await startShm({ badges: { MM04: { thresholds: { contractLimit: 5 } } } });
  const { shm } = daemon.ready;
  expect((await drive(join(shm, "none"), "engine", { language })).opened.error).toMatch(
    /cannot connect to .*No such file/,
  );
  expect((await drive(shm, "engine", { language, password: 'w"r\\ng\n' })).opened.error).toMatch(/password is wrong/);
  const [qg, ops] = [await drive(shm, "engine", { language }), await daemon.login("ops")];
  const [badge, limited, series] = [
    await qg.call("badge", "MM01"),
    await qg.call("badge", "MM04"),
    await qg.call("series", CALL),
  ];
  const spy = await qg.call("class-of", series);
  for (let strike = 1; strike < 300; strike++) {
    expect(await qg.call("series", `QQQ301220C${String(strike).padStart(8, "0")}`)).toBe(strike);
  }
  expect([await qg.call("series", "SPY   301220C00500000"), await qg.call("class", "spy")]).toEqual([series, spy]);
  expect([await qg.ask("badge-name", badge), await qg.ask("class-name", spy), await qg.ask("badge-name", 999)]).toEqual(
    ["MM01", "SPY", ""],
  );
  expect(await qg.ask("series", "SPY")).toMatchObject({
    result: QG.REFUSED,
    error: expect.stringMatching(/^series "SPY"/),
  });
  const mayQuote = (...handles) => qg.call("may-quote", ...handles);
  expect([
    await mayQuote(badge, series),
    await mayQuote(-1, series),
    await mayQuote(badge, 300),
    await mayQuote(999, series),
  ]).toEqual([1, 0, 0, 0]);

  const timeNs = BigInt(Date.now()) * 1_000_000n + 123n;
  const [purge] = await qg.sync(["fill", badge, series, QG.SELL, 101, 200, 13_000, 7, timeNs]);
  const [told] = await ops.sync();
  expect(purge).toMatchObject({
    type: QG.PURGE,
    badge,
    class: spy,
    reasons: QG.VOLUME,
    blocks: 1,
    seq: told.seq,
    event: told.event,
  });
  expect(purge.timeNs).toBe(`${Math.floor(Date.parse(told.time) / 1000)}${told.time.slice(20, 29)}`);
  expect([await mayQuote(badge, series), await mayQuote(badge, 1)]).toEqual([0, 1]);
  const quote = ["quote", badge, series, 10, 20, 12_000, 13_000];
  expect(
    await qg.sync(quote, [...quote, 1], ["purge", badge, spy], ["hold", badge, QG.ALL], ["reenter", badge, spy]),
  ).toMatchObject([
    { type: QG.REJECT, reason: QG.REENTRY_REQUIRED },
    { type: QG.REENTRY, class: spy },
    { type: QG.PURGE, reasons: QG.REQUEST, blocks: 0 },
    { type: QG.PURGE, class: QG.ALL, blocks: 1 },
    { type: QG.REENTRY },
  ]);
  expect([await mayQuote(badge, series), await mayQuote(badge, 1)]).toEqual([1, 0]);
  expect(
    await qg.sync(["fill", limited, series, QG.BUY, 6], ["reenter", limited, spy], ["decrement", limited, spy, 0]),
  ).toMatchObject([
    { type: QG.PURGE, reasons: QG.CONTRACT_LIMIT },
    { type: QG.REJECT, reason: QG.DECREMENT_REQUIRED },
    { type: QG.REENTRY, badge: limited },
  ]);

  // A fill with a failed handle, or with no side, is not lost in silence.
  expect(
    await qg.sync(["fill", limited, QG.REFUSED, QG.BUY, 1, 0, 0, 8], ["fill", limited, series, 0, 1, 0, 0, 9]),
  ).toMatchObject(
    [8, 9].flatMap((id) => [
      { type: QG.PURGE, badge: limited, reasons: QG.FAULT },
      { type: QG.ERROR, id: String(id), text: expect.stringContaining(`fill "${id}" is not counted`) },
    ]),
  );
  expect(await qg.ask("request", '{"type":"kill","group":"ACME"}')).toMatchObject({
    result: QG.REFUSED,
    error: expect.stringMatching(/forbidden/),
  });
  const order = { type: "order", participant: "P", id: "1", series: PUT, side: "buy", quantity: 1, price: 1 };
  const [accepted] = await qg.sync(["request", JSON.stringify(order)]);
  expect([accepted.type, JSON.parse(accepted.text).type]).toEqual([QG.OTHER, "order-accept"]);

  expect(await qg.close()).toBe(0);
  await ops.waitFor(() => ops.inbox.at(-1)?.reasons?.[0] === "disconnect");
  const { stdout } = await runCli(["journal", "export", daemon.dataDir]);
  const stored = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(stored.find(({ id }) => id === "7")).toMatchObject({ side: "sell", quantity: 101, available: 200 });
  expect(stored.find(({ type }) => type === "quote")).toMatchObject({ bidSize: 10, askSize: 20 });
});

test("a client learns that the daemon is silent, is back, or has gone, and that its own memory is damaged", async () => {
  const daemon = await startShm({ watchdogMs: 60_000 });
  const [qg, scribbler] = [
    await drive(daemon.ready.shm, "mm01", { timeoutMs: 2000 }),
    await drive(daemon.ready.shm, "mm03"),
  ];
  await scribbler.ask("scribble", 0);
  expect(await scribbler.ask("until", 0)).toEqual([{ result: QG.CLOSED, error: "the shared memory is damaged" }]);

  const pair = [await qg.call("badge", "MM01"), await qg.call("series", CALL)];
  for (const [signal, type, mayQuote] of [
    ["SIGSTOP", QG.SILENT, 0],
    ["SIGCONT", QG.RESUMED, 1],
  ]) {
    daemon.child.kill(signal);
    expect((await qg.ask("until", type)).at(-1)).toMatchObject({ type });
    expect(await qg.call("may-quote", ...pair)).toBe(mayQuote);
  }
  await daemon.stop("SIGKILL");
  expect((await qg.ask("until", 0)).at(-1)).toMatchObject({ result: QG.CLOSED });
  expect([await qg.call("may-quote", ...pair), await qg.call("sync", 1), await qg.call("badge", "MM01")]).toEqual([
    0,
    QG.CLOSED,
    QG.CLOSED,
  ]);
  expect(await qg.close()).toBe(0);
});

test.each([
  ["by default", {}],
  ["inline, spinning and mapped", { threads: { layout: "inline", idle: "spin" }, journal: { mapped: true } }],
])("%s, kill -9 of either side under load loses and doubles no fill", async (_, settings) => {
  const config = { badges: FILLER_BADGE, watchdogMs: 60_000, ...settings };
  const file = join(tempDir(), "progress");
  writeFileSync(file, Buffer.alloc(16));
  const progress = () => [0, 8].map((at) => Number(readFileSync(file).readBigUInt64LE(at)));
  const pump = async (daemon, first, last, resend) => {
    const qg = await drive(daemon.ready.shm, "engine");
    const pair = [await qg.call("badge", "FILL"), await qg.call("series", CALL)];
    return { qg, done: qg.ask("pump", ...pair, QG.BUY, 1, 0, 0, first, last, resend, file) };
  };
  let daemon = await startShm(config);
  let total = 0;
  for (const victim of ["client", "daemon", "client", "daemon"]) {
    const { qg, done } = await pump(daemon, total + 1, 1e12, 0);
    await until(() => progress()[1] > total + 10_000);
    if (victim === "client") {
      qg.child.kill("SIGKILL");
      await qg.exited;
      // All that it had sent is counted without a resend.
      await until(async () => (await totalsOf(daemon)).executions >= progress()[0]);
    } else {
      await daemon.stop("SIGKILL");
      expect(await done).toMatchObject({ result: QG.CLOSED });
      daemon = await startShm(config, { dir: daemon.dir });
      expect((await totalsOf(daemon)).executions).toBeGreaterThanOrEqual(progress()[1]);
    }
    // One more, which a killed client may have sent without noting it.
    const [sent, synced] = progress();
    total = sent + 1;
    expect(await (await pump(daemon, synced + 1, total, 1)).done).toMatchObject({ result: 0 });
    expect((await totalsOf(daemon)).executions).toBe(total);
  }
  await daemon.stop();
  await verify(daemon);
});

test("the example engine waits under a lock, pulls on a purge, re-enters, and pulls when the daemon dies", async () => {
  const daemon = await startShm();
  const [engine, ops] = [await daemon.login("engine"), await daemon.login("ops")];
  await ops.sync({ type: "kill", group: "ACME" });
  const run = start("engine", [daemon.ready.shm], { MM01_PASSWORD: passwordOf("mm01") });
  const printed = (pattern) => until(() => pattern.test(run.stdout));
  await until(() => daemon.logs().some(({ port, msg }) => port === "shm" && msg === "logged in"));
  expect(run.stdout).toBe("");
  await ops.sync({ type: "staff-reenter", group: "ACME" });
  await printed(/quoting SPY.*\nquoting QQQ/);
  expect((await totalsOf(daemon)).rejectedQuotes).toBe(0);
  await engine.sync(fill(101));
  await printed(/pulled SPY\w+: purged\n(.*\n)*quoting SPY/);
  await daemon.stop("SIGKILL");
  expect(await run.exited).toBe(1);
  expect(run.stdout).toMatch(/pulled SPY.*\npulled QQQ.*\n$/);
});

test("bench --shm times purges after each rest, and its client is sound", async () => {
  const out = tempDir();
  const { code, stdout, stderr } = await runCli([
    "bench",
    "--shm",
    "--rates",
    "1000,200",
    "--seconds",
    "0.2",
    "--out",
    out,
    "--json",
  ]);
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ mode: "shm", steps: [{ offered: 1000 }, { offered: 200 }] });
  expect(JSON.parse(stdout).steps[0].p50).toBeGreaterThan(0);
  expect(readFileSync(join(out, "shm.svg"), "utf8").match(/<polyline/g)).toHaveLength(2);
  expect(await runCli(["bench", "--shm", "--out", out], { env: { CC: "no-such-cc" } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs a C compiler/),
  });

  const daemon = await startShm({ logins: { feed: { role: "feed", password: "pw" } }, groups: {} });
  const run = start("bench", [daemon.ready.shm, 5, 100, 60], { QUOTEGUARD_PASSWORD: "pw" });
  expect([await run.exited, run.stdout]).toEqual([0, expect.stringMatching(/^(\d+\n){5}$/)]);
});
