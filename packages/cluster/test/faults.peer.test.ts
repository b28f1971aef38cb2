import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { quote, runCli } from "../../daemon/test/serve/harness.ts";
import { DIRECTORY, quoteBlock, SqfClient } from "../../daemon/test/serve/sqf-client.ts";
import { MESSAGES_PER_CHECKPOINT } from "../src/follower.ts";
import {
  brief,
  foldedEntries,
  groupsWith,
  lockedBy,
  managerOf,
  REENTERED,
  settled,
  startNats,
  startNode,
  startProxy,
  trip,
  until,
} from "./support.ts";

vi.setConfig({ testTimeout: 240_000 });

const QUICK = { timeoutMs: 2000 };

test("through a killed daemon, a killed leader and a partition, every trigger counts once on every daemon", async () => {
  const EACH = 60;
  const nats = await startNats(3);
  const proxies = await Promise.all(nats.map(startProxy));
  const options = { groups: groupsWith(3 * EACH), cluster: QUICK, journal: { segmentBytes: 65_536 } };
  const nodes = await Promise.all([
    startNode("a", nats, options),
    startNode("b", nats, options),
    startNode("c", proxies, options),
  ]);
  const { leader } = (await (await managerOf(nats)).streams.info("quoteguard")).cluster;
  const cut = (isCut) => {
    for (const proxy of proxies) proxy.isCut = isCut;
  };

  // Each trip is in a class of its own, and has an id, so that one which a kill cut short can be sent again.
  const tripOf = (node, index) => ({ ...trip(`${"ABC"[node]}${index}X`), id: `${index}` });
  const burst = async (node, from, to) => {
    for (let index = from; index < to; index++) {
      nodes[node].engine.send(tripOf(node, index));
      await sleep(2);
    }
  };
  const bursts = (from, to) => Promise.all(nodes.map((_, node) => burst(node, from, to)));
  await bursts(0, 15);
  await Promise.all([bursts(15, 30), sleep(10).then(() => nodes[1].stop("SIGKILL"))]);
  await Promise.all([bursts(30, 45), sleep(10).then(() => nats.find(({ name }) => name === leader).kill())]);
  await Promise.all([bursts(45, EACH), sleep(10).then(() => cut(true))]);
  await nodes[2].reaches("cut-off");
  nodes[1] = await startNode("b", nats, { ...options, dir: nodes[1].dir, isUp: false });
  await burst(1, 0, EACH);
  cut(false);

  await settled(nodes, 3 * EACH);
  const settledMs = Date.now();
  const triggers = await foldedEntries(nats);
  expect(triggers).toHaveLength(3 * EACH);
  expect(new Set(triggers.map((each) => each.class)).size).toBe(3 * EACH);
  // On a slow machine the oldest have left the window, and a daemon that catches up is not told of those.
  const inWindow = triggers.filter(({ seconds }) => settledMs - seconds * 1000 < 29_000).map((each) => each.class);
  const isTrigger = ({ type, outcome }) => outcome === "tripped" || type === "cluster-trigger";
  for (const node of nodes) {
    const counted = (await node.exported()).filter(isTrigger).map((each) => each.class);
    expect(counted).toEqual(expect.arrayContaining(inWindow));
    expect(new Set(counted).size).toBe(counted.length);
    expect(await node.group()).toMatchObject({ lock: null });
  }

  await nodes[2].act("multi-trigger", { group: "ACME", periodMs: 30_000, triggers: 1 });
  await settled(nodes, 3 * EACH + 1);
  await Promise.all([nodes[0].engine.sync(trip("LASTA")), nodes[1].engine.sync(trip("LASTB"))]);
  for (const node of nodes) await until(async () => (await node.group()).lock === "multi-trigger");
  expect((await runCli(["journal", "verify", nodes[1].dataDir])).code).toBe(0);
});

test("cut off, a daemon protects its classes, locks on its own triggers, refuses staff and keeps what it owes", async () => {
  const nats = await startNats();
  const proxy = await startProxy(nats[0]);
  const [a, first] = await Promise.all([startNode("a", nats), startNode("b", [proxy], { cluster: QUICK })]);
  proxy.isCut = true;
  await first.reaches("cut-off");
  expect((await first.admin.get("/healthz")).status).toBe(503);
  expect(await first.engine.sync(quote())).toEqual([]);
  expect(brief(await first.engine.sync(trip("SPY"), trip("QQQ")))).toEqual([
    "purge MM01 SPY volume",
    "purge MM01 QQQ volume",
    ...lockedBy("multi-trigger"),
  ]);
  expect((await first.act("staff-reenter")).body.message).toMatch(/cut off/);
  const ops = await first.login("ops");
  expect(brief(await ops.sync({ type: "staff-reenter", group: "ACME" }))).toEqual([expect.stringMatching(/cut off/)]);

  // Staff have not seen that lock, so their re-entry must not lift it.
  await a.act("kill");
  await a.act("staff-reenter");
  await a.hears(6);
  await first.stop("SIGKILL");
  const b = await startNode("b", [proxy], { cluster: QUICK, dir: first.dir, isUp: false });
  expect(brief(await b.engine.sync(quote({ badge: "MM03" })))).toEqual(["reject MM03 SPY catching-up"]);
  const feed = await new SqfClient(b.ready.sqf).login("engine");
  const [reply] = await feed.sync(...DIRECTORY, quoteBlock({}, "MM03")).then((all) => all.slice(-1));
  expect(reply).toMatchObject({ type: "QS", entries: [{ quoteStatus: "Z" }] });
  expect(await b.hears(1)).toEqual(["reject MM03 SPY catching-up"]);
  proxy.isCut = false;
  expect(await a.hears(3)).toEqual(lockedBy("multi-trigger"));
  await settled([a, b], 5);
  expect(await b.engine.sync(quote({ badge: "MM03" }))).toEqual([]);
  expect((await b.admin.get("/healthz")).status).toBe(200);
  await b.act("staff-reenter");
  for (const node of [a, b]) expect(await node.hears(3)).toEqual(REENTERED);
});

test("a trigger that the broker stored but never acknowledged counts once, and an unanswered re-entry is refused", async () => {
  const nats = await startNats();
  const proxy = await startProxy(nats[0]);
  const [a, b] = await Promise.all([startNode("a", nats), startNode("b", [proxy], { cluster: { timeoutMs: 3000 } })]);
  await b.act("kill", { group: "MM03" });
  await settled([a, b], 1);
  proxy.losesReplies = true;
  await b.engine.sync(trip("SPY"));
  expect(await b.act("staff-reenter", { group: "MM03" })).toMatchObject({
    status: 409,
    body: { message: expect.stringMatching(/still locked/) },
  });
  proxy.losesReplies = false;
  await settled([a, b], 2);
  for (const node of [a, b]) {
    expect(await node.group()).toMatchObject({ lock: null, triggers: 1 });
    expect(await node.group("MM03")).toMatchObject({ lock: "kill-switch" });
  }
});

test("purgeAfterMs purges every badge, and a broker that comes back empty is given the locks again", async () => {
  const [server] = await startNats();
  const a = await startNode("a", [server], { cluster: { purgeAfterMs: 100 } });
  await a.act("kill");
  await a.hears(3);
  await settled([a], 1);
  await server.destroy();
  expect(await a.hears(3)).toEqual(["MM01", "MM02", "MM03"].map((badge) => `purge ${badge} * feed-lost`));
  const requote = quote({ badge: "MM03", reenter: true });
  expect(brief(await a.engine.sync(requote))).toEqual(["reject MM03 SPY catching-up"]);

  await server.start();
  await a.reaches("up");
  expect(brief(await a.engine.sync(requote))).toEqual(["reentry MM03 SPY"]);
  expect(a.stderr).toContain("the broker has lost the stream's history");
  const b = await startNode("b", [server]);
  await until(async () => (await b.group()).lock === "kill-switch");
});

test("checkpoints keep the stream short and lose no lock, and a message that cannot be read is reported", async () => {
  const nats = await startNats();
  const a = await startNode("a", nats);
  await a.act("kill");
  await settled([a], 1);
  const manager = await managerOf(nats);
  const state = async () => (await manager.streams.info("quoteguard")).state;
  const publish = (text) => manager.jetstream().publish("quoteguard.entries", text);
  const empty = JSON.stringify({ version: 1, node: "x", journal: "y", entries: [] });
  for (let round = 0; round < 3; round++) {
    const { last_seq: before } = await state();
    await Promise.all(Array.from({ length: MESSAGES_PER_CHECKPOINT + 100 }, () => publish(empty)));
    await until(async () => (await state()).last_seq > before + MESSAGES_PER_CHECKPOINT + 100);
  }
  await until(async () => (await state()).first_seq > 2 * MESSAGES_PER_CHECKPOINT);
  expect(await (await startNode("b", nats)).group()).toMatchObject({ lock: "kill-switch" });
  expect(a.stderr).not.toContain("lost the stream's history");

  await publish('{"version":2}');
  await until(async () => (await a.admin.get("/healthz")).body.problems[0]?.name === "cluster-stream");
  expect(brief((await a.act("staff-reenter")).body.notifications)).toEqual(REENTERED);
});
