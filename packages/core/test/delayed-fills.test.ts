import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { writeStart } from "../src/intake/cluster/write-update.ts";
import { MAX_KEPT_EXECUTIONS } from "../src/model/limits.ts";
import { Size } from "../src/records/layout.ts";
import { Fold } from "../src/rules/multi-trigger/cluster/fold.ts";
import { readEntry } from "../src/rules/multi-trigger/cluster/read-entry.ts";
import { at, brief, call, fill } from "./events.ts";
import { submit } from "./model/play.ts";

const THRESHOLDS = { periodMs: 1000, volume: 100 };
const TWO_TRIGGERS = { ACME: { badges: ["MM01"], multiTrigger: { periodMs: 1000, triggers: 2 } } };

function daemon(settings = {}) {
  const engine = new Engine({ thresholds: THRESHOLDS, ...settings });
  engine.intake.sequencer.expectDelays();
  return { engine, send: (...events) => brief(events.flatMap((event) => submit(engine, event))) };
}

const live = (ms, quantity, fields) => fill(quantity, { time: at(ms), ...fields });
const delayed = (ms, ownMs, quantity, fields) => live(ms, quantity, { ownTime: at(ownMs), ...fields });

test("fills that arrive together trip only if they would have at their own times", () => {
  expect(daemon().send(delayed(5000, 0, 90), delayed(5000, 1000, 90), delayed(5000, 2000, 90))).toEqual([]);
  expect(daemon().send(delayed(5000, 0, 90), delayed(5000, 50, 90))).toEqual(["purge MM01 XYZ volume"]);
});

test.each([
  ["before it", 500, ["purge MM01 XYZ volume"]],
  ["after it", 9500, ["purge MM01 XYZ volume"]],
  ["exactly one period away", 9000, []],
])("a resend counts with a live fill that has long expired and lay %s", (_, ownMs, purges) => {
  const { send } = daemon();
  expect(send(live(0, 60), live(10_000, 60), live(20_000, 60))).toEqual([]);
  expect(send(delayed(21_000, ownMs, 60))).toEqual(purges);
});

test("a request resets the period at its own time, and does not excuse a sweep before it", () => {
  const request = { type: "purge", time: at(100), badge: "MM01", class: "*" };
  expect(daemon().send(request, delayed(3000, 50, 60), delayed(3000, 150, 60))).toEqual(["purge MM01 * request"]);
  expect(
    daemon()
      .send(request, delayed(3000, 50, 101))
      .at(-1),
  ).toBe("purge MM01 XYZ volume");
});

test("the rest of a resent sweep is late, even once the badge has re-entered", () => {
  const { engine, send } = daemon();
  send(delayed(3000, 0, 101), { type: "reenter", time: at(3001), badge: "MM01", class: "XYZ" });
  expect(send(delayed(3002, 1, 101))).toEqual([]);
  expect(engine.totals()).toMatchObject({ trips: 1, lateExecutions: 1 });
});

test("a trip blocks when it is a minute old, and is only totalled when it is older", () => {
  expect(daemon().send(delayed(60_000, 0, 101))).toEqual(["purge MM01 XYZ volume"]);
  const { engine, send } = daemon();
  const day = Array.from({ length: 5000 }, (_, index) => delayed(9_000_000, index * 100, 20));
  expect(send(live(8_999_000, 1), ...day)).toEqual([]);
  expect(engine.totals()).toMatchObject({ trips: 0, staleTrips: 833, lateExecutions: 0 });
});

test("a contract limit has no window, so its trip is never too old", () => {
  const { send } = daemon({ thresholds: { contractLimit: 100 } });
  expect(send(delayed(600_000, 0, 101))).toEqual(["purge MM01 XYZ contract-limit"]);
});

const sweeps = (...ownMs) => ownMs.map((ms, index) => delayed(9000, ms, 101, { series: call(`R${index}X`) }));

test("triggers count at their own times", () => {
  expect(daemon({ groups: TWO_TRIGGERS }).send(...sweeps(0, 600, 1200))).toHaveLength(3);
  expect(
    daemon({ groups: TWO_TRIGGERS })
      .send(...sweeps(900, 0, 500))
      .at(-1),
  ).toBe("purge MM01 * multi-trigger");
});

test("a cluster counts them at their own times too", () => {
  const lockAfter = (ownMs) => {
    const fold = new Fold();
    let lock = null;
    for (const [node, event] of sweeps(...ownMs).entries()) {
      const { engine, send } = daemon({ groups: TWO_TRIGGERS });
      writeStart(engine.intake.sequencer, "journal");
      send(event);
      const { records, end } = engine.rules.merge.member.outbox.entries;
      const entry = readEntry(records, end - Size.Words, { group: "ACME", user: "", badge: "MM01", class: "R" });
      lock = fold.take({ node: `node${node}`, journal: "journal" }, entry).group.lock?.reason;
    }
    return lock;
  };
  expect(lockAfter([0, 600, 1200])).toBeUndefined();
  expect(lockAfter([900, 0, 500])).toBe("multi-trigger");
});

test("where the fills around it are forgotten, a resend purges the class, and that is no trigger", () => {
  const afterLiveFills = (count, nowMs) => {
    const { engine, send } = daemon();
    send(...Array.from({ length: count }, (_, index) => live(index * 20, 1)));
    return [send(delayed(nowMs, 10, 1)), engine.totals().trips];
  };
  const inWindow = 50;
  expect(afterLiveFills(MAX_KEPT_EXECUTIONS + inWindow, 30_000)).toEqual([[], 0]);
  expect(afterLiveFills(MAX_KEPT_EXECUTIONS + inWindow + 1, 30_000)).toEqual([["purge MM01 XYZ overload"], 0]);
  expect(afterLiveFills(MAX_KEPT_EXECUTIONS + inWindow + 1, 62_000)).toEqual([[], 0]);
});

test("a window too full to count again takes a resend of its own period as its newest", () => {
  const { send } = daemon({ thresholds: { periodMs: 1000, volume: 2001 } });
  send(...Array.from({ length: 2000 }, () => live(500, 1)));
  expect(send(delayed(600, 0, 1))).toEqual([]);
  expect(send(delayed(600, 0, 1))).toEqual(["purge MM01 XYZ volume"]);
});
