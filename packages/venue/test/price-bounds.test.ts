import { expect, test } from "vitest";
import { Random } from "../src/random.ts";
import { Floor } from "./floor.ts";

// Seeded markets that jump and flicker. Each bound is worked out from what an onlooker sees, in cents.

const SEEDS = Number(process.env.VENUE_SEEDS ?? 200);
const SIGN = { buy: 1, sell: -1 };
const OTHER = { buy: "sell", sell: "buy" };

const cents = (dollars) => Math.round(Number(dollars) * 10_000) / 100;

/** The best price that an order on `side` could meet, here or away. */
function contraPrice(floor, away, side) {
  const field = side === "buy" ? "ask" : "bid";
  const prices = [away[field], floor.venue.quotation(floor.instrument)[field]].filter(Boolean).map(cents);
  return prices.length === 0 ? undefined : SIGN[side] * Math.min(...prices.map((price) => SIGN[side] * price));
}

test("no order trades beyond the Threshold Price in force, whatever the away market does", () => {
  const [AMOUNT, PERIOD_MS, ITERATIONS] = [5, 10, 3];
  const seen = { atBound: 0, inLaterRange: 0, returned: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const range = { amounts: { penny: AMOUNT / 100 }, postingPeriodMs: PERIOD_MS, iterations: ITERATIONS };
    const floor = new Floor({ venue: { acceptableTradeRange: range } });
    const side = random.pick(["buy", "sell"]);
    const price = (steps) => (500 + SIGN[side] * steps) / 100;
    // The away price on the order's own side stays far behind, so each range begins where the last one ended.
    const moveAway = () => {
      const [own, contra] = [price(-100), price(random.pick([random.between(-8, 20), 200]))];
      const away = side === "buy" ? { bid: own, ask: contra } : { bid: contra, ask: own };
      floor.away(away.bid, away.ask);
      return away;
    };
    for (let n = 0; n < 12; n++) floor.order(`r${n}`, OTHER[side], 1, price(random.between(0, 40)));
    const reference = contraPrice(floor, moveAway(), side);
    floor.order("x", side, 100);
    const receivedMs = floor.ms;

    for (let step = 0; step < 60; step++) {
      for (const { type, price: dollars, time, reason } of floor.last) {
        if (reason === "acceptable-trade-range") seen.returned++;
        if (type !== "trade") continue;
        const ranges = Math.min(1 + Math.floor((Date.parse(time) - receivedMs) / PERIOD_MS), ITERATIONS);
        const distance = SIGN[side] * (cents(dollars) - reference);
        expect(distance, `seed ${seed}`).toBeLessThanOrEqual(ranges * AMOUNT);
        if (distance === ranges * AMOUNT) seen.atBound++;
        if (distance > AMOUNT) seen.inLaterRange++;
      }
      moveAway();
    }
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(SEEDS / 20);
});

/** Calls `look` after each event of a session that is crowded with pegs, with the collar of each peg so far. */
function playPegs(seed, look) {
  const random = new Random(seed);
  const floor = new Floor({}, { symbol: "ACME" });
  const middle = random.pick([200, 2000]);
  const price = (least, most) => (middle + (middle / 40) * random.between(least, most)) / 100;
  const collars = new Map();
  let away = {};
  for (let n = 0; n < 60; n++) {
    const side = random.pick(["buy", "sell"]);
    if (random.chance(0.25)) {
      away = { bid: random.chance(0.8) ? price(-9, 1) : undefined, ask: random.chance(0.8) ? price(-1, 9) : undefined };
      floor.away(away.bid, away.ask);
    } else if (random.chance(0.3)) {
      floor.order(`o${n}`, side, random.between(1, 9), price(-9, 9));
    } else {
      const contra = contraPrice(floor, away, side);
      if (contra !== undefined) collars.set(`o${n}`, contra + SIGN[side] * Math.max(25, contra / 20));
      floor.order(`o${n}`, side, random.between(1, 30), random.chance(0.3) ? price(-9, 9) : undefined, {
        peg: random.pick(["market", "market", "primary"]),
        offset: random.between(-6, 2) / 100,
        display: random.chance(0.8),
        attributable: true,
        routable: random.chance(0.1),
      });
    }
    look(floor, collars, away);
  }
}

test("no peg trades beyond its collar", () => {
  const seen = { trades: 0, collared: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    playPegs(seed, ({ last }, collars) => {
      for (const { type, price, buyer, seller, reason } of last) {
        if (reason === "collar") seen.collared++;
        if (type !== "trade") continue;
        if (collars.has(buyer) || collars.has(seller)) seen.trades++;
        expect(cents(price), `seed ${seed}`).toBeLessThanOrEqual(collars.get(buyer) ?? Infinity);
        expect(cents(price), `seed ${seed}`).toBeGreaterThanOrEqual(collars.get(seller) ?? 0);
      }
    });
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(SEEDS);
});

test("the re-pricing of pegs ends: only a trade or a departure moves one again, and then all are at rest", () => {
  let moves = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    playPegs(seed, (floor, _, away) => {
      const priced = floor.last.filter(({ type }) => type === "priced");
      const causes = 1 + floor.last.filter(({ type }) => ["trade", "cancel", "routed"].includes(type)).length;
      const most = Math.max(0, ...priced.map(({ id }) => priced.filter((other) => other.id === id).length));
      // A move is reported twice where the away market holds the peg back, and a peg may move before what it follows.
      expect(most, `seed ${seed}`).toBeLessThanOrEqual(4 * causes);
      moves += priced.length;
      expect(floor.away(away.bid, away.ask), `seed ${seed}`).toEqual([]);
    });
  }
  expect(moves).toBeGreaterThan(20 * SEEDS);
});
