import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { startSqfHost } from "../../../feed-adapter/test/upstream/sqf-host.ts";
import { fill, quote, startServe, tempDir, until } from "../serve/harness.ts";
import { brief, logged, reenter } from "./support.ts";

const PRELOAD = fileURLToPath(new URL("strike.cjs", import.meta.url));

async function startVictim(config = {}) {
  const dir = tempDir();
  const STRIKE = join(dir, "strike");
  execFileSync("mkfifo", [`${STRIKE}.fifo`]);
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

// A machine that keeps a thread from its core is excused, so under enough load one attempt may run over the second.
test.each([
  ["shard", "exit", /shard.* stopped/],
  ["shard", "freeze", /shard 0 thread has stalled/],
  ["shard", "block", /shard 0 thread has stalled/],
  ["notifier", "throw", /notifier thread stopped: struck/],
  ["notifier", "freeze", /notifier thread has stalled/],
  ["feed", "exit", /feed thread stopped/],
  ["feed", "block", /feed thread has stalled/],
  ["mirror", "throw", /mirror thread stopped: struck/],
])("%s, %s: subscribers lose their connection within a second", { retry: 3 }, async (thread, how, cause) => {
  const daemon = await startVictim();
  const subscriber = await daemon.login("mm03");
  daemon.strike(thread, how);
  await subscriber.closed;
  expect(daemon.msSinceStrike()).toBeLessThan(1000);
  expect(await daemon.exited).toBeOneOf(how === "block" ? ["SIGKILL"] : [1, "SIGKILL"]);
  expect(daemon.stderr).toMatch(cause);
  expect(readFileSync(join(daemon.dataDir, "fault"), "utf8")).toMatch(cause);
});

test.each(["throw", "freeze"])("the upstream thread, %s: the daemon ends and says why", async (how) => {
  const daemon = await startVictim({ upstream: { ntx: (await startSqfHost()).settings } });
  daemon.strike("upstream", how);
  expect(await daemon.exited).not.toBe(0);
  expect(daemon.stderr).toMatch(/upstream thread (stopped: struck|has stalled)/);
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
