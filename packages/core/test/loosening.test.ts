import { areSameLimits, loosenings } from "@quoteguard/core/model/loosening";
import { expect, test } from "vitest";

const FILE = { periodMs: 1000, volume: 500, vega: 300, notional: 1e6, netting: "every-period" };

test.each([
  [{}, []],
  [{ periodMs: 2000, volume: 1, delta: 5, executions: 3 }, []],
  [{ periodMs: 999 }, ["periodMs"]],
  [{ periodMs: 500 }, ["periodMs, large"]],
  [{ volume: 501 }, ["volume"]],
  [{ volume: 1000, vega: 1 }, ["volume, large"]],
  [{ vega: undefined }, ["vega, large"]],
  [{ notional: 1_000_000.01 }, ["notional"]],
  [{ netting: undefined }, ["netting"]],
  [{ netting: "trailing" }, ["netting"]],
])("the file's set with %o is looser in %o", (change, expected) => {
  const found = loosenings(FILE, { ...FILE, ...change });
  expect(found.map(({ field, isLarge }) => (isLarge ? `${field}, large` : field))).toEqual(expected);
});

test("a change of kind loosens either way, and netting only where a counter nets", () => {
  const fields = (before, after) => loosenings(before, after).map(({ field }) => field);
  const volumeOnly = { periodMs: 1000, volume: 500, netting: "every-period" };
  expect(fields(volumeOnly, { contractLimit: 1 })).toEqual(["volume"]);
  expect(fields({ contractLimit: 9 }, volumeOnly)).toEqual(["contractLimit"]);
  expect(fields(volumeOnly, { periodMs: 1000, volume: 500 })).toEqual([]);
  expect(fields({ periodMs: 10, triggers: 2 }, { periodMs: 9, triggers: 3 })).toEqual(["periodMs", "triggers"]);
});

test("limits are the same whatever the order of their keys, and trailing is the default", () => {
  expect(areSameLimits({ volume: 5, periodMs: 1, netting: "trailing" }, { periodMs: 1, volume: 5 })).toBe(true);
  expect(areSameLimits(FILE, { ...FILE, netting: undefined })).toBe(false);
});
