import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Health } from "../../src/health.ts";
import { Exchanges } from "../../src/purge-ports/exchanges.ts";

test("health is red until a minute after the last fill that came long into a block", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const health = new Health();
  const setProblem = vi.spyOn(health, "setProblem");
  const exchanges = new Exchanges({ config: { file: {} }, log: { error() {} }, health });
  for (const isFirst of [true, false]) {
    setProblem.mockClear();
    exchanges.notifierData.lateFills.postMessage({ badge: "MM01", class: "SPY", seq: 1, isFirst });
    while (setProblem.mock.calls.length === 0) await nextTurn();
    vi.advanceTimersByTime(59_999);
    expect(health.problems).toHaveProperty("quotes-still-up");
  }
  vi.advanceTimersByTime(1);
  expect([health.isHealthy, exchanges.lateFillAlarms]).toEqual([true, 1]);
});
