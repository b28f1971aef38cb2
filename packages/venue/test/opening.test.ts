import { describe, expect, test } from "vitest";
import { CUSTOMER, Floor, SERIES } from "./floor.ts";

function beforeOpening(settings) {
  const floor = new Floor(settings);
  floor.phase("opening");
  return floor;
}

const openAt = (floor, openingPrice) => floor.phase("open", { openingPrice });
const ROUTABLE = { routable: true };

describe("MRX Options 3, 8(j)(6): the last step of the opening", () => {
  test("8(j)(6): Reserve and non-routable orders execute at the Opening Price as far as possible", () => {
    const floor = beforeOpening();
    expect(floor.sell("reserve", 30, 0.95, { display: 1 })).toEqual([]);
    expect(floor.buy("dnr", 20, 1)).toEqual([]);
    expect(floor.buy("market", 15)).toEqual([]);
    floor.send({ type: "opening-price", series: SERIES, price: 1 });
    expect(floor.bbo).toBe("0@- 0@-");
    expect(floor.phase("open")).toEqual(["market<reserve 15@1.00 opening", "dnr<reserve 15@1.00 opening"]);
    expect(floor.bbo).toBe("5@1.00 0@-");
  });

  test("8(j)(6): an All-or-None Order executes if it can be filled whole, and else steps aside", () => {
    const floor = beforeOpening();
    floor.sell("s", 10, 1);
    floor.buy("large", 11, 1.02, { allOrNone: true });
    floor.buy("small", 8, 1.01, { allOrNone: true });
    expect(openAt(floor, 1)).toEqual(["small<s 8@1.00 opening", "cancel large 11 all-or-none"]);
  });

  test("8(j)(6): only non-contingency Public Customer orders route, and their Reserve Orders in full", () => {
    const floor = beforeOpening();
    floor.away(0.9, 1);
    floor.buy("customer", 5, 1, { ...ROUTABLE, ...CUSTOMER });
    floor.buy("reserve", 50, 1, { ...ROUTABLE, capacity: "professional", display: 5 });
    floor.buy("aon", 5, 1, { ...ROUTABLE, ...CUSTOMER, allOrNone: true });
    floor.buy("firm", 5, 1, ROUTABLE);
    expect(openAt(floor, 1)).toEqual([
      "routed customer 5@1.00",
      "routed reserve 50@1.00",
      "cancel aon 5 all-or-none",
      "priced firm 1.00 shown 0.99",
    ]);
  });

  test("8(j)(6): a customer routes first to a better away price, which leaves this book to those who cannot", () => {
    const floor = beforeOpening();
    floor.away(0.9, 0.99);
    floor.sell("s", 5, 1);
    floor.buy("customer", 5, 1, { ...ROUTABLE, ...CUSTOMER });
    floor.buy("dnr", 5, 1);
    expect(openAt(floor, 1)).toEqual(["routed customer 5@0.99", "dnr<s 5@1.00 opening"]);
  });

  test("8(j)(6)(i): a DNR Order is re-priced to the away price, and displayed in the new BBO one increment behind", () => {
    const floor = beforeOpening();
    floor.away(0.9, 1);
    floor.buy("dnr", 5, 1.05, CUSTOMER);
    expect(openAt(floor, 1)).toEqual(["priced dnr 1.00 shown 0.99"]);
    expect(floor.bbo).toBe("5@0.99 0@-");
  });

  test("8(j)(6)(i): any order or quote priced through the Opening Price is cancelled; all other interest trades on", () => {
    const floor = beforeOpening();
    floor.away(0.9, 1.04);
    floor.buy("through", 5, 1.05);
    floor.quote("MM", 7, 1.01, 1.1, 7);
    floor.buy("at", 3, 1);
    expect(openAt(floor, 1)).toEqual(["cancel through 5 through-opening-price", "cancel MM 7 through-opening-price"]);
    expect(floor.bbo).toBe("3@1.00 7@1.10");
  });

  test("10(c)(1)(C) and (D): no entitlement applies in the opening", () => {
    const floor = beforeOpening({ venue: { classes: { XYZ: { primary: "PMM" } } } });
    floor.offer("PMM", 10, 1);
    floor.offer("A", 10, 1);
    floor.offer("B", 80, 1);
    floor.buy("b", 4, 1, { preferred: "A" });
    expect(openAt(floor, 1)).toEqual(["b<B 4@1.00 opening"]);
  });

  test("without an Opening Price, what waited through a halt enters in time order", () => {
    const floor = new Floor();
    floor.sell("s", 5, 1);
    floor.phase("halted");
    expect(floor.buy("b", 3, 1.05)).toEqual([]);
    expect(floor.buy("now", 3, 1.05, { tif: "ioc" })).toEqual(["cancel now 3 immediate-or-cancel"]);
    expect(floor.phase("open")).toEqual(["b<s 3@1.00 size-pro-rata"]);
  });

  test("the close cancels all but good-till-cancelled orders, and refuses new ones", () => {
    const floor = new Floor();
    floor.buy("day", 1, 1);
    floor.buy("gtc", 2, 1, { tif: "gtc" });
    floor.offer("MM", 3, 2);
    expect(floor.phase("closed")).toEqual(["cancel day 1 closed", "cancel MM 3 closed"]);
    expect(floor.buy("late", 1, 1)).toEqual(["order-reject late not-open"]);
    floor.phase("open");
    expect(floor.bbo).toBe("2@1.00 0@-");
  });
});
