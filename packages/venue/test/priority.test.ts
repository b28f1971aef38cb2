import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CUSTOMER, Floor } from "./floor.ts";

const withPrimary = (venue = {}) => new Floor({ venue: { classes: { XYZ: { primary: "PMM" } }, ...venue } });

/** Offers at 1.00, as `{ badge: size }`. */
function offering(sizes, floor = withPrimary()) {
  for (const [badge, size] of Object.entries(sizes)) floor.offer(badge, size, 1);
  return floor;
}

describe("MRX Options 3, 10(c): Size Pro-Rata", () => {
  test("10(c): the best price is used up before the next", () => {
    const floor = new Floor();
    floor.sell("far", 100, 1.01);
    floor.sell("near", 3, 1);
    expect(floor.buy("b", 5, 1.01)).toEqual(["b<near 3@1.00 size-pro-rata", "b<far 2@1.01 size-pro-rata"]);
  });

  test("10(c): shares begin with the largest size, are rounded up, and stop at what is left", () => {
    const floor = new Floor();
    for (const size of [10, 30, 20]) floor.sell(`s${size}`, size, 1);
    expect(floor.buy("b", 10, 1)).toEqual([
      "b<s30 5@1.00 size-pro-rata",
      "b<s20 4@1.00 size-pro-rata",
      "b<s10 1@1.00 size-pro-rata",
    ]);
  });

  test("10(c): of two equal sizes the earlier goes first", () => {
    const floor = new Floor();
    floor.buy("first", 10, 1);
    floor.buy("second", 10, 1);
    expect(floor.sell("s", 3, 1)).toEqual(["first<s 2@1.00 size-pro-rata", "second<s 1@1.00 size-pro-rata"]);
  });

  test("10(c): an incoming quote is allocated like an order", () => {
    const floor = new Floor();
    floor.sell("s1", 10, 1);
    floor.sell("s2", 30, 1);
    expect(floor.quote("MM", 8, 1, 1.1, 8)).toEqual(["MM<s2 6@1.00 size-pro-rata", "MM<s1 2@1.00 size-pro-rata"]);
  });

  test("10(c): displayed size comes first, then non-displayed by the size that remains", () => {
    const floor = new Floor();
    floor.sell("small", 30, 1, { display: 10 });
    floor.sell("large", 65, 1, { display: 5 });
    expect(floor.bbo).toBe("0@- 15@1.00");
    expect(floor.buy("b", 35, 1)).toEqual([
      "b<small 10@1.00 size-pro-rata",
      "b<large 5@1.00 size-pro-rata",
      "b<large 15@1.00 non-displayed",
      "b<small 5@1.00 non-displayed",
    ]);
    expect(floor.bbo).toBe("0@- 15@1.00");
  });

  test("10(c)(1)(A): Priority Customers come first in time order, and a refilled display goes to the back", () => {
    const floor = new Floor();
    floor.sell("pro", 100, 1, { capacity: "professional" });
    floor.sell("c1", 20, 1, { ...CUSTOMER, display: 2 });
    floor.sell("c2", 9, 1, CUSTOMER);
    expect(floor.buy("a", 2, 1)).toEqual(["a<c1 2@1.00 priority-customer"]);
    expect(floor.buy("b", 12, 1)).toEqual([
      "b<c2 9@1.00 priority-customer",
      "b<c1 2@1.00 priority-customer",
      "b<pro 1@1.00 size-pro-rata",
    ]);
  });

  test("10(c)(1): nobody receives more than its size", () => {
    expect(offering({ PMM: 3, A: 10 }).buy("b", 20, 1)).toEqual([
      "b<PMM 3@1.00 primary-entitlement",
      "b<A 10@1.00 size-pro-rata",
    ]);
  });
});

describe("10(c)(1)(B): Enhanced Primary Market Maker Priority", () => {
  test.each([
    [1, 60],
    [2, 40],
    [3, 30],
    [4, 30],
  ])("10(c)(1)(B)(i)a: with %i others it gets %i percent", (others, percent) => {
    const floor = offering({ PMM: 100 });
    for (let n = 0; n < others; n++) floor.sell(`s${n}`, 500, 1);
    expect(floor.buy("b", 100, 1)[0]).toBe(`b<PMM ${percent}@1.00 primary-entitlement`);
  });

  test("10(c)(1)(B)(i)a: the entitlement is rounded up", () => {
    expect(offering({ PMM: 10, A: 90 }).buy("b", 7, 1)[0]).toBe("b<PMM 5@1.00 primary-entitlement");
  });

  test("10(c)(1)(B)(i)b: its Size Pro-Rata share, if that is greater", () => {
    expect(offering({ PMM: 90, A: 10 }).buy("b", 50, 1)).toEqual([
      "b<PMM 45@1.00 primary-entitlement",
      "b<A 5@1.00 size-pro-rata",
    ]);
  });

  test("10(c)(1)(B): it is a share of what Priority Customers leave, and they are not counted as others", () => {
    const floor = offering({ PMM: 50, A: 500 });
    floor.sell("c", 10, 1, CUSTOMER);
    expect(floor.buy("b", 20, 1)).toEqual([
      "b<c 10@1.00 priority-customer",
      "b<PMM 6@1.00 primary-entitlement",
      "b<A 4@1.00 size-pro-rata",
    ]);
  });

  test("10(c)(1)(B): not when its quote is behind the NBBO", () => {
    const floor = offering({ PMM: 10, A: 90 });
    floor.away(0.9, 0.99);
    expect(floor.buy("b", 10, 1, { iso: true })).toEqual(["b<A 9@1.00 size-pro-rata", "b<PMM 1@1.00 size-pro-rata"]);
  });

  test("10(c)(1)(B): a re-priced quote is at the internal BBO", () => {
    const floor = withPrimary();
    floor.away(1, 1.2);
    offering({ PMM: 10, A: 90 }, floor);
    expect(floor.buy("b", 10, 1)[0]).toBe("b<PMM 6@1.00 primary-entitlement");
  });

  test("10(c)(1)(B): its orders have no entitlement", () => {
    const floor = offering({ A: 90 });
    floor.sell("own", 10, 1, { badge: "PMM" });
    expect(floor.buy("b", 10, 1)).toEqual(["b<A 9@1.00 size-pro-rata", "b<own 1@1.00 size-pro-rata"]);
  });
});

describe("Options 2, 10 and Options 3, 10(c)(1)(C): Preferred Orders", () => {
  test("Options 2, 10(a)(1) and (3): any Market Maker at the best may be preferred, in place of the Primary", () => {
    expect(offering({ PMM: 100, A: 100, B: 100 }).buy("b", 50, 1, { preferred: "b" })).toEqual([
      "b<B 20@1.00 preferred-entitlement",
      "b<PMM 15@1.00 size-pro-rata",
      "b<A 15@1.00 size-pro-rata",
    ]);
  });

  test("Options 2, 10(a)(2): one that is not at the best on receipt gets none, even when the order reaches it", () => {
    const floor = offering({ PMM: 10, A: 10 });
    floor.offer("B", 20, 1.01);
    floor.offer("C", 80, 1.01);
    expect(floor.buy("b", 30, 1.01, { preferred: "B" })).toEqual([
      "b<PMM 10@1.00 primary-entitlement",
      "b<A 10@1.00 size-pro-rata",
      "b<C 8@1.01 size-pro-rata",
      "b<B 2@1.01 size-pro-rata",
    ]);
  });

  test("10(c)(1)(B): a preferred Primary gets the preferred entitlement, or its pro-rata share if greater", () => {
    const order = ["b", 100, 1, { preferred: "PMM" }];
    expect(offering({ PMM: 99, A: 99, B: 99, C: 99 }).buy(...order)[0]).toBe("b<PMM 40@1.00 preferred-entitlement");
    expect(offering({ PMM: 900, A: 100 }).buy(...order)[0]).toBe("b<PMM 90@1.00 preferred-entitlement");
  });

  test("10(c)(1)(C): it comes after Priority Customers, at the percentage that is set", () => {
    const floor = offering({ A: 100, B: 100 }, withPrimary({ preferredPercentages: { oneOther: 75 } }));
    floor.sell("c", 10, 1, CUSTOMER);
    expect(floor.buy("b", 30, 1, { preferred: "B" })).toEqual([
      "b<c 10@1.00 priority-customer",
      "b<B 15@1.00 preferred-entitlement",
      "b<A 5@1.00 size-pro-rata",
    ]);
  });
});

describe("10(c)(1)(D): Orders of 5 Contracts or Fewer", () => {
  test("10(c)(1)(D)(i): 5 go whole to the Primary, preferred or not, and 6 do not", () => {
    const floor = offering({ A: 100, PMM: 50 });
    expect(floor.buy("a", 5, 1)).toEqual(["a<PMM 5@1.00 five-or-fewer"]);
    expect(floor.buy("b", 5, 1, { preferred: "PMM" })).toEqual(["b<PMM 5@1.00 five-or-fewer"]);
    expect(floor.buy("c", 6, 1)).toEqual(["c<PMM 4@1.00 primary-entitlement", "c<A 2@1.00 size-pro-rata"]);
  });

  test("10(c)(1)(D): no more than the size of its quote", () => {
    expect(offering({ A: 100, PMM: 2 }).buy("b", 5, 1)).toEqual([
      "b<PMM 2@1.00 five-or-fewer",
      "b<A 3@1.00 size-pro-rata",
    ]);
  });

  test("10(c)(1)(D)(ii): a Priority Customer takes its displayed size, and the Primary the rest", () => {
    const floor = offering({ A: 100, PMM: 50 });
    floor.sell("c", 30, 1, { ...CUSTOMER, display: 2 });
    expect(floor.buy("b", 5, 1, { preferred: "ABSENT" })).toEqual([
      "b<c 2@1.00 priority-customer",
      "b<PMM 3@1.00 five-or-fewer",
    ]);
  });

  test("10(c)(1)(D)(iii): another Preferred Market Maker at the best sends it on to (C)", () => {
    expect(offering({ A: 50, PMM: 50 }).buy("b", 5, 1, { preferred: "A" })).toEqual([
      "b<A 3@1.00 preferred-entitlement",
      "b<PMM 2@1.00 size-pro-rata",
    ]);
  });

  test("10(c)(1)(D): the share of volume is reported for the 40% review, and the size can be reduced", () => {
    const floor = offering({ A: 100, PMM: 50 }, withPrimary({ smallOrderSize: 4 }));
    floor.buy("a", 4, 1);
    expect(floor.buy("b", 5, 1)[0]).toBe("b<PMM 3@1.00 primary-entitlement");
    expect(floor.venue.summary()).toMatchObject({
      contracts: 9,
      fiveOrFewerContracts: 4,
      fiveOrFewerPercentage: 44.44,
    });
  });
});

describe("All-or-None Orders", () => {
  test("one trades in full over several prices, or is cancelled whole", () => {
    const floor = new Floor();
    floor.sell("s1", 5, 1);
    floor.sell("s2", 5, 1.01, { display: 1 });
    expect(floor.buy("a", 11, 1.01, { allOrNone: true })).toEqual(["cancel a 11 all-or-none"]);
    expect(floor.buy("a", 11, 1.01, { tif: "fok" })).toEqual(["cancel a 11 all-or-none"]);
    expect(floor.buy("b", 10, 1.01, { allOrNone: true })).toHaveLength(3);
    expect(floor.bbo).toBe("0@- 0@-");
  });
});

test("10(c): a long queue is shared out as a plain sort would", () => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 999_999 })), {
    minLength: 1,
    maxLength: 200,
    size: "max",
  });
  const property = fc.property(sizes, fc.integer({ min: 1, max: 999_999 }), (offers, contracts) => {
    const floor = new Floor();
    for (const [n, size] of offers.entries()) floor.sell(`s${n}`, size, 1);
    const total = BigInt(offers.reduce((sum, size) => sum + size));
    let left = contracts;
    const expected = [...offers.entries()]
      .sort(([, a], [, b]) => b - a)
      .flatMap(([n, size]) => {
        const share = Math.min(left, size, Number((BigInt(contracts * size) + total - 1n) / total));
        left -= share;
        return share === 0 ? [] : [`b<s${n} ${share}@1.00 size-pro-rata`];
      });
    expect(floor.buy("b", contracts, 1)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
