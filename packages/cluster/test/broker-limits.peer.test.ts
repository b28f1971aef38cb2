import { cpSync, rmSync } from "node:fs";
import { MAX_NAMES } from "@quoteguard/core/model/limits";
import { MAX_UNSENT } from "@quoteguard/core/rules/multi-trigger/cluster/backlog";
import { expect, onTestFinished, test, vi } from "vitest";
import { quote, tempDir } from "../../daemon/test/serve/harness.ts";
import { Broker } from "../src/broker.ts";
import {
  brief,
  groupsWith,
  lockedBy,
  managerOf,
  natsConfig,
  settled,
  startNats,
  startNode,
  startProxy,
  trip,
  until,
} from "./support.ts";

vi.setConfig({ testTimeout: 240_000 });

const takenBy = async (node) => (await node.exported()).filter(({ type }) => type === "cluster-trigger");

/** Stores entries in the name of a daemon that is not there. Its events are numbered from `first`. */
function publish(manager, first, bodies) {
  const entries = bodies.map((body, index) => ({ seconds: 1, nanos: 0, event: first + index, part: 0, ...body }));
  return manager
    .jetstream()
    .publish("quoteguard.entries", JSON.stringify({ version: 1, node: "x", journal: "y", entries }));
}

test("a trigger counts once when the broker gives a stale last_seq, and when it has lost its latest messages", async () => {
  const [server] = await startNats();
  const proxy = await startProxy(server);
  const options = { groups: groupsWith(3) };
  const [a, b] = await Promise.all([startNode("a", [server], options), startNode("b", [proxy], options)]);
  await a.engine.sync(trip("AAA"));
  await settled([a, b], 1);
  const { last_seq: stale } = (await (await managerOf([server])).streams.info("quoteguard")).state;
  await server.kill();
  const backup = tempDir();
  cpSync(server.dir, backup, { recursive: true });
  await server.start();
  await a.engine.sync(trip("BBB"));
  await settled([a, b], 2);

  proxy.rewrite = (text) => text.replace(/(?<="last_seq":)\d+/g, ({ length }) => `${stale}`.padEnd(length));
  await server.kill();
  await b.reaches("cut-off");
  await server.start();
  await settled([a, b], 2);
  expect(b.stderr).not.toContain("lost the stream's history");

  await b.stop("SIGKILL");
  await server.kill();
  rmSync(server.dir, { recursive: true });
  cpSync(backup, server.dir, { recursive: true });
  await server.start();
  const again = await startNode("b", [server], { ...options, dir: b.dir });
  await settled([a, again], 1);
  expect(again.stderr).toContain("lost the stream's history");
  expect((await takenBy(again)).map((trigger) => trigger.class)).toEqual(["AAA", "BBB"]);
  for (const node of [a, again]) expect(await node.group()).toMatchObject({ lock: null });
});

test.each([10071, 10164])("error %i is a lost race for a checkpoint", async (code) => {
  const proxy = await startProxy((await startNats())[0]);
  let answers = 0;
  proxy.rewrite = (text) => {
    if (text.includes('"err_code":10071')) answers++;
    return text.replace('"err_code":10071', `"err_code":${code}`);
  };
  const broker = await Broker.connect({ servers: [proxy.url], node: "a", stream: "s", timeoutMs: 10_000 }, {});
  onTestFinished(() => broker.close());
  await broker.ensureStream();
  const store = () => broker.storeCheckpoint(Buffer.from("x"), 0, 0);
  expect([await store(), await store(), answers]).toEqual([true, false, 1]);
});

test("a backlog and a daemon's word of itself are cut to the broker's max_payload", async () => {
  const [server] = await startNats(1, natsConfig("max_payload: 2048"));
  const many = Array.from({ length: 100 }, (_, n) => [`GROUP-NUMBER-${n}`, { badges: [`B${n}`] }]);
  const options = { groups: { ...groupsWith(99), ...Object.fromEntries(many) } };
  const [a, b] = await Promise.all(["a", "b"].map((node) => startNode(node, [server], options)));
  await server.kill();
  await a.engine.sync(...Array.from({ length: 60 }, (_, n) => trip(`R${n}X`)));
  await a.act("kill");
  await server.start();
  expect(await b.hears(3)).toEqual(lockedBy("kill-switch"));
  await settled([a, b], 61);
  await until(async () => (await b.cluster()).members.length === 2);
});

test("a full stream is emptied, keeps its locks and its limit, and takes entries again", async () => {
  const nats = await startNats();
  const first = await startNode("a", nats);
  await first.act("kill");
  await settled([first], 1);
  await first.stop();
  const manager = await managerOf(nats);
  const { state } = await manager.streams.info("quoteguard");
  // Empty batches, padded so that the last leaves less room than any checkpoint needs.
  const filler = JSON.stringify({ version: 1, node: "x", journal: "y", entries: [] }).padEnd(10_000);
  for (let n = 0; n < 10; n++) await manager.jetstream().publish("quoteguard.entries", filler);
  const limit = (await manager.streams.info("quoteguard")).state.bytes + 10;
  await manager.streams.update("quoteguard", { max_bytes: limit });
  await expect(publish(manager, 1, [])).rejects.toThrow(/maximum bytes/);

  const b = await startNode("b", nats);
  expect(await b.group()).toMatchObject({ lock: "kill-switch" });
  await b.act("staff-reenter");
  await settled([b], 2);
  const after = await manager.streams.info("quoteguard");
  expect(after.config.max_bytes).toBe(limit);
  expect(after.state.first_seq).toBeGreaterThan(state.last_seq + 10);
});

test("a long backlog loses its oldest triggers aloud, and no kill, even through a restart", async () => {
  const [server] = await startNats();
  const options = { groups: { ACME: { badges: ["MM01"], multiTrigger: { periodMs: 1, triggers: 100_000 } } } };
  const first = await startNode("a", [server], options);
  await server.kill();
  await first.reaches("cut-off");
  await first.act("kill", { group: "MM03" });
  const again = [trip("SPY"), { type: "reenter", badge: "MM01", class: "SPY" }];
  for (let n = 0; n < 11; n++) await first.engine.sync(...Array.from({ length: MAX_UNSENT / 10 }, () => again).flat());
  // The kill, the latest half of the limit, and the 1,001 that came after the thinning.
  const kept = 1 + MAX_UNSENT / 2 + 1001;
  await until(async () => (await first.cluster()).unsent === kept);
  expect(first.logs().find(({ triggers }) => triggers)).toMatchObject({ triggers: MAX_UNSENT / 2 - 1 });
  expect((await first.admin.get("/healthz")).body.problems.map(({ name }) => name)).toContain("cluster-stream");

  await first.stop("SIGKILL");
  await server.start();
  const a = await startNode("a", [server], { ...options, dir: first.dir });
  await settled([a], kept);
  expect(await (await startNode("b", [server], options)).group("MM03")).toMatchObject({ lock: "kill-switch" });
});

test("a daemon with no room for a name passes that badge over, follows the others, and starts again", async () => {
  const nats = await startNats();
  const a = await startNode("a", nats);
  const manager = await managerOf(nats);
  const setting = { periodMs: 1000, triggers: 1 };
  const BATCH = 4096;
  let position = 0;
  for (; position <= MAX_NAMES; position += BATCH) {
    const entry = (_, n) => ({ type: "multi-trigger", group: `N${position + n}`, solo: true, setting });
    await publish(manager, position, Array.from({ length: BATCH }, entry));
  }
  const kill = (group, solo) => ({ type: "kill", group, solo });
  await publish(manager, position, [kill("LATE", true), kill("ACME", false)]);
  expect(await a.hears(3)).toEqual(lockedBy("kill-switch"));
  expect(a.stderr).toContain("no room for more names");
  await a.stop();
  const again = await startNode("a", nats, { dir: a.dir });
  expect(brief(await again.engine.sync(quote()))).toEqual(["reject MM01 SPY staff-reentry-required"]);
});

test("a refused login is tried again after ever longer waits, until the broker takes it", async () => {
  const [server] = await startNats(1, ["--user", "qg", "--pass", "old"]);
  const proxy = await startProxy(server);
  const a = await startNode("a", [proxy], { cluster: { user: "qg", password: "new" }, isUp: false });
  await until(() => proxy.connectedMs.length >= 3);
  const [first, second, third] = proxy.connectedMs;
  expect(second - first).toBeGreaterThan(950);
  expect(third - second).toBeGreaterThan(1950);
  await server.kill();
  server.args = ["--user", "qg", "--pass", "new"];
  await server.start();
  await a.reaches("up");
});
