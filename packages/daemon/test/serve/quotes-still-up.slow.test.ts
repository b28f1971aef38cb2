import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { adminOf } from "../../../admin/test/http.ts";
import { startGateway } from "./firm.ts";
import { fill, startServe, until } from "./harness.ts";

const GRACE_MS = 200;
const inClass = (name, fields) => fill(1, { series: `${name}301220C00500000`, ...fields });
const alarmsOf = (daemon) => daemon.logs().filter(({ msg }) => msg.includes("long into a block"));

test.each(["inline", "separate"])(
  "a fill long into a block or a lock has the purge sent again, once (%s)",
  async (layout) => {
    const venue = await startGateway();
    const daemon = await startServe({
      purgePorts: { gw: venue.settings },
      purgeGraceMs: GRACE_MS,
      threads: { layout },
    });
    const [engine, ops, admin] = [await daemon.login("engine"), await daemon.login("ops"), adminOf(daemon, "ops")];
    const again = async (seq) => ((await admin.read(`explain/${seq}`)).deliveries ?? []).filter((each) => each.again);
    const sentAgain = (seq) => until(async () => (await again(seq)).find(({ state }) => state === "acknowledged"));

    const [trip] = await engine.sync(fill(101), fill(1));
    const [hold] = await engine.sync({ type: "purge", badge: "MM02", class: "*", hold: true });
    await sleep(2 * GRACE_MS);
    await engine.sync(fill(1, { id: "old", resend: true, time: trip.time }), {
      type: "reenter",
      badge: "MM02",
      class: "DIA",
    });
    await engine.sync(inClass("QQQ", { badge: "MM02" }));
    expect(await sentAgain(hold.seq)).toMatchObject({ class: "QQQ" });
    expect(await again(trip.seq)).toEqual([]);
    await engine.sync(fill(1), fill(1), fill(1));
    expect(await sentAgain(trip.seq)).toMatchObject({ class: "SPY" });

    const lock = (await ops.sync({ type: "kill", group: "ACME" })).find(
      ({ badge, group }) => group && badge === "MM01",
    );
    await sleep(2 * GRACE_MS);
    await engine.sync(inClass("IWM"), inClass("GLD"), fill(1));
    expect(await sentAgain(lock.seq)).toMatchObject({ class: "*" });
    expect((await admin.get("/healthz")).body.problems.map(({ name }) => name)).toContain("quotes-still-up");
    await until(() => alarmsOf(daemon).length >= 3);
    expect(alarmsOf(daemon).map(({ seq }) => seq)).toEqual([hold.seq, trip.seq, lock.seq]);
    const names = venue.of("Z", 311);
    const pulled = venue.of("Z", 115).map((badge, index) => `${badge} ${names[index] ?? "*"}`);
    expect(pulled).toEqual(expect.arrayContaining(["MM01 SPY", "MM02 *", "MM02 QQQ", "MM01 *"]));
  },
);

test.each([
  [GRACE_MS, 1],
  [false, 0],
])("without ports, purgeGraceMs %s gives %i alarms", async (purgeGraceMs, alarms) => {
  const daemon = await startServe({ purgeGraceMs });
  const engine = await daemon.login("engine");
  await engine.sync(fill(101));
  await sleep(1100);
  await engine.sync(fill(1));
  await until(() => alarmsOf(daemon).length >= alarms);
  expect((await adminOf(daemon).get("/metrics")).body).toContain(`quoteguard_quotes_still_up_total ${alarms}`);
});
