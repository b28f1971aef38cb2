import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { configure } from "../src/intake/configure.ts";
import { fileSet } from "../src/intake/file-limits.ts";
import { applyPlan, planReload } from "../src/intake/reload/plan.ts";
import { compareSets } from "../src/intake/reload/set-changes.ts";
import { SequencerState } from "../src/intake/sequencer/sequencer-state.ts";
import { MAX_NAMES } from "../src/model/limits.ts";
import { Space } from "../src/records/directory.ts";
import { Size } from "../src/records/layout.ts";
import { brief, call, fill, quote, START_NS } from "./events.ts";

const set = fc.integer({ min: 1, max: 3 }).map((volume) => ({ periodMs: 1000, volume }));
const maybe = (value) => fc.option(value, { nil: undefined, freq: 3 });
const CLASSES = Array.from({ length: 150 }, (_, index) => `C${index}X`);
const sets = {
  thresholds: maybe(set),
  classes: fc
    .tuple(fc.boolean(), fc.array(maybe(set), { minLength: 150, maxLength: 150 }))
    .map(([isLower, sets]) =>
      Object.fromEntries(
        sets.flatMap((own, i) => (own ? [[isLower ? CLASSES[i].toLowerCase() : CLASSES[i], own]] : [])),
      ),
    ),
};
const badge = fc.record(sets);
const group = (member) => fc.record({ badges: fc.constant([member]), ...sets });
const settings = fc.record({
  thresholds: maybe(set),
  badges: fc.record({ A: badge, B: badge, C: badge, D: badge }, { requiredKeys: ["A", "B"] }),
  groups: fc.record({ G: group("A"), H: group("B") }, { requiredKeys: [] }),
});

function applying({ directory, thresholds, groupThresholds }) {
  const volumes = (sets, space) => (name) =>
    CLASSES.map((own) => sets.applying(directory.find(space, name), directory.find(Space.Class, own))?.volume);
  return [
    ...["A", "B", "C", "D"].flatMap(volumes(thresholds, Space.Badge)),
    ...["G", "H"].flatMap(volumes(groupThresholds, Space.Group)),
  ];
}

const stateOf = (engine) => engine.intake.sequencer.state;

test("a reload in steps passes only through old and new sets, and a restart after any step completes or undoes it", () => {
  fc.assert(
    fc.property(settings, settings, fc.nat(6), fc.boolean(), (previous, next, crashAfter, isFileNew) => {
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
      expect(compareSets(restored.settings, sequencer.state.settings)).toEqual({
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

const volume = (limit) => ({ periodMs: 1000, volume: limit });
const classSets = (count, limit) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`C${index}X`, volume(limit)]));
const reloadSteps = ({ intake: { sequencer } }, previous, next) => applyPlan(sequencer, planReload(previous, next));

test("the file's limits are the new ones after a reload in steps", () => {
  const previous = { badges: { mm01: { classes: { ...classSets(300, 500), OLD: volume(500) } } } };
  const next = { badges: { MM01: { classes: classSets(301, 100) }, Desk2: { thresholds: volume(7) } } };
  const engine = new Engine(previous);
  const places = [
    ["MM01", "c0x"],
    ["MM01", "C300X"],
    ["MM01", "OLD"],
    ["DESK2", "*"],
  ];
  const written = () => places.map((place) => fileSet(stateOf(engine).settings, ...place)?.volume);
  expect(written()).toEqual([500, undefined, 500, undefined]);
  Array.from(reloadSteps(engine, previous, next));
  expect(written()).toEqual([100, 100, undefined, 7]);
  expect(stateOf(engine).directory.names(Space.Badge)).toEqual(["mm01", "Desk2"]);
});

test("a group's sets come and go in steps too", () => {
  const without = { thresholds: volume(100) };
  const grouped = { ...without, groups: { ACME: { badges: ["MM01"], classes: classSets(3000, 5) } } };
  const engine = new Engine(without);
  const reloadAndFill = (previous, next, root) => {
    for (const _ of reloadSteps(engine, previous, next)) {
      expect(engine.intake.sequencer.batch.end / Size.Words).toBeLessThan(1000);
      engine.decide();
    }
    expect(engine.intake.sequencer.batch.end / Size.Words).toBeLessThan(1000);
    return brief(engine.submit(fill(6, { series: call(root) })));
  };
  expect(reloadAndFill(without, grouped, "C2999X")).toEqual(["purge MM01 C2999X volume"]);
  expect(reloadAndFill(grouped, without, "C2998X")).toEqual([]);
  expect(stateOf(engine).settings.groups).toEqual({});
});

test("a reload that loses the room for its names between two steps has changed no set", () => {
  const previous = { thresholds: volume(100) };
  const engine = new Engine(previous);
  const steps = reloadSteps(engine, previous, { badges: { MM01: { classes: classSets(500, 5) } } });
  steps.next();
  const { sequencer } = engine.intake;
  const names = sequencer.state.directory.names(Space.Class);
  while (names.length < MAX_NAMES) sequencer.name(Space.Class, `K${names.length}X`);
  expect(() => [...steps]).toThrow("which is the limit");
  expect(engine.submit(fill(6, { series: call("C0X") }))).toEqual([]);
});

test.each([
  [[], []],
  [["SPXW"], ["purge MM01 SPX fault"]],
  [["SPX"], ["purge MM01 SPX fault"]],
  [["SPX", "SPXW"], []],
])("with holds on %j, moving SPXW into SPX leaves no quote up and no block behind", (holds, purges) => {
  for (const hasTraded of [true, false]) {
    const engine = new Engine({ thresholds: volume(100) });
    const inWeeklies = quote(10, { series: call("SPXW") });
    if (hasTraded) engine.submit(inWeeklies);
    for (const held of holds) engine.submit({ type: "purge", time: START_NS, badge: "MM01", class: held, hold: true });
    configure(engine.intake.sequencer, { thresholds: volume(100), classes: { SPX: ["SPX", "SPXW"] } });
    const hasNothingToPull = !hasTraded && !holds.includes("SPXW");
    expect(brief(engine.decide())).toEqual(hasNothingToPull ? [] : purges);
    expect(engine.submit(inWeeklies)).toHaveLength(Math.min(holds.length, 1));
  }
});
