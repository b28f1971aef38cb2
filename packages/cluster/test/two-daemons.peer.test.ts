import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fill, quote, runCli, startServe, tempDir } from "../../daemon/test/serve/harness.ts";
import { writeCertificate } from "../../feed-adapter/test/certificate.ts";
import { brief, groupsWith, lockedBy, REENTERED, settled, startNats, startNode, trip, until } from "./support.ts";

vi.setConfig({ testTimeout: 240_000 });

async function startPair(options) {
  const nats = await startNats();
  return [...(await Promise.all(["a", "b"].map((node) => startNode(node, nats, options)))), nats];
}

test("one trigger on each daemon locks the group on both, as does a kill, and staff unlock both from either", async () => {
  const [a, b] = await startPair();
  expect(brief(await a.engine.sync(trip("SPY")))).toEqual(["purge MM01 SPY volume"]);
  await until(async () => (await b.group()).triggers === 1);
  b.engine.send(trip("QQQ", "MM02"));
  expect(await b.hears(4)).toEqual(["purge MM02 QQQ volume", ...lockedBy("multi-trigger")]);
  expect(await a.hears(3)).toEqual(lockedBy("multi-trigger"));
  expect(brief(await a.engine.sync(quote()))).toEqual(["reject MM01 SPY staff-reentry-required"]);
  await settled([a, b], 3);

  expect(brief((await a.act("staff-reenter")).body.notifications)).toEqual(REENTERED);
  for (const node of [a, b]) expect(await node.hears(3)).toEqual(REENTERED);
  // The block of the class has gone with the lock.
  expect(await a.engine.sync(quote())).toEqual([]);
  expect((await b.act("staff-reenter")).body.message).toMatch(/not-locked/);
  expect(await b.hears(1)).toEqual(["reject ACME not-locked"]);

  for (const [killer, lifter] of [
    [a, b],
    [b, a],
  ]) {
    await killer.act("kill");
    for (const node of [a, b]) expect(await node.hears(3)).toEqual(lockedBy("kill-switch"));
    (await lifter.login("ops")).send({ type: "staff-reenter", group: "ACME" });
    for (const node of [a, b]) expect(await node.hears(3)).toEqual(REENTERED);
  }

  const events = (await a.exported()).filter(({ event }) => event > 0);
  expect(events.filter(({ type }) => type.startsWith("cluster-")).slice(0, 3)).toMatchObject([
    { type: "cluster-trigger", group: "ACME", node: "b", badge: "MM02", class: "QQQ" },
    { type: "cluster-lock", reason: "multi-trigger", triggers: 2 },
    { type: "cluster-reenter", node: "a", sentBy: "ops" },
  ]);
  const [onA, onB] = await Promise.all([a, b].map(({ dataDir }) => runCli(["explain", dataDir, "--format", "text"])));
  for (const { stdout } of [onA, onB]) expect(stdout).toContain("Group ACME had 2 triggers within 30,000 ms");
  expect(onA.stdout).toMatch(/ b +\d+ .* MM02 +QQQ/);
  expect(onA.stdout).toContain("The kill switch of group ACME was used by ops on node b.");

  // A replay of the journal, with no broker, sends what the daemon sent.
  const sent = await (await a.login("engine", { from: 1 })).sync();
  const replayed = await runCli(["replay", a.dataDir, "--format", "jsonl"]);
  const withoutSeq = (notifications) => notifications.map(({ seq: _, ...rest }) => rest);
  expect(withoutSeq(replayed.stdout.trim().split("\n").map(JSON.parse))).toEqual(withoutSeq(sent));
  expect(await a.stop()).toBe(0);
  await until(async () => (await b.cluster()).members.length === 1);
});

test("a daemon that joins later gets the locks and settings in force, and none that were lifted", async () => {
  const nats = await startNats();
  const a = await startNode("a", nats);
  await a.act("kill");
  await a.act("staff-reenter");
  await a.act("multi-trigger", { group: "ACME", periodMs: 20_000, triggers: 5 });
  await a.engine.sync(quote({ badge: "NEW1" }));
  await a.act("kill", { group: "NEW1" });
  await settled([a], 4);

  const b = await startNode("b", nats);
  expect(brief(await (await b.login("engine", { from: 1 })).sync())).toEqual(["purge NEW1 * kill-switch"]);
  expect(await b.group()).toMatchObject({ lock: null, multiTrigger: { periodMs: 20_000, triggers: 5 } });
  expect(brief(await b.engine.sync(quote({ badge: "new1" })))).toEqual(["reject NEW1 SPY staff-reentry-required"]);
});

test("members are shown, and differing group settings turn health red until they are mended", async () => {
  const [a, b] = await startPair();
  await b.reload({ ...b.config, groups: groupsWith(7) });
  const health = async () => (await a.admin.get("/healthz")).body;
  await until(async () => !(await health()).healthy);
  expect((await health()).problems).toEqual([{ name: "cluster-settings", message: expect.stringMatching(/ of b /) }]);
  expect(a.logs().find(({ groups }) => groups)?.groups).toEqual(["ACME"]);
  await until(async () => (await a.cluster()).members.some(({ sameSettings }) => !sameSettings));

  const { body: metrics } = await a.admin.get("/metrics");
  expect(metrics).toContain('quoteguard_cluster_member_same_settings{node="b"} 0');
  expect(metrics).toContain('quoteguard_cluster_member_up{node="b"} 1');
  // The member's latest word may be from before it had sent its last entry.
  const status = async () => (await runCli(["status", "--config", a.configPath])).stdout;
  await expect.poll(status, { timeout: 30_000 }).toMatch(/Cluster +up, as node a[\s\S]*\n +b +up +\d +0 .* DIFFERENT/);

  await b.reload(b.config);
  await until(async () => (await health()).healthy);
});

test("two daemons that count toward one group's thresholds in one class both warn", async () => {
  const set = { periodMs: 1000, volume: 1000 };
  const groups = {
    ACME: { badges: ["MM01", "MM02"], thresholds: set },
    SOME: { badges: ["MM03"], classes: { IWM: set } },
  };
  const [a, b] = await startPair({ groups });
  const one = (badge, root) => fill(1, { badge, series: `${root}301220C00500000` });
  await a.engine.sync(one("MM01", "QQQ"), one("MM03", "QQQ"), one("MM01", "SPY"), one("MM03", "IWM"));
  await b.engine.sync(one("MM02", "DIA"), one("MM03", "QQQ"), one("MM02", "SPY"), one("MM03", "IWM"));
  for (const node of [a, b]) {
    const named = () => node.logs().flatMap(({ classes = [] }) => classes.map((each) => `${each.group} ${each.class}`));
    await until(async () => (await node.cluster()).members[1]?.splitClasses >= 2 && named().length >= 2);
    expect(named().sort()).toEqual(["ACME SPY", "SOME IWM"]);
    expect((await node.admin.get("/healthz")).status).toBe(200);
  }
  expect((await runCli(["status", "--config", a.configPath])).stdout).toMatch(/\n +b +up .* WARNING: 2/);
});

test("a password and TLS are settings, and a wrong password is reported but never shown", async () => {
  const dir = tempDir();
  const [cert, key] = Object.values(writeCertificate(dir)).map((file) => join(dir, file));
  const nats = await startNats(1, [
    "--user",
    "qg",
    "--pass",
    "right-secret",
    "--tls",
    "--tlscert",
    cert,
    "--tlskey",
    key,
  ]);
  const cluster = { user: "qg", passwordEnv: "NATS_PASSWORD", tls: { caFile: cert } };
  const [good, wrong, untrusting] = await Promise.all([
    startNode("a", nats, { cluster, env: { NATS_PASSWORD: "right-secret" } }),
    startNode("b", nats, { cluster, env: { NATS_PASSWORD: "wrong-secret" }, isUp: false }),
    startNode("c", nats, { cluster: { ...cluster, tls: true }, env: { NATS_PASSWORD: "right-secret" }, isUp: false }),
  ]);
  await until(() => /authorization/i.test(wrong.stderr) && /certificate/i.test(untrusting.stderr));
  expect(good.stderr + wrong.stderr + untrusting.stderr).not.toContain("-secret");
});

test("a daemon shares the locks that it had on its own, and can leave the cluster again", async () => {
  const nats = await startNats();
  const b = await startNode("b", nats);
  await b.act("kill");
  await b.act("staff-reenter");
  await b.hears(6);
  const alone = await startServe();
  await (await alone.login("ops")).sync({ type: "kill", group: "ACME" });
  await alone.stop();

  const a = await startNode("a", nats, { dir: alone.dir });
  expect(await b.hears(3)).toEqual(lockedBy("kill-switch"));
  await a.stop();
  const again = await startServe({}, { dir: a.dir });
  expect(brief(await (await again.login("ops")).sync({ type: "staff-reenter", group: "ACME" }))).toEqual(REENTERED);
});
