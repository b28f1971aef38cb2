import { describe, expect, test } from "vitest";
import { CUSTOMER, Floor, SERIES } from "./floor.ts";

const BLOCK = { mechanism: "block" };

function respond(floor, id, quantity, price, more) {
  return floor.send({ type: "response", participant: "R", id, series: SERIES, side: "sell", quantity, price, ...more });
}

const trades = (lines) => lines.filter((line) => line.includes("<"));

describe("BX Options 3, 11(a): the Block Order Mechanism", () => {
  test("11: responses are taken for the time that is set, from 100 ms to 1 s", () => {
    const floor = new Floor({ venue: { auctionMs: 250 } });
    floor.buy("blk", 50, 1.5, BLOCK);
    floor.wait(248);
    expect(respond(floor, "early", 50, 1.5)).toEqual([]);
    expect(respond(floor, "late", 50, 1.4)).toEqual(["blk<early 50@1.50 block", "order-reject late no-auction"]);
    for (const auctionMs of [99, 1001]) expect(() => new Floor({ venue: { auctionMs } })).toThrow(/100 to 1,000/);
  });

  test("7(a)(12) and 11(a): a Block Order is for 50 contracts or more", () => {
    const floor = new Floor();
    expect(floor.buy("a", 49, 1.5, BLOCK)).toEqual(["order-reject a minimum-size"]);
    expect(floor.buy("b", 50, 1.5, BLOCK)).toEqual(["broadcast b"]);
  });

  test("11(a)(1): the broadcast has the series, and price, size or side as the sender specifies", () => {
    const broadcast = (disclose) => {
      const floor = new Floor();
      floor.buy("blk", 50, 1.5, { ...BLOCK, disclose });
      const { event, time, type, auction, ...shown } = floor.last[1];
      return shown;
    };
    expect(broadcast()).toEqual({ series: SERIES });
    expect(broadcast(["size"])).toEqual({ series: SERIES, quantity: 50 });
    expect(broadcast("price side")).toEqual({ series: SERIES, price: "1.50", side: "buy" });
  });

  test("11(a)(1): a response must be on the other side, and name its auction when there are two", () => {
    const floor = new Floor();
    floor.buy("one", 50, 1.5, BLOCK);
    expect(respond(floor, "r", 5, 1.5, { side: "buy" })).toEqual(["order-reject r response-side"]);
    expect(floor.buy("one", 50, 1.5, { ...BLOCK, participant: "Q" })).toEqual(["order-reject one duplicate-id"]);
    floor.buy("two", 50, 1.5, BLOCK);
    expect(respond(floor, "r", 5, 1.5)).toEqual(["order-reject r no-auction"]);
    respond(floor, "r", 5, 1.5, { auction: "two", series: undefined });
    expect(trades(floor.finish())).toEqual(["two<r 5@1.50 block"]);
  });

  test("11(a)(2): with nothing to trade, the Block Order is cancelled", () => {
    const floor = new Floor();
    floor.buy("blk", 50, 1.5, BLOCK);
    respond(floor, "r", 50, 1.51);
    expect(floor.finish()).toEqual(["cancel blk 50 auction-ended", "cancel r 50 auction-ended"]);
  });

  test("11(a)(2)(A): responses, orders and quotes trade at the one price with the most contracts", () => {
    const floor = new Floor();
    floor.offer("MM", 10, 1.45);
    floor.sell("s", 20, 1.42, { display: 1 });
    floor.buy("blk", 60, 1.5, BLOCK);
    respond(floor, "r1", 10, 1.4);
    respond(floor, "r2", 5, 1.48);
    expect(floor.finish()).toEqual([
      "blk<r1 10@1.48 block",
      "blk<s 20@1.48 block",
      "blk<MM 10@1.48 block",
      "blk<r2 5@1.48 block",
      "cancel blk 15 auction-ended",
    ]);
  });

  test("11(a)(2)(A): of two prices that fill it, the better for the block; a sell is the mirror of a buy", () => {
    const floor = new Floor();
    floor.sell("blk", 50, 1.3, BLOCK);
    respond(floor, "low", 50, 1.35, { side: "buy" });
    respond(floor, "high", 50, 1.4, { side: "buy" });
    expect(trades(floor.finish())).toEqual(["high<blk 50@1.40 block"]);
  });

  test("11(a)(2)(A): it is consistent with an all-or-none instruction", () => {
    const outcome = (offered) => {
      const floor = new Floor();
      expect(floor.buy("blk", 50, 1.5, { ...BLOCK, allOrNone: true })).toEqual(["broadcast blk"]);
      expect(respond(floor, "r", offered, 1.4)).toEqual([]);
      return floor.finish();
    };
    expect(outcome(49)).toEqual(["cancel blk 50 auction-ended", "cancel r 49 auction-ended"]);
    expect(outcome(50)).toEqual(["blk<r 50@1.40 block"]);
  });

  test("11(a)(2)(A) with 5(b): the price is within the NBBO, and better prices fill up to the block's size", () => {
    const floor = new Floor();
    floor.away(1.4, 1.45);
    floor.buy("blk", 50, 1.5, BLOCK);
    respond(floor, "r1", 40, 1.39);
    respond(floor, "r2", 40, 1.38);
    expect(trades(floor.finish())).toEqual(["blk<r2 40@1.40 block", "blk<r1 10@1.40 block"]);
    floor.ms += 100;
    floor.buy("again", 50, 1.5, BLOCK);
    respond(floor, "r3", 50, 1.46);
    expect(floor.finish()).toEqual(["cancel again 50 auction-ended", "cancel r3 50 auction-ended"]);
  });

  test("11(a)(2)(B): at the price, customers in time order and then the rest by size, with no entitlement", () => {
    const floor = new Floor({ venue: { classes: { XYZ: { primary: "PMM" } } } });
    floor.offer("PMM", 20, 1.4);
    floor.sell("c1", 4, 1.4, CUSTOMER);
    floor.buy("blk", 50, 1.5, BLOCK);
    respond(floor, "firm", 60, 1.4);
    respond(floor, "c2", 6, 1.4, CUSTOMER);
    expect(trades(floor.finish())).toEqual([
      "blk<c1 4@1.40 block",
      "blk<c2 6@1.40 block",
      "blk<firm 30@1.40 block",
      "blk<PMM 10@1.40 block",
    ]);
  });

  test("11(a)(3): a halt ends it without execution", () => {
    const floor = new Floor();
    floor.buy("blk", 50, 1.5, BLOCK);
    respond(floor, "r", 50, 1.4);
    expect(floor.phase("halted")).toEqual(["cancel blk 50 halt", "cancel r 50 halt"]);
    expect(floor.buy("next", 50, 1.5, BLOCK)).toEqual(["order-reject next not-open"]);
    floor.phase("open");
    expect(floor.finish()).toEqual([]);
  });
});

/** `accepted`, or the reason. */
function entry(floor, mechanism, side, quantity, price, more) {
  floor.order("x", side, quantity, price, { mechanism, ...more });
  expect(floor.last).toHaveLength(1);
  return floor.last[0].type === "order-accept" ? "accepted" : floor.last[0].reason;
}

function market(bid, ask) {
  const floor = new Floor();
  floor.away(bid, ask);
  return floor;
}

describe("MRX Options 3, 11(b): the Facilitation Mechanism", () => {
  test("11(b): it is for block-size orders with a price", () => {
    expect(entry(market(1, 1.1), "facilitation", "buy", 49, 1.05)).toBe("minimum-size");
    expect(entry(market(1, 1.1), "facilitation", "buy", 50)).toBe("price-required");
  });

  test("11(b)(1)(A): equal to or better than the NBBO and the internal BBO on its own side", () => {
    const floor = market(1, 1.1);
    expect([0.99, 1].map((price) => entry(floor, "facilitation", "buy", 50, price))).toEqual([
      "outside-nbbo",
      "accepted",
    ]);
    floor.buy("inner", 1, 1.2);
    expect([1.09, 1.1].map((price) => entry(floor, "facilitation", "buy", 50, price))).toEqual([
      "outside-nbbo",
      "accepted",
    ]);
  });

  test("11(b)(1)(A): better than a Priority Customer on its own side", () => {
    const floor = market(1, 1.1);
    floor.sell("c", 1, 1.08, CUSTOMER);
    expect(entry(floor, "facilitation", "sell", 50, 1.08)).toBe("priority-customer");
    expect(floor.last[0].detail).toBe("needs a price of 1.07 or less");
    expect(entry(floor, "facilitation", "sell", 50, 1.07)).toBe("accepted");
  });

  test("11(b)(1)(B): equal to or better than the ABBO on the opposite side, whatever this book has there", () => {
    const floor = market(1, 1.1);
    floor.sell("s", 1, 1.05, CUSTOMER);
    expect([1.1, 1.11].map((price) => entry(floor, "facilitation", "buy", 50, price))).toEqual([
      "accepted",
      "outside-abbo",
    ]);
  });
});

describe("MRX Options 3, 11(d): the Solicited Order Mechanism", () => {
  test("11(d): 500 contracts or more, all-or-none", () => {
    expect(entry(market(1, 1.1), "solicitation", "buy", 499, 1.05)).toBe("minimum-size");
    expect(entry(market(1, 1.1), "solicitation", "buy", 500, 1.05, { allOrNone: false })).toBe("all-or-none-required");
  });

  test("11(d)(1): equal to or better than the NBBO and the internal BBO on both sides", () => {
    const floor = market(1, 1.1);
    floor.sell("hidden", 1, 1.08, { display: false });
    expect([0.99, 1, 1.08, 1.09].map((price) => entry(floor, "solicitation", "buy", 500, price))).toEqual([
      "outside-nbbo",
      "accepted",
      "accepted",
      "outside-nbbo",
    ]);
  });

  test("11(d)(1): better than a Priority Customer on either side", () => {
    const floor = market(1, 1.1);
    floor.buy("c1", 1, 1.02, CUSTOMER);
    floor.sell("c2", 1, 1.04, CUSTOMER);
    expect([1.02, 1.03, 1.04].map((price) => entry(floor, "solicitation", "sell", 500, price))).toEqual([
      "priority-customer",
      "accepted",
      "priority-customer",
    ]);
  });
});

describe("MRX Options 3, 13(b): the Price Improvement Mechanism", () => {
  test("13(b)(1): under 50 in a penny-wide NBBO, a penny better than the opposite side", () => {
    expect([1, 1.01].map((price) => entry(market(1, 1.01), "pim", "buy", 49, price))).toEqual([
      "accepted",
      "price-improvement",
    ]);
  });

  test("13(b)(1): likewise when only the internal BBO is a penny wide", () => {
    const floor = market(0.9, 1.1);
    floor.buy("b", 1, 1, { display: false });
    floor.sell("s", 1, 1.01, { display: false });
    expect(entry(floor, "pim", "buy", 49, 1.01)).toBe("price-improvement");
    expect(entry(floor, "pim", "buy", 50, 1.01)).toBe("accepted");
  });

  test("13(b)(1): and better than this book's order or quote on its own side", () => {
    const floor = market(1, 1.01);
    floor.buy("b", 1, 1);
    expect(entry(floor, "pim", "buy", 49, 1)).toBe("same-side-interest");
  });

  test("13(b)(2): from 50, or in a wider market, at or within the NBBO and the internal BBO", () => {
    expect(entry(market(1, 1.01), "pim", "buy", 50, 1.01)).toBe("accepted");
    expect([0.99, 1, 1.02, 1.03].map((price) => entry(market(1, 1.02), "pim", "sell", 5, price))).toEqual([
      "outside-nbbo",
      "accepted",
      "accepted",
      "outside-nbbo",
    ]);
  });

  test("13(b)(2): and a penny better than this book's order or quote on its own side", () => {
    const floor = market(1, 1.1);
    floor.offer("MM", 1, 1.06);
    expect([1.06, 1.05].map((price) => entry(floor, "pim", "sell", 50, price))).toEqual([
      "same-side-interest",
      "accepted",
    ]);
  });
});
