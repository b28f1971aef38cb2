import { once } from "node:events";
import { connect, createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { connectClient, InputError } from "@quoteguard/cli/index";
import { expect, onTestFinished, test } from "vitest";
import { FILLER_BADGE, untilSnapshot } from "../../daemon/test/faults/support.ts";
import { fill, hostAndPort, passwordOf, quote, runNode, startServe, until } from "../../daemon/test/serve/harness.ts";

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const purge = { type: "purge", badge: "MM01", class: "SPY" };

/** A network between the client and the daemon, which a test can break. */
async function startNetwork(address) {
  const sockets = new Set();
  const network = { isUp: true, losesReplies: false };
  const server = createServer((near) => {
    if (!network.isUp) return near.destroy();
    const far = connect(hostAndPort(address));
    for (const socket of [near, far]) sockets.add(socket.on("error", () => {}));
    near.pipe(far).on("data", (bytes) => network.losesReplies || near.write(bytes));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  network.address = `127.0.0.1:${server.address().port}`;
  network.cut = () => {
    Object.assign(network, { isUp: false, losesReplies: false });
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    network.cut();
    server.close();
  });
  return network;
}

async function startClient(address, user, options = {}) {
  const calls = [];
  const client = await connectClient({
    address,
    user,
    password: passwordOf(user),
    timeoutMs: 20_000,
    onNotification: (notification) => calls.push(notification),
    onPullQuotes: (cause) => calls.push(cause),
    onResume: () => calls.push("resumed"),
    onError: (error) => calls.push(error),
    ...options,
  });
  onTestFinished(() => client.close());
  return { client, calls };
}

test("the client delivers notifications and errors, and a wrong password rejects", async () => {
  const { ready } = await startServe();
  await expect(startClient(ready.lines, "engine", { password: "wrong" })).rejects.toThrow(InputError);
  const { client, calls } = await startClient(ready.lines, "engine");
  client.send(quote({ bidSize: -1 }));
  client.send(fill(101, { time: 1_700_000_000_000_000_001n }));
  await client.sync();
  expect(calls).toMatchObject([{ message: expect.stringContaining("bidSize -1") }, { type: "purge", seq: 1 }]);
  expect(client).toMatchObject({ isProtected: true, nextSeq: 2 });
});

test("after a lost connection it replays what it missed, and each of its fills counts once", async () => {
  const daemon = await startServe();
  const [network, ops] = await Promise.all([startNetwork(daemon.ready.lines), daemon.login("ops")]);
  const { client, calls } = await startClient(network.address, "engine");
  network.losesReplies = true;
  client.send(fill(60));
  client.send({ ...purge, class: "QQQ" });
  await ops.next();
  network.cut();
  await until(() => !client.isProtected);
  expect([client.send(fill(41)), client.send(quote())]).toEqual([true, false]);
  await expect(client.sync()).rejects.toThrow(/no connection/);

  network.isUp = true;
  await until(() => client.isProtected);
  expect(calls).toMatchObject(["connection-lost", { seq: 1 }, { seq: 2, counters: { volume: 101 } }, "resumed"]);
});

test("it says when a resume is impossible, but not for notifications that were never its own", async () => {
  const daemon = await startServe({ limits: { history: 10 } });
  const [network, ops] = await Promise.all([startNetwork(daemon.ready.lines), daemon.login("ops")]);
  const { client, calls } = await startClient(network.address, "mm03");
  const outage = async (lines) => {
    network.cut();
    await until(() => !client.isProtected);
    await ops.sync(...lines);
    network.isUp = true;
    await until(() => client.isProtected);
    return calls.splice(0).filter((call) => typeof call === "string");
  };
  await ops.sync(...Array(50).fill(purge));
  await until(() => client.nextSeq === 51);
  expect(await outage([])).toEqual(["connection-lost", "resumed"]);
  expect(await outage(Array(11).fill(purge))).toEqual(["connection-lost", "resume-impossible", "resumed"]);
});

test("closing during an outage reports the fills that are left", async () => {
  const network = await startNetwork((await startServe()).ready.lines);
  const { client, calls } = await startClient(network.address, "engine");
  network.cut();
  client.send(fill(1));
  await client.close();
  expect(calls).toMatchObject([{ message: "closed with executions that may not have reached the daemon: 1" }]);
});

test("it tells its user to pull quotes when heartbeats stop", async () => {
  const network = await startNetwork((await startServe()).ready.lines);
  const { calls } = await startClient(network.address, "mm01", { timeoutMs: 1000 });
  network.losesReplies = true;
  expect(await until(() => calls[0])).toBe("heartbeats-stopped");
});

test("the example engine pulls on a purge, re-enters, waits for staff under a lock, and pulls when the daemon dies", async () => {
  const daemon = await startServe();
  const [engine, ops] = await Promise.all([daemon.login("engine"), daemon.login("ops")]);
  const run = runNode([example("quoting-engine.mjs"), daemon.ready.lines], {
    env: { MM01_PASSWORD: passwordOf("mm01") },
  });
  const printed = (pattern) => until(() => pattern.test(run.stdout));
  await printed(/quoting/);
  await engine.sync(fill(101));
  await printed(/pulled: volume\n(.*\n)*quoting/);
  await ops.sync({ type: "kill", group: "ACME" });
  await printed(/pulled: kill-switch\n/);
  await ops.sync({ type: "staff-reenter", group: "ACME" });
  await printed(/kill-switch\n(.*\n)*quoting.*\n$/);
  await daemon.stop("SIGKILL");
  await printed(/pulled: connection-lost\n$/);
  run.child.kill("SIGINT");
  expect(await run.exited).toBe(0);
});

test("a new login knows the locks and blocks in force, after a restart from a snapshot too, and follows them", async () => {
  const config = {
    badges: { ...FILLER_BADGE, MM04: { thresholds: { contractLimit: 5 } } },
    journal: { segmentBytes: 65_536 },
  };
  const first = await startServe(config);
  const [engine, staff] = await Promise.all([first.login("engine"), first.login("ops")]);
  await staff.sync({ type: "kill", group: "ACME" }, { ...purge, badge: "MM03", class: "*", hold: true });
  await engine.sync({ type: "reenter", badge: "MM03", class: "QQQ" }, fill(6, { badge: "MM04" }));
  await untilSnapshot(first, engine);
  const { locks, blocks } = (await first.login("engine")).accepted;
  expect(locks).toEqual(["MM01", "MM02"].map((badge) => ({ badge, group: "ACME", reason: "kill-switch" })));
  const held = [
    { badge: "MM03", class: "*", needs: "reentry" },
    { badge: "MM03", class: "QQQ", needs: "nothing" },
  ];
  expect(blocks).toEqual([{ badge: "MM04", class: "SPY", needs: "decrement" }, ...held]);
  await first.stop("SIGKILL");

  const daemon = await startServe(config, { dir: first.dir });
  expect((await daemon.login("engine")).accepted).toMatchObject({ locks, blocks });
  expect((await daemon.login("mm03")).accepted).toMatchObject({ locks: [], blocks: held });
  const run = runNode([example("quoting-engine.mjs"), daemon.ready.lines], {
    env: { MM01_PASSWORD: passwordOf("mm01") },
  });
  expect(await until(() => run.stdout)).toBe("waiting for staff-reentry\n");

  const atPurge = [];
  const onNotification = ({ type }) => type === "purge" && atPurge.push(client.mayQuote("MM02", "SPY"));
  const { client } = await startClient(daemon.ready.lines, "ops", { onNotification });
  const needs = () => ["mm02 SPY", "MM03 IWM", "MM03 qqq", "MM04 SPY"].map((pair) => client.needs(...pair.split(" ")));
  expect(needs()).toEqual(["staff-reentry", "reentry", "nothing", "decrement"]);
  client.send({ type: "staff-reenter", group: "ACME" });
  for (const badge of ["MM03", "MM04"]) client.send({ type: "reenter", badge, class: "*" });
  await client.sync();
  expect(needs()).toEqual(["nothing", "nothing", "nothing", "decrement"]);
  for (const hold of [false, true]) client.send({ ...purge, badge: "MM02", hold });
  await client.sync();
  expect(atPurge).toEqual([true, false]);
  await until(() => run.stdout.includes("quoting"));
});

test("the sample session shows every protection and exits 0", async () => {
  const run = runNode([example("sample-session.mjs")]);
  expect(await run.exited, run.stderr).toBe(0);
  for (const text of ["percentage 105.29 > 100", "volume 260 > 250", "delta 220 > 200", "vega 160 > 150"]) {
    expect(run.stdout).toContain(text);
  }
  expect(run.stdout).toMatch(/REFUSED.*RE-ENTRY.*is locked.*to clr1 +NOTICE.*RE-ENTRY.*p50 \d+ µs/s);
});
