import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { fill, quote, startServe, until } from "../serve/harness.ts";
import { brief, healthOf, logged, reenter } from "./support.ts";
import { startVictim } from "./victim.ts";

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
