import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { Counter, toCounters } from "../src/records/verdict.ts";
import { BookRow } from "../src/rules/thresholds/book-row.ts";
import { at, brief, call, fill } from "./events.ts";
import { restoredFrom } from "./model/play.ts";

const ROOMY = { periodMs: 1000, volume: 1e15 };
const greeks = (delta, vega) => ({ type: "greeks", time: at(0), series: call("XYZ"), delta, vega });

test("a limit that is lowered on a safe window is tested against all that the window still holds", () => {
  const engine = new Engine({ thresholds: { ...ROOMY, vega: 1000 } });
  engine.submit(fill(500, { time: at(0) }));
  engine.submit(fill(30, { time: at(600), side: "sell" }));
  engine.submit(fill(70, { time: at(1000) }));
  engine.submit({ type: "thresholds", time: at(1000), badge: "MM01", class: "*", ...ROOMY, vega: 41 });
  expect(engine.submit(fill(1, { time: at(1001) }))).toEqual([]);
  expect(engine.submit(fill(1, { time: at(1002) }))[0].counters).toMatchObject({ volume: 102, delta: 42, vega: 42 });
});

test.each([
  ["notional", { notional: 1000 }, "notional", 1000.01],
  ["modelDelta", { modelDelta: 10 }, "model-delta", 10.0001],
  ["modelVega", { modelVega: 10 }, "model-vega", 10.0001],
])("one contract that is worth more than all before it can exceed a %s", (name, limit, reason, counter) => {
  const engine = new Engine({ thresholds: { ...ROOMY, ...limit } });
  engine.submit(greeks(-0.0001, -0.0001));
  expect(engine.submit(fill(1, { price: 0.0001 }))).toEqual([]);
  engine.submit(greeks(-10, -10));
  const purges = engine.submit(fill(1, { price: 10 }));
  expect(brief(purges)).toEqual([`purge MM01 XYZ ${reason}`]);
  expect(purges[0].counters[name]).toBe(counter);
});

test("shares that exceed the limit by less than their rounding do not count as safe", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, percentage: 1 } });
  // 1/101 + 1/10,100 is 1%. The last two shares are each a hair over half of 1/10,100.
  const fills = [
    [1, 101],
    [25_000, 504_999_999],
    [25_000, 504_999_999],
  ].map(([quantity, available], strike) => fill(quantity, { available, series: call("XYZ", strike + 1) }));
  expect(fills.map((event) => brief(engine.submit(event)))).toEqual([[], [], ["purge MM01 XYZ percentage"]]);
});

function withFurtherCounter(engine) {
  engine.submit({ type: "thresholds", time: at(0), badge: "MM01", class: "*", ...ROOMY, executions: 1e6 });
  return engine;
}

test.each([
  ["a restart", restoredFrom],
  ["a change of counters", withFurtherCounter],
])("after %s, no fill has to walk a window of more than 65,536 contracts", (_, change) => {
  const hasAllSumsWith = (contracts) => {
    const engine = new Engine({ thresholds: ROOMY });
    for (const quantity of [1, contracts - 2, 1]) engine.submit(fill(quantity));
    const { books } = change(engine).rules.shard;
    return new BookRow(books.rows).at(books.book(0, 0)).hasAllSums;
  };
  expect([65_536, 65_537].map(hasAllSumsWith)).toEqual([false, true]);
});

test("a report on a safe window has all its counters", () => {
  const engine = new Engine({ thresholds: ROOMY });
  engine.submit(fill(30, { available: 100 }));
  engine.submit(fill(10, { available: 100, side: "sell" }));
  const { books } = engine.rules.shard;
  const reading = new Float64Array(Counter.Count);
  books.report(new BookRow(books.rows).at(books.book(0, 0)), reading, 0);
  expect(toCounters(reading)).toEqual({ percentage: 20, volume: 40, delta: 20, vega: 20 });
});
