import { expect, test } from "vitest";
import { measureEffects } from "../src/tune/effects.ts";
import { PERIODS_MS } from "../src/tune/levers.ts";
import { roundFigures } from "../src/tune/round-figures.ts";
import { searchAll } from "../src/tune/search.ts";
import { recordTape } from "../src/tune/tape.ts";

const START = Date.parse("2026-03-02T14:30:00Z");
const DELAY_MS = 1000;
const BUDGETS = [0, 1, 2, 3, 5, 8];

function seededFills(seed) {
  let state = seed * 7919;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const fills = [];
  for (let ms = 0; fills.length < 110; ms += 500 + below(20_000)) {
    for (let left = 1 + below(10), lean = below(4); left > 0; left--) {
      ms += below(300);
      const quantity = 10 + below(below(5) === 0 ? 90 : 25);
      fills.push({
        ms,
        quantity,
        available: quantity + below(60),
        sell: below(3) < lean,
        put: below(2) === 0,
        strike: below(3),
      });
    }
  }
  return fills;
}

/** The counters at each fill, for a window that starts at each fill, in the plainest way. */
function readingsOf(fills, periodMs) {
  return fills.map((_, from) => {
    const entries = [];
    return fills.slice(from).map((fill) => {
      const window = entries.filter(({ ms }) => fill.ms - ms < periodMs);
      const alike = window.filter(
        ({ sell, put, strike }) => sell === fill.sell && put === fill.put && strike === fill.strike,
      );
      const share = (100 * fill.quantity) / alike.reduce((sum, { quantity }) => sum + quantity, fill.available);
      entries.push({ ...fill, share });
      window.push(entries.at(-1));
      const net = (part) => Math.abs(window.reduce((sum, entry) => sum + (entry.sell ? -1 : 1) * part(entry), 0));
      return {
        percentage: net(({ put, share }) => (put ? share : 0)) + net(({ put, share }) => (put ? 0 : share)) - 1e-9,
        volume: window.reduce((sum, { quantity }) => sum + quantity, 0),
        delta: net(({ put, quantity }) => (put ? -quantity : quantity)),
        vega: net(({ quantity }) => quantity),
      };
    });
  });
}

/** The most that any set of round figures avoids, for each budget. */
function exhaustive(fills, present) {
  const { periodMs: own, ...limits } = present;
  const levers = Object.keys(limits);
  const most = BUDGETS.map(() => 0);
  for (const periodMs of [own, ...PERIODS_MS]) {
    const readings = readingsOf(fills, periodMs).map((rows) => rows.map((row) => levers.map((lever) => row[lever])));
    const figures = levers.map((lever, index) => {
      const highest = Math.max(...readings.flat().map((row) => row[index]));
      return roundFigures(lever).filter((figure) => figure < highest * 1.2);
    });
    const run = (set) => {
      let [purges, avoided] = [0, 0];
      for (let from = 0, at = 0; at < fills.length && purges <= BUDGETS.at(-1); ) {
        if (!readings[from][at++ - from].some((reading, lever) => reading > set[lever])) continue;
        purges++;
        const back = fills[at - 1].ms + DELAY_MS;
        for (; at < fills.length && fills[at].ms < back; at++) avoided += fills[at].quantity;
        from = at;
      }
      for (const [index, budget] of BUDGETS.entries())
        if (purges <= budget) most[index] = Math.max(most[index], avoided);
    };
    const each = (set) =>
      set.length === levers.length ? run(set) : figures[set.length].map((figure) => each([...set, figure]));
    each([]);
  }
  return most;
}

async function* rowsOf(fills) {
  yield fills.map(({ ms, quantity, available, sell, put, strike }, index) => {
    const instant = { seconds: Math.floor((START + ms) / 1000), nanos: (ms % 1000) * 1e6 };
    const series = `SPY260320${put ? "P" : "C"}0050${strike}000`;
    const event = { time: instant, badge: "MM01", series, side: sell ? "sell" : "buy", quantity, available };
    return { line: index + 1, instant, event };
  });
}

const SETS = [
  { periodMs: 2000, volume: 9999 },
  { periodMs: 2000, percentage: 9999, volume: 9999 },
  { periodMs: 700, volume: 9999, delta: 9999, vega: 9999 },
  { periodMs: 3000, percentage: 9999, delta: 9999, vega: 9999 },
];

test.each(Array.from({ length: 14 }, (_, index) => index + 1))(
  "seed %i: the search is within 5% of an exhaustive one, and a larger budget never avoids less",
  async (seed) => {
    const [fills, present] = [seededFills(seed), SETS[seed % SETS.length]];
    const tape = await recordTape("fills", { thresholds: present }, () => rowsOf(fills));
    const avoided = BUDGETS.map((budget) => {
      const subjects = [{ books: [0], isGroup: false, present }];
      const [{ candidates }] = searchAll(tape, {
        subjects,
        budget,
        reenterAfterMs: DELAY_MS,
        span: {},
        among: 1,
      });
      const sets = new Map([[0, candidates[0].thresholds]]);
      const { effect } = measureEffects(tape, { sets, reenterAfterMs: DELAY_MS, span: {} }).books.get(0);
      expect(effect.worstDay).toBeLessThanOrEqual(budget);
      expect(effect.contractsAvoided).toBe(candidates[0].contractsAvoided);
      return effect.contractsAvoided;
    });
    const most = exhaustive(fills, present);
    expect(most[1]).toBeGreaterThan(0);
    for (const [index, best] of most.entries()) {
      expect(avoided[index]).toBeGreaterThanOrEqual(best * 0.95);
      expect(avoided[index]).toBeLessThanOrEqual(best);
    }
    expect(avoided).toEqual(avoided.toSorted((a, b) => a - b));
  },
  120_000,
);

test("forecasts are exact for further counters, every period and greeks that change", async () => {
  const present = { periodMs: 2000, volume: 9999, notional: 1e9, modelDelta: 9999, netting: "every-period" };
  async function* withGreeks() {
    for await (const rows of rowsOf(seededFills(3))) {
      yield rows.flatMap((row, index) => {
        const { time, series } = row.event;
        const greeks = { ...row, event: { type: "greeks", time, series, delta: (index % 7) / 8, vega: 1 } };
        return [...(index % 5 === 4 ? [greeks] : []), { ...row, event: { ...row.event, price: 1 + (index % 9) } }];
      });
    }
  }
  const tape = await recordTape("fills", { thresholds: present }, withGreeks);
  const task = { subjects: [{ books: [0], isGroup: false, present }], budget: 6, among: 1 };
  const [{ candidates }] = searchAll(tape, { ...task, reenterAfterMs: DELAY_MS, span: {} });
  expect(candidates.length).toBeGreaterThan(12);
  for (const { thresholds, worstDay, contractsAvoided } of candidates) {
    const { books } = measureEffects(tape, { sets: new Map([[0, thresholds]]), reenterAfterMs: DELAY_MS, span: {} });
    expect(books.get(0).effect).toMatchObject({ worstDay, contractsAvoided });
  }
});

test("with too few fills to tune on, a budget that admits the present set avoids no less than a smaller one", async () => {
  const present = { periodMs: 1000, volume: 10 };
  const quantities = { 0: 11, 5000: 11, 5900: 20, 6100: 100 };
  const fills = Object.entries(quantities).map(([ms, quantity]) => ({ ms: Number(ms), quantity, strike: 0 }));
  const tape = await recordTape("fills", { thresholds: present }, () => rowsOf(fills));
  const task = { subjects: [{ books: [0], isGroup: false, present }], reenterAfterMs: DELAY_MS, span: {}, among: 1 };
  for (const budget of [1, 2, 3]) {
    const [{ isThin, candidates, asItIs }] = searchAll(tape, { ...task, budget });
    expect({ isThin, asItIs }).toMatchObject({ isThin: true, asItIs: { worstDay: 3, contractsAvoided: 20 } });
    expect(candidates.find(({ worstDay }) => worstDay <= budget).contractsAvoided).toBe(100);
  }
});
