import fc from "fast-check";
import { expect, test } from "vitest";
import { formatPrice, parsePrice } from "../src/model/price.ts";

function read(value) {
  try {
    return parsePrice("price", value);
  } catch {
    return "refused";
  }
}

test("a number is read exactly as its shortest text is", () => {
  const onOrNearAPrice = fc
    .integer({ min: -10, max: 2e9 })
    .chain((units) => fc.constantFrom(units / 1e4, units * 1e-4, units / 1e5));
  const examples = [[0.1 + 0.2], [-0], [99_999.9999], [100_000], [1e-7], [Number.NaN]];
  fc.assert(
    fc.property(fc.oneof(onOrNearAPrice, fc.double()), (value) => Object.is(read(value), read(String(value)))),
    { seed: 1, numRuns: 5000, examples },
  );
});

test("every price in range is read as its ten-thousandths, from a number and from text", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 999_999_999 }), (units) => {
      const text = `${Math.floor(units / 1e4)}.${String(units % 1e4).padStart(4, "0")}`;
      expect([read(text), read(Number(text))]).toEqual([units, units]);
    }),
    { seed: 1, numRuns: 2000, examples: [[0], [1], [999_999_999]] },
  );
});

test.each([-0.0001, 100_000, "1.00001", "1e3", "", Number.NaN, null])("%j is no price", (value) => {
  expect(read(value)).toBe("refused");
});

test("a price is written with two to four decimals", () => {
  expect([0, 110_000, 110_050, 1, 110_050].map(formatPrice)).toEqual(["0.00", "11.00", "11.005", "0.0001", "11.005"]);
});
