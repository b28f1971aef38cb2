// Every kind of source, through the real sessions, intake, journal and rules, in made-up time. To run other seeds:
//   FILL_SEEDS=1-2000 npx vitest run every-fill

import { rmSync } from "node:fs";
import { join } from "node:path";
import { InboundFlag, MessageWord } from "@quoteguard/protocols/shm/layout";
import { expect, test, vi } from "vitest";
import { tempDir } from "../temp-dir.ts";
import { loop, takeOverTime } from "./event-loop.ts";

vi.mock("node:timers/promises", async () => (await import("./event-loop.ts")).timerPromises);
vi.mock("../../src/ports/held-socket.ts", async () => (await import("./link.ts")).heldSocket);

const { BEFORE_MIDNIGHT, Day, MORNING } = await import("./day.ts");

const [FIRST, LAST = FIRST] = (process.env.FILL_SEEDS ?? "1-10").split("-").map(Number);

/** What the daemon got wrong. */
function problemsOf(day) {
  const fills = day.peers.flatMap((peer) => peer.fills);
  const purgesSince = ({ badge, tradedMs }) =>
    day.purges.filter((purge) => purge.badge === badge && purge.reenteredMs >= tradedMs);
  const isTrip = ({ reasons }) => reasons.includes("volume");
  const problems = [];
  for (const fill of fills) {
    const times = day.timesCounted(fill);
    if (times > 1 || (times === 0 && purgesSince(fill).every(isTrip)))
      problems.push(`fill ${day.nameOf(fill)} of ${fill.tradedMs} ms was counted ${times} times`);
  }
  const counted = fills.reduce((sum, fill) => sum + day.timesCounted(fill), 0);
  if (day.totals.executions !== counted) problems.push(`the rules have ${day.totals.executions} fills of ${counted}`);
  for (const sweep of day.sweeps) {
    if (!sweep.peer.hasLostTimes && purgesSince(sweep).length === 0)
      problems.push(`the sweep of ${sweep.badge} at ${sweep.tradedMs} ms was forgiven`);
  }
  for (const purge of day.purges) {
    const peer = day.peers.find(({ badges }) => badges.includes(purge.badge));
    const wasSwept = day.sweeps.some(({ badge }) => badge === purge.badge);
    if (!(isTrip(purge) ? wasSwept || peer?.hasLostTimes : peer?.mayBePurged))
      problems.push(`${purge.badge} was purged at ${purge.purgedMs} ms with ${purge.reasons}, for no cause`);
  }
  return problems;
}

test("each fill is counted once or its badge is purged, and no badge is purged without a cause", {
  timeout: 0,
}, async () => {
  const folder = tempDir();
  const failures = [];
  const seen = { fills: 0, uncounted: 0, purges: 0, faults: 0 };
  takeOverTime();
  for (let seed = FIRST; seed <= LAST; seed++) {
    const day = new Day(seed, join(folder, String(seed)));
    const problems = await day.run().then(
      () => problemsOf(day),
      (error) => [error.stack],
    );
    rmSync(day.dataDir, { recursive: true, force: true });
    if (problems.length > 0) failures.push(`FILL_SEEDS=${seed}: ${problems[0]} (${day.faults.join(", ")})`);
    if (FIRST === LAST) console.log([day.story, ...problems].join("\n"));
    const fills = day.peers.flatMap((peer) => peer.fills);
    seen.fills += fills.length;
    seen.uncounted += fills.filter((fill) => day.timesCounted(fill) === 0).length;
    seen.purges += day.purges.length;
    seen.faults += day.faults.length;
  }
  if (process.env.FILL_SEEDS) console.log(`${LAST - FIRST + 1 - failures.length} seeds passed`, seen);
  expect(failures.join("\n")).toBe("");
  if (LAST - FIRST >= 9) expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});

const flaw = (kind) => (peer) => Object.assign(peer, { mayBePurged: true, next: { flaw: kind } });
const resendAll = (peer) => {
  peer.confirmed = 0;
  peer.resume();
};
const runTogether = (peer) => {
  flaw((line) => line.slice(0, 70))(peer);
  for (const badge of peer.badges) peer.trade({ ...peer.fills[0], badge, number: 9999 });
};
/** The server's new run passes the number at which the old one stopped while the daemon is down. */
const renumberAndKill = [
  [1200, (peer) => peer.faults()["reset in session"]()],
  [1201, (_, day) => day.kill(3000)],
];

test.each([
  ["an NE that is sent again after midnight", "sqf", BEFORE_MIDNIGHT, [[4500, resendAll]]],
  ["an NE of a wrong length, with fills behind it", "sqf", MORNING, [[1200, flaw({ length: 20 })]]],
  ["a fill in shared memory with no type", "shm", MORNING, [[1200, flaw({ [MessageWord.Head]: InboundFlag.Buy })]]],
  ["a line that breaks off before its badge", "lines", MORNING, [[1200, runTogether]]],
  ["a kill just after a FIX server has numbered anew", "drop", MORNING, renumberAndKill],
])("%s", async (_, name, epochMs, script) => {
  const day = new Day(0, tempDir());
  const peer = day.peers.find((each) => each.name === name);
  // Shared memory needs koffi.
  if (peer === undefined) return;
  const steps = [...script];
  day.faultTimes = script.map(([ms]) => ms);
  day.strike = () => {
    steps.shift()[1](peer, day);
    // The next fault waits until the daemon has seen this one.
    if (steps.length > 0) day.faultTimes[1] = loop.nowMs + 1;
  };
  loop.epochMs = epochMs;
  takeOverTime();
  await day.run();
  expect(problemsOf(day)).toEqual([]);
  expect(peer.fills.filter((fill) => day.timesCounted(fill) === 0).length).toBeLessThanOrEqual(2);
});
