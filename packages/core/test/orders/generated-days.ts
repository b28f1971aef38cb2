import { Random } from "@quoteguard/venue/random";
import { Decimal } from "decimal.js";
import { DecimalModel } from "./decimal-model.ts";

const Exact = Decimal.clone({ precision: 60 });
const SERIES = ["AAA270115C00100000", "AAA270115P00100000", "BBB270115C00050000", "CCC270115C00005000"];
const PARTICIPANTS = ["ABCD", "EFGH", "HUGE", "UNLISTED"];
const PRICES = ["0.05", "0.9999", "1", "1.0001", "1.1", "8.2", "66666.6666", "99999.9999"];
const MULTIPLIERS = { [SERIES[0]]: 100, [SERIES[1]]: 7, [SERIES[2]]: 100_000, [SERIES[3]]: 100 };

export const SETTINGS = {
  timeZone: "UTC",
  thresholds: { periodMs: 1000, volume: 100 },
  orderProtection: {
    priceAllowance: "0.25",
    maxMarketSpread: "5.00",
    classes: { BBB: { maxMarketSpread: "0.10", multiplier: 100_000 } },
    series: { [SERIES[1]]: { maxMarketSpread: "0.00", multiplier: 7 } },
    defaults: { orderRate: { periodMs: 100, orders: 6 }, executionRate: { periodMs: 200, contracts: 60 } },
  },
  participants: {
    ABCD: {
      cancelOnTrigger: true,
      maxOrderQuantity: 20,
      programs: { desk: { orderRate: { periodMs: 50, orders: 2 } } },
    },
    EFGH: { maxOrderNotional: "8200.00", executionRate: { periodMs: 100, contracts: 30 } },
    HUGE: { orderRate: { periodMs: 10, orders: 1000 } },
  },
};

/** Some days of order events that aim at each limit and a tick to either side, with what the model makes of each. */
export function generateDays(seed, length) {
  const random = new Random(seed);
  const model = new DecimalModel(SETTINGS);
  const days = [];
  let time = Date.UTC(2026, 2, 2, 15);
  const send = (fields) => {
    const event = { time, ...fields };
    days.push({ event, expected: model.submit(event).map(asNotification) });
  };
  const nudged = (value) => new Exact(value).plus(random.pick(["-0.0001", 0, 0, "0.0001"])).toDecimalPlaces(4);
  const price = (value) => nudged(value).clamp("0.0001", "99999.9999").toFixed();
  const orNone = (value) => (random.chance(0.3) ? "none" : value);
  const rate = (unit, most) => orNone({ periodMs: random.pick([50, 100]), [unit]: random.between(1, most) });
  const who = (participant = random.pick(PARTICIPANTS)) => ({
    participant,
    ...(participant === "ABCD" && random.chance(0.5) && { program: "desk" }),
  });
  const lastPrice = new Map();

  function market() {
    const series = random.pick(SERIES);
    const near = random.pick(PRICES);
    const side = (offsets) =>
      random.chance(0.2) ? random.pick([undefined, 0]) : price(new Exact(near).plus(random.pick(offsets)));
    lastPrice.set(series, near);
    const [bid, internalBid] = [side([0, -0.1, -5]), side([-0.1, -5, -9])];
    send({ type: "market", series, bid, internalBid, ask: side([0]), internalAsk: side([0, 0.1]) });
  }

  function order() {
    const series = random.pick(SERIES);
    const sender = who();
    const near = new Exact(lastPrice.get(series) ?? "8.2");
    const limit = random.pick([near, near, near.times(1.5), near.times(0.5), near.times(2), near.plus(0.25)]);
    const fields = {
      type: "order",
      ...sender,
      id: `${random.pick(["o", 'q"\\', "é".repeat(60)])}${days.length}`,
      series,
      side: random.pick(["buy", "sell"]),
      quantity: sender.participant === "HUGE" ? random.pick([999_999, 123_457]) : random.pick([1, 10, 10, 20, 21]),
      price: random.chance(0.2) ? undefined : price(limit),
      tif: random.pick([undefined, undefined, "day", "gtc", "ioc", "fok"]),
      iso: random.chance(0.1),
    };
    if (random.chance(0.25)) aimALimitAt(fields);
    send(fields);
  }

  function aimALimitAt({ participant, series, quantity, price = 1 }) {
    const totals = model.totalsOf(participant);
    const notional = new Exact(price).times(quantity).times(MULTIPLIERS[series]);
    const limits = random.pick([
      { maxOrderNotional: nudged(notional).toFixed() },
      { maxDailyNotional: nudged(totals.notional.plus(notional)).toFixed() },
      { maxDailyQuantity: Math.max(totals.quantity + quantity - random.between(0, 1), 1) },
    ]);
    send({ type: "participant-limits", participant, ...limits });
  }

  const settings = () =>
    random.pick([
      { type: "participant-limits", ...who(), orderRate: rate("orders", 8), executionRate: rate("contracts", 80) },
      { type: "participant-limits", participant: "EFGH", cancelOnTrigger: random.chance(0.5) },
      { type: "order-protection", priceProtection: random.chance(0.7), priceAllowance: orNone(random.pick([0.25, 1])) },
      { type: "order-protection", class: "CCC", maxMarketSpread: orNone("0.1") },
      { type: "order-protection", series: SERIES[0], maxMarketSpread: orNone(5) },
      { type: "order-protection", orderRate: rate("orders", 8) },
      { type: "order-protection", minPeriodMs: orNone(50), maxPeriodMs: orNone(100) },
    ]);
  const noLimits = { maxOrderNotional: "none", maxDailyNotional: "none", maxDailyQuantity: "none" };
  const phase = () => random.pick(["open", "open", "open", "open", "opening", "halted", "closed"]);

  send({ type: "order-fill", participant: "UNLISTED", quantity: 1 });
  while (days.length < length) {
    time += random.chance(0.002) ? 86_400_000 : random.pick([0, 0, 0, 1, 10, 10]);
    const participant = random.pick(PARTICIPANTS);
    const dice = random.between(1, 100);
    if (dice <= 50) order();
    else if (dice <= 60) market();
    else if (dice <= 70) send({ type: "order-fill", ...who(), quantity: random.pick([1, 10, 10, 30]) });
    else if (dice <= 77) send({ type: random.pick(["reenter", "staff-reenter", "staff-reenter"]), participant });
    else if (dice <= 79) send({ type: "phase", class: random.pick(["*", "AAA", "BBB"]), phase: phase() });
    else if (dice <= 80) send({ type: "order-cancel", participant, id: "gone" });
    else if (dice <= 85) send(settings());
    else send({ type: "participant-limits", participant, ...noLimits });
  }
  return days;
}

function asNotification(finding) {
  const dollars = (value) => value.toFixed(Math.max(2, value.decimalPlaces()));
  const given = Object.entries(finding).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, Decimal.isDecimal(value) ? dollars(value) : value]));
}
