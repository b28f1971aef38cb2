/** A small seeded generator (mulberry32), with the draws that tests need. */
export function seeded(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (min, max) => min + Math.floor(next() * (max - min + 1));
  return { int, chance: (odds) => next() < odds, pick: (list) => list[int(0, list.length - 1)] };
}

const BADGES = ["MM01", "MM02", "MM03", "MM04"];
const GROUPS = ["ACME", "MM03", "MM04"];
const ROOTS = ["AAA", "AAA1", "BBB", "SPX", "SPXW", "BRK.B", "EEE", "FFF"];
const CLASSES = ["AAA", "BBB", "SPX", "BRK.B", "EEE", "FFF"];
const PERIODS_MS = [1, 2, 5, 10, 50];
/** Sizes whose shares are exact in fixed point, and primes whose shares are not. */
const SIZES = [1, 2, 3, 4, 6, 10, 17, 17, 19, 23, 34, 100, 999_983];
/** Steps that land on the edge of a window, and a nanosecond to either side of it. */
const STEPS_NS = [0n, 0n, 0n, 0n, 0n, 0n, 1n, -1n, 999_999n, 1_000_000n, 1_000_000n, 1_000_001n, -3_000_000n];
/** Shortly before: a whole second; midnight in New York; the second that overflows 31 bits. */
const STARTS = ["2026-03-02T14:30:00.900Z", "2026-03-03T04:59:59.900Z", "2038-01-19T03:14:07.900Z"];

function thresholds(random) {
  if (random.chance(0.1)) return { contractLimit: random.int(5, 40) };
  const set = { periodMs: random.pick(PERIODS_MS) };
  if (random.chance(0.8)) set.percentage = random.pick([30, 33.33, 50, 100, 100, 100, 150, 200, 200, 300]);
  if (set.percentage === undefined || random.chance(0.3)) set.volume = random.int(10, 80);
  if (random.chance(0.2)) set.delta = random.int(10, 50);
  if (random.chance(0.2)) set.vega = random.int(10, 50);
  return set;
}

const multiTrigger = (random) => ({ periodMs: random.pick(PERIODS_MS), triggers: random.int(1, 4) });

/** A configuration and events, rich in ties, window edges, locks and duplicates. Times are BigInts of Unix nanoseconds. */
export function generatedDay(seed, length) {
  const random = seeded(seed);
  const config = {
    classes: { SPX: ["SPX", "SPXW"] },
    thresholds: thresholds(random),
    badges: {
      MM01: { thresholds: thresholds(random), classes: { SPX: thresholds(random) } },
      MM03: { classes: { AAA: thresholds(random) } },
      MM04: {},
    },
    groups: { ACME: { badges: ["MM02", "MM01"], multiTrigger: multiTrigger(random), clearingFirm: "CLR1" } },
  };
  let time = BigInt(Date.parse(random.pick(STARTS))) * 1_000_000n;
  const events = [];
  while (events.length < length) {
    for (const event of burst(random)) {
      time += random.pick(STEPS_NS) + (random.chance(0.2) ? 1_000_000n : 0n);
      events.push({ time, ...event });
    }
  }
  return { config, events };
}

function burst(random) {
  const badge = random.pick(BADGES);
  const root = random.pick(ROOTS.slice(0, random.int(2, ROOTS.length)));
  const series = `${random.chance(0.5) ? root.padEnd(6) : root}390318${random.pick(["C", "P"])}0010${random.int(0, 1)}000`;
  const scope = { badge, class: random.chance(0.3) ? "*" : random.pick(CLASSES) };
  const fill = { type: "execution", badge, series, side: random.pick(["buy", "sell"]) };
  const size = random.pick(SIZES);
  const quote = { type: "quote", badge, series, bidSize: size, askSize: size, reenter: random.chance(0.8) };
  const draw = random.int(0, 99);
  if (draw < 25) {
    // A quote taken in two pieces is exactly 100%.
    const first = random.int(1, Math.max(1, size - 1));
    return [quote, { ...fill, quantity: first }, { ...fill, quantity: Math.max(1, size - first) }];
  }
  if (draw < 50) return [{ ...fill, quantity: random.int(1, 5), available: size }];
  if (draw < 60) return [{ ...fill, quantity: random.int(1, 5), id: `E${random.int(0, 40)}` }];
  if (draw < 70) return [{ ...quote, askSize: random.int(0, 20) }];
  if (draw < 80) return [{ type: "reenter", ...scope }];
  if (draw < 83) return [{ type: "purge", ...scope, hold: random.chance(0.5) }];
  if (draw < 86) return [{ type: "thresholds", ...scope, ...thresholds(random) }];
  if (draw < 90) return [{ type: "decrement", badge, class: random.pick(CLASSES), quantity: random.pick([0, 0, 3]) }];
  if (draw < 91) return [{ type: "multi-trigger", group: random.pick(GROUPS), ...multiTrigger(random) }];
  if (draw < 92) return [{ type: "kill", group: random.pick(GROUPS) }];
  return [{ type: "staff-reenter", group: random.pick(GROUPS) }];
}

const PRICES = [0.01, 0.1, 0.2, 0.3, 1.0001, 8.2, undefined];
const GREEKS = [0.1, 0.1, 0.2, -0.1, 0.3, 0.0001, 1, 0];
/** Pauses that put earlier fills on either side of the minute in which a trip counts, and of the time that they are kept. */
const PAUSES_MS = [59_950, 59_990, 60_000, 60_010, 89_990, 100_000];

/** Small multiples of the prices and greeks above, so that sums land on them exactly. */
function furtherThresholds(random) {
  return {
    ...(random.chance(0.3) && { executions: random.int(2, 8) }),
    ...(random.chance(0.4) && { notional: random.pick([60, 90, 820, 2460, 100.01, 1e9]) }),
    ...(random.chance(0.4) && { modelDelta: random.pick([0.3, 0.6, 2, 5, 12]) }),
    ...(random.chance(0.3) && { modelVega: random.pick([0.3, 1.0001, 4, 9]) }),
    ...(random.chance(0.6) && { netting: "every-period" }),
  };
}

function groupThresholds(random) {
  const counter = random.pick(["volume", "delta", "vega"]);
  return { periodMs: random.pick([5, 10, 50, 50, 30_000]), [counter]: random.int(8, 60), ...furtherThresholds(random) };
}

/**
 * As `generatedDay`, with groups' thresholds, the further counters and netting. With `delays` it also has pauses, fills
 * with an `ownTime`, and `feed-lost` events, which `play` can submit.
 */
export function firmWideDay(seed, length, { delays = false } = {}) {
  const { config, events: plain } = generatedDay(seed, length);
  const random = seeded(~seed);
  const widen = (set) => ("contractLimit" in set ? set : Object.assign(set, furtherThresholds(random)));
  const { MM01, MM03 } = config.badges;
  for (const set of [config.thresholds, MM01.thresholds, MM01.classes.SPX, MM03.classes.AAA]) widen(set);
  Object.assign(config.groups.ACME, { thresholds: groupThresholds(random), classes: { BBB: groupThresholds(random) } });

  const events = [];
  let paused = 0n;
  for (const event of plain) {
    if (delays && random.chance(0.006)) paused += BigInt(random.pick(PAUSES_MS)) * 1_000_000n;
    const time = event.time + paused;
    // Half of the days are crowded into two classes, so that their windows fill.
    if (seed % 2 === 0 && event.series)
      event.series = event.series.replace(/^.*(?=.{15}$)/, random.pick(["AAA", "BBB"]));
    if (event.type === "thresholds") widen(event);
    if (event.type === "execution") {
      const price = random.pick(PRICES);
      if (price !== undefined) event.price = price;
      if (random.chance(0.15)) {
        events.push({
          time,
          type: "greeks",
          series: event.series,
          delta: random.pick(GREEKS),
          vega: random.pick(GREEKS),
        });
      }
      if (delays && event.id === undefined && random.chance(0.5)) {
        event.ownTime = (events.at(-random.int(1, 60))?.time ?? time) + random.pick(STEPS_NS);
      }
    }
    events.push({ ...event, time });
    if (delays && random.chance(0.005)) events.push({ time, type: "feed-lost", badge: random.pick(BADGES) });
  }
  return { config, events };
}
