import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { Intake } from "../src/intake/intake.ts";
import { Fingerprints } from "../src/intake/sequencer/fingerprints.ts";
import { SeenIds } from "../src/intake/sequencer/seen-ids.ts";
import { SequencerState } from "../src/intake/sequencer/sequencer-state.ts";
import { REMEMBERED_IDS } from "../src/model/limits.ts";
import { Flag, Size, Word } from "../src/records/layout.ts";
import { RecordBatch } from "../src/records/records.ts";
import { TextBuffer } from "../src/records/text.ts";

const SETTINGS = { timeZone: "UTC", thresholds: { contractLimit: 100 } };
const fill = (fields) => ({
  time: "2026-03-02T23:59:59.5Z",
  badge: "MM01",
  series: "SPY260320C00500000",
  side: "buy",
  quantity: 60,
  id: "1",
  ...fields,
});

function observeAll(state, { records, end }) {
  for (let at = 0; at < end; at += Size.Words) state.observe(records, at);
  return state;
}

test("exactly the newest fingerprints are kept", () => {
  const prints = new Fingerprints();
  const print = new Int32Array(3);
  const printOf = (index) => {
    for (let word = 0; word < 3; word++) print[word] = Math.imul(index ^ (index >>> (7 + word)), 0x9e3779b1 + 2 * word);
    return print;
  };
  const dropped = 300_000;
  for (let index = 0; index < REMEMBERED_IDS + dropped; index++) prints.add(printOf(index), 0);
  let wrong = 0;
  for (let index = 0; index < REMEMBERED_IDS + dropped; index++)
    wrong += prints.has(printOf(index)) !== index >= dropped;
  expect(wrong).toBe(0);
});

test("ids that mostly count upwards are told apart as by a set, before and after a snapshot", () => {
  const step = fc.record({
    badge: fc.constantFrom(-1, 0, 1, 1024),
    prefix: fc.oneof({ weight: 20, arbitrary: fc.constant("") }, fc.constantFrom("E", "9".repeat(61), "z".repeat(63))),
    back: fc.oneof({ weight: 5, arbitrary: fc.constant(0) }, fc.nat(40)),
    leg: fc.nat(1),
    isResend: fc.boolean(),
  });
  const property = fc.property(fc.array(step, { minLength: 400, maxLength: 600 }), fc.nat(600), (steps, restartAt) => {
    let ids = new SeenIds();
    const seen = new Set();
    for (const [index, { badge, prefix, back, leg, isResend }] of steps.entries()) {
      if (index === restartAt) {
        const snapshot = new RecordBatch();
        ids.snapshot(snapshot);
        ids = observeAll(new SequencerState(), snapshot).ids;
      }
      const text = `${prefix}${Math.max(0, (index >> 1) - back)}`;
      const fill = [badge, new TextBuffer().set(text), 7, leg, isResend];
      const isKnown = seen.has(`${badge} ${text} ${leg}`);
      if (ids.has(...fill) !== isKnown || ids.add(...fill) === isKnown) return false;
      seen.add(`${badge} ${text} ${leg}`);
    }
    return true;
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test("an id that format 1 stored without its series and side still matches, from a journal and from a snapshot", () => {
  const written = new Intake(SETTINGS);
  written.submit(fill());
  const { batch } = written.sequencer;
  batch.records.words[batch.end - Size.Words + Word.Head] &= ~Flag.Legs;
  const snapshot = new RecordBatch();
  observeAll(new SequencerState(), batch).snapshot(snapshot);

  for (const stored of [batch, snapshot]) {
    const restored = new Intake({});
    observeAll(restored.sequencer.state, stored);
    expect([fill(), fill({ id: "2" })].map((event) => restored.reader.isDuplicate(event))).toEqual([true, false]);
  }
});

test("in a file, too, yesterday's ids match only resends", () => {
  const engine = new Engine(SETTINGS);
  const time = "2026-03-03T00:00:00.5Z";
  for (const event of [
    fill(),
    fill({ time, resend: true }),
    fill({ time, id: "2", quantity: 1 }),
    fill({ resend: true }),
  ]) {
    expect(engine.submit(event)).toEqual([]);
  }
  expect(engine.submit(fill({ time }))).toMatchObject([{ type: "purge", contracts: 121 }]);
});

test("a price with more than four decimals is rounded", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, volume: 1000, notional: 330 } });
  expect(engine.submit(fill({ quantity: 1, price: 3.3000000000000003 }))).toEqual([]);
  expect(engine.submit(fill({ quantity: 1, price: "0.00005", id: "2" }))).toMatchObject([{ reasons: ["notional"] }]);
});

test("a resend of yesterday's id is known, although it is above all of today's", () => {
  const ids = new SeenIds();
  const idOf = (text, isResend) => [0, new TextBuffer().set(text), 7, 0, isResend];
  ids.add(...idOf("500", false));
  ids.startDay(true);
  ids.add(...idOf("1", false));
  expect([ids.has(...idOf("500", true)), ids.add(...idOf("500", true))]).toEqual([true, false]);
  expect([ids.has(...idOf("500", false)), ids.add(...idOf("500", false))]).toEqual([false, true]);
  expect(ids.add(...idOf("500", false))).toBe(false);
});
