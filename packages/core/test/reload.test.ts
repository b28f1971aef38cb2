import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { configure } from "../src/intake/configure.ts";
import { applyPlan, planReload } from "../src/intake/reload/plan.ts";
import { compareSets } from "../src/intake/reload/set-changes.ts";
import { SequencerState } from "../src/intake/sequencer/sequencer-state.ts";
import { MAX_NAMES } from "../src/model/limits.ts";
import { Space } from "../src/records/directory.ts";
import { Size } from "../src/records/layout.ts";

const set = fc.integer({ min: 1, max: 3 }).map((volume) => ({ periodMs: 1000, volume }));
const maybe = (value) => fc.option(value, { nil: undefined, freq: 3 });
const CLASSES = Array.from({ length: 150 }, (_, index) => `C${index}X`);
const badge = fc.record({
  thresholds: maybe(set),
  classes: fc
    .tuple(fc.boolean(), fc.array(maybe(set), { minLength: 150, maxLength: 150 }))
    .map(([isLower, sets]) =>
      Object.fromEntries(
        sets.flatMap((own, i) => (own ? [[isLower ? CLASSES[i].toLowerCase() : CLASSES[i], own]] : [])),
      ),
    ),
});
const settings = fc.record({
  thresholds: maybe(set),
  badges: fc.record({ A: badge, B: badge, C: badge, D: badge }, { requiredKeys: ["A", "B"] }),
});

function applying({ directory, thresholds }) {
  return ["A", "B", "C", "D"].flatMap((name) =>
    CLASSES.map((optionsClass) => {
      const badge = directory.find(Space.Badge, name);
      const id = directory.find(Space.Class, optionsClass);
      return thresholds.applying(badge, id)?.volume;
    }),
  );
}

const stateOf = (engine) => engine.intake.sequencer.state;

test("a reload in steps passes only through old and new sets, and a restart after any step completes or undoes it", () => {
  fc.assert(
    fc.property(settings, settings, fc.nat(3), fc.boolean(), (previous, next, crashAfter, isFileNew) => {
      const [before, after] = [previous, next].map((one) => applying(stateOf(new Engine(one))));
      const { sequencer } = new Engine({}).intake;
      configure(sequencer, previous);
      const plan = planReload(previous, next);
      fc.pre(plan.isInSteps);
      let steps = 0;
      for (const _ of applyPlan(sequencer, plan)) {
        const strays = applying(sequencer.state).filter((volume, i) => volume !== before[i] && volume !== after[i]);
        expect(strays).toEqual([]);
        if (++steps === crashAfter) break;
      }
      if (steps !== crashAfter || steps === 0) expect(applying(sequencer.state)).toEqual(after);

      const restored = new SequencerState();
      for (let at = 0; at < sequencer.batch.end; at += Size.Words) restored.observe(sequencer.batch.records, at);
      expect(compareSets(restored.settings.badges, sequencer.state.settings.badges)).toEqual({
        added: [],
        removed: [],
      });
      configure(sequencer, isFileNew ? next : previous);
      expect(applying(sequencer.state)).toEqual(isFileNew ? after : before);
    }),
    { seed: 3, numRuns: 30 },
  );
});

test("a configuration for whose names there is no room writes nothing", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, volume: 100 } });
  const { sequencer } = engine.intake;
  for (let index = 1; index < MAX_NAMES; index++) sequencer.name(Space.Class, `K${index}X`);
  engine.decide();
  const own = { periodMs: 1000, volume: 5 };
  const next = { thresholds: own, badges: { A: { classes: { SPY: own, QQQ: own } } } };
  expect(() => configure(sequencer, next)).toThrow("adds 2 to the 65,534 names of the kind class");
  expect(sequencer.batch.end).toBe(0);
  expect(sequencer.state.settings.thresholds.volume).toBe(100);
});
