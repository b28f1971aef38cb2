import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { startSqfHost } from "../../../feed-adapter/test/upstream/sqf-host.ts";
import { fill, quote, startServe, tempDir, until } from "../serve/harness.ts";
import { brief, healthOf, logged, reenter } from "./support.ts";

const PRELOAD = fileURLToPath(new URL("strike.cjs", import.meta.url));

function writeCertificate(dir) {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test";
  execFileSync("openssl", request.split(" "), { cwd: dir, stdio: "ignore" });
}

/** The settings without which a thread does not run. */
async function configFor(thread) {
  if (thread === "tls") return { tls: { certFile: "cert", keyFile: "key", ports: ["lines"] } };
  return { upstream: { ntx: { ...(await startSqfHost()).settings, timeoutMs: 30_000 } } };
}

async function startVictim(config = {}) {
  const dir = tempDir();
  const STRIKE = join(dir, "strike");
  execFileSync("mkfifo", [`${STRIKE}.fifo`]);
  if (config.tls) writeCertificate(dir);
  const env = { STRIKE, NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}` };
  const daemon = await startServe({ threads: { idle: "park" }, ...config }, { dir, env });
  return Object.assign(daemon, {
    strike(thread, how) {
      writeFileSync(`${STRIKE}.new`, `${thread} ${how}`);
      renameSync(`${STRIKE}.new`, STRIKE);
    },
    msSinceStrike: () => Date.now() - Number(readFileSync(`${STRIKE}.at`, "utf8")),
  });
}

async function expectToComeUpBlocked({ dir }, cause) {
  const daemon = await startServe({}, { dir });
  expect((await logged(daemon, /ended in a fault/)).cause).toMatch(cause);
  const subscriber = await daemon.login("mm03", { from: 1 });
  expect(brief(await subscriber.sync(quote({ badge: "MM03" })))).toEqual([
    "purge MM03 fault",
    "reject MM03 reentry-required",
  ]);
  return daemon;
}

/** How long the threads of these processes are kept from a core until `end`, which is next to nothing on an idle machine. */
async function msWithoutCore(pids, end) {
  const [first, last] = [new Map(), new Map()];
  const look = () => {
    try {
      for (const task of pids.flatMap((pid) => readdirSync(`/proc/${pid}/task`).map((id) => `${pid}/task/${id}`))) {
        last.set(task, Number(readFileSync(`/proc/${task}/schedstat`, "utf8").split(" ")[1]) / 1e6);
        if (!first.has(task)) first.set(task, last.get(task));
      }
    } catch {
      // A thread has just ended.
    }
  };
  const timer = setInterval(look, 25);
  look();
  await end;
  clearInterval(timer);
  look();
  return [...last].reduce((sum, [task, ms]) => sum + ms - first.get(task), 0);
}

test.each([
  ["shard", "exit", /shard.* stopped/],
  ["shard", "freeze", /shard 0 thread has stalled/],
  ["shard", "block", /shard 0 thread has stalled/],
  ["notifier", "throw", /notifier thread stopped: struck/],
  ["notifier", "freeze", /notifier thread has stalled/],
  ["feed", "exit", /feed thread stopped/],
  ["feed", "block", /feed thread has stalled/],
  ["mirror", "throw", /mirror thread stopped: struck/],
])("%s, %s: subscribers lose their connection within a second", async (thread, how, cause) => {
  const daemon = await startVictim();
  const subscriber = await daemon.login("mm03");
  daemon.strike(thread, how);
  const excusedMs = await msWithoutCore([process.pid, daemon.child.pid], subscriber.closed);
  expect(daemon.msSinceStrike() - excusedMs).toBeLessThan(1000);
  expect(await daemon.exited).toBeOneOf(how === "block" ? ["SIGKILL"] : [1, "SIGKILL"]);
  expect(daemon.stderr).toMatch(cause);
  expect(readFileSync(join(daemon.dataDir, "fault"), "utf8")).toMatch(cause);
});

test.each([
  ["tls", "freeze"],
  ["tls", "exit"],
  ["upstream", "freeze"],
  ["upstream", "throw"],
])("%s, %s: the process ends", async (thread, how) => {
  const daemon = await startVictim(await configFor(thread));
  daemon.strike(thread, how);
  expect(await daemon.exited).toBeOneOf([1, "SIGKILL"]);
  expect(daemon.stderr).toMatch(new RegExp(`the ${thread} thread (has stalled|stopped)`));
});

test("a frozen mirror is reported, and holds up no purge", async () => {
  const daemon = await startVictim({ watchdogMs: 300 });
  daemon.strike("mirror", "freeze");
  await logged(daemon, /mirror thread has stalled/);
  expect(await healthOf(daemon)).toBe(503);
  expect(brief(await (await daemon.login("engine")).sync(fill(101)))).toEqual(["purge MM01 volume"]);
  expect(await daemon.stop()).toBe(0);
});

test("a shard that spins is found among others, and the restart keeps the windows and purges once", async () => {
  const victim = await startVictim({ threads: { shards: 3, idle: "park" } });
  await (await victim.login("engine")).sync(fill(60, { badge: "MM03" }));
  victim.strike("shard", "spin");
  expect(await victim.exited).not.toBe(0);

  const daemon = await expectToComeUpBlocked(victim, /shard \d thread has stalled/);
  expect(brief(await (await daemon.login("engine")).sync(reenter("MM03")))).toEqual(["reentry MM03"]);
  await daemon.stop("SIGKILL");
  const engine = await (await startServe({}, { dir: victim.dir })).login("engine");
  expect(await engine.sync(fill(41, { badge: "MM03" }))).toMatchObject([{ counters: { volume: 101 } }]);
});

test("a frozen main thread, which is the one that watches, ends the process too", async () => {
  const victim = await startVictim({ watchdogMs: 300 });
  victim.strike("main", "freeze");
  expect(await victim.exited).toBe("SIGKILL");
  await expectToComeUpBlocked(victim, /main thread has stalled/);
});

test("a process that was suspended as a whole is no false alarm", async () => {
  const daemon = await startServe();
  const engine = await daemon.login("engine");
  daemon.child.kill("SIGSTOP");
  engine.send(fill(60));
  await sleep(1500);
  daemon.child.kill("SIGCONT");
  const heartbeats = engine.heartbeats;
  await until(() => engine.heartbeats > heartbeats + 3 || engine.isClosed);
  expect(brief(await engine.sync(fill(41)))).toEqual(["purge MM01 volume"]);
  expect(await daemon.stop()).toBe(0);
});
