import { expect, test } from "vitest";
import { CALL, fill, passwordOf, quote, startServe, until } from "./harness.ts";

test("a trip reaches the right subscribers and no others, and quotes are refused until re-entry", async () => {
  const daemon = await startServe();
  const [engine, mm01, mm02, ops, clr1] = await Promise.all(
    ["engine", "mm01", "mm02", "ops", "clr1"].map((user) => daemon.login(user)),
  );
  const purge = { event: 2, seq: 1, type: "purge", badge: "MM01", class: "SPY", reasons: ["volume"] };
  expect(await engine.sync(fill(100), fill(1))).toMatchObject([purge]);
  expect(await mm01.sync()).toMatchObject([purge]);
  expect(await ops.sync()).toMatchObject([purge]);
  expect(await mm01.sync(quote(), quote({ reenter: true }), quote())).toMatchObject([
    { type: "reject", reason: "reentry-required", seq: 2 },
    { type: "reentry", seq: 3 },
  ]);
  expect(await mm02.sync()).toEqual([]);
  expect(await clr1.sync()).toEqual([]);
  await until(() => clr1.heartbeats >= 2);
  expect(await daemon.stop()).toBe(0);
});

const trip = (root, fields) => fill(101, { series: `${root}301220C00500000`, ...fields });
const error = (pattern) => ({ type: "error", message: expect.stringMatching(pattern) });

test("a Multi-Trigger lock yields to staff alone, and the clearing firm is told", async () => {
  const daemon = await startServe({ threads: { shards: 3 } });
  const [engine, mm01, ops, clr1, clr2, mm03] = await Promise.all(
    ["engine", "mm01", "ops", "clr1", "clr2", "mm03"].map((user) => daemon.login(user)),
  );
  await engine.sync(trip("SPY"), trip("QQQ", { badge: "MM02" }), trip("IWM"));
  expect(await mm01.sync()).toMatchObject([
    { seq: 1, class: "SPY" },
    { seq: 3, class: "IWM" },
    { seq: 4, class: "*", group: "ACME", reasons: ["multi-trigger"] },
  ]);
  expect(await clr1.sync()).toMatchObject([{ seq: 6, type: "clearing", group: "ACME", notice: "multi-trigger" }]);

  const loosen = { type: "multi-trigger", group: "ACME", periodMs: 1, triggers: 1000 };
  const unlock = { type: "staff-reenter", group: "ACME" };
  expect(await mm01.sync(quote({ reenter: true }), unlock, loosen)).toMatchObject([
    { type: "reject", reason: "staff-reentry-required" },
    error(/staff-reenter forbidden/),
    error(/multi-trigger refused: the group is locked/),
  ]);

  await ops.sync(unlock, unlock);
  expect(await mm01.sync(quote())).toMatchObject([
    { type: "reentry", badge: "MM01", class: "*" },
    { type: "reject", group: "ACME", reason: "not-locked" },
  ]);
  expect(await clr1.sync()).toMatchObject([{ notice: "reentry" }]);
  await until(() => daemon.logs().find((line) => line.user === "ops" && line.action === "staff-reenter"));

  // The refused setting left the old one in force.
  await engine.sync(trip("SPY"), trip("QQQ"), trip("IWM"));
  expect(await clr1.sync()).toMatchObject([{ notice: "multi-trigger" }]);
  expect([...(await clr2.sync()), ...(await mm03.sync())]).toEqual([]);
});

test("a bad line is answered with its number and cause, and changes nothing", async () => {
  const engine = await (await startServe()).login("engine");
  const login = { type: "login", user: "ops", password: passwordOf("ops") };
  expect(
    await engine.sync(
      "{oops",
      "[1]",
      quote({ bidSize: "ten" }),
      { type: "trade" },
      "",
      login,
      `\uFEFF${JSON.stringify(trip("SPY"))}\r`,
    ),
  ).toMatchObject([
    error(/^line 2: not valid JSON/),
    error(/^line 3: expected a JSON object/),
    error(/^line 4: bidSize "ten"/),
    error(/^line 5: type "trade"/),
    error(/^line 7: .* already logged in/),
    { type: "purge", event: 1 },
  ]);
});

test("bare numbers keep every digit, and an event's own time moves no window", async () => {
  const engine = await (await startServe()).login("engine");
  const line = (id, time) =>
    `{"badge":"MM01","series":"${CALL}","side":"buy","quantity":51,"id":${id},"time":${time},"price":1.05}`;
  const first = line("9007199254740992", "1700000000000000001");
  expect(await engine.sync(first, first)).toEqual([]);
  const [purge] = await engine.sync(line("9007199254740993", "4000000000000000001"));
  expect(purge).toMatchObject({ counters: { volume: 102 } });
  expect(Math.abs(Date.parse(purge.time) - Date.now())).toBeLessThan(60_000);
});

test("a resend trips, unless that would have been more than a minute ago", async () => {
  const engine = await (await startServe()).login("engine");
  expect(await engine.sync(trip("SPY", { resend: true, time: new Date(Date.now() - 61_000) }))).toEqual([]);
  expect(await engine.sync(trip("SPY", { resend: true, time: new Date() }))).toMatchObject([{ type: "purge" }]);
});

test("`from` replays what the login may see, in order and before any reply, and says when it cannot", async () => {
  const daemon = await startServe({ limits: { history: 3000 } });
  const engine = await daemon.login("engine");
  const purges = Array.from({ length: 4000 }, (_, n) => ({ type: "purge", badge: `MM0${1 + (n % 2)}`, class: "SPY" }));
  const all = await engine.sync(...purges);

  const mm01 = daemon.connect().send({ type: "login", user: "mm01", password: passwordOf("mm01"), from: 2001 });
  expect(await mm01.sync(purges[0])).toEqual([
    { type: "login-accepted", user: "mm01", role: "market-maker", next: 2001, locks: [], blocks: [] },
    ...all.filter(({ seq, badge }) => seq >= 2001 && badge === "MM01"),
    expect.objectContaining({ seq: 4001 }),
  ]);

  const replay = async (from) => (await daemon.login("ops", { from })).sync();
  expect(await replay(1002)).toHaveLength(3000);
  expect(await replay(1001)).toMatchObject([error(/from 1001 is no longer kept: the oldest is 1002/)]);
  expect(await replay(4002)).toEqual([]);
  expect(await replay(4003)).toMatchObject([error(/from 4003 is in the future/)]);
  expect(await replay(undefined)).toEqual([]);
});

test("a session that is written at once and half closed gets all its answers", async () => {
  const daemon = await startServe();
  const client = daemon.connect().send({ type: "login", user: "ENGINE", password: passwordOf("engine") });
  client.socket.end(JSON.stringify(trip("SPY")));
  await client.closed;
  expect(client.inbox).toMatchObject([{ type: "login-accepted", user: "engine" }, { type: "purge" }]);
});

test.each(["separate", "compact"])("a full ring holds the sender back and drops nothing (%s)", async (layout) => {
  const thresholds = { periodMs: 30_000, volume: 9999 };
  const daemon = await startServe({ thresholds, threads: { layout, shards: 2, ringCapacity: 4 } });
  const engines = await Promise.all([daemon.login("engine"), daemon.login("engine")]);
  await Promise.all(engines.map((engine) => engine.sync(...Array(5000).fill(fill(1)))));
  const ops = await daemon.login("ops", { from: 1 });
  expect(await ops.sync()).toMatchObject([{ event: 10_000, counters: { volume: 10_000 } }]);
});
