import { describe, expect, test } from "vitest";
import { CUSTOMER, Floor } from "./floor.ts";

function awayAt(bid, ask, settings) {
  const floor = new Floor(settings);
  floor.away(bid, ask);
  return floor;
}

describe("MRX Options 3, 4(b): quotes", () => {
  test("4(b)(6): a quote that would lock or cross is ranked at the away price and displayed one increment behind", () => {
    const floor = awayAt(1, 1.1);
    expect(floor.quote("A", 10, 1.15, 1.2, 10)).toEqual(["priced A 1.10 shown 1.09"]);
    expect(floor.last[0]).toMatchObject({ badge: "A", side: "buy" });
    expect(floor.quote("A", 10, 0.9, 1, 10)).toEqual(["priced A 1.00 shown 1.01"]);
    expect(floor.bbo).toBe("10@0.90 10@1.01");
  });

  test("4(b)(6): a quote does not trade through", () => {
    const floor = awayAt(1, 1.1);
    floor.sell("s", 10, 1.12);
    expect(floor.quote("A", 10, 1.15, 1.2, 10)).toEqual(["priced A 1.10 shown 1.09"]);
  });

  test("4(b)(6): or it is cancelled, as configured by the Member", () => {
    const floor = awayAt(1, 1.1, { venue: { cancelInsteadOfReprice: ["a"] } });
    expect(floor.quote("A", 10, 1.1, 1.2, 10)).toEqual(["cancel A 10 locked-market"]);
    expect(floor.quote("B", 10, 1.1, 1.2, 10, { reprice: false })).toEqual(["cancel B 10 locked-market"]);
  });

  test("4(b)(6): only the side that would lock is cancelled", () => {
    const floor = awayAt(1, 1.1);
    expect(floor.quote("A", 10, 1.1, 1.2, 7, { reprice: false })).toEqual(["cancel A 10 locked-market"]);
    expect(floor.bbo).toBe("0@- 7@1.20");
  });

  test("4(b)(7): a re-priced quote executes at the internal BBO", () => {
    const floor = awayAt(1, 1.1);
    floor.quote("A", 10, 1.15, 1.2, 10);
    expect(floor.sell("s", 4, 1.05)).toEqual(["A<s 4@1.10 size-pro-rata"]);
  });

  test("4(b)(8): a quote off the increments is rejected whole, and the last one stands", () => {
    const floor = new Floor({ venue: { increments: "nickel-dime" } });
    floor.quote("A", 10, 1, 1.1, 10);
    expect(floor.quote("A", 10, 1.05, 1.12, 10)).toEqual(["reject A increment"]);
    expect(floor.quote("A", 10, 1.1, 1.1, 10)).toEqual(["reject A crossed-quote"]);
    expect(floor.bbo).toBe("10@1.00 10@1.10");
  });
});

describe("MRX Options 3, 5: orders", () => {
  test("5(b): an order trades here up to the away price and no further", () => {
    const floor = awayAt(1, 1.1);
    floor.sell("s1", 2, 1.1);
    floor.sell("s2", 2, 1.11);
    expect(floor.buy("b", 5, 1.2, { tif: "ioc" })).toEqual([
      "b<s1 2@1.10 size-pro-rata",
      "cancel b 3 immediate-or-cancel",
    ]);
  });

  test("5(b): an Intermarket Sweep Order is exempt", () => {
    const floor = awayAt(1, 1.1);
    floor.sell("s", 2, 1.15);
    expect(floor.buy("b", 5, 1.2, { iso: true })).toEqual(["b<s 2@1.15 size-pro-rata"]);
    expect(floor.bbo).toBe("3@1.20 0@-");
  });

  test("5(b)(1): a Non-Customer order may be cancelled instead; a customer's may not", () => {
    const floor = awayAt(1, 1.1);
    expect(floor.buy("f", 5, 1.1, { reprice: false })).toEqual(["cancel f 5 locked-market"]);
    expect(floor.buy("c", 5, 1.1, { reprice: false, ...CUSTOMER })).toEqual(["priced c 1.10 shown 1.09"]);
  });

  test("5(b)(2): a non-firm away quote is not protected", () => {
    const floor = new Floor();
    floor.away(1, 1.1, { nonFirm: true });
    floor.sell("s", 2, 1.15);
    expect(floor.buy("b", 2, 1.15)).toEqual(["b<s 2@1.15 size-pro-rata"]);
  });

  test("5(c): a re-priced order executes at the internal BBO, ahead of the displayed one", () => {
    const floor = awayAt(1, 1.1);
    floor.buy("shown", 5, 1.09);
    floor.buy("inner", 5, 1.2);
    expect(floor.bbo).toBe("10@1.09 0@-");
    expect(floor.sell("s", 6, 1.09)).toEqual(["inner<s 5@1.10 size-pro-rata", "shown<s 1@1.09 size-pro-rata"]);
  });

  test("5(d): a routable order is routed, after what this book has at the price", () => {
    const floor = awayAt(1, 1.1);
    floor.buy("b", 2, 1);
    expect(floor.sell("s", 5, 0.9, { routable: true })).toEqual(["b<s 2@1.00 size-pro-rata", "routed s 3@1.00"]);
  });

  test("5(d): a non-routable order is re-priced, and follows the away market as far as its limit", () => {
    const floor = awayAt(1, 1.1);
    floor.sell("s", 2, 1.14);
    expect(floor.buy("b", 5, 1.2)).toEqual(["priced b 1.10 shown 1.09"]);
    expect(floor.away(1.01, 1.1)).toEqual([]);
    expect(floor.away(1, 1.15)).toEqual(["b<s 2@1.14 size-pro-rata", "priced b 1.15 shown 1.14"]);
    expect(floor.away(1, 1.3)).toEqual(["priced b 1.20 shown 1.20"]);
  });

  test("5(d): a resting order that the away market comes to cross is re-priced too", () => {
    const floor = awayAt(1, 1.1);
    floor.buy("b", 5, 1.08);
    expect(floor.away(1, 1.05)).toEqual(["priced b 1.05 shown 1.04"]);
    expect(floor.sell("s", 1, 1.05)).toEqual(["b<s 1@1.05 size-pro-rata"]);
  });

  test("5(d): a bid behind the lowest possible offer is not displayed", () => {
    expect(awayAt(0, 0.01).buy("b", 5, 0.01)).toEqual(["priced b 0.01 hidden"]);
  });

  test("a market order that finds no price at all is cancelled", () => {
    expect(new Floor().buy("b", 5)).toEqual(["cancel b 5 no-liquidity"]);
  });
});

describe("15(a)(2)(A)(v): the three categories of increments", () => {
  test.each([
    ["penny", [2.99, 3.01], [1.005, 0]],
    ["penny-nickel", [2.99, 3, 3.05], [3.01]],
    ["nickel-dime", [2.95, 3, 3.1], [2.99, 3.05]],
  ])("15(a)(2)(A)(v): %s allows %j and not %j", (increments, allowed, refused) => {
    const floor = new Floor({ venue: { classes: { XYZ: { increments } } } });
    for (const price of allowed) expect(floor.buy(`b${price}`, 1, price)).toEqual([]);
    for (const price of refused) expect(floor.buy("x", 1, price)).toEqual(["order-reject x increment"]);
  });

  test("5(d): one increment behind 3.00 differs on the two sides", () => {
    const settings = { venue: { increments: "nickel-dime" } };
    expect(awayAt(2.5, 3, settings).buy("b", 1, 3)).toEqual(["priced b 3.00 shown 2.95"]);
    expect(awayAt(3, 3.5, settings).sell("s", 1, 3)).toEqual(["priced s 3.00 shown 3.10"]);
  });
});
