import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { Size } from "../src/records/layout.ts";
import { snapshot } from "../src/snapshot.ts";
import { generatedDay } from "./model/generated-day.ts";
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

const snapshotOf = (engine) => snapshot(engine.intake.sequencer.state, engine.rules);
const bytesOf = (batch) => Buffer.from(batch.records.bytes.subarray(0, batch.end * 4));

test("an engine restored from a snapshot goes on, and ends, exactly like one that never stopped", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const { config, events } = generatedDay(seed, 1500);
    const steady = new Engine(config);
    let restored = new Engine(config);
    for (const [index, event] of events.entries()) {
      if (index % 149 === 0) {
        const saved = snapshotOf(restored);
        restored = new Engine({});
        for (let at = 0; at < saved.end; at += Size.Words) {
          restored.intake.sequencer.state.observe(saved.records, at);
          restored.rules.decide(saved.records, at);
        }
      }
      expect(JSON.stringify(restored.submit(event)), `seed ${seed}`).toBe(JSON.stringify(steady.submit(event)));
    }
    expect(bytesOf(snapshotOf(restored)).equals(bytesOf(snapshotOf(steady))), `seed ${seed}`).toBe(true);
  }
});
