import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import { expect, onTestFinished, test } from "vitest";
import { brief, FILLER_BADGE, filler, healthOf, logged, untilSnapshot, verify } from "../faults/support.ts";
import { expectToEnd, startVictim } from "../faults/victim.ts";
import {
  BASE_CONFIG,
  CALL,
  fill,
  PUT,
  passwordOf,
  runCli,
  runNode,
  startServe,
  tempDir,
  until,
  writeConfig,
} from "./harness.ts";

const FASTEST = { layout: "inline", idle: "spin" };
const WITHOUT_KOFFI = { NODE_OPTIONS: `--require ${fileURLToPath(new URL("without-koffi.cjs", import.meta.url))}` };
const hasKoffi = whyNoSystemCalls() === undefined;

/** The cores that each thread of a process may use. */
const coresOf = (pid) =>
  readdirSync(`/proc/${pid}/task`).map(
    (id) => /Cpus_allowed_list:\t(.*)/.exec(readFileSync(`/proc/${pid}/task/${id}/status`, "utf8"))[1],
  );

async function silentServer() {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return `127.0.0.1:${server.address().port}`;
}

test.each([
  { layout: "inline", idle: "park", shards: 3, ringCapacity: 2 },
  FASTEST,
  { layout: "compact", idle: "spin" },
])("with %j the daemon trips, locks, lifts, replays and sees a client go", async (threads) => {
  const daemon = await startServe({ threads, warmUp: true, badges: FILLER_BADGE, watchdogMs: 10_000 });
  const [engine, staff] = [await daemon.login("engine"), await daemon.login("ops")];
  const sweeps = ["SPY", "QQQ", "IWM"].map((root) => fill(101, { series: CALL.replace("SPY", root) }));
  const purges = await engine.sync(...filler(3000), ...sweeps);
  expect(brief(purges).slice(0, 4)).toEqual([...Array(3).fill("purge MM01 volume"), "purge MM01 multi-trigger"]);
  await staff.sync({ type: "staff-reenter", group: "ACME" });
  expect(brief(await engine.sync(fill(100, { series: PUT })))).not.toContain("purge MM01 volume");

  // More than a socket holds, to a reader that is late, so that the notifier is left owing.
  await engine.sync(...Array(40_000).fill({ type: "purge", badge: "MM03", class: "SPY" }));
  const late = daemon.connect().send({ type: "login", user: "ops", password: passwordOf("ops"), from: 1 });
  late.socket.pause();
  const { heartbeats } = engine;
  await until(() => engine.heartbeats > heartbeats + 1);
  late.socket.resume();
  await late.waitFor(() => late.inbox.length > 40_000);
  expect(late.inbox.slice(1).every(({ seq }, index) => seq === index + 1)).toBe(true);

  for (const leave of ["end", "resetAndDestroy"]) {
    const maker = await daemon.login("mm02");
    await maker.sync({ type: "quote", badge: "MM02", series: CALL, bidSize: 1, askSize: 1 });
    maker.socket[leave]();
    expect(brief([await engine.next()])).toEqual(["purge MM02 disconnect"]);
  }
  expect(daemon.stderr).not.toContain("warm-up failed");
  expect(await daemon.stop()).toBe(0);
});

test.runIf(hasKoffi)("the made-up fills that keep a spinning daemon warm leave no trace", async () => {
  const drop = {
    protocol: "fix",
    address: await silentServer(),
    senderCompId: "A",
    targetCompId: "B",
    badges: ["MM09"],
  };
  const daemon = await startServe({
    threads: FASTEST,
    warmUp: true,
    journal: { mapped: true },
    listen: { ...BASE_CONFIG.listen, shm: "./shm" },
    upstream: { drop: { ...drop, timeoutMs: 600_000 } },
  });
  const engine = await daemon.login("engine", { from: 1 });
  await until(() => engine.heartbeats > 3);
  expect(await engine.sync(fill(101))).toMatchObject([{ type: "purge", event: 1, seq: 1 }]);
  expect(await daemon.stop()).toBe(0);
  expect(daemon.stderr).not.toContain("warm-up failed");
  expect(await verify(daemon)).toMatchObject({ events: { count: 1 }, notifications: { count: 1 }, warnings: [] });
});

test("while a client and the daemon both spin, the mirror, the console and the watchdog do their jobs", async () => {
  const spinner = runNode(["-e", "for (const end = Date.now() + 60_000; Date.now() < end; );"]);
  onTestFinished(() => spinner.child.kill("SIGKILL"));
  const daemon = await startVictim({ threads: FASTEST, badges: FILLER_BADGE, journal: { segmentBytes: 4096 } });
  const engine = await daemon.login("engine");
  await engine.sync(fill(101));
  await untilSnapshot(daemon, engine);
  const authorization = `Basic ${btoa(`ops:${passwordOf("ops")}`)}`;
  const get = (path) => fetch(`http://${daemon.ready.http}${path}`, { headers: { authorization } });
  expect((await get("/")).status).toBe(200);
  expect(await (await get("/api/blocks")).text()).toContain("MM01");
  expect(await healthOf(daemon)).toBe(200);
  await expectToEnd(daemon, "feed", "spin");
});

test.runIf(hasKoffi)("threads.cpus pins the threads that it names, and moves the others off their cores", async () => {
  const [all] = coresOf(process.pid);
  const cpu = Number.parseInt(all, 10);
  const daemon = await startServe({ threads: { cpus: { feed: cpu, shards: [cpu], notifier: cpu } } });
  expect(brief(await (await daemon.login("engine")).sync(fill(101)))).toEqual(["purge MM01 volume"]);
  const cores = coresOf(daemon.child.pid);
  const onThatCore = cores.filter((list) => Number.parseInt(list, 10) === cpu);
  expect(onThatCore).toEqual(all === String(cpu) ? cores : Array(3).fill(String(cpu)));

  const { code, stderr } = await runCli([
    "check",
    "--config",
    writeConfig(tempDir(), { threads: { cpus: { shards: [1023] } } }),
  ]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("threads.cpus.shards[0] is 1023, which is not a core")]);
});

test("without koffi the daemon spins and runs inline, and a setting that needs it is refused", async () => {
  for (const layout of ["compact", "inline"]) {
    const config = { threads: { layout, idle: "spin" }, warmUp: true, watchdogMs: 10_000 };
    const daemon = await startServe(config, { env: WITHOUT_KOFFI });
    await logged(daemon, /cannot poll its sockets: it needs/);
    expect(brief(await (await daemon.login("engine")).sync(fill(101)))).toEqual(["purge MM01 volume"]);
    expect(await daemon.stop()).toBe(0);
  }
  for (const [key, config] of [
    ["threads.cpus.feed", { threads: { cpus: { feed: 0 } } }],
    ["journal.mapped", { journal: { mapped: true } }],
  ]) {
    for (const command of ["check", "serve"]) {
      const args = [command, "--config", writeConfig(tempDir(), config)];
      const { code, stderr } = await runCli(args, { env: WITHOUT_KOFFI });
      expect([code, stderr]).toEqual([2, expect.stringContaining(`${key} cannot be used: it needs`)]);
    }
  }
});
