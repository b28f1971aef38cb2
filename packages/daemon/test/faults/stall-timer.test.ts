import { expect, test } from "vitest";
import { LOOK_MS, StallTimer } from "../../src/watchdog/stall-timer.ts";

const LIMIT_MS = 600;

/** When a stall is first reported, for a thread that spends this share of its time waiting for a core. */
function reportedAt(progressAt: (ms: number) => number | undefined, waitingShare = 0, stepMs = LOOK_MS) {
  let nowMs = 0;
  const timer = new StallTimer(LIMIT_MS, () => new Map([[1, nowMs * waitingShare]]));
  for (; nowMs < 60_000; nowMs += stepMs) if (timer.isStalled(progressAt(nowMs), nowMs)) return nowMs;
  return undefined;
}

test("a thread is stalled once it has had work and stood still for the limit", () => {
  expect(reportedAt((ms) => Math.min(ms, 1000))).toBe(1000 + LIMIT_MS);
  expect(reportedAt((ms) => Math.floor(ms / LIMIT_MS))).toBeUndefined();
  expect(reportedAt(() => undefined)).toBeUndefined();
});

test("time without a core is excused, but not for ever", () => {
  expect(reportedAt((ms) => Math.floor(ms / 2000), 0.9)).toBeUndefined();
  expect(reportedAt(() => 0, 1)).toBe(5 * LIMIT_MS);
});

test("time for which the watcher itself did not run is not counted", () => {
  expect(reportedAt((ms) => Math.floor(ms / 10_000), 0, 5000)).toBeUndefined();
});
