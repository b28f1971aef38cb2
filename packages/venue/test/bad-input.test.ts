import { Venue } from "@quoteguard/cli/library/venue";
import { expect, test } from "vitest";
import { Floor, SERIES } from "./floor.ts";

const ORDER = { type: "order", participant: "P", id: "x", series: SERIES, side: "buy", quantity: 1, price: 1 };
const EQUITY = { ...ORDER, series: undefined, symbol: "ACME" };
const QUOTE = { type: "quote", badge: "A", series: SERIES, bidSize: 1, bidPrice: 1, askSize: 0 };

test.each([
  [{ ...ORDER, time: "noon" }, /^time "noon"/],
  [{ ...ORDER, type: "odrer" }, /^type "odrer".*response/],
  [{ ...ORDER, type: undefined }, /^type is missing.*makes the executions itself/],
  [{ ...ORDER, type: "order-fill" }, /makes the executions itself/],
  [{ ...ORDER, series: undefined }, /^series is missing/],
  [{ ...ORDER, participant: undefined }, /^participant is missing/],
  [{ ...ORDER, id: "" }, /^id is missing/],
  [{ ...ORDER, quantity: 0 }, /^quantity 0/],
  [{ ...ORDER, quantity: 1_000_000 }, /1 to 999,999/],
  [{ ...ORDER, price: -1 }, /^price -1/],
  [{ ...ORDER, display: 1.5 }, /^display 1.5/],
  [{ ...ORDER, mechanism: "flash" }, /^mechanism "flash"/],
  [{ ...ORDER, disclose: ["name"] }, /^disclose "name"/],
  [{ ...ORDER, program: "desk9" }, /^program "desk9"/],
  [{ ...ORDER, peg: "midpoint" }, /^peg .* for an equity order/],
  [{ ...ORDER, badge: "A", capacity: "firm" }, /^capacity "firm": expected market-maker/],
  [{ ...ORDER, type: "response", series: undefined }, /^auction is missing/],
  [{ ...ORDER, type: "response", price: undefined }, /^price is missing/],
  [{ ...ORDER, type: "response", allOrNone: true }, /^allOrNone .* may trade in part/],
  [{ ...ORDER, type: "response", tif: "fok" }, /^tif "fok".* may trade in part/],
  [{ ...ORDER, type: "response", peg: "midpoint" }, /^peg .* none on a response/],
  [{ ...EQUITY, symbol: "two words" }, /^symbol "two words"/],
  [{ ...EQUITY, mechanism: "block" }, /^mechanism .* for an option order/],
  [{ ...EQUITY, offset: 0.01 }, /^peg is missing/],
  [{ ...EQUITY, peg: "primary", offset: "--1" }, /^offset "--1"/],
  [{ ...EQUITY, quantity: 9, display: 3 }, /^display 3/],
  [{ ...QUOTE, bidPrice: undefined }, /^bidPrice is missing/],
  [{ type: "market", series: SERIES, firm: false }, /^firm false: expected nonFirm/],
  [{ type: "phase", class: "XYZ", phase: "lunch" }, /^phase "lunch"/],
  [{ type: "phase", class: "XYZ", phase: "halted", openingPrice: 1 }, /beside an openingPrice/],
  [{ type: "phase", class: "XYZ", phase: "open", openingPrice: 1 }, /XYZ is already open/],
  [{ type: "opening-price", series: SERIES, price: 1 }, /already open/],
  [{ type: "kill", group: "NOBODY" }, /^group "NOBODY"/],
])("%j is an error that names the cause, is not counted and changes nothing", (event, message) => {
  const floor = new Floor();
  floor.sell("s", 5, 1);
  expect(() => floor.send(event)).toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringMatching(message) }),
  );
  expect(floor.buy("x", 5, 1)).toEqual(["x<s 5@1.00 size-pro-rata"]);
  expect(floor.last[0].event).toBe(2);
});

test("a quote from a badge without thresholds is an error", () => {
  expect(() => new Venue().submit({ time: 0, ...QUOTE })).toThrow(/badge "A" has no thresholds/);
});

test("what a timer did before a bad event comes with the next call", () => {
  const floor = new Floor();
  floor.buy("blk", 50, 1, { mechanism: "block" });
  floor.ms += 100;
  expect(() => floor.send({ type: "kill", group: "NOBODY" })).toThrow();
  expect(floor.finish()).toEqual(["cancel blk 50 auction-ended"]);
});

test("an id is taken while its order is live, and a cancel that finds nothing says so", () => {
  const floor = new Floor();
  floor.buy("a", 1, 1);
  expect(floor.buy("a", 1, 1)).toEqual(["order-reject a duplicate-id"]);
  expect(floor.cancel("a")).toEqual(["cancel a 1 request"]);
  expect(floor.cancel("a")).toEqual(["nothing-to-cancel a"]);
  expect(floor.buy("a", 1, 1)).toEqual([]);
});

test("two ids with one hash are two orders", () => {
  const floor = new Floor();
  floor.buy("costarring", 1, 1);
  expect(floor.buy("liquid", 2, 1)).toEqual([]);
  expect(floor.cancel("costarring")).toEqual(["cancel costarring 1 request"]);
  expect(floor.buy("liquid", 2, 1)).toEqual(["order-reject liquid duplicate-id"]);
  expect(floor.cancel("liquid")).toEqual(["cancel liquid 2 request"]);
  expect(floor.cancel("liquid")).toEqual(["nothing-to-cancel liquid"]);
});

test("the largest sizes and prices are exact", () => {
  const floor = new Floor();
  floor.sell("s1", 999_999, 99_999.99);
  floor.sell("s2", 999_998, 99_999.99);
  expect(floor.buy("b", 999_999, 99_999.99)).toEqual([
    "b<s1 500000@99999.99 size-pro-rata",
    "b<s2 499999@99999.99 size-pro-rata",
  ]);
});

test("a misspelt setting is an error", () => {
  expect(() => new Floor({ venue: { classes: { XYZ: { primray: "A" } } } })).toThrow(
    /venue.classes.XYZ.primray.*primary/,
  );
});
