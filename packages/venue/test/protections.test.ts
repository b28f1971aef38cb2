import { describe, expect, test } from "vitest";
import { Floor, OTHER_SERIES, SERIES } from "./floor.ts";

describe("BX Options 3, 15(c)(1): Anti-Internalization", () => {
  test("15(c)(1): the older of a badge's quote and order is cancelled before execution", () => {
    const floor = new Floor();
    floor.offer("MM", 10, 1);
    floor.sell("other", 4, 1);
    expect(floor.buy("own", 6, 1, { badge: "mm" })).toEqual([
      "cancel MM 10 anti-internalization",
      "own<other 4@1.00 size-pro-rata",
    ]);
    expect(floor.offer("MM", 10, 1)).toEqual(["cancel own 2 anti-internalization"]);
  });

  test("15(c)(1): an order that is re-priced into a newer one of its badge is the older", () => {
    const floor = new Floor();
    floor.away(0.9, 1);
    floor.buy("old", 5, 1.1, { participant: "MM", capacity: "market-maker" });
    floor.offer("MM", 10, 1.05);
    expect(floor.away(0.9, 1.2)).toEqual(["cancel old 5 anti-internalization"]);
  });

  test.each([
    ["badge", []],
    ["account", ["SAMEACCOUNT"]],
    ["firm", ["SAMEACCOUNT", "SAMEFIRM"]],
  ])("15(c)(1): selected by %s, it also stops %j", (antiInternalization, stopped) => {
    const badges = {
      MM: { account: 7, firm: "ACME", antiInternalization },
      SAMEACCOUNT: { account: "7", firm: "ACME" },
      SAMEFIRM: { account: 8, firm: "acme" },
      STRANGER: {},
    };
    for (const other of ["SAMEACCOUNT", "SAMEFIRM", "STRANGER"]) {
      const floor = new Floor({ badges });
      floor.offer("MM", 1, 1);
      const expected = stopped.includes(other)
        ? "cancel MM 1 anti-internalization"
        : `${other}<MM 1@1.00 size-pro-rata`;
      expect(floor.quote(other, 1, 1, 2, 1)).toEqual([expected]);
    }
  });

  test("15(c)(1): an identifier cannot be selected without being given", () => {
    expect(() => new Floor({ badges: { MM: { antiInternalization: "firm" } } })).toThrow(/badges.MM.firm/);
  });

  test("15(c)(1): it covers Market Makers only", () => {
    const floor = new Floor();
    floor.sell("s", 1, 1);
    expect(floor.buy("b", 1, 1)).toEqual(["b<s 1@1.00 size-pro-rata"]);
  });

  test("15(c)(1): it does not apply in an auction or the opening", () => {
    const floor = new Floor();
    floor.offer("MM", 60, 1);
    floor.buy("blk", 50, 1, { badge: "MM", mechanism: "block" });
    expect(floor.wait(100)).toEqual(["blk<MM 50@1.00 block"]);
    floor.phase("opening");
    floor.buy("b", 10, 1, { badge: "MM" });
    expect(floor.phase("open", { openingPrice: 1 })).toEqual(["b<MM 10@1.00 opening"]);
  });
});

describe("BX Options 3, 15(c)(2): quote protection in the loop", () => {
  const TIGHT = { thresholds: { periodMs: 1000, volume: 10 } };
  const GROUP = { ...TIGHT, groups: { G: { badges: ["A", "B"], multiTrigger: { periodMs: 1000, triggers: 1 } } } };
  const ELSEWHERE = { series: "ABC260320C00100000" };

  test("15(c)(2)(C)(ii): a quote trades up to its size, and the purge then takes the class and no other", () => {
    const floor = new Floor(TIGHT);
    floor.quote("A", 5, 0.9, 1, 50);
    floor.offer("A", 50, 1, { series: OTHER_SERIES });
    floor.offer("A", 50, 1, ELSEWHERE);
    expect(floor.buy("b", 40, 1)).toEqual(["b<A 40@1.00 size-pro-rata", "purge A XYZ volume"]);
    expect(floor.last.map((notification) => notification.event)).toEqual([4, 4, 4]);
    expect(floor.bbo).toBe("0@- 0@-");
    expect(floor.venue.quotation({ series: OTHER_SERIES }).askSize).toBe(0);
    expect(floor.venue.quotation(ELSEWHERE).askSize).toBe(50);
    expect(floor.venue.summary().badges).toEqual([{ badge: "A", contracts: 40, delta: -40, purges: 1 }]);
  });

  test("15(c)(2)(A): the fills of a Market Maker's orders do not count", () => {
    const floor = new Floor(TIGHT);
    floor.offer("A", 5, 1.1);
    floor.sell("own", 50, 1, { badge: "A" });
    expect(floor.buy("b", 50, 1)).toEqual(["b<own 50@1.00 size-pro-rata"]);
    expect(floor.bbo).toBe("0@- 5@1.10");
  });

  test("15(c)(2)(A)(i): the percentage is of the size that the quote had left", () => {
    const floor = new Floor({ thresholds: { periodMs: 1000, percentage: 69 } });
    floor.offer("A", 10, 1);
    floor.buy("a", 5, 1);
    floor.buy("b", 2, 1);
    expect(floor.last.at(-1)).toMatchObject({ type: "purge", counters: { percentage: 70 } });
  });

  test("15(c)(2)(C): an incoming quote that trips a threshold goes no further, on either side", () => {
    const floor = new Floor(TIGHT);
    floor.sell("s1", 11, 1);
    floor.sell("s2", 11, 1.01);
    expect(floor.quote("A", 50, 1.01, 1.2, 50)).toEqual(["A<s1 11@1.00 size-pro-rata", "purge A XYZ volume"]);
    expect(floor.bbo).toBe("0@- 11@1.01");
  });

  /** A has one trigger behind it, and offers at 1.00 with B behind it at 1.01. */
  function oneTriggerFromLock() {
    const floor = new Floor(GROUP);
    floor.offer("A", 11, 1, ELSEWHERE);
    floor.buy("first", 11, 1, ELSEWHERE);
    floor.offer("A", 11, 1);
    floor.offer("B", 5, 1.01);
    return floor;
  }

  test("15(c)(2)(B): a Multi-Trigger takes the group's quotes before the next price level", () => {
    const floor = oneTriggerFromLock();
    expect(floor.buy("b", 16, 1.01, { tif: "ioc" })).toEqual([
      "b<A 11@1.00 size-pro-rata",
      "purge A XYZ volume",
      "purge A * multi-trigger",
      "purge B * multi-trigger",
      "cancel b 5 immediate-or-cancel",
    ]);
    expect(floor.offer("B", 5, 1.01, { reenter: true })).toEqual(["reject B staff-reentry-required"]);
    floor.send({ type: "staff-reenter", group: "G" });
    expect(floor.offer("B", 5, 1.01)).toEqual([]);
  });

  test("15(c)(2)(B): but not in the middle of an All-or-None Order", () => {
    expect(oneTriggerFromLock().buy("b", 16, 1.01, { allOrNone: true }).slice(0, 3)).toEqual([
      "b<A 11@1.00 size-pro-rata",
      "b<B 5@1.01 size-pro-rata",
      "purge A XYZ volume",
    ]);
  });

  test("15(c)(2)(D): a requested purge takes the quotes, and leaves the badge's orders", () => {
    const floor = new Floor();
    floor.offer("A", 5, 1);
    floor.sell("s", 3, 1, { badge: "A" });
    expect(floor.send({ type: "purge", badge: "a", class: "xyz" })).toEqual(["purge A XYZ request"]);
    expect(floor.bbo).toBe("0@- 3@1.00");
  });

  test("15(c)(2)(E): after a trip, only a quote with the re-entry indicator is accepted", () => {
    const floor = new Floor(TIGHT);
    floor.offer("A", 11, 1);
    floor.buy("b", 11, 1);
    expect(floor.offer("A", 5, 1)).toEqual(["reject A reentry-required"]);
    expect(floor.bbo).toBe("0@- 0@-");
    expect(floor.offer("A", 5, 1, { reenter: true })).toEqual(["reentry A"]);
    expect(floor.bbo).toBe("0@- 5@1.00");
  });

  test("15(c)(2)(A): the roots of one class are purged together, and auction fills count", () => {
    const floor = new Floor({ ...TIGHT, classes: { INDEX: ["XYZ", "XYZW"] } });
    const weekly = { series: SERIES.replace("XYZ", "XYZW") };
    floor.offer("A", 50, 1);
    floor.offer("A", 50, 1, weekly);
    floor.buy("blk", 50, 1, { mechanism: "block" });
    expect(floor.finish()).toEqual(["blk<A 50@1.00 block", "purge A INDEX volume"]);
    expect(floor.venue.quotation(weekly).askSize).toBe(0);
  });
});

describe("BX Options 3, 15(a) and 28: order protection in the loop", () => {
  test("15(a)(1)(B): the Reference BBO includes the venue's internal BBO", () => {
    const floor = new Floor();
    floor.away(1, 2);
    floor.sell("hidden", 1, 1.1, { display: false });
    expect(floor.buy("a", 1, 1.66)).toEqual(["order-reject a order-price"]);
    expect(floor.buy("b", 1, 1.65)).toEqual(["b<hidden 1@1.10 non-displayed"]);
    expect(floor.buy("c", 1, 1.66)).toEqual([]);
  });

  test("15(a)(1)(A): Order Price Protection knows the phase", () => {
    const floor = new Floor();
    floor.away(1, 1.1);
    floor.phase("halted", { class: "XYZ" });
    expect(floor.buy("b", 1, 9)).toEqual([]);
  });

  test("15(a)(2): a market order is rejected when the book is too wide", () => {
    const floor = new Floor({ orderProtection: { maxMarketSpread: 0.5 } });
    floor.quote("A", 1, 1, 1.51, 1);
    expect(floor.buy("a", 1)).toEqual(["order-reject a market-spread"]);
    floor.quote("A", 1, 1, 1.5, 1);
    expect(floor.buy("b", 1)).toEqual(["b<A 1@1.50 size-pro-rata"]);
  });

  test("15(a)(3)(B): cancelOnTrigger empties the participant's orders, after the one that trips has traded", () => {
    const floor = new Floor({
      participants: { P: { orderRate: { periodMs: 1000, orders: 1 }, cancelOnTrigger: true } },
    });
    floor.offer("A", 2, 1);
    floor.buy("a", 1, 0.9);
    expect(floor.buy("b", 5, 1)).toEqual([
      "order-block P order-rate",
      "b<A 2@1.00 size-pro-rata",
      "cancel a 1 market-wide-block",
      "cancel b 3 market-wide-block",
    ]);
  });

  test("15(a)(3)(C): without it, a blocked participant's orders still trade and can be cancelled", () => {
    const floor = new Floor({ participants: { P: { executionRate: { periodMs: 1000, contracts: 4 } } } });
    const other = { participant: "Q" };
    floor.buy("a", 10, 1);
    expect(floor.sell("s1", 5, 1, other)).toEqual(["a<s1 5@1.00 size-pro-rata", "order-block P execution-rate"]);
    expect(floor.buy("b", 1, 1)).toEqual(["order-reject b market-wide-block"]);
    expect(floor.sell("s2", 1, 1, other)).toEqual(["a<s2 1@1.00 size-pro-rata"]);
    expect(floor.cancel("a")).toEqual(["cancel a 4 request"]);
    expect(floor.send({ type: "staff-reenter", participant: "P" })).toEqual(["order-unblock P"]);
  });

  test("28(c): an order over a limit never reaches the book, and one that the venue refuses is not counted", () => {
    const floor = new Floor({ participants: { P: { maxDailyQuantity: 10 } } });
    expect(floor.buy("a", 10, 1.001)).toEqual(["order-reject a increment"]);
    expect(floor.buy("b", 10, 1)).toEqual([]);
    expect(floor.buy("c", 1, 1)).toEqual(["order-reject c daily-quantity"]);
    expect(floor.bbo).toBe("10@1.00 0@-");
  });
});
