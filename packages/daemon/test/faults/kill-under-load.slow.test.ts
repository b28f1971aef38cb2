import { setTimeout as sleep } from "node:timers/promises";
import { readTotals } from "@quoteguard/core/rules/merge/tally";
import { journalFolder } from "@quoteguard/journal/folder";
import { JournalReader } from "@quoteguard/journal/reader";
import { Replica } from "@quoteguard/journal/replica";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import { expect, test } from "vitest";
import { seeded } from "../../../core/test/model/generated-day.ts";
import { fill, startServe, tempDir } from "../serve/harness.ts";
import { verify } from "./support.ts";

const ROUNDS = Number(process.env.KILL_ROUNDS ?? 4);
const SEED = Number(process.env.KILL_SEED ?? 1);
const FILLS_PER_SYNC = 250;
const SYNCS_IN_FLIGHT = 4;

/**
 * Under a contract limit nothing expires, and each class trips at exactly its last fill. So a fill that was lost leaves
 * a class without its purge, and one that counted twice brings the purge early, whenever the kills come.
 */
const FILLS_PER_CLASS = 100;
const CONFIG = { thresholds: { contractLimit: FILLS_PER_CLASS - 1 }, groups: {} };
const BADGES = 50;

function fillNumber(n) {
  const book = Math.floor(n / FILLS_PER_CLASS);
  const root = Math.floor(book / BADGES)
    .toString(26)
    .replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 26)));
  return fill(1, { badge: `B${book % BADGES}`, series: `${root}301220C00500000`, id: `E${n}` });
}

function totalsIn(dataDir) {
  const replica = new Replica();
  const reader = new JournalReader(journalFolder(dataDir), "newest");
  while (reader.next()) replica.apply(reader.batch);
  reader.close();
  return readTotals(replica.rules.merge.tally);
}

test(`kill -9 at ${ROUNDS} random moments under load (seed ${SEED})`, { timeout: ROUNDS * 30_000 }, async () => {
  const { int } = seeded(SEED);
  const dir = tempDir();
  const notified = [];
  let [synced, sent] = [0, 0];

  /** Like a real feed, it sends again all that was not synced. It asks again for the last notifications that it has. */
  async function connect() {
    const threads = { shards: int(1, 3), layout: ["compact", "separate", "inline"][int(0, 2)] };
    const mapped = int(0, 1) === 0 && whyNoSystemCalls() === undefined;
    const journal = { segmentBytes: 32_768, fsyncMs: int(0, 3) === 0 ? 0 : 100, mapped };
    const daemon = await startServe({ ...CONFIG, threads, journal, watchdogMs: 10_000 }, { dir });
    const engine = await daemon.login("engine", { from: Math.max(1, notified.length - 20) });
    const highest = sent;
    const take = (message) => {
      if (message.type === "synced") synced += FILLS_PER_SYNC;
      else if (message.seq <= notified.length) expect(message).toEqual(notified[message.seq - 1]);
      else expect(message.seq).toBe(notified.push(message));
    };
    const pump = (until = Infinity) => {
      for (const message of engine.inbox.splice(0)) take(message);
      for (; sent < Math.min(until, synced + SYNCS_IN_FLIGHT * FILLS_PER_SYNC); sent += FILLS_PER_SYNC) {
        engine.send(...Array.from({ length: FILLS_PER_SYNC }, (_, index) => fillNumber(sent + index)), {
          type: "sync",
        });
      }
    };
    sent = synced;
    return { daemon, engine, pump, highest };
  }

  for (let round = 0; round < ROUNDS; round++) {
    const { daemon, engine, pump } = await connect();
    engine.socket.on("data", () => pump());
    const before = synced;
    pump();
    await engine.waitFor(() => synced > before);
    await sleep(int(0, 199));
    expect(await daemon.stop("SIGKILL")).toBe("SIGKILL");
    await engine.closed;
    const { executions, notifications } = totalsIn(daemon.dataDir);
    expect(executions).toBeGreaterThanOrEqual(synced);
    expect(notifications).toBeGreaterThanOrEqual(notified.length);
  }

  const { daemon, engine, pump, highest } = await connect();
  await engine.waitFor(() => pump(highest) ?? synced === highest);
  expect(await daemon.stop()).toBe(0);
  expect(totalsIn(daemon.dataDir)).toMatchObject({ executions: highest, lateExecutions: 0 });
  const trips = Array.from({ length: Math.floor(highest / FILLS_PER_CLASS) }, (_, book) =>
    fillNumber(book * FILLS_PER_CLASS),
  );
  expect(notified.map(({ badge, class: name, contracts }) => [badge, name, contracts])).toEqual(
    trips.map(({ badge, series }) => [badge, series.slice(0, -15), FILLS_PER_CLASS]),
  );
  expect(await verify(daemon)).toMatchObject({ warnings: [], notifications: { last: notified.length } });
});
