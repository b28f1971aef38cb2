import { parseSeries } from "@quoteguard/core/model/series";
import { directoryFields } from "@quoteguard/protocols/sqf/instruments";
import { AD, NR, NU } from "@quoteguard/protocols/sqf/messages";
import { expect, onTestFinished, test } from "vitest";
import { adminOf } from "../../../admin/test/http.ts";
import { SERIES, startSqfHost } from "../../../feed-adapter/test/upstream/sqf-host.ts";
import { fill, passwordOf, quote, runCli, startServe, tempDir, until, writeConfig } from "./harness.ts";
import { execution, startHost } from "./sqf-client.ts";
import { feedIsUp, logged } from "./upstream.ts";

async function start(config = {}, settings = {}) {
  const host = await startSqfHost();
  const whole = { upstream: { ntx: { ...host.settings, timeoutMs: 30_000, ...settings } }, ...config };
  const daemon = await startServe(whole);
  const engine = await daemon.login("engine");
  await feedIsUp(daemon);
  return { host, daemon, engine, config: whole };
}
const reenter = { type: "reenter", badge: "MM01", class: "*" };

test("fills count once across a dropped connection and a long replay", async () => {
  const { host, engine } = await start({ thresholds: { periodMs: 30_000, volume: 6000 } });
  host.fill(0, { contracts: 1 });
  host.cut();
  host.fill(6000, { contracts: 500, ageMs: 60_000 });
  for (let id = 1; id < 6000; id++) host.fill(id, { contracts: 1 });
  host.fill(1, { contracts: 1 });
  host.fill(6001, { contracts: 7 });
  expect(await engine.next()).toMatchObject({ type: "purge", class: "SPY", counters: { volume: 6007 } });
});

test("kill -9 in the middle of a stream of fills loses none and repeats none", { timeout: 180_000 }, async () => {
  const { host, config, ...first } = await start({ thresholds: { contractLimit: 999_999 } });
  let { daemon } = first;
  let fills = 0;
  const timer = setInterval(() => host.fill(++fills, { contracts: 1 }), 1);
  onTestFinished(() => clearInterval(timer));
  for (let round = 0; round < 2; round++) {
    const before = fills;
    await until(() => fills > before + 50);
    await daemon.stop("SIGKILL");
    daemon = await startServe(config, { dir: daemon.dir });
    await feedIsUp(daemon);
  }
  clearInterval(timer);
  const engine = await daemon.login("engine", { from: 1 });
  host.fill(0, { contracts: 999_999 });
  expect(await engine.next()).toMatchObject({ reasons: ["contract-limit"], contracts: 999_999 + fills });
});

test("with another daemon as the host, each fill counts once through kill -9 of either", {
  timeout: 180_000,
}, async () => {
  const thresholds = { contractLimit: 999_999 };
  let exchange = await startHost({ thresholds });
  const address = exchange.ready.sqf;
  const ntx = {
    protocol: "sqf",
    address,
    user: "mm01",
    password: passwordOf("mm01"),
    badges: ["MM01"],
    timeoutMs: 60_000,
  };
  const config = { upstream: { ntx }, thresholds: { contractLimit: 100 } };
  let firm = await startServe(config);
  await feedIsUp(firm);
  await exchange.engine.sync(execution(1), execution(2));
  await firm.stop("SIGKILL");
  await exchange.engine.sync(execution(4));
  firm = await startServe(config, { dir: firm.dir });
  await exchange.engine.sync(execution(8), execution(16, { badge: "MM02" }));
  const ops = adminOf(firm, "ops");
  await until(async () => (await ops.read("status")).totals.executions === 4);

  await exchange.stop("SIGKILL");
  const listen = { lines: false, http: false, sqf: address };
  exchange = await startHost({ thresholds, listen }, { dir: exchange.dir, directory: false });
  await feedIsUp(firm, 2);
  const engine = await firm.login("engine", { from: 1 });
  // The killed host cannot send its old session again, so the firm cannot know that it has had every fill.
  expect(await engine.next()).toMatchObject({ badge: "MM01", class: "*", reasons: ["feed-lost"] });
  expect(await engine.sync(reenter)).toMatchObject([{ type: "reentry" }]);
  await exchange.engine.sync(execution(128));
  expect(await engine.next()).toMatchObject({ class: "SPY", contracts: 1 + 2 + 4 + 8 + 128 });
});

test("a root is in the class of its underlying", async () => {
  const { host, engine } = await start();
  host.send(AD.encode({ instrumentId: 8, underlying: "SPX", ...directoryFields(parseSeries("SPXW260320C05000000")) }));
  host.fill(1, { instrumentId: 8, contracts: 101 });
  expect(await engine.next()).toMatchObject({ class: "SPX", reasons: ["volume"] });
});

test("a fill that cannot be counted purges with reason fault", async () => {
  const { host, engine, daemon } = await start();
  host.fill(1, { instrumentId: 99 });
  expect(await engine.next()).toMatchObject({ badge: "MM01", class: "*", reasons: ["fault"] });
  host.fill(2, { contracts: 1_000_000 });
  expect(await engine.next()).toMatchObject({ badge: "MM01", class: "*", reasons: ["fault"] });
  await logged(daemon, 'fill "9-2-S" is not counted');
});

test("the exchange's re-entry lifts its own purge, but no lock of ours", async () => {
  const { host, engine, daemon } = await start();
  host.send(NU.encode({ badge: "MM01", purgeReason: "K" }));
  expect(await engine.next()).toMatchObject({ type: "purge", class: "*" });
  expect(await engine.sync(quote())).toMatchObject([{ reason: "reentry-required" }]);
  host.send(NR.encode({ badge: "MM01", reentryScope: "K" }));
  expect(await engine.next()).toMatchObject({ type: "reentry", class: "*" });
  expect(await engine.sync(quote())).toEqual([]);

  const ops = await daemon.login("ops");
  await ops.sync({ type: "kill", group: "ACME" });
  host.send(NR.encode({ badge: "MM01", reentryScope: "K" }));
  expect(await ops.next()).toMatchObject({ type: "reject", reason: "staff-reentry-required" });
  expect((await engine.sync(quote())).at(-1)).toMatchObject({ reason: "staff-reentry-required" });
});

test("a lost feed purges its own badges, and none may re-enter before it is back", async () => {
  const { host, engine, daemon } = await start({}, { timeoutMs: 5000 });
  Object.assign(host, { accepting: false }).cut();
  const lost = { type: "purge", badge: "MM01", class: "*", reasons: ["feed-lost"] };
  expect(await engine.next()).toMatchObject(lost);
  expect(await engine.sync(quote(), quote({ badge: "MM02" }))).toMatchObject([{ badge: "MM01", type: "reject" }]);
  const ops = adminOf(daemon, "ops");
  await logged(daemon, "down for more than 5000 ms");
  expect((await ops.read("status")).feeds).toEqual([{ name: "ntx", state: "lost" }]);
  expect((await ops.get("/metrics")).body).toContain('quoteguard_feeds{state="lost"} 1');
  expect((await ops.get("/healthz")).status).toBe(503);
  expect(await engine.sync(reenter)).toMatchObject([{ type: "error", message: expect.stringContaining("is lost") }]);

  host.accepting = true;
  await feedIsUp(daemon, 2);
  expect((await ops.get("/healthz")).status).toBe(200);
  expect(await engine.sync(quote(), reenter)).toMatchObject([{ type: "reject" }, { type: "reentry" }]);
  host.fill(1, { contracts: 101 });
  expect(await engine.next()).toMatchObject({ reasons: ["volume"] });
});

test("percentage raises an alarm without quotes, and uses their sizes once they come", async () => {
  const { host, engine, daemon } = await start({ thresholds: { periodMs: 30_000, percentage: 140 } });
  host.fill(1);
  await logged(daemon, "badge MM01 has a percentage threshold");
  const health = () => adminOf(daemon).get("/healthz");
  expect((await health()).body.problems).toMatchObject([{ name: "no-quotes:MM01" }]);
  await engine.sync(quote({ series: SERIES, askSize: 5 }));
  await until(async () => (await health()).status === 200);
  host.fill(2);
  expect(await engine.next()).toMatchObject({ counters: { percentage: 150 } });
});

test("a port refuses the fills of a badge that has a feed", async () => {
  const { engine } = await start();
  expect(await engine.sync(fill(101, { badge: "mm01" }), fill(101, { badge: "MM02" }))).toMatchObject([
    { type: "error", message: expect.stringContaining('badge "MM01" takes its fills from upstream.ntx') },
    { type: "purge", badge: "MM02" },
  ]);
});

test("SIGTERM ends it cleanly, connected or not", async () => {
  const { host, daemon, config } = await start();
  expect(await daemon.stop()).toBe(0);
  host.accepting = false;
  expect(await (await startServe(config)).stop()).toBe(0);
});

test("a missing password stops the start", async () => {
  const { settings } = await startSqfHost();
  const upstream = { ntx: { ...settings, password: undefined, passwordEnv: "QUOTEGUARD_UNSET" } };
  const { code, stderr } = await runCli(["serve", "--config", writeConfig(tempDir(), { upstream })]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("upstream.ntx.passwordEnv")]);
});
