import { Explainer } from "@quoteguard/analysis/explain/explainer";
import { parseSettings } from "@quoteguard/config/schemas/rules";
import { describe, expect, test } from "vitest";
import { Engine } from "../../src/engine.ts";
import { configure } from "../../src/intake/configure.ts";
import { Intake } from "../../src/intake/intake.ts";
import { viewParticipants } from "../../src/rules/orders/inspect.ts";

const NOON = Date.UTC(2026, 2, 2, 17);
const DAY = 86_400_000;
const series = "XYZ260320C00100000";
const participant = "ABCD";

const order = (fields) => ({
  type: "order",
  participant,
  id: "a",
  series,
  side: "buy",
  quantity: 1,
  price: 1,
  ...fields,
});

function start(settings) {
  const engine = new Engine(parseSettings(settings));
  const send = (event) => engine.submit({ time: NOON, ...event });
  return {
    engine,
    send,
    /** The reason of each notification, or else its type. */
    outcome: (event) =>
      send(event)
        .map(({ type, reason }) => reason ?? type)
        .join(" "),
    view: (ms = NOON) => viewParticipants(engine.rules.merge, { seconds: ms / 1000, nanos: 0 })[0],
    reload(next) {
      configure(engine.intake.sequencer, parseSettings(next));
      engine.decide();
    },
  };
}

describe("money", () => {
  const largest = order({ quantity: 999_999, price: "99999.9999" });

  test("the largest order passes at its notional, and not a hundredth of a cent below it", () => {
    const { send, outcome } = start({ participants: { ABCD: { maxOrderNotional: "9999989990000.01" } } });
    expect(outcome(largest)).toBe("order-accept");
    send({ type: "participant-limits", participant, maxOrderNotional: "9999989990000.0099" });
    expect(send(largest)).toMatchObject([{ limit: "9999989990000.0099", value: "9999989990000.01" }]);
  });

  test("a day's total of such orders is exact", () => {
    const { send, outcome, engine } = start({ participants: { ABCD: { maxDailyNotional: "999998999000001000" } } });
    for (let sent = 0; sent < 100_000; sent++) send(largest);
    expect(engine.totals()).toMatchObject({ orders: 100_000, rejectedOrders: { "daily-notional": 0 } });
    expect(send(order({ price: "0.0001" }))).toMatchObject([
      { reason: "daily-notional", value: "999998999000001000.01" },
    ]);
    expect(outcome({ ...largest, time: NOON + DAY })).toBe("order-accept");
  });
});

describe("a malformed event names its field and changes nothing", () => {
  const limits = { type: "participant-limits", participant };
  test.each([
    ["participant", order({ participant: undefined })],
    ["id", order({ id: "" })],
    ["series", order({ series: "XYZ" })],
    ["side", order({ side: "up" })],
    ["quantity", order({ quantity: 1_000_000 })],
    ["price", order({ price: "1.00001" })],
    ["price", order({ price: 0 })],
    ["tif", order({ tif: "soon" })],
    ["iso", order({ iso: "perhaps" })],
    ["program", order({ program: "desk9" })],
    ["program", { type: "order-fill", participant: "EFGH", quantity: 1, program: "desk" }],
    ["internalAsk", { type: "market", series, internalAsk: -1 }],
    ["phase", { type: "phase", class: "*", phase: "lunch" }],
    ["participant", { type: "staff-reenter", participant: "NOBODY" }],
    ["maxOrderQty", { ...limits, maxDailyQuantity: 5, maxOrderQty: 5 }],
    ["maxDailyNotional", { ...limits, maxOrderQuantity: 5, maxDailyNotional: "1e24" }],
    ["maxOrderQuantity", { ...limits, program: "desk", maxOrderQuantity: 5 }],
    ["orderRate.orders", { ...limits, orderRate: { periodMs: 1000 } }],
    ["orderRate.periodMs", { ...limits, orderRate: { periodMs: 99, orders: 1 } }],
    ["priceAllowance", { type: "order-protection", priceAllowance: "1.01" }],
    ["maxPeriodMs", { type: "order-protection", maxPeriodMs: 99 }],
    ["class", { type: "order-protection", class: "XYZ", series, multiplier: 10 }],
  ])("%s in %j", (field, event) => {
    const { send, engine } = start({
      orderProtection: { minPeriodMs: 100 },
      participants: { ABCD: { programs: { desk: {} } } },
    });
    expect(() => send(event)).toThrow(expect.objectContaining({ name: "InputError", field }));
    expect(engine.intake.sequencer.batch.end).toBe(0);
  });
});

test.each([
  [
    { orderProtection: { priceAllowance: 1.01 } },
    'orderProtection.priceAllowance "1.01": expected dollars from 0 to 1.00',
  ],
  [{ orderProtection: { series: { XYZ: {} } } }, "orderProtection.series.XYZ: expected an OSI symbol"],
  [{ orderProtection: { series: { [series]: {}, "XYZ   260320C00100000": {} } } }, "stands twice"],
  [{ orderProtection: { classes: { BABA2: {} } } }, "this is a root of class BABA"],
  [{ participants: { ABCD: { maxOrderNotinal: 1 } } }, "did you mean maxOrderNotional?"],
  [
    {
      orderProtection: { maxPeriodMs: 10 },
      participants: { A: { programs: { d: { orderRate: { periodMs: 11, orders: 1 } } } } },
    },
    "participants.A.programs.d.orderRate.periodMs 11: expected 1 to 10",
  ],
])("the configuration %j is refused", (settings, message) => {
  expect(() => parseSettings(settings)).toThrow(message);
});

describe("a reload", () => {
  const orderRate = { periodMs: 1000, orders: 1 };

  test("keeps what staff changed, and applies what the file changed", () => {
    const { send, reload, view } = start({ participants: { ABCD: { maxOrderQuantity: 10, maxDailyQuantity: 10 } } });
    send({ type: "participant-limits", participant, maxOrderQuantity: 5 });
    reload({ participants: { abcd: { maxOrderQuantity: 10, maxDailyNotional: 7 } } });
    expect(view()).toMatchObject({
      maxOrderQuantity: 5,
      dailyQuantity: { limit: null },
      dailyNotional: { limit: "7.00" },
    });
  });

  test("keeps a window whose rate moves from the defaults to the participant", () => {
    const { outcome, reload } = start({ orderProtection: { defaults: { orderRate } } });
    outcome(order());
    reload({ participants: { ABCD: { orderRate } } });
    expect(outcome(order())).toBe("order-accept order-rate");
  });

  test("that removes a program does not lift the block that it set", () => {
    const { outcome, reload } = start({ participants: { ABCD: { programs: { desk: { orderRate } } } } });
    outcome(order({ program: "desk" }));
    outcome(order({ program: "desk" }));
    reload({});
    expect(outcome(order())).toBe("market-wide-block");
    expect(() => outcome(order({ program: "desk" }))).toThrow("program");
  });

  test("that moves a root to another class keeps its series' market and settings", () => {
    const orderProtection = { series: { [series]: { maxMarketSpread: 1 } } };
    const { send, reload } = start({ orderProtection });
    send({ type: "market", series, bid: 1, ask: 3 });
    reload({ orderProtection, classes: { ABC: ["XYZ"] } });
    expect(send(order({ price: undefined }))).toMatchObject([
      { reason: "market-spread", limit: "1.00", value: "2.00" },
    ]);
  });
});

test("staff see counts, the block and the first request, which lifts nothing", () => {
  const { send, outcome, view } = start({
    participants: { ABCD: { executionRate: { periodMs: 1000, contracts: 10 } } },
  });
  send({ type: "order-fill", participant, quantity: 10 });
  expect([view().executionRate.count, view(NOON + 1000).executionRate.count]).toEqual([10, 0]);
  expect(outcome({ type: "order-fill", participant, quantity: 1 })).toBe("execution-rate");
  send({ type: "reenter", participant, time: NOON + 5000 });
  send({ type: "reenter", participant, time: NOON + 6000 });
  expect(outcome(order({ time: NOON + DAY }))).toBe("market-wide-block");
  expect(view(NOON + DAY).block).toMatchObject({ value: 11, limit: 10, requested: "2026-03-02T17:00:05.000000000Z" });
  expect(outcome({ type: "staff-reenter", participant })).toBe("order-unblock");
  expect(view(NOON + DAY)).toMatchObject({ block: null, executionRate: { count: 0 } });
});

test("a block is explained by the fills in its window, and a rejection by its figures", () => {
  const intake = new Intake({ participants: { ABCD: { executionRate: { periodMs: 1000, contracts: 10 } } } });
  for (const ms of [0, 500, 1000, 1400])
    intake.submit({ type: "order-fill", time: NOON + ms, participant, quantity: 4 });
  intake.submit(order({ time: NOON + 2000 }));
  const found = [];
  const { records, end } = intake.sequencer.batch;
  new Explainer({ wants: () => true, explained: (explanation) => found.push(explanation) }).decide(records, 0, end);
  expect(found).toMatchObject([
    {
      summary: "Participant ABCD traded 12 contracts within 1,000 ms, more than the 10 allowed.",
      rate: { counted: [2, 3, 4].map((event, index) => ({ event, added: 4, total: 4 * (index + 1) })) },
    },
    { cause: { type: "order", id: "a" }, summary: expect.stringContaining("a count of 12 exceeded its rate of 10") },
  ]);
});
