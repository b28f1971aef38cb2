import { startPipeline } from "@quoteguard/cli/library/pipeline";
import { Venue } from "@quoteguard/cli/library/venue";
import { describe, expect, test } from "vitest";
import { SIMULATED_SETTINGS, simulatedMarket } from "../src/simulated-market.ts";
import { CONFIG, OPTIONS, randomSession } from "./random-session.ts";

const SEEDS = Number(process.env.VENUE_SEEDS ?? 30);
const LENGTH = 1000;
const INSTRUMENTS = [...OPTIONS.map((series) => ({ series })), { symbol: "ACME" }];

const nameOf = (thing) => thing.series ?? thing.symbol;
const units = (dollars) => (dollars === undefined ? undefined : Math.round(Number(dollars) * 10_000));
const isWorse = (side, price, bound) => bound !== undefined && (side === "buy" ? price > bound : price < bound);

/** A session's inputs and notifications as one story: each input stands after what the timers before it did. */
function play(seed) {
  const written = [];
  const venue = new Venue(CONFIG, { onEvent: (event) => written.push(event) });
  const inputs = randomSession(seed, LENGTH);
  const story = [];
  inputs.forEach((input, index) => {
    const notifications = venue.submit(input);
    const own = notifications.filter(({ event }) => event === index + 1);
    const refused = own.some(({ type }) => type === "reject" || type === "order-reject");
    story.push(...notifications.filter(({ event }) => event !== index + 1), { input, refused }, ...own);
    story.push({ quotations: INSTRUMENTS.map((instrument) => venue.quotation(instrument)) });
  });
  story.push(...venue.finish());
  return { seed, venue, inputs, story, written };
}

const sessions = Array.from({ length: SEEDS }, (_, seed) => play(seed));

/** What an onlooker knows at each point of a story, from the inputs alone. */
function* watch({ story }) {
  const seen = { orders: new Map(), quotes: new Map(), away: new Map() };
  for (const entry of story) {
    const { input, refused } = entry;
    if (input?.type === "market") seen.away.set(nameOf(input), input.nonFirm ? {} : input);
    if (!refused && (input?.type === "order" || input?.type === "response")) {
      seen.orders.set(input.id, { ...input, left: input.quantity });
    }
    if (!refused && input?.type === "quote") {
      const { badge, series } = input;
      seen.quotes.set(`${badge} ${series} buy`, {
        badge,
        series,
        side: "buy",
        price: input.bidPrice,
        left: input.bidSize,
      });
      seen.quotes.set(`${badge} ${series} sell`, {
        badge,
        series,
        side: "sell",
        price: input.askPrice,
        left: input.askSize,
      });
    }
    const party = (id, side) => seen.orders.get(id) ?? seen.quotes.get(`${id} ${entry.series} ${side}`);
    const parties = entry.type === "trade" ? [party(entry.buyer, "buy"), party(entry.seller, "sell")] : [];
    for (const each of parties) each.left -= entry.quantity;
    if (entry.type === "cancel" || entry.type === "routed") party(entry.id, entry.side).left -= entry.quantity;
    yield { entry, parties, seen };
  }
}

/** Fails with the seed and the first entry for which `isFault` holds. */
function expectNever(makeCheck) {
  for (const session of sessions) {
    const isFault = makeCheck();
    for (const moment of watch(session)) {
      if (isFault(moment)) expect.fail(`seed ${session.seed}: ${JSON.stringify([moment.entry, moment.parties])}`);
    }
  }
}

describe("seeded sessions", () => {
  test("reach every allocation rule, reason for a cancellation and kind of purge", () => {
    const words = new Set(
      sessions.flatMap(({ story }) => story.flatMap((n) => [n.type, n.rule, n.reason, ...(n.reasons ?? [])])),
    );
    const expected = `priority-customer five-or-fewer primary-entitlement preferred-entitlement size-pro-rata non-displayed
      opening block price-time discretion request immediate-or-cancel all-or-none no-liquidity locked-market
      acceptable-trade-range anti-internalization through-opening-price auction-ended halt closed market-wide-block
      market-hours collar no-peg-price midpoint-moved crossed-market routed suspended quotation percentage volume delta
      vega multi-trigger kill-switch`;
    expect(expected.split(/\s+/).filter((word) => !words.has(word))).toEqual([]);
  });

  test("contracts are conserved: each one of an order is traded, routed, cancelled or still there", () => {
    for (const session of sessions) {
      const { orders } = [...watch(session)].at(-1).seen;
      // In a halt, cancelling one order moves no other.
      const time = session.inputs.at(-1).time;
      const halted = session.venue.submit({ type: "phase", time, class: "*", phase: "halted" });
      const returned = [...orders.values()].flatMap(({ participant, id }) =>
        session.venue.submit({ type: "order-cancel", time, participant, id }),
      );
      const stillThere = [...halted, ...returned]
        .filter(({ type }) => type === "cancel")
        .map((n) => [n.id, n.quantity]);
      const unaccounted = [...orders.values()].filter(({ left }) => left !== 0).map(({ id, left }) => [id, left]);
      expect(Object.fromEntries(stillThere), `seed ${session.seed}`).toEqual(Object.fromEntries(unaccounted));
    }
  });

  test("contracts are conserved: the executions written for each badge are its trades", () => {
    for (const { seed, story, written, venue } of sessions) {
      expect(venue.summary().badges, `seed ${seed}`).toHaveLength(4);
      for (const { badge, contracts } of venue.summary().badges) {
        const sum = (list) => list.reduce((total, { quantity }) => total + quantity, 0);
        const traded = sum(story.filter((n) => n.buyer === badge)) + sum(story.filter((n) => n.seller === badge));
        const executed = sum(written.filter((event) => event.type === "execution" && event.badge === badge));
        expect([executed, contracts], `seed ${seed}`).toEqual([traded, traded]);
      }
    }
  });

  test("nobody gets more than its size, or the other side of its order", () => {
    expectNever(() => ({ entry, parties }) => {
      return parties.some(({ left, side }, index) => left < 0 || entry.quantity < 1 || side !== ["buy", "sell"][index]);
    });
  });

  test("an All-or-None Order is filled whole or not at all", () => {
    const traders = sessions.flatMap((session) => [...watch(session)].flatMap(({ parties }) => parties));
    expect(traders.filter(({ allOrNone }) => allOrNone).length).toBeGreaterThan(SEEDS);
    expectNever(() => ({ entry, seen }) => {
      const order = entry.type === "cancel" || entry.type === "routed" ? seen.orders.get(entry.id) : undefined;
      return order?.allOrNone && entry.quantity !== order.quantity;
    });
  });

  test("no trade is through a limit", () => {
    expectNever(() => ({ entry, parties }) => {
      return parties.some(({ side, price, discretion = 0 }) => {
        const range = units(side === "buy" ? discretion : -discretion);
        return price !== undefined && isWorse(side, units(entry.price), units(price) + range);
      });
    });
  });

  test("no trade is through the away market, but for an ISO's or at the opening", () => {
    expectNever(() => ({ entry, parties, seen }) => {
      const { bid, ask } = seen.away.get(nameOf(entry)) ?? {};
      const isThrough = ({ side, iso }) => !iso && isWorse(side, units(entry.price), units(side === "buy" ? ask : bid));
      return entry.rule !== "opening" && parties.some(isThrough);
    });
  });

  test("the displayed book never locks or crosses itself, nor the away market but for an ISO", () => {
    expectNever(() => ({ entry, seen }) => {
      return entry.quotations?.some((quotation) => {
        const away = seen.away.get(nameOf(quotation)) ?? {};
        const locks = (bid, ask) => units(bid) >= units(ask);
        const isIso = (side, price) =>
          [...seen.orders.values()].some(
            (o) =>
              o.iso &&
              o.left > 0 &&
              o.side === side &&
              nameOf(o) === nameOf(quotation) &&
              !isWorse(side, units(price), units(o.price)),
          );
        return (
          locks(quotation.bid, quotation.ask) ||
          (locks(quotation.bid, away.ask) && !isIso("buy", quotation.bid)) ||
          (locks(away.bid, quotation.ask) && !isIso("sell", quotation.ask))
        );
      });
    });
  });

  test("no Market Maker trades with itself outside auctions and the opening", () => {
    expectNever(() => ({ entry, parties }) => {
      const badges = parties
        .map(({ badge }) => badge ?? "")
        .sort()
        .join("");
      return /^(AA|AB|BB|CC|DD)$/.test(badges) && entry.rule !== "block" && entry.rule !== "opening";
    });
  });

  test("no purged quote trades again, and after a trip no quote of the class does before re-entry", () => {
    expectNever(() => {
      const blocked = new Set();
      return ({ entry, parties, seen }) => {
        const classes = entry.class === "*" ? ["XYZ", "ABC"] : [entry.class];
        if (entry.type === "purge") {
          for (const quote of seen.quotes.values()) {
            if (quote.badge === entry.badge && classes.includes(quote.series.slice(0, 3))) quote.purged = true;
          }
          if (entry.reasons[0] !== "request") for (const name of classes) blocked.add(`${entry.badge} ${name}`);
        }
        if (entry.type === "reentry") for (const name of classes) blocked.delete(`${entry.badge} ${name}`);
        const quotes = parties.filter(({ id }) => id === undefined);
        return quotes.some(({ purged, badge, series }) => purged || blocked.has(`${badge} ${series.slice(0, 3)}`));
      };
    });
  });

  test("notifications are in time order", () => {
    expectNever(() => {
      let latest = "";
      return ({ entry: { time = latest } }) => {
        const steppedBack = time < latest;
        latest = time;
        return steppedBack;
      };
    });
  });

  test("the same input gives the same output", () => {
    for (const { seed, story } of sessions.slice(0, 5))
      expect(JSON.stringify(play(seed).story)).toBe(JSON.stringify(story));
  });
});

async function throughPipeline(config, events, shards) {
  const notifications = [];
  const pipeline = await startPipeline(config, { shards, onNotification: (n) => notifications.push(n) });
  try {
    for (const event of events) if (!pipeline.submit(event)) await pipeline.flush();
  } finally {
    await pipeline.close();
  }
  return notifications;
}

const purgesOf = (list) => list.filter(({ type }) => type === "purge").map(({ event, ...purge }) => purge);

describe("the threaded pipeline", () => {
  test.each([1, 2, 3])("on %i shards, purges the venue's quotes and executions as the venue did", async (shards) => {
    const { story, written } = sessions[shards];
    expect(purgesOf(story).filter(({ counters }) => counters).length).toBeGreaterThan(10);
    expect(purgesOf(await throughPipeline(CONFIG, written, shards))).toEqual(purgesOf(story));
  });

  test("finds trips, a lock and re-entries in the simulated market, and no quote to reject", async () => {
    const events = firstOf(simulatedMarket({ seed: 1 }), 6000);
    const notifications = await throughPipeline(SIMULATED_SETTINGS, events, 2);
    const kinds = new Set(notifications.map((n) => (n.group ? `group ${n.type}` : n.type)));
    expect([...kinds].sort()).toEqual(["group clearing", "group purge", "purge", "reentry"]);
  });
});

function firstOf(market, count) {
  return Array.from({ length: count }, () => market.next().value.event);
}

test("one seed gives one simulated market", () => {
  const [first, again, other] = [7, 7, 8].map((seed) => JSON.stringify(firstOf(simulatedMarket({ seed }), 1000)));
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});
