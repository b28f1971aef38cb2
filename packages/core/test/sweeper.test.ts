import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";

const [FRIDAY, SATURDAY] = ["2026-03-20T15:00:00Z", "2026-03-21T15:00:00Z"];
const CLASSES = 300;
const series = (optionsClass, date, strike) => `C${optionsClass}X${date}C${String(strike * 1000).padStart(8, "0")}`;

/** More series than one step sweeps. Half of them expire on Friday. */
function quotedEngine() {
  const engine = new Engine({ thresholds: { periodMs: 1000, percentage: 50 } });
  for (let optionsClass = 0; optionsClass < CLASSES; optionsClass++) {
    for (let strike = 1; strike <= 100; strike++) {
      const symbol = series(optionsClass, strike % 2 ? "260320" : "261218", strike);
      engine.submit({ type: "quote", time: FRIDAY, badge: "MM01", series: symbol, bidSize: 100, askSize: 100 });
    }
  }
  return engine;
}

/** One contract is 1% of a quote that is known, and 100% of one that is forgotten. */
const isKnown = (engine, symbol) =>
  engine.submit({ time: SATURDAY, badge: "MM01", series: symbol, side: "buy", quantity: 1 }).length === 0;

test("midnight forgets expired series a part at a time, and no decision can tell", () => {
  const engine = quotedEngine();
  const { quoted } = engine.rules.shard.books;
  expect([0, CLASSES - 1].map((optionsClass) => isKnown(engine, series(optionsClass, "261218", 2)))).toEqual([
    true,
    true,
  ]);
  expect(quoted.size).toBeGreaterThan(CLASSES * 75);
  expect([1, CLASSES - 2].map((optionsClass) => isKnown(engine, series(optionsClass, "260320", 1)))).toEqual([
    false,
    false,
  ]);

  for (let beat = 0; beat < 3; beat++) engine.intake.sequencer.pulse(1);
  engine.decide();
  expect(quoted.size).toBe(CLASSES * 50 + 2);
});

test("a staff re-entry forgets the sizes before it, and not those after it", () => {
  const engine = quotedEngine();
  for (const type of ["kill", "staff-reenter"]) engine.submit({ type, time: FRIDAY, group: "MM01" });
  const [old, fresh] = [series(7, "261218", 2), series(7, "261218", 4)];
  engine.submit({ type: "quote", time: FRIDAY, badge: "MM01", series: fresh, bidSize: 100, askSize: 100 });
  expect([fresh, old].map((symbol) => isKnown(engine, symbol))).toEqual([true, false]);
});
