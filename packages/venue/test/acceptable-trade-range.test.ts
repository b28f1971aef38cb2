import { describe, expect, test } from "vitest";
import { Floor, START_MS } from "./floor.ts";

/** Offers of 10 at 1.00, 1.05, 1.08 and 1.40, and a range of 0.05. */
function ladder(range = {}) {
  const floor = new Floor({
    venue: { acceptableTradeRange: { amounts: { penny: 0.05 }, postingPeriodMs: 100, ...range } },
  });
  for (const price of [1, 1.05, 1.08, 1.4]) floor.sell(`s${price}`, 10, price);
  return floor;
}

const withoutQuotations = (lines) => lines.filter((line) => !line.startsWith("quotation"));

describe("MRX Options 3, 15(a)(2)(A): Acceptable Trade Range", () => {
  test("15(a)(2)(A)(i): a buy executes up to the reference price plus the amount", () => {
    expect(withoutQuotations(ladder().buy("b", 50, 1.45))).toEqual([
      "b<s1 10@1.00 size-pro-rata",
      "b<s1.05 10@1.05 size-pro-rata",
      "priced b 1.05 shown 1.05",
    ]);
  });

  test("15(a)(2)(A)(i): a sell, or a quote, executes down to the reference price less the amount", () => {
    const floor = ladder();
    floor.buy("b1", 1, 0.9);
    floor.buy("b2", 1, 0.84);
    expect(withoutQuotations(floor.offer("MM", 5, 0.8))).toEqual([
      "b1<MM 1@0.90 size-pro-rata",
      "priced MM 0.85 shown 0.85",
    ]);
  });

  test("15(a)(2)(A)(i): it is not available for All-or-None Orders", () => {
    expect(ladder().buy("b", 40, 1.45, { allOrNone: true }).at(-1)).toBe("b<s1.4 10@1.40 size-pro-rata");
  });

  test("15(a)(2)(A)(i): it applies only after the Opening Process", () => {
    const floor = ladder();
    floor.phase("opening");
    floor.buy("b", 40, 1.4);
    expect(floor.phase("open", { openingPrice: 1.4 }).at(-1)).toBe("b<s1.4 10@1.40 opening");
  });

  test("15(a)(2)(A)(ii): the reference is the better of the NBBO and the internal BBO", () => {
    const awayIsBetter = ladder();
    awayIsBetter.away(0.9, 0.97);
    expect(awayIsBetter.buy("b", 50, 1.45, { iso: true })).toContain("priced b 1.02 shown 1.02");

    const internalIsBetter = ladder();
    internalIsBetter.away(0.96, 2);
    internalIsBetter.sell("inner", 1, 0.9);
    expect(internalIsBetter.buy("b", 50, 1.4)).toContain("priced b 1.01 shown 1.01");
  });

  test("15(a)(2)(A)(iii): a move of the away market ends no Posting Period, and gives no new reference", () => {
    const floor = ladder();
    floor.buy("b", 50, 1.45);
    expect(floor.away(0.9, 1.02)).toContain("priced b 1.02 shown 1.01");
    expect(floor.away(0.9, 2)).toEqual(["priced b 1.05 shown 1.05", "quotation 30@1.05 10@1.08 non-firm ask"]);
    expect(floor.wait(97)).toEqual([]);
    expect(withoutQuotations(floor.wait(1))).toEqual(["b<s1.08 10@1.08 size-pro-rata", "priced b 1.10 shown 1.10"]);
  });

  test("15(a)(2)(A)(ii): an order that the away market held back on receipt keeps the range that it had then", () => {
    const floor = ladder();
    floor.away(0.5, 0.8);
    expect(floor.buy("b", 50)).toEqual(["priced b 0.80 shown 0.79"]);
    expect(withoutQuotations(floor.away(0.5, 2))).toEqual(["priced b 0.85 shown 0.85"]);
  });

  test("15(a)(2)(A)(i): a fill-or-kill order is an All-or-None Order, and has no range", () => {
    expect(ladder().buy("b", 40, 1.45, { tif: "fok" }).at(-1)).toBe("b<s1.4 10@1.40 size-pro-rata");
  });

  test("15(a)(2)(A)(ii): a halt ends the Posting Period, and the reopening gives a new reference", () => {
    const floor = ladder();
    floor.buy("b", 50, 1.45);
    floor.phase("halted");
    expect(floor.wait(200)).toEqual([]);
    expect(withoutQuotations(floor.phase("open"))).toEqual([
      "b<s1.08 10@1.08 size-pro-rata",
      "priced b 1.13 shown 1.13",
    ]);
  });

  test("15(a)(2)(A)(iv): a posted Reserve Order shows its displayed size", () => {
    expect(ladder().buy("b", 50, 1.45, { display: 3 }).at(-1)).toBe("quotation 3@1.05 10@1.08 non-firm ask");
  });

  test("15(a)(2)(A)(iii): after the Posting Period the Threshold Price is the new reference", () => {
    const floor = ladder();
    floor.buy("b", 50, 1.45);
    expect(floor.wait(99)).toEqual([]);
    expect(withoutQuotations(floor.wait(1))).toEqual(["b<s1.08 10@1.08 size-pro-rata", "priced b 1.10 shown 1.10"]);
    expect(floor.last[0]).toMatchObject({
      event: 5,
      time: new Date(START_MS + 105).toISOString().replace("Z", "000000Z"),
    });
  });

  test("15(a)(2)(A)(iii): or an updated NBB, if that is higher", () => {
    const floor = ladder();
    floor.buy("b", 50, 1.45);
    floor.away(1.07, 2);
    expect(floor.wait(100)).toContain("priced b 1.12 shown 1.12");
  });

  test("15(a)(2)(A)(iii): it can trade while posted, and route in a later range", () => {
    const floor = ladder();
    floor.away(0.9, 1.07);
    floor.buy("b", 50, 1.45, { routable: true });
    expect(floor.sell("late", 5, 1.05)[0]).toBe("b<late 5@1.05 size-pro-rata");
    expect(withoutQuotations(floor.finish())).toEqual(["routed b 25@1.07"]);
  });

  test("15(a)(2)(A)(iii)(1): it ends when posted at its limit, or cancelled", () => {
    const floor = ladder();
    floor.buy("b", 50, 1.07);
    expect(withoutQuotations(floor.finish())).toEqual(["priced b 1.07 shown 1.07"]);
    floor.ms += 100;
    expect(floor.buy("c", 50, 1.45)).toContain("priced c 1.13 shown 1.13");
    expect(floor.cancel("c")).toContain("cancel c 40 request");
    expect(floor.finish()).toEqual([]);
  });

  test.each([
    [undefined, ["1.10", "1.15", "1.20", "1.25"]],
    [2, ["1.10"]],
  ])("15(a)(2)(A)(iii)(2): it is returned after the last instance (setting %s)", (iterations, later) => {
    const floor = ladder({ iterations });
    floor.buy("b", 50);
    expect(withoutQuotations(floor.finish()).slice(1)).toEqual([
      ...later.map((price) => `priced b ${price} shown ${price}`),
      "cancel b 20 acceptable-trade-range",
    ]);
  });

  test("15(a)(2)(A)(iii): a Posting Period is at most one second", () => {
    expect(() => ladder({ postingPeriodMs: 1000 })).not.toThrow();
    expect(() => ladder({ postingPeriodMs: 1001 })).toThrow(/postingPeriodMs.*1 to 1,000/);
  });

  test("15(a)(2)(A)(iv): the other side is non-firm while it is posted, and firm again afterwards", () => {
    const floor = ladder();
    expect(floor.buy("b", 50, 1.07).at(-1)).toBe("quotation 30@1.05 10@1.08 non-firm ask");
    expect(floor.finish().at(-1)).toBe("quotation 30@1.07 10@1.08 firm");
  });

  test("15(a)(2)(A)(v): each category has its own amount, and the Threshold Price is on its increments", () => {
    const acceptableTradeRange = { amounts: { penny: 0.05, "nickel-dime": 0.25 } };
    const floor = new Floor({ venue: { acceptableTradeRange, increments: "nickel-dime" } });
    floor.sell("s", 1, 2.9);
    expect(floor.buy("b", 2, 4)).toContain("priced b 3.10 shown 3.10");
  });
});
