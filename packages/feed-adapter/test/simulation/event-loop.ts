import { onTestFinished, vi } from "vitest";

const realImmediate = setImmediate;

/**
 * The daemon's clocks and event loop. Unlike with fake timers, time can pass while nothing runs, as it does for a stopped
 * process, and input is read between the timers and the immediates, as in Node.
 */
class EventLoop {
  /** The monotonic clock. */
  nowMs = 0;
  /** What the system's clock showed when `nowMs` was 0. */
  epochMs = 0;
  timers = new Set();
  immediates = [];

  after(callback, ms, isRepeated) {
    const timer = { callback, dueMs: this.nowMs + ms, everyMs: isRepeated ? ms : undefined, unref: () => timer };
    this.timers.add(timer);
    return timer;
  }

  /** Goes round until nothing is left to do at this time. `poll` returns whether it found input. */
  async run(poll) {
    for (let isBusy = true; isBusy; ) {
      for (const timer of this.timers) {
        if (timer.dueMs > this.nowMs) continue;
        if (timer.everyMs === undefined) this.timers.delete(timer);
        else timer.dueMs = this.nowMs + timer.everyMs;
        timer.callback();
      }
      isBusy = poll();
      await new Promise(realImmediate);
      for (const callback of this.immediates.splice(0)) {
        isBusy = true;
        callback();
      }
    }
  }

  clear() {
    this.timers.clear();
    this.immediates = [];
  }
}

export const loop = new EventLoop();

/** In place of `node:timers/promises`. */
export const timerPromises = {
  setTimeout: (ms) => new Promise((resolve) => loop.after(resolve, ms, false)),
  setImmediate: () => new Promise((resolve) => loop.immediates.push(resolve)),
};

// The daemon looks this clock up as it is imported, so this file must be imported first.
const realNanos = process.hrtime.bigint;
let isTakenOver = false;
process.hrtime.bigint = () => (isTakenOver ? BigInt(loop.nowMs * 1e6) : realNanos());

/** Until the end of the test, every clock and timer is the loop's. */
export function takeOverTime() {
  const realNow = Date.now;
  isTakenOver = true;
  Date.now = () => loop.epochMs + loop.nowMs;
  vi.stubGlobal("performance", { now: () => loop.nowMs });
  vi.stubGlobal("setTimeout", (callback, ms) => loop.after(callback, ms, false));
  vi.stubGlobal("setInterval", (callback, ms) => loop.after(callback, ms, true));
  vi.stubGlobal("setImmediate", (callback) => loop.immediates.push(callback));
  for (const name of ["clearTimeout", "clearInterval"]) vi.stubGlobal(name, (timer) => loop.timers.delete(timer));
  onTestFinished(() => {
    isTakenOver = false;
    Date.now = realNow;
    vi.unstubAllGlobals();
  });
}
