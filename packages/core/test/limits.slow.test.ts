import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { Fill, Quote } from "../src/intake/sequencer/fill-and-quote.ts";
import { MAX_NAMES, MAX_WINDOW_EXECUTIONS, REMEMBERED_IDS } from "../src/model/limits.ts";
import { Space } from "../src/records/directory.ts";
import { Flag } from "../src/records/layout.ts";
import { seriesHigh, seriesLow } from "../src/records/series-key.ts";
import { Tally } from "../src/rules/merge/tally.ts";
import { at, brief, call, fill, quote } from "./events.ts";

const MARCH_20 = (26 << 9) | (3 << 5) | 20;

/** Millions of events are written as numbers: as text they would take too long for a test. */
function numericFeed(engine) {
  const { sequencer } = engine.intake;
  engine.submit(quote(0));
  sequencer.flags = Flag.Numbered;
  const base = { badge: sequencer.name(Space.Badge, "MM01"), seriesHigh: seriesHigh(sequencer.root("XYZ"), MARCH_20) };
  return { sequencer, fill: Object.assign(new Fill(), base, { seriesLow: seriesLow(100, false), quantity: 1 }) };
}

function repeat(engine, times, write) {
  const notifications = [];
  for (let index = 0; index < times; index++) {
    write(index);
    if (index % 1024 === 0) notifications.push(...engine.decide());
  }
  return [...notifications, ...engine.decide()];
}

test("two million series in 10,000 classes of 1,000 badges each keep their own size", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, percentage: 1 } });
  const { sequencer } = numericFeed(engine);
  const rootOf = (index) => `R${(index % 10_000).toString(36).toUpperCase()}X`;
  const roots = Array.from({ length: 10_000 }, (_, index) => sequencer.root(rootOf(index)));
  const badges = Array.from({ length: 1000 }, (_, index) => sequencer.name(Space.Badge, `B${index}`));
  const next = new Quote();
  repeat(engine, 2_000_000, (index) => {
    next.badge = badges[index % 1000];
    next.seriesHigh = seriesHigh(roots[index % 10_000], MARCH_20);
    next.seriesLow = seriesLow(index, false);
    next.bidSize = 2 + (index % 7);
    sequencer.quote(next);
  });
  for (const index of [0, 1_234_567, 1_999_999]) {
    const [purge] = engine.submit(fill(1, { badge: `B${index % 1000}`, series: call(rootOf(index), index) }));
    expect(purge.counters.percentage).toBeCloseTo(100 / (2 + (index % 7)), 1.5);
  }
  expect(engine.totals().unknownQuoteExecutions).toBe(0);
});

test("a window holds its stated number of executions, and one more is an overload, which blocks and is no trigger", () => {
  const engine = new Engine({
    thresholds: { periodMs: 1000, volume: 1e15 },
    groups: { ACME: { badges: ["MM01"], multiTrigger: { periodMs: 1000, triggers: 1 } } },
  });
  const feed = numericFeed(engine);
  feed.fill.quantity = 999_999;
  expect(repeat(engine, MAX_WINDOW_EXECUTIONS, () => feed.sequencer.execution(feed.fill))).toEqual([]);
  expect(brief(engine.submit(fill(1)))).toEqual(["purge MM01 XYZ overload"]);
  expect(brief(engine.submit(quote(1)))).toEqual(["reject MM01 XYZ reentry-required"]);
  engine.submit({ type: "thresholds", time: at(0), badge: "MM01", class: "*", periodMs: 1000, volume: 1 });
  expect(brief(engine.submit(fill(2, { series: call("ABC") })))).toEqual(["purge MM01 ABC volume"]);
});

test("the windows of classes that have gone quiet make room for those of others", () => {
  const engine = new Engine({ thresholds: { periodMs: 1, volume: 1e6 } });
  for (let index = 0; index < 100; index++) {
    for (let count = 0; count < 500; count++) engine.submit(fill(1, { time: at(index), series: call(`Q${index}X`) }));
  }
  expect(engine.rules.shard.books.windows.pool.words.byteLength).toBeLessThan(500 * 26 * 20);
});

test("the last million ids are remembered, and older ones give way", () => {
  const engine = new Engine({ thresholds: { contractLimit: 1e15 } });
  const feed = numericFeed(engine);
  repeat(engine, REMEMBERED_IDS + 10, (index) => {
    feed.fill.id.set(`E${index}`);
    feed.sequencer.execution(feed.fill);
  });
  expect(engine.totals().duplicateExecutions).toBe(0);
  engine.submit(fill(1, { id: "E10" }));
  engine.submit(fill(1, { id: `E${REMEMBERED_IDS + 9}` }));
  expect(engine.totals().duplicateExecutions).toBe(2);
  engine.submit(fill(1, { id: "E9" }));
  expect(engine.totals().duplicateExecutions).toBe(2);
});

test("one badge more than the limit is an error that says so, and the others go on", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, volume: 1 } });
  for (let index = 0; index < MAX_NAMES; index++) engine.intake.sequencer.name(Space.Badge, `B${index}`);
  expect(() => engine.submit(fill(2))).toThrow(/badge "MM01".*65,535/);
  expect(brief(engine.submit(fill(2, { badge: `B${MAX_NAMES - 1}` })))).toEqual(["purge B65534 XYZ volume"]);
});

test("event numbers outgrow 32 bits", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, volume: 1 } });
  engine.rules.merge.tally[Tally.Events] = 2 ** 32 - 1;
  engine.submit(fill(1));
  expect(engine.submit(fill(1))[0].event).toBe(2 ** 32 + 1);
});

test("a series is forgotten when its expiration day ends, and a later one is kept", () => {
  const engine = new Engine({ thresholds: { periodMs: 1000, percentage: 50 } });
  engine.submit(quote(100, { series: "XYZ260302C00100000" }));
  engine.submit(quote(100));
  expect(engine.submit(fill(1, { time: at(86_400_000) }))).toEqual([]);
  expect(engine.rules.shard.books.quoted.size).toBe(1);
});
