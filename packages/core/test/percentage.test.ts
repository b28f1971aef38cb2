import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { call, fill } from "./events.ts";

/** The number of the first share that trips, or 0. A share is `[quantity, size]`, sold if the quantity is negative. */
function firstTrip(percentage, shares) {
  const engine = new Engine({ thresholds: { periodMs: 1000, percentage } });
  const notifications = shares.flatMap(([quantity, available], strike) =>
    engine.submit(
      fill(Math.abs(quantity), { available, series: call("XYZ", strike), side: quantity > 0 ? "buy" : "sell" }),
    ),
  );
  return notifications[0]?.event ?? 0;
}

const SMALLEST = [1, 999_999_999];

test("inexact shares that make exactly the threshold do not exceed it, and the smallest share more does", () => {
  const seventeenths = Array.from({ length: 17 }, () => [1, 17]);
  expect(firstTrip(100, seventeenths)).toBe(0);
  expect(firstTrip(100, [...seventeenths, SMALLEST])).toBe(18);
  expect(firstTrip(100, [...seventeenths.map(([q, size]) => [-q, size]), [-1, 999_999_999]])).toBe(18);
});

test("a tie whose common denominator outgrows a double is still a tie", () => {
  const primes = [999_983, 999_979, 999_961, 999_959, 999_953];
  const wholes = primes.flatMap((prime) => [
    [1, prime],
    [prime - 1, prime],
  ]);
  expect(firstTrip(500, wholes)).toBe(0);
  expect(firstTrip(500, [...wholes, SMALLEST])).toBe(11);
});

test("an excess far smaller than one unit of the fixed point trips, and a shortfall as small does not", () => {
  const full = [1, 1];
  // 1/999,999,998 - 1/999,999,999 is about 10^-18.
  expect(firstTrip(100, [[1, 999_999_998], [-1, 999_999_999], full])).toBe(3);
  expect(firstTrip(100, [[-1, 999_999_998], [1, 999_999_999], full])).toBe(0);
  expect(firstTrip(100, [[1, 999_998], [-1, 999_999], full])).toBe(3);
  expect(firstTrip(100, [[-1, 999_998], [1, 999_999], full])).toBe(0);
});

test.each([
  [[[1, 800]], 0.13],
  [[[1, 801]], 0.12],
  [
    [
      [1, 13_600],
      [16, 13_600],
    ],
    0.13,
  ],
])("the reported percentage of %j is rounded from its true value, a half upwards", (shares, expected) => {
  const engine = new Engine({ thresholds: { periodMs: 1000, volume: 100 } });
  const series = (strike) => call("XYZ", strike);
  shares.forEach(
    ([quantity, available], strike) => void engine.submit(fill(quantity, { available, series: series(strike) })),
  );
  const [purge] = engine.submit(fill(100, { series: series(99) }));
  expect(purge.counters.percentage).toBe(100 + expected);
});
