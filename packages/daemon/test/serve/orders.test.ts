import { expect, test } from "vitest";
import { CALL, startServe } from "./harness.ts";

const config = {
  participants: {
    ABCD: { orderRate: { periodMs: 600_000, orders: 1 }, programs: { desk: {} } },
    EFGH: { maxDailyNotional: 1000 },
  },
};
const order = (participant, fields) => ({
  type: "order",
  participant,
  id: "a",
  series: CALL,
  side: "buy",
  quantity: 1,
  price: 6,
  ...fields,
});
const reasons = (messages) => messages.map(({ type, reason }) => reason ?? type);

test("blocks, daily totals, markets and changed settings survive kill -9", async () => {
  const first = await startServe(config);
  const [engine, ops, mm01] = await Promise.all(["engine", "ops", "mm01"].map((user) => first.login(user)));
  const limits = { type: "participant-limits", participant: "IJKL", maxOrderQuantity: 2 };
  await ops.sync(limits, { type: "order-protection", priceAllowance: 1 });
  const sent = await engine.sync(order("ABCD"), order("ABCD"), order("EFGH"), {
    type: "market",
    series: CALL,
    ask: 0.1,
  });
  expect(reasons(sent)).toEqual(["order-accept", "order-accept", "order-rate", "order-accept"]);
  const lift = { type: "staff-reenter", participant: "ABCD" };
  expect(reasons(await engine.sync(lift, limits))).toEqual(["error", "error"]);
  expect(reasons(await mm01.sync(lift, order("ABCD")))).toEqual(["error", "error"]);
  await first.stop("SIGKILL");

  const second = await startServe(config, { dir: first.dir });
  const orders = [order("ABCD", { program: "desk" }), order("EFGH"), order("IJKL", { quantity: 3 }), order("IJKL")];
  expect(await (await second.login("engine")).sync(...orders)).toMatchObject([
    { reason: "market-wide-block", limit: 1, value: 2 },
    { reason: "daily-notional", limit: "1000.00", value: "1200.00" },
    { reason: "order-quantity", limit: 2 },
    { reason: "order-price", limit: "1.10", referencePrice: "0.10" },
  ]);
  expect(reasons(await (await second.login("ops")).sync(lift))).toEqual(["order-unblock"]);
});
