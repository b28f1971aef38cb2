import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatTimestamp } from "@quoteguard/protocols/fix/message";
import { expect, test } from "vitest";
import { startFixServer } from "../../../feed-adapter/test/upstream/fix-server.ts";
import { startSqfHost } from "../../../feed-adapter/test/upstream/sqf-host.ts";
import { brief } from "../faults/support.ts";
import { startServe, tempDir, until } from "./harness.ts";
import { feedIsUp, logged } from "./upstream.ts";

/** A folder for a daemon whose system clock the test can set. */
function withSystemClock() {
  const dir = tempDir();
  const [offset, preload] = [join(dir, "offset"), join(dir, "clock.cjs")];
  writeFileSync(
    preload,
    `const { now } = Date, { readFileSync } = require("node:fs");
    Date.now = () => now() + Number(readFileSync(${JSON.stringify(offset)}, "utf8"));`,
  );
  const setAheadBy = (ms) => {
    writeFileSync(`${offset}.next`, String(ms));
    renameSync(`${offset}.next`, offset);
  };
  setAheadBy(0);
  return { options: { dir, env: { NODE_OPTIONS: `--require ${preload}` } }, setAheadBy };
}

const heartbeatsPass = (engine, count) => {
  const target = engine.heartbeats + count;
  return until(() => engine.heartbeats >= target);
};

test("a step of the system clock neither purges a healthy FIX feed nor hides a dead one", async () => {
  const { options, setAheadBy } = withSystemClock();
  const server = await startFixServer();
  const daemon = await startServe({ groups: {}, upstream: { drop: { ...server.settings, timeoutMs: 4000 } } }, options);
  const engine = await daemon.login("engine");
  await feedIsUp(daemon);

  setAheadBy(6000);
  await heartbeatsPass(engine, 15);
  expect(await engine.sync()).toEqual([]);

  Object.assign(server, { intercept: () => true });
  setAheadBy(-60_000);
  expect(await engine.next()).toMatchObject({ type: "purge", class: "*", reasons: ["feed-lost"] });
});

test("a short cut across midnight, after which the server has begun anew, purges as on any other day", async () => {
  const { options, setAheadBy } = withSystemClock();
  const [server, host] = await Promise.all([startFixServer(), startSqfHost()]);
  const upstream = {
    drop: { ...server.settings, badges: ["MM03"], timeoutMs: 60_000 },
    ntx: { ...host.settings, timeoutMs: 60_000 },
  };
  const daemon = await startServe({ groups: {}, upstream }, options);
  const engine = await daemon.login("engine");
  await feedIsUp(daemon, 2);
  for (const feed of [server, host]) Object.assign(feed, { accepting: false }).cut();
  await until(() => new Set(daemon.logs().flatMap(({ level, feed }) => (level === "warn" && feed) || [])).size === 2);

  setAheadBy(86_400_000);
  server.startOver();
  host.begin("DAY2");
  for (const feed of [server, host]) feed.accepting = true;
  await feedIsUp(daemon, 4);
  const badges = Object.values(upstream).flatMap((feed) => feed.badges);
  expect(brief(await engine.sync()).sort()).toEqual(badges.map((badge) => `purge ${badge} feed-lost`).sort());
});

test("a FIX session that outlasts midnight counts a resent fill once, and a new day's warns of the last", async () => {
  const { options, setAheadBy } = withSystemClock();
  const server = await startFixServer();
  const config = {
    timeZone: "UTC",
    thresholds: { contractLimit: 100 },
    groups: {},
    upstream: { drop: { ...server.settings, timeoutMs: 60_000 } },
  };
  const midnightMs = Date.UTC(2030, 2, 5);
  const aheadMs = midnightMs - 10_000 - Date.now();
  setAheadBy(aheadMs);
  const daemon = await startServe(config, options);
  const engine = await daemon.login("engine");
  await feedIsUp(daemon);

  const at = { 60: formatTimestamp(Date.now() + aheadMs) };
  server.fill("late", 60, at);
  await until(() => Date.now() + aheadMs > midnightMs + 500);
  server.fill("late", 60, { ...at, 97: "Y" });
  server.fill("next", 41, { 60: formatTimestamp(Date.now() + aheadMs) });
  expect(await engine.next()).toMatchObject({ reasons: ["contract-limit"], contracts: 101 });

  await daemon.stop("SIGKILL");
  server.startOver();
  setAheadBy(aheadMs + 86_400_000);
  await logged(await startServe(config, options), "a new day's session has begun");
});
