import { expect, test } from "vitest";
import { CALL, fill, quote, startServe } from "./harness.ts";

const DEEP = `${"[".repeat(20_000)}${"]".repeat(20_000)}`;
const ODD = [
  '{"toString":1,"valueOf":1}',
  DEEP,
  "null",
  "true",
  "-1",
  "1e400",
  "1e21",
  '"__proto__"',
  '"\\ud800"',
  '"*"',
];

const order = { participant: "ABCD", id: "A", series: CALL, side: "buy", quantity: 1, price: 1 };
const inClass = { badge: "MM03", class: "SPY" };
const EVENTS = {
  engine: [
    fill(1, { type: "execution", badge: "MM03", id: "A", time: 1, available: 1, price: 1, resend: false }),
    quote({ badge: "MM03", bidPrice: 1, askPrice: 2, reenter: true }),
    { type: "purge", ...inClass, hold: true },
    { type: "reenter", ...inClass, participant: "ABCD" },
    { type: "decrement", ...inClass, quantity: 1 },
    { type: "market", series: CALL, bid: 1, ask: 2 },
    { type: "phase", class: "SPY", phase: "open" },
    ...["order", "order-cancel", "order-fill"].map((type) => ({ type, ...order })),
  ],
  ops: [
    { type: "thresholds", ...inClass, periodMs: 1000, percentage: 100, volume: 1 },
    { type: "multi-trigger", group: "MM03", periodMs: 1000, triggers: 1 },
    { type: "kill", group: "MM03" },
    { type: "staff-reenter", group: "MM03", participant: "" },
    { type: "participant-limits", participant: "ABCD", maxDailyQuantity: 1, orderRate: { periodMs: 1000, orders: 1 } },
    { type: "order-protection", class: "SPY" },
  ],
};

test("no value in any field of any event ends the daemon or the connection", async () => {
  const daemon = await startServe();
  for (const [user, events] of Object.entries(EVENTS)) {
    const lines = events.flatMap((event) =>
      Object.keys(event).flatMap((field) =>
        ODD.map((value) => JSON.stringify({ ...event, [field]: "?" }).replace('"?"', value)),
      ),
    );
    const answers = await (await daemon.login(user)).sync(...lines);
    expect(answers.filter(({ type }) => type === "error").length).toBeGreaterThan(lines.length / 3);
  }
  expect(await (await daemon.login("engine")).sync(fill(101, { badge: "NEW" }))).toMatchObject([
    { badge: "NEW", reasons: ["volume"] },
  ]);
});
