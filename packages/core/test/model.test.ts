import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { Id } from "../src/records/layout.ts";
import { viewBook, viewGroupBook } from "../src/rules/thresholds/inspect.ts";
import { firmWideDay, generatedDay } from "./model/generated-day.ts";
import { restoredFrom, snapshotOf, submit } from "./model/play.ts";
import { SlowModel } from "./model/slow-model.ts";

test("the engine agrees with the slow exact model on generated days", () => {
  const reached = { tie: 0, windowEdge: 0 };
  const kinds = new Set();
  for (let seed = 1; seed <= 120; seed++) {
    const { config, events } = generatedDay(seed, 1500);
    const engine = new Engine(config);
    const model = new SlowModel(config);
    for (const event of events) {
      const [ours, expected] = [engine.submit(event), model.submit(event)];
      if (JSON.stringify(ours) !== JSON.stringify(expected)) expect(ours, `seed ${seed}`).toStrictEqual(expected);
      for (const { type, reasons, reason, notice } of expected)
        kinds.add(`${type} ${reasons?.[0] ?? reason ?? notice}`);
    }
    expect(engine.totals(), `seed ${seed}`).toMatchObject(model.totals);
    reached.tie += model.reached.tie;
    reached.windowEdge += model.reached.windowEdge;
  }
  expect(reached.tie).toBeGreaterThan(2000);
  expect(reached.windowEdge).toBeGreaterThan(300);
  expect(kinds.size).toBe(16);
});

const bytesOf = (batch) => Buffer.from(batch.records.bytes.subarray(0, batch.end * 4));

test("an engine restored from a snapshot goes on, and ends, exactly like one that never stopped", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const { config, events } = generatedDay(seed, 1500);
    const steady = new Engine(config);
    let restored = new Engine(config);
    for (const [index, event] of events.entries()) {
      if (index % 149 === 0) restored = restoredFrom(restored);
      expect(JSON.stringify(restored.submit(event)), `seed ${seed}`).toBe(JSON.stringify(steady.submit(event)));
    }
    expect(bytesOf(snapshotOf(restored)).equals(bytesOf(snapshotOf(steady))), `seed ${seed}`).toBe(true);
  }
});

/** A view makes a book keep all its sums, which must change no decision. */
function viewEveryBook({ rules: { shard } }) {
  for (const [books, view] of [
    [shard.books, viewBook],
    [shard.groupBooks, viewGroupBook],
  ]) {
    for (let book = books.first(Id.All, Id.All); book !== 0; book = books.next(book, Id.All, Id.All)) view(shard, book);
  }
}

// To run more: FIRM_WIDE_SEEDS=2000 npx vitest run core/test/model
const SEEDS = Number(process.env.FIRM_WIDE_SEEDS ?? 20);

test.each([
  ["on time", false, ["tie", "furtherTie", "groupTrips", "executionsWithoutPrice", "executionsWithoutGreeks"]],
  ["delayed", true, ["tie", "furtherTie", "groupTrips", "staleTrips", "tripAtLaterFill", "delayedLock"]],
])(
  "firm-wide rules with fills %s agree with the model, with or without snapshots",
  { timeout: 0 },
  (_, delays, cases) => {
    const reached = Object.fromEntries(cases.map((name) => [name, 0]));
    const reasons = new Set();
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { config, events } = firmWideDay(seed, 1200, { delays });
      const model = new SlowModel(config);
      const engines = [new Engine(config), new Engine(config)];
      if (delays) for (const { intake } of engines) intake.sequencer.expectDelays();
      for (const [index, event] of events.entries()) {
        if (index % 197 === 100) engines[1] = restoredFrom(engines[1]);
        if (index % 23 === 0) viewEveryBook(engines[1]);
        const expected = model.submit(event);
        for (const [restarts, engine] of engines.entries()) {
          const ours = submit(engine, event);
          const place = `seed ${seed}, event ${index + 1}${restarts ? ", after snapshots and views" : ""}`;
          if (JSON.stringify(ours) !== JSON.stringify(expected)) expect(ours, place).toStrictEqual(expected);
        }
        for (const purge of expected) for (const reason of purge.reasons ?? []) reasons.add(reason);
      }
      for (const engine of engines) expect(engine.totals(), `seed ${seed}`).toMatchObject(model.totals);
      expect(bytesOf(snapshotOf(engines[0])).equals(bytesOf(snapshotOf(engines[1]))), `seed ${seed}`).toBe(true);
      for (const name of cases) reached[name] += model.reached[name] ?? model.totals[name];
    }
    for (const name of cases) expect(reached[name], name).toBeGreaterThan(5);
    expect([...reasons]).toEqual(expect.arrayContaining(["executions", "notional", "model-delta", "model-vega"]));
  },
);
