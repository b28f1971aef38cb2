import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { brief, FILLER_BADGE, logged, reenter, untilSnapshot, verify } from "../faults/support.ts";
import { BASE_CONFIG, CALL, fill, PUT, passwordOf, startServe, tempDir, until } from "./harness.ts";

const metric = async ({ ready }, name) => {
  const text = await (await fetch(`http://${ready.http}/metrics`)).text();
  return Number(text.match(new RegExp(`^quoteguard_${name} (.*)$`, "m"))[1]);
};

test("whatever might be a fill is counted, or its badge is purged once for each id", async () => {
  const config = {
    journal: { segmentBytes: 32_768 },
    badges: { ...FILLER_BADGE, PCT: { thresholds: { periodMs: 30_000, percentage: 100 } } },
    logins: {
      ...BASE_CONFIG.logins,
      drop: { password: passwordOf("drop"), role: "feed", required: true, timeoutMs: 600_000, badges: ["D1", "D2"] },
    },
  };
  const daemon = await startServe(config);
  const engine = await daemon.login("engine");
  const told = async (client, ...lines) => brief(await client.sync(...lines));

  // A field that decides nothing never costs a fill.
  const harmless = [
    { price: 3.3000000000000003 },
    { price: -1 },
    { price: "n/a" },
    { time: "yesterday" },
    { id: "x".repeat(500) },
    { id: { leg: 1 } },
    { resend: "maybe" },
    { available: "lots" },
    { type: "market" },
  ];
  for (const [index, fields] of harmless.entries()) {
    expect(await told(engine, fill(500, { badge: `H${index}`, ...fields }))).toEqual([`purge H${index} volume`]);
  }

  const fatal = [{ series: "SPY301220C500" }, { quantity: 1_000_000 }, { side: "both" }, { type: "trade" }];
  for (const [index, fields] of fatal.entries()) {
    const [badge, id] = [`F${index}`, `id-${index}`];
    expect(await engine.sync(fill(500, { badge, id, ...fields }))).toMatchObject([
      { type: "purge", badge, class: "*", reasons: ["fault"] },
      {
        type: "error",
        id,
        message: expect.stringContaining(`fill "${id}" is not counted, and badge ${badge} is purged`),
      },
    ]);
  }
  expect(await told(engine, fill(1, { badge: "PCT", available: "lots" }))).toEqual(["purge PCT fault", "error"]);
  await logged(daemon, /fill "id-0" is not counted/);
  expect(await metric(daemon, "lost_fills_total")).toBe(fatal.length + 1);

  const drop = await daemon.login("drop");
  const cutShort = JSON.stringify(fill(500, { badge: "D1" })).slice(0, -5);
  const both = ["purge D1 fault", "purge D2 fault", "error"];
  expect(await told(drop, cutShort)).toEqual(["purge D1 fault", "error"]);
  expect(await told(drop, cutShort + JSON.stringify(fill(1, { badge: "D2" })))).toEqual(both);
  expect(await told(drop, cutShort.slice(12))).toEqual(both);
  expect(await told(drop, fill(1, { badge: undefined }))).toEqual(both);
  expect(await told(drop, `{"note":"${"x".repeat(200_000)}",${cutShort.slice(1)}`)).toEqual([
    "error",
    "purge D1 fault",
    "error",
  ]);
  const nameless = JSON.stringify(fill(1, { badge: undefined }));
  expect(await told(drop, cutShort + " ".repeat(200_000) + nameless)).toEqual(["purge D1 fault", "error", ...both]);
  // A line that never ends hides each of its fills, so a badge that re-enters meanwhile is purged again.
  const [endless, isPurge] = [await daemon.login("drop"), ({ type }) => type === "purge"];
  for (let round = 0; round < 2; round++) {
    await drop.sync(reenter("D1"));
    endless.socket.write(cutShort + " ".repeat(70_000));
    await drop.waitFor(() => drop.inbox.some(isPurge));
  }
  await endless.sync("");
  await drop.sync();
  expect(await told(drop, "{oops", "{}", '{"type":"market","series":"SPY3')).toEqual(["error", "error", "error"]);
  await logged(daemon, /a feed's message cannot be read/);
  expect(await told(await daemon.login("mm01"), cutShort, fill("ten"))).toEqual(["error", "error"]);

  await engine.sync();

  // The legs of one trade share an id.
  const legs = [{}, { series: PUT }, { side: "sell" }].map((leg) => fill(30, { badge: "MM03", id: "T1", ...leg }));
  expect(await told(engine, ...legs, ...legs)).toEqual([]);

  // Each id is remembered through a snapshot, and through the journal that follows it.
  const lost = (id) => fill(0, { badge: "MM02", id });
  const again = ["reentry MM02", "error"];
  expect(await told(engine, lost("A"), reenter("MM02"), lost("A"))).toEqual(["purge MM02 fault", "error", ...again]);
  await untilSnapshot(daemon, engine);
  expect(await told(engine, lost("B"), reenter("MM02"), lost("B"))).toEqual(["purge MM02 fault", "error", ...again]);
  await daemon.stop("SIGKILL");
  const restarted = await startServe(config, { dir: daemon.dir });
  const back = await restarted.login("engine");
  expect(await told(back, lost("A"), lost("B"), ...legs)).toEqual(["error", "error"]);
  expect(await back.sync(fill(11, { badge: "MM03" }))).toMatchObject([{ counters: { volume: 101 } }]);
  expect(await verify(restarted)).toMatchObject({ warnings: [] });
});

test("yesterday's ids match only resends", async () => {
  const dir = tempDir();
  const [preload, offset] = [join(dir, "clock.cjs"), join(dir, "offset")];
  writeFileSync(
    preload,
    `const { now } = Date, offset = Number(require("node:fs").readFileSync(${JSON.stringify(offset)}, "utf8"));
    Date.now = () => now() + offset;`,
  );
  const startAt = (time) => {
    writeFileSync(offset, String(Date.parse(time) - Date.now()));
    return startServe(
      { timeZone: "UTC", thresholds: { contractLimit: 100 } },
      { dir, env: { NODE_OPTIONS: `--require ${preload}` } },
    );
  };
  const late = fill(60, { id: "1", time: "2030-03-04T23:59:00Z", series: CALL });
  const evening = await startAt("2030-03-04T23:59:00Z");
  await (await evening.login("engine")).sync(late);
  await evening.stop("SIGKILL");

  const morning = await startAt("2030-03-05T00:00:00Z");
  const engine = await morning.login("engine");
  expect(await engine.sync({ ...late, resend: true })).toEqual([]);
  expect(await engine.sync(fill(41, { id: "1" }))).toMatchObject([{ type: "purge", contracts: 101 }]);
  await until(async () => (await metric(morning, "duplicate_executions_total")) === 1);
});
