import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeCertificate } from "../../../feed-adapter/test/certificate.ts";
import { tempDir } from "../serve/harness.ts";
import { expectToEnd, startVictim } from "./victim.ts";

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
  execFileSync("mkfifo", [join(daemon.dir, "strike.fifo")]);
  const subscriber = await daemon.login("mm03");
  daemon.strike(thread, how);
  const excusedMs = await msWithoutCore([process.pid, daemon.child.pid], subscriber.closed);
  expect(daemon.msSinceStrike() - excusedMs).toBeLessThan(1000);
  expect(await daemon.exited).toBeOneOf(how === "block" ? ["SIGKILL"] : [1, "SIGKILL"]);
  expect(daemon.stderr).toMatch(cause);
  expect(readFileSync(join(daemon.dataDir, "fault"), "utf8")).toMatch(cause);
});

test.each(["freeze", "exit"])("tls, %s: the process ends", async (how) => {
  const dir = tempDir();
  await expectToEnd(await startVictim({ tls: { ...writeCertificate(dir), ports: ["lines"] } }, dir), "tls", how);
});
