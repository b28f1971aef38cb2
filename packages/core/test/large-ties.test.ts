import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { call, fill } from "./events.ts";
import { SlowModel } from "./model/slow-model.ts";

const START_MS = Date.UTC(2026, 2, 2, 15);

/** Each fill is in a series of its own, so that its share is just `quantity / available`. */
function fillsOf(shares, stepMs, isPut = false) {
  return shares.map(([quantity, available], index) =>
    fill(Math.abs(quantity), {
      time: BigInt(START_MS + Math.floor(index * stepMs)) * 1_000_000n,
      series: call("XYZ", index + 1).replace(/C(?=\d{8}$)/, isPut ? "P" : "C"),
      type: "execution",
      side: quantity > 0 ? "buy" : "sell",
      available,
    }),
  );
}

const SIZES = [17, 19, 999_983, 999_979, 999_961, 999_959];

/** Up to exactly 100% in two inexact steps, and back to 0. */
const roundTrip = (size) => [1, size - 1, -1, 1 - size].map((quantity) => [quantity, size]);
const HAIR = [
  [1, 999_999_998],
  [-1, 999_999_999],
];

test.each(["trailing", "every-period"])("ties in large windows agree with the slow model (%s)", (netting) => {
  let trips = 0;
  const piece = fc.oneof(
    { weight: 30, arbitrary: fc.constantFrom(...SIZES).map(roundTrip) },
    {
      weight: 1,
      arbitrary: fc.constantFrom(
        HAIR,
        HAIR.map(([quantity, size]) => [-quantity, size]),
      ),
    },
  );
  fc.assert(
    fc.property(
      fc.array(piece, { minLength: 45, maxLength: 45 }),
      fc.constantFrom(10, 14, 1000),
      fc.boolean(),
      (pieces, periodMs, isPut) => {
        const config = { thresholds: { periodMs, percentage: 100, netting } };
        const [engine, model] = [new Engine(config), new SlowModel(config)];
        for (const event of fillsOf(pieces.flat(), 0.25, isPut)) {
          const expected = model.submit(event);
          expect(engine.submit(event)).toEqual(expected);
          trips += expected.length;
        }
      },
    ),
    { seed: 5, numRuns: 14 },
  );
  expect(trips).toBeGreaterThan(2);
  expect(trips).toBeLessThan(14);
});

test.each(["trailing", "every-period"])(
  "24,000 fills that keep returning to the threshold trip only by a hair more (%s)",
  (netting) => {
    const engine = new Engine({ thresholds: { periodMs: 30_000, percentage: 100, netting } });
    const shares = Array.from({ length: 6000 }, (_, index) => roundTrip(990_001 + index)).flat();
    const events = fillsOf([...shares, ...HAIR, [1, 1]], 0);
    expect(events.flatMap((event) => engine.submit(event))).toMatchObject([{ event: 24_003, reasons: ["percentage"] }]);
  },
);
