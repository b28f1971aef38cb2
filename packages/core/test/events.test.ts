import { describe, expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { configure } from "../src/intake/configure.ts";
import { EventReader } from "../src/intake/event-reader.ts";
import { InputError } from "../src/model/input-error.ts";
import { snapshot } from "../src/snapshot.ts";
import { at, brief, call, fill, quote, START_NS } from "./events.ts";

const volume = (limit, periodMs = 1000) => ({ periodMs, volume: limit });
const event = (type, fields) => ({ type, time: START_NS, ...fields });

describe("a malformed event names its field and changes nothing", () => {
  const later = { time: at(5000), badge: "NEW" };
  test.each([
    [fill(0, later), /^quantity 0: expected a whole number from 1 to 999,999/],
    [fill(1_000_000, later), /^quantity 1000000/],
    [fill(1.5, later), /^quantity 1.5/],
    [fill("1e3", later), /^quantity "1e3"/],
    [fill(1, { ...later, side: "long" }), /^side "long": expected buy or sell/],
    [fill(1, { ...later, series: "XYZ" }), /^series "XYZ"/],
    [fill(1, { ...later, series: "XYZ260230C00100000" }), /^series .* real date/],
    [fill(1, { ...later, available: -1 }), /^available -1/],
    [fill(1, { ...later, price: 100_000 }), /^price 100000/],
    [fill(1, { ...later, id: "x".repeat(129) }), /^id "x/],
    [fill(1, { ...later, badge: "a\u001b[2Jb" }), /^badge "a\\u001b\[2Jb"/],
    [fill(1, { ...later, badge: "*" }), /^badge "\*"/],
    [fill(1, { time: undefined }), /^time is missing/],
    [quote(1, { ...later, askSize: undefined }), /^askSize is missing/],
    [quote(1, { ...later, reenter: "maybe" }), /^reenter "maybe"/],
    [event("purge", later), /^class is missing/],
    [event("thresholds", { ...later, class: "*", periodMs: 30_001, volume: 1 }), /^periodMs 30001/],
    [event("thresholds", { ...later, class: "*", periodMs: 1, delta: 1 }), /needs one of them/],
    [event("thresholds", { ...later, class: "*", periodMs: 1, percentage: 1.234 }), /^percentage 1.234/],
    [event("thresholds", { ...later, class: "*", ...volume(1), vegga: 1 }), /unknown field "vegga"/],
    [event("thresholds", { ...later, class: "*", ...volume(1), contractLimit: 1 }), /contractLimit alone/],
    [event("decrement", { ...later, class: "*", quantity: 0 }), /^class "\*"/],
    [event("kill", { ...later, group: "NOBODY" }), /^group "NOBODY"/],
    [event("kill", { ...later, group: "MM01" }), /"ACME", the group of that badge/],
    [event("market", { series: call("XYZ"), askPrice: 1 }), /^ask is missing, but askPrice is given/],
    [fill(1, { type: "order", participant: "P", id: "a", limitPrice: 1 }), /^price is missing, but limitPrice/],
    [event("constructor", later), /^type "constructor"/],
    [null, /expected an event/],
  ])("%# %s", (bad, message) => {
    const engine = new Engine({ thresholds: volume(10), groups: { ACME: { badges: ["MM01"] } } });
    const state = () =>
      Buffer.from(snapshot(engine.intake.sequencer.state, engine.rules).records.bytes).toString("hex");
    engine.submit(fill(5));
    const before = state();
    expect(() => engine.submit(bad)).toThrow(InputError);
    expect(() => engine.submit(bad)).toThrow(message);
    expect(engine.decide()).toEqual([]);
    expect(state()).toBe(before);
  });
});

test("names are one whatever their letter case, and keep the configuration's spelling", () => {
  const engine = new Engine({ badges: { "Désk 1": { thresholds: volume(10) } }, classes: { SPX: ["SPX", "SPXW"] } });
  engine.submit(fill(6, { badge: "DÉSK 1", series: call("spxw1") }));
  expect(brief(engine.submit(fill(6, { badge: " désk 1 ", series: call("SPX") })))).toEqual([
    "purge Désk 1 SPX volume",
  ]);
  expect(brief(engine.submit(event("reenter", { badge: "désk 1", class: "spxw" })))).toEqual(["reentry Désk 1 SPX"]);
});

test("a badge without thresholds is an error in a file", () => {
  const engine = new Engine({ badges: { MM01: { classes: { ABC: volume(1) } } } });
  expect(() => engine.submit(fill(1))).toThrow(/badge "MM01" has no thresholds in class XYZ/);
  expect(engine.submit(fill(1, { series: call("ABC") }))).toEqual([]);
});

describe("live", () => {
  function live(settings) {
    const engine = new Engine(settings);
    const reader = new EventReader(engine.intake.sequencer, { live: true });
    engine.intake.sequencer.advance(Number(START_NS / 1_000_000_000n), 0);
    return (input) => {
      reader.read(input);
      return brief(engine.decide());
    };
  }

  test("a badge without thresholds has its quotes rejected, and a fill purges it", () => {
    const submit = live({});
    expect(submit(quote(1))).toEqual(["reject MM01 XYZ no-thresholds"]);
    expect(submit(fill(1))).toEqual(["purge MM01 XYZ no-thresholds"]);
  });

  test("an event's own time moves no window, and makes only an old resend late", () => {
    const submit = live({ thresholds: volume(10) });
    expect(submit(fill(100, { time: at(-1000), resend: true }))).toEqual([]);
    expect(submit(fill(5, { time: at(-1000) + 1n, resend: true }))).toEqual([]);
    expect(submit(fill(5, { time: at(-60_000) }))).toEqual([]);
    expect(submit(fill(1, { time: at(60_000) }))).toEqual(["purge MM01 XYZ volume"]);
  });
});

describe("a new configuration", () => {
  function reload(engine, settings) {
    configure(engine.intake.sequencer, settings);
    return brief(engine.decide());
  }

  test("applies only what changed, so thresholds set by events stay", () => {
    const engine = new Engine({ badges: { MM01: { thresholds: volume(100) }, MM02: { thresholds: volume(100) } } });
    engine.submit(event("thresholds", { badge: "MM01", class: "*", ...volume(5) }));
    reload(engine, { badges: { MM01: { thresholds: volume(100) }, MM02: { thresholds: volume(7) } } });
    expect(brief(engine.submit(fill(6)))).toEqual(["purge MM01 XYZ volume"]);
    expect(brief(engine.submit(fill(8, { badge: "MM02" })))).toEqual(["purge MM02 XYZ volume"]);
  });

  test.each([
    [{ badges: { MM01: { thresholds: volume(10) } } }, { thresholds: volume(10) }],
    [{ thresholds: volume(10) }, { thresholds: volume(10, 1), badges: { MM01: { classes: { XYZ: volume(10) } } } }],
  ])("keeps a window whose set moves to another level", (before, after) => {
    const engine = new Engine(before);
    engine.submit(fill(6));
    engine.submit(quote(1, { time: at(500) }));
    reload(engine, after);
    expect(brief(engine.submit(fill(6, { time: at(500) })))).toEqual(["purge MM01 XYZ volume"]);
  });

  test("is no way out of a lock", () => {
    const thresholds = volume(10);
    const engine = new Engine({ thresholds, groups: { ACME: { badges: ["MM01", "MM02"] } } });
    engine.submit(event("kill", { group: "ACME" }));
    expect(reload(engine, { thresholds, groups: { ACME: { badges: ["MM02"] } } })).toEqual([
      "purge MM01 * kill-switch",
    ]);
    expect(brief(engine.submit(quote(1)))).toEqual(["reject MM01 XYZ staff-reentry-required"]);
    expect(brief(engine.submit(event("staff-reenter", { group: "MM01" })))).toEqual(["reentry MM01 *"]);
    expect(brief(engine.submit(quote(1, { badge: "MM02" })))).toEqual(["reject MM02 XYZ staff-reentry-required"]);
  });

  test("moves a root to another class", () => {
    const engine = new Engine({ thresholds: volume(10) });
    engine.submit(quote(1, { series: call("SPXW") }));
    reload(engine, { thresholds: volume(10), classes: { SPX: ["SPX", "SPXW"] } });
    expect(brief(engine.submit(fill(11, { series: call("SPXW") })))).toEqual(["purge MM01 SPX volume"]);
  });
});

test("an event that names an adjusted root acts on the root's class", () => {
  const engine = new Engine({ thresholds: volume(100), classes: { SPX: ["SPX", "SPXW"], TOP40: ["TOP"] } });
  const purged = (name) => engine.submit(event("purge", { badge: "MM01", class: name }))[0].class;
  expect(["baba2", "SPXW1", "TOP40"].map(purged)).toEqual(["BABA", "SPX", "TOP40"]);
  engine.submit(event("thresholds", { badge: "MM01", class: "GE1", ...volume(1) }));
  expect(engine.submit(fill(2, { series: call("GE1") }))).toMatchObject([{ class: "GE", reasons: ["volume"] }]);
});
