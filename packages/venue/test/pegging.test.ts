import { describe, expect, test } from "vitest";
import { Floor } from "./floor.ts";

function inside(bid = 11, ask = 11.06) {
  const floor = new Floor({}, { symbol: "ACME" });
  floor.away(bid, ask);
  return floor;
}

const PRIMARY = { peg: "primary" };
const MARKET = { peg: "market" };
const MIDPOINT = { peg: "midpoint" };
const HIDDEN = { display: false };
const NONE = undefined;

describe("BX 4703(d): Pegging", () => {
  test("the book is price-time", () => {
    const floor = inside();
    floor.sell("first", 10, 11.03, HIDDEN);
    floor.sell("second", 900, 11.03, { capacity: "priority-customer" });
    floor.sell("best", 5, 11.02);
    expect(floor.buy("b", 20, 11.03)).toEqual([
      "b<best 5@11.02 price-time",
      "b<first 10@11.03 price-time",
      "b<second 5@11.03 price-time",
    ]);
    expect(floor.last[1]).toMatchObject({ symbol: "ACME" });
  });

  test("4703(d): Primary, Market and Midpoint Pegging, for a sell", () => {
    expect(inside().sell("s", 1, NONE, PRIMARY)).toEqual(["priced s 11.06 shown 11.06"]);
    expect(inside().sell("s", 1, NONE, MARKET)).toEqual(["priced s 11.00 shown 11.01"]);
    expect(inside().sell("s", 1, NONE, MIDPOINT)).toEqual(["priced s 11.03 hidden"]);
  });

  test("4703(d): a displayed primary peg ignores this exchange where it is alone at the best; others do not", () => {
    const floor = inside();
    floor.buy("own", 1, 11.02);
    expect(floor.buy("shown", 1, NONE, PRIMARY)).toEqual(["priced shown 11.00 shown 11.00"]);
    expect(floor.buy("hidden", 1, NONE, { ...PRIMARY, ...HIDDEN })).toEqual(["priced hidden 11.02 hidden"]);
    expect(floor.cancel("own")).toEqual(["cancel own 1 request", "priced hidden 11.00 hidden"]);
  });

  test("4703(d): a midpoint peg is never displayed, and may execute in sub-pennies, which no limit may be in", () => {
    const floor = inside(11, 11.01);
    expect(floor.buy("b", 5, NONE, { ...MIDPOINT, display: true })).toEqual(["priced b 11.005 hidden"]);
    expect(floor.bbo).toBe("0@- 0@-");
    expect(floor.sell("x", 5, 11.005)).toEqual(["order-reject x increment"]);
    expect(floor.sell("s", 5, 11)).toEqual(["b<s 5@11.005 price-time"]);
  });

  test("4703(d): Pegging is available only during Market Hours", () => {
    const floor = inside();
    floor.phase("opening");
    expect(floor.buy("a", 1, NONE, PRIMARY)).toEqual(["order-reject a market-hours"]);
    floor.phase("open");
    floor.buy("b", 1, NONE, { ...PRIMARY, time: "2026-03-02 15:59:59.999" });
    expect(floor.sell("s", 1, 11.01, { time: "2026-03-02 16:00:00" })).toEqual(["cancel b 1 market-hours"]);
    expect(floor.buy("c", 1, NONE, { ...PRIMARY, time: "2026-07-01 09:29:59.999" })).toEqual([
      "order-reject c market-hours",
    ]);
    expect(floor.buy("d", 1, NONE, { ...PRIMARY, time: "2026-07-01 09:30:00" })).toEqual([
      "priced d 11.00 shown 11.00",
    ]);
    expect(floor.phase("halted", { class: "ACME" })).toEqual(["cancel d 1 halt"]);
  });

  test("4703(d): a peg stops at its limit price, and may still become less aggressive", () => {
    const floor = inside();
    floor.buy("b", 1, 11.01, PRIMARY);
    expect(floor.away(11.03, 11.06)).toEqual(["priced b 11.01 shown 11.01"]);
    expect(floor.away(11.04, 11.06)).toEqual([]);
    expect(floor.away(10.99, 11.06)).toEqual(["priced b 10.99 shown 10.99"]);
  });

  test("4703(d): with Discretion it may execute anywhere in the range, even beyond its limit", () => {
    const floor = inside();
    floor.sell("resting", 2, 11.02);
    expect(floor.buy("b", 9, 11, { ...PRIMARY, discretion: 0.03 })).toEqual([
      "priced b 11.00 shown 11.00",
      "b<resting 2@11.02 price-time",
    ]);
    expect(floor.sell("within", 2, 11.03)).toEqual(["b<within 2@11.03 discretion"]);
    expect(floor.sell("beyond", 2, 11.04)).toEqual([]);
  });

  test("4703(d): an Offset Amount is aggressive or passive, for primary and market pegs only", () => {
    expect(inside().sell("s", 1, NONE, { ...PRIMARY, offset: "+0.02" })).toEqual(["priced s 11.04 hidden"]);
    expect(inside().buy("b", 1, NONE, { ...MARKET, offset: -0.02 })).toEqual(["priced b 11.04 shown 11.04"]);
    expect(inside().buy("b", 1, NONE, { ...MIDPOINT, offset: 0.01 })).toEqual(["order-reject b peg-offset"]);
  });

  test("4703(d): a primary peg with an offset is displayed only if it is Attributable", () => {
    const order = { ...PRIMARY, offset: 0.02, display: true };
    expect(inside().buy("b", 1, NONE, order)).toEqual(["priced b 11.02 hidden"]);
    expect(inside().buy("b", 1, NONE, { ...order, attributable: true })).toEqual(["priced b 11.02 shown 11.02"]);
  });

  test("4703(d): a market peg with no offset takes this book's liquidity at the Inside Quotation", () => {
    const floor = inside();
    floor.sell("s", 5, 11.05);
    expect(floor.buy("b", 5, NONE, MARKET)).toEqual(["priced b 11.05 shown 11.05", "b<s 5@11.05 price-time"]);
  });

  test("4703(d): with no price to peg to it is rejected, but for those that are accepted at their limit", () => {
    const enter = (price, more) => inside(0, 0).buy("b", 1, price, more);
    for (const order of [PRIMARY, MIDPOINT]) expect(enter(11, order)).toEqual(["order-reject b no-peg-price"]);
    expect(enter(NONE, MARKET)).toEqual(["order-reject b no-peg-price"]);
    expect(enter(11, MARKET)).toEqual(["priced b 11.00 shown 11.00"]);
    for (const order of [PRIMARY, MARKET])
      expect(enter(11, { ...order, ...HIDDEN })).toEqual(["priced b 11.00 hidden"]);
  });

  test("4703(d): a midpoint peg is priced at a locking price, and executes there", () => {
    const floor = inside(11.03, 11.03);
    expect(floor.buy("b", 1, NONE, MIDPOINT)).toEqual(["priced b 11.03 hidden"]);
    expect(floor.sell("s", 1, NONE, MIDPOINT)).toEqual(["priced s 11.03 hidden", "b<s 1@11.03 price-time"]);
  });

  test("4703(d): a midpoint peg is not accepted in a crossed or one-sided market", () => {
    expect(inside(11.04, 11.03).buy("b", 1, 12, MIDPOINT)).toEqual(["order-reject b crossed-market"]);
    expect(inside(11, 0).buy("b", 1, 12, MIDPOINT)).toEqual(["order-reject b no-peg-price"]);
  });

  test("4703(d): Primary and Market Pegging are available through RASH and FIX only", () => {
    for (const order of [PRIMARY, MARKET]) {
      for (const protocol of ["ouch", "flite"]) {
        expect(inside().buy("b", 1, NONE, { ...order, protocol })).toEqual(["order-reject b peg-protocol"]);
      }
      expect(inside().buy("b", 1, NONE, { ...order, protocol: "rash" })[0]).toMatch(/^priced/);
    }
  });

  test("4703(d): a new price brings a new timestamp", () => {
    const floor = inside();
    floor.buy("peg", 1, NONE, { ...MIDPOINT });
    floor.buy("plain", 1, 11.02, HIDDEN);
    expect(floor.away(11, 11.04)).toEqual(["priced peg 11.02 hidden"]);
    expect(floor.sell("s", 1, 11.02)).toEqual(["plain<s 1@11.02 price-time"]);
  });

  test("4703(d): a re-priced peg is evaluated for execution and routing as a new order", () => {
    const floor = inside();
    floor.sell("s", 1, 11.04, HIDDEN);
    floor.buy("b", 3, NONE, { ...PRIMARY, offset: 0.02, routable: true });
    expect(floor.away(11.02, 11.06)).toEqual(["priced b 11.04 hidden", "b<s 1@11.04 price-time"]);
    expect(floor.away(11.04, 11.06)).toEqual(["priced b 11.06 hidden", "routed b 2@11.06"]);
  });

  test("4703(d): pegs on both sides move together, and do not trade at a price that one has left", () => {
    const floor = inside();
    floor.buy("b", 1, NONE, PRIMARY);
    floor.sell("s", 1, NONE, PRIMARY);
    expect(floor.away(11.1, 11.16)).toEqual(["priced b 11.10 shown 11.10", "priced s 11.16 shown 11.16"]);
  });

  test("4703(d): of two displayed market pegs the later follows the earlier, and they move together", () => {
    const floor = inside(11, 11.1);
    floor.sell("s", 1, NONE, { ...MARKET, offset: -0.05 });
    expect(floor.buy("b", 1, NONE, { ...MARKET, offset: -0.02 })).toEqual(["priced b 11.03 shown 11.03"]);
    expect(floor.away(10.9, 11.1)).toEqual(["priced s 10.95 shown 10.95", "priced b 10.93 shown 10.93"]);
  });

  test("4703(d): an offset that takes the price to zero does not leave the order at its limit", () => {
    const passive = { ...PRIMARY, offset: -0.05 };
    expect(inside(0.04, 0.06).buy("b", 1, 0.05, passive)).toEqual(["order-reject b no-peg-price"]);
    const floor = inside(0, 0.06);
    expect(floor.buy("b", 1, 0.05, passive)).toEqual(["priced b 0.05 hidden"]);
    expect(floor.away(0.04, 0.06)).toEqual(["cancel b 1 no-peg-price"]);
  });

  test("4703(d): a peg whose price is no longer available is returned", () => {
    const floor = inside(0, 11.06);
    floor.buy("b", 1, 11.02, { ...PRIMARY, ...HIDDEN });
    expect(floor.away(0, 11.07)).toEqual([]);
    expect(floor.away(11, 11.07)).toEqual(["priced b 11.00 hidden"]);
    expect(floor.away(0, 11.07)).toEqual(["cancel b 1 no-peg-price"]);
  });

  test.each([
    [11.07, 11.06, "crossed-market"],
    [0, 11.06, "no-peg-price"],
  ])("4703(d): a RASH or FIX midpoint peg leaves the book at %d x %d, and is re-entered", (bid, ask, reason) => {
    const floor = inside();
    floor.buy("b", 1, NONE, MIDPOINT);
    expect(floor.away(bid, ask)).toEqual([`suspended b ${reason}`]);
    expect(floor.sell("s", 1, 11, { tif: "ioc", iso: true })).toEqual(["cancel s 1 immediate-or-cancel"]);
    expect(floor.away(11, 11.08)).toEqual(["priced b 11.04 hidden"]);
  });
});

describe("BX 4703(d): the collar", () => {
  test.each([
    ["$0.25", "2.00", "2.25", "2.26"],
    ["5 percent", "20.00", "21.00", "21.01"],
  ])("4703(d): what would execute more than %s beyond the NBBO on arrival is cancelled", (_, offer, edge, beyond) => {
    const floor = inside(1, 30);
    for (const price of [offer, edge, beyond]) floor.sell(price, 1, price);
    expect(floor.buy("b", 5, NONE, MARKET).filter((line) => !line.startsWith("priced"))).toEqual([
      `b<${offer} 1@${offer} price-time`,
      `b<${edge} 1@${edge} price-time`,
      "cancel b 3 collar",
    ]);
  });

  test("4703(d): the collar holds for a resting peg, and for routing, but not for a midpoint peg", () => {
    const floor = inside();
    floor.sell("primary", 1, NONE, PRIMARY);
    floor.sell("routed", 1, NONE, { ...PRIMARY, offset: 0.05, routable: true });
    floor.sell("midpoint", 1, NONE, MIDPOINT);
    expect(floor.away(10, 10.04)).toContain("cancel routed 1 collar");
    expect(floor.buy("b", 2, 10.04, { tif: "ioc" })).toEqual([
      "b<midpoint 1@10.02 price-time",
      "cancel primary 1 collar",
      "cancel b 1 immediate-or-cancel",
    ]);
  });
});

describe.each(["ouch", "flite"])("BX 4703(d) as amended: a midpoint peg through %s", (protocol) => {
  function resting(side, limit) {
    const floor = inside();
    floor.order("m", side, 5, limit, { ...MIDPOINT, protocol });
    return floor;
  }

  test("4703(d): it is priced once, at the Midpoint or at a limit short of it", () => {
    expect(resting("buy", 11.05).last[1]).toMatchObject({ price: "11.03" });
    const floor = resting("buy", 11.01);
    expect(floor.last[1]).toMatchObject({ price: "11.01" });
    expect(floor.away(11, 11.2)).toEqual([]);
    expect(floor.sell("s", 1, 11.01)).toEqual(["m<s 1@11.01 price-time"]);
  });

  test("4703(d), first condition: there is no Inside Bid or no Inside Offer", () => {
    expect(resting("buy", 11.01).away(0, 11.06)).toEqual(["cancel m 5 no-peg-price"]);
    expect(resting("buy", 11.05).away(11, 0)).toEqual(["cancel m 5 no-peg-price"]);
  });

  test("4703(d), second condition: ranked at the Midpoint, and the Midpoint moves either way", () => {
    expect(resting("buy", 11.05).away(11, 11.08)).toEqual(["cancel m 5 midpoint-moved"]);
    expect(resting("sell", NONE).buy("own", 1, 11.01)).toEqual(["cancel m 5 midpoint-moved"]);
    expect(resting("buy", 11.05).away(10.99, 11.07)).toEqual([]);
  });

  test("4703(d), third condition: ranked at its limit, and the Midpoint moves through the limit", () => {
    const floor = resting("buy", 11.03);
    expect(floor.away(11, 11.08)).toEqual([]);
    expect(floor.away(11, 11.06)).toEqual([]);
    expect(floor.away(11, 11.05)).toEqual(["cancel m 5 midpoint-moved"]);
    expect(resting("sell", 11.04).away(11.03, 11.06)).toEqual(["cancel m 5 midpoint-moved"]);
  });

  test("4703(d), fourth condition: ranked at its limit, the market crosses, and a new order locks the limit", () => {
    const floor = resting("buy", 11.01);
    expect(floor.away(11.04, 11.02)).toEqual([]);
    expect(floor.sell("above", 1, 11.05)).toEqual([]);
    expect(floor.sell("s", 1, 11.01)[0]).toBe("cancel m 5 crossed-market");
  });

  test("4703(d), fifth condition: ranked at the Midpoint, the market crosses around it, and a new order locks it", () => {
    const floor = resting("sell", 11);
    expect(floor.away(11.04, 11.02)).toEqual([]);
    expect(floor.buy("below", 1, 11.01)).toEqual([]);
    expect(floor.buy("b", 1, 11.03)[0]).toBe("cancel m 5 crossed-market");
  });
});
