import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { tempDir } from "../temp-dir.ts";
import { compileExchange, startExchange } from "./quickfix-exchange.ts";
import { startFeed, until } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "quoteguard-"));
let program = "";
beforeAll(() => {
  program = compileExchange(folder);
});
afterAll(() => rmSync(folder, { recursive: true }));

async function start(version) {
  const exchange = await startExchange(program, version);
  const dataDir = tempDir();
  const feed = startFeed(exchange.settings, dataDir);
  await until(() => expect(feed.states).toEqual(["up"]));
  return { exchange, feed, dataDir };
}
const told = (feed, expected) => until(() => expect(feed.told().join(" ").replaceAll("-S", "")).toBe(expected));

test("a gap survives a lost connection and a restart", async () => {
  const { exchange, feed, dataDir } = await start();
  exchange.lose = (message) => /\|17=1\||\|43=Y\|/.test(message);
  await exchange.report(1, 5);
  await exchange.report(2, 5);
  await until(() => expect(exchange.count(/\|35=2\|/)).toBe(1));
  exchange.cut();
  await until(() => expect(exchange.count(/\|35=2\|/)).toBe(2));
  feed.stop();
  expect(feed.told()).toEqual(["2-S"]);
  exchange.lose = () => false;
  await told(startFeed(exchange.settings, dataDir), "1* 2*");
});

test("with our numbers lost, it learns them from the exchange and reads the day again", async () => {
  const { exchange, feed } = await start();
  await exchange.report(1, 5);
  await told(feed, "1");
  feed.stop();
  await told(startFeed(exchange.settings, tempDir()), "1*");
});

test("an exchange that starts its numbers over costs a purge, and is followed", async () => {
  const { exchange, feed } = await start();
  for (const id of [1, 2, 3]) await exchange.report(id, 5);
  await told(feed, "1 2 3");
  await exchange.kill();
  await exchange.start("another");
  await until(() => expect(feed.states).toEqual(["up", "connecting", "up"]));
  await exchange.report(4, 5);
  await told(feed, "1 2 3 feed-lost 4");
  expect(exchange.count(/\|35=3\|/)).toBe(0);
});

test("FIX 4.4: a trade counts, and its correction and its bust do not", async () => {
  const { exchange, feed } = await start("4.4");
  for (const [id, type] of [..."FGHF"].entries()) await exchange.report(id, 5, { 20: undefined, 150: type });
  await told(feed, "0 3");
});
