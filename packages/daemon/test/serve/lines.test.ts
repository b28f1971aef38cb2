import { expect, test } from "vitest";
import { fill, quote, startServe, until } from "./harness.ts";

test("a trip reaches the right subscribers and no others, and quotes are refused until re-entry", async () => {
  const daemon = await startServe();
  const [engine, mm01, mm02, ops, clr1] = await Promise.all(
    ["engine", "mm01", "mm02", "ops", "clr1"].map((user) => daemon.login(user)),
  );
  const purge = { event: 2, seq: 1, type: "purge", badge: "MM01", class: "SPY", reasons: ["volume"] };
  expect(await engine.sync(fill(100), fill(1))).toMatchObject([purge]);
  expect(await mm01.sync()).toMatchObject([purge]);
  expect(await ops.sync()).toMatchObject([purge]);
  expect(await mm01.sync(quote(), quote({ reenter: true }), quote())).toMatchObject([
    { type: "reject", reason: "reentry-required", seq: 2 },
    { type: "reentry", seq: 3 },
  ]);
  expect(await mm02.sync()).toEqual([]);
  expect(await clr1.sync()).toEqual([]);
  await until(() => clr1.heartbeats >= 2);
  expect(await daemon.stop()).toBe(0);
});
