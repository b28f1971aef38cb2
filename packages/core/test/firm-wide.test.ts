import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { configure } from "../src/intake/configure.ts";
import { viewBook } from "../src/rules/thresholds/inspect.ts";
import { at, brief, call, fill } from "./events.ts";

const ROOMY = { periodMs: 30_000, volume: 1e15 };
const greeks = (delta, fields) => ({ type: "greeks", time: at(0), series: call("XYZ"), delta, vega: 0, ...fields });
const setting = (set) => ({ type: "thresholds", time: at(0), badge: "MM01", class: "*", ...ROOMY, ...set });

test.each([
  [0.12345, 0.1235],
  ["-0.12345", 0.1235],
  [0.1 + 0.2, 0.3],
  ["2.5e-3", 0.0025],
])("a delta of %s counts as %s", (delta, modelDelta) => {
  const engine = new Engine({ thresholds: { ...ROOMY, modelDelta: 0.0001 } });
  engine.submit(greeks(delta));
  expect(engine.submit(fill(1))[0].counters.modelDelta).toBe(modelDelta);
});

test.each([
  [greeks("high"), /delta "high".*-10,000 to 10,000/],
  [greeks(10_000.01), /delta.*-10,000 to 10,000/],
  [greeks("--1"), /delta/],
  [greeks(1, { vega: undefined }), /vega/],
  [setting({ notional: 0.001 }), /notional.*two decimals/],
  [setting({ executions: 1.5 }), /executions.*whole number/],
  [setting({ netting: "net" }), /netting.*trailing or every-period/],
  [setting({ modeldelta: 5 }), /unknown field "modeldelta"/],
])("bad input %# is refused with its field", (event, message) => {
  expect(() => new Engine({ thresholds: ROOMY }).submit(event)).toThrow(message);
});

test("greeks lapse when their series has expired, and their memory is used again", () => {
  const engine = new Engine({ thresholds: { ...ROOMY, modelDelta: 50 } });
  const [expiring, tomorrow] = ["XYZ260302C00100000", at(86_400_000)];
  for (const series of [expiring, call("XYZ")]) engine.submit(greeks(0.1, { series }));
  expect(engine.submit(fill(100, { time: tomorrow }))).toEqual([]);
  expect(engine.submit(fill(41, { time: tomorrow, series: expiring }))[0].counters.modelDelta).toBe(51);
  for (let count = 0; count < 2; count++) engine.submit(greeks(0.2, { time: tomorrow }));
  expect(engine.rules.shard.greeks.rows.size).toBe(1);
});

test("the largest fill at the largest price is exact to the cent", () => {
  const engine = new Engine({ thresholds: { ...ROOMY, notional: 1e12 } });
  const [{ counters }] = engine.submit(fill(999_999, { price: "99999.9999" }));
  expect(JSON.stringify(counters.notional)).toBe("9999989990000.01");
});

test("during the day, netting and executions apply to the whole window, and a notional from the next fill", () => {
  const engine = new Engine({ thresholds: ROOMY });
  for (const side of ["buy", "sell"]) engine.submit(fill(90, { side, price: 1 }));
  engine.submit(setting({ vega: 100, executions: 2, notional: 1e6, netting: "every-period" }));
  expect(engine.submit(fill(11, { side: "sell", price: 1 }))).toMatchObject([
    { reasons: ["vega", "executions"], counters: { vega: 101, executions: 3, notional: 1100 } },
  ]);
});

test("a reload gives a group thresholds, keeps its window through a change, and takes them away", () => {
  const settings = (sets) => ({ thresholds: ROOMY, groups: { ACME: { badges: ["MM01", "MM02"], ...sets } } });
  const engine = new Engine(settings({}));
  const reload = (sets) => configure(engine.intake.sequencer, settings(sets));
  engine.submit(fill(500));
  reload({ thresholds: { periodMs: 1000, volume: 100 } });
  expect(engine.submit(fill(60))).toEqual([]);
  reload({ classes: { XYZ: { periodMs: 1000, volume: 70 } } });
  expect(engine.submit(fill(500, { series: call("ABC") }))).toEqual([]);
  const purges = engine.submit(fill(11, { badge: "MM02" }));
  expect(brief(purges)).toEqual(["purge MM01 XYZ volume", "purge MM02 XYZ volume"]);
  expect(purges[0].counters).toEqual({ volume: 71, delta: 71, vega: 71 });
  engine.submit({ type: "reenter", time: at(0), badge: "MM01", class: "*" });
  reload({});
  expect(engine.submit(fill(500))).toEqual([]);
});

test("a badge that moves to another group counts there from its next fill", () => {
  const thresholds = { periodMs: 1000, volume: 100 };
  const settings = (left, right) => ({
    thresholds: ROOMY,
    groups: { LEFT: { badges: left, thresholds }, RIGHT: { badges: right, thresholds } },
  });
  const engine = new Engine(settings(["MM01", "MM02"], ["MM03"]));
  engine.submit(fill(90));
  engine.submit(fill(50, { badge: "MM03" }));
  configure(engine.intake.sequencer, settings(["MM02"], ["MM01", "MM03"]));
  expect(engine.submit(fill(50))).toEqual([]);
  expect(brief(engine.submit(fill(1)))).toEqual(["purge MM01 XYZ volume", "purge MM03 XYZ volume"]);
  expect(engine.submit(fill(11, { badge: "MM02" }))).toMatchObject([{ badge: "MM02", counters: { volume: 101 } }]);
});

test("prices and greeks stay with their fills as a window grows and rolls", () => {
  const engine = new Engine({
    thresholds: { ...ROOMY, periodMs: 1000, notional: 1e12, modelDelta: 1e9, modelVega: 1e9 },
  });
  for (let index = 0; index < 30_000; index++) {
    const time = at(Math.floor(index / 20));
    engine.submit(greeks(index % 7, { time, vega: index % 11 }));
    engine.submit(fill(1, { time, price: 1 + (index % 13) }));
  }
  const sumOf = (rate) => Array.from({ length: 20_000 }, (_, index) => rate(10_000 + index)).reduce((a, b) => a + b);
  expect(viewBook(engine.rules.shard, engine.rules.shard.books.book(0, 0)).counters).toMatchObject({
    notional: sumOf((index) => 100 * (1 + (index % 13))),
    modelDelta: sumOf((index) => index % 7),
    modelVega: sumOf((index) => index % 11),
  });
});
