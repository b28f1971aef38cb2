import { Random } from "../src/random.ts";

export const OPTIONS = ["XYZ260320C00100000", "XYZ260320P00100000", "ABC260320C00050000"];
const BADGES = ["A", "B", "C", "D"];
const PARTICIPANTS = ["P", "Q", "R"];

export const CONFIG = {
  thresholds: { periodMs: 300, percentage: 180, volume: 90, delta: 70, vega: 80 },
  badges: { A: { firm: "F", antiInternalization: "firm" }, B: { firm: "F" } },
  groups: { G: { badges: ["A", "C"], multiTrigger: { periodMs: 2000, triggers: 2 }, clearingFirm: "CLR" } },
  participants: { R: { executionRate: { periodMs: 200, contracts: 120 }, cancelOnTrigger: true } },
  venue: {
    classes: { XYZ: { primary: "A" }, ABC: { primary: "B", increments: "nickel-dime" } },
    acceptableTradeRange: { amounts: { penny: 0.03, "nickel-dime": 0.1 }, postingPeriodMs: 30, iterations: 3 },
    cancelInsteadOfReprice: ["D"],
  },
};

/** A crowded, narrow market in three series and an equity, in which every rule gets its turn. Order ids are unique. */
export function randomSession(seed, length) {
  const random = new Random(seed);
  const maybe = (probability, fields) => (random.chance(probability) ? fields : {});
  const price = (where, least = -6, most = 6) => {
    const [middle, step] = where.symbol ? [200, 7] : where.series.startsWith("ABC") ? [200, 5] : [200, 1];
    return (middle + step * random.between(least, most)) / 100;
  };
  const instrument = () => (random.chance(0.25) ? { symbol: "ACME" } : { series: random.pick(OPTIONS) });

  function order(id) {
    const where = instrument();
    const common = {
      type: "order",
      participant: random.pick(PARTICIPANTS),
      id,
      ...where,
      side: random.pick(["buy", "sell"]),
      quantity: random.between(1, random.pick([5, 30, 80])),
      ...maybe(0.92, { price: price(where) }),
      ...maybe(0.3, { tif: random.pick(["ioc", "gtc"]) }),
      ...maybe(0.05, { iso: true }),
      ...maybe(0.15, { routable: true }),
      ...maybe(0.1, { reprice: false }),
      ...maybe(0.08, { display: false }),
    };
    if (where.symbol) {
      return {
        ...common,
        ...maybe(0.25, { peg: "midpoint", protocol: random.pick(["fix", "ouch"]) }),
        ...maybe(0.4, {
          peg: random.pick(["primary", "market"]),
          protocol: "rash",
          offset: random.between(-3, 3) / 20,
        }),
        ...maybe(0.3, { attributable: true }),
        ...maybe(0.15, { discretion: 0.1 }),
      };
    }
    return {
      ...common,
      capacity: random.pick(["priority-customer", "professional", "firm"]),
      ...maybe(0.15, { capacity: "market-maker", badge: random.pick(BADGES) }),
      ...maybe(0.2, { preferred: random.pick(BADGES) }),
      ...maybe(0.15, { display: random.between(1, 5) }),
      ...maybe(0.08, { allOrNone: true }),
      ...maybe(0.05, { mechanism: "block", quantity: random.between(48, 90) }),
    };
  }

  function quote() {
    const where = { series: random.pick(OPTIONS) };
    const middle = random.between(-4, 4);
    return {
      type: "quote",
      badge: random.pick(BADGES),
      ...where,
      bidSize: random.between(0, 40),
      askSize: random.between(0, 40),
      bidPrice: price(where, middle - 2, middle),
      askPrice: price(where, middle + 1, middle + 2),
      ...maybe(0.25, { reenter: true }),
    };
  }

  function market() {
    const where = instrument();
    const sides = { ...maybe(0.9, { bid: price(where, -7, 1) }), ...maybe(0.9, { ask: price(where, -1, 7) }) };
    return { type: "market", ...where, ...sides, ...maybe(0.08, { nonFirm: true }) };
  }

  function response(id) {
    const where = { series: random.pick(OPTIONS) };
    const [side, quantity] = [random.pick(["buy", "sell"]), random.between(5, 60)];
    return { type: "response", participant: "Q", id, ...where, side, quantity, price: price(where) };
  }

  const phase = (name) => ({ type: "phase", class: random.pick(["*", "XYZ", "ACME"]), phase: name });
  const kinds = [
    [400, order],
    [270, quote],
    [100, market],
    [80, response],
    [
      70,
      (_, n) => ({ type: "order-cancel", participant: random.pick(PARTICIPANTS), id: `o${n - random.between(1, 12)}` }),
    ],
    [5, () => phase(random.pick(["opening", "opening", "halted", "closed"]))],
    [
      30,
      () => ({
        type: "phase",
        class: "*",
        phase: "open",
        ...maybe(0.8, { openingPrice: random.pick([1.95, 2, 2.05]) }),
      }),
    ],
    [
      8,
      () => ({
        type: "purge",
        badge: random.pick(BADGES),
        class: random.pick(["*", "XYZ"]),
        ...maybe(0.3, { hold: true }),
      }),
    ],
    [8, () => ({ type: "reenter", badge: random.pick(BADGES), class: random.pick(["*", "ABC"]) })],
    [1, () => ({ type: "kill", group: "G" })],
    [14, () => ({ type: "staff-reenter", group: "G" })],
    [14, () => ({ type: "staff-reenter", participant: "R" })],
  ].flatMap(([weight, make]) => Array(weight).fill(make));

  let ms = Date.UTC(2026, 2, 2, 15);
  return Array.from({ length }, (_, n) => {
    ms += random.between(0, 6);
    return { time: new Date(ms).toISOString(), ...random.pick(kinds)(`o${n}`, n) };
  });
}
