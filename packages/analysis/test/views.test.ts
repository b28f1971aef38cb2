import { Engine } from "@quoteguard/core/engine";
import { snapshot } from "@quoteguard/core/snapshot";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { viewBlocks } from "../src/views/blocks.ts";
import { rankCounters, selectCounters, summariseCounters, viewThresholds } from "../src/views/counters.ts";
import { viewGroups, viewLocks, viewRequests } from "../src/views/groups.ts";

const START = Date.parse("2026-03-02T14:30:00Z");
const at = (ms) => ({ seconds: Math.floor((START + ms) / 1000), nanos: ((START + ms) % 1000) * 1e6 });

const SETTINGS = {
  thresholds: { periodMs: 1000, volume: 100 },
  badges: {
    MM01: { thresholds: { periodMs: 1000, percentage: 200, volume: 100, delta: 50 } },
    MM03: { thresholds: { contractLimit: 10 } },
  },
  groups: { ACME: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 5000, triggers: 1 }, clearingFirm: "CLR1" } },
};

function market() {
  const engine = new Engine(SETTINGS);
  const send = (ms, event) => engine.submit({ time: new Date(START + ms), ...event });
  const fill = (ms, badge, root, quantity, available = 1000) =>
    send(ms, { badge, series: `${root}260320C00100000`, side: "buy", quantity, available });
  return { engine, rules: engine.rules, send, fill };
}

const names = (page) => page.items.map((row) => `${row.badge} ${row.class}`);

describe("counters", () => {
  test("are ranked by the counter nearest its limit, searched, scoped and paged", () => {
    const { rules, fill } = market();
    fill(0, "MM02", "SPY", 70);
    fill(0, "MM01", "SPY", 40);
    fill(0, "MM01", "QQQ", 5);
    fill(0, "MM03", "IWM", 9);
    const ranking = rankCounters(rules, at(1));
    expect(ranking.map((row) => row.usage)).toEqual([0.9, 0.8, 0.7, 0.1]);
    expect(ranking[1]).toEqual({
      badge: "MM01",
      class: "SPY",
      group: "ACME",
      state: "live",
      usage: 0.8,
      counters: { percentage: 4, volume: 40, delta: 40, vega: 40 },
      thresholds: SETTINGS.badges.MM01.thresholds,
    });
    expect(names(selectCounters(ranking, { search: " acme  sp" }))).toEqual(["MM01 SPY", "MM02 SPY"]);
    expect(names(selectCounters(ranking, { badges: ["mm01"] }))).toEqual(["MM01 SPY", "MM01 QQQ"]);
    expect(names(selectCounters(ranking, { badges: ["mm01"], badge: "MM02" }))).toEqual([]);
    expect(selectCounters(ranking, { offset: 1, limit: 2 })).toEqual({
      total: 4,
      offset: 1,
      items: ranking.slice(1, 3),
    });
    expect(summariseCounters(ranking, {})).toMatchObject({ live: 4, near: 2 });
    expect(names(viewThresholds(rules, { badges: ["MM03"] }))).toEqual(["* *", "MM03 *"]);
  });

  test("leave out what has expired by now, to the nanosecond", () => {
    const { rules, fill } = market();
    fill(0, "MM02", "SPY", 70);
    fill(500, "MM02", "SPY", 20);
    const volumeAt = (now) => rankCounters(rules, now)[0].counters.volume;
    expect([at(1500), at(1000), { ...at(0), nanos: 999_999_999 }].map(volumeAt)).toEqual([0, 20, 90]);
  });

  test("of a locked group are not shown, though its shard goes on counting", () => {
    const { rules, fill, send } = market();
    send(0, { type: "kill", group: "ACME" });
    fill(1, "MM02", "SPY", 70);
    fill(1, "MM02", "QQQ", 500);
    expect(rankCounters(rules, at(2))).toMatchObject(Array(2).fill({ state: "locked", counters: null, usage: null }));
    expect(viewBlocks(rules, {}).items).toEqual([]);
  });
});

test("looking ahead changes no later decision and no snapshot", () => {
  const step = fc.tuple(fc.nat(60), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 3, max: 60 }), fc.nat(2000));
  fc.assert(
    fc.property(fc.array(step, { minLength: 50, maxLength: 200 }), (steps) => {
      const [watched, plain] = [market(), market()];
      let ms = 0;
      for (const [gap, quantity, available, ahead] of steps) {
        ms += gap;
        const results = [watched, plain].map(({ fill }) => fill(ms, "MM01", "SPY", quantity, available));
        expect(results[0]).toEqual(results[1]);
        if (results[0].length > 0)
          for (const { send } of [watched, plain]) send(ms, { type: "reenter", badge: "MM01", class: "SPY" });
        rankCounters(watched.rules, at(ms + ahead));
        viewGroups(watched.rules.merge, at(ms + 5 * ahead), {});
      }
      const [a, b] = [watched, plain].map(({ engine, rules }) => snapshot(engine.intake.sequencer.state, rules));
      expect(a.records.words.slice(0, a.end)).toEqual(b.records.words.slice(0, b.end));
    }),
    { seed: 15, numRuns: 15 },
  );
});

test("blocks say what lifts them, and a hold on every class is one block", () => {
  const { rules, fill, send } = market();
  fill(0, "MM01", "SPY", 101);
  fill(0, "MM03", "IWM", 11);
  fill(0, "MM04", "SPY", 1);
  send(1, { type: "purge", badge: "MM04", class: "*", hold: true });
  send(1, { type: "reenter", badge: "MM04", class: "QQQ" });
  expect(viewBlocks(rules, {}).items).toEqual([
    { badge: "MM01", class: "SPY", needs: "reenter" },
    { badge: "MM03", class: "IWM", needs: "decrement" },
    { badge: "MM04", class: "*", needs: "reenter", except: ["QQQ"] },
  ]);
  expect(names(viewBlocks(rules, { badges: ["MM03", "UNSEEN"] }))).toEqual(["MM03 IWM"]);
});

test("a group shows its triggers as of now, then its lock and the requests", () => {
  const { rules, fill, send } = market();
  const { merge } = rules;
  fill(0, "MM01", "SPY", 101);
  expect(viewGroups(merge, at(4999), { badges: ["MM02"] }).items).toEqual([
    { group: "ACME", ...SETTINGS.groups.ACME, triggers: 1, lock: null },
  ]);
  expect(viewGroups(merge, at(5000), { badges: ["MM02"] }).items[0].triggers).toBe(0);

  fill(10, "MM02", "SPY", 101);
  send(20, { type: "reenter", badge: "MM02", class: "*" });
  expect(viewLocks(merge, {}).items).toEqual([
    { group: "ACME", badges: ["MM01", "MM02"], reason: "multi-trigger", requested: "2026-03-02T14:30:00.020000000Z" },
  ]);
  expect(viewRequests(merge, {}).items).toEqual([
    { group: "ACME", badge: "MM02", time: "2026-03-02T14:30:00.020000000Z" },
  ]);
  expect(viewLocks(merge, { badges: ["MM03"] }).total + viewRequests(merge, { badges: ["MM03"] }).total).toBe(0);

  send(30, { type: "staff-reenter", group: "ACME" });
  expect(viewLocks(merge, {}).total + viewRequests(merge, {}).total).toBe(0);
});
