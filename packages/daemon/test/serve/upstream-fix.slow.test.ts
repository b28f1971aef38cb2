import { setTimeout as sleep } from "node:timers/promises";
import { formatTimestamp } from "@quoteguard/protocols/fix/message";
import { expect, test } from "vitest";
import { adminOf } from "../../../admin/test/http.ts";
import { FILL, startFixServer } from "../../../feed-adapter/test/upstream/fix-server.ts";
import { startServe, until } from "./harness.ts";
import { feedIsUp, logged } from "./upstream.ts";

async function start(thresholds, settings = {}) {
  const server = await startFixServer({ beginString: settings.version });
  const drop = { ...server.settings, timeoutMs: 60_000, ...settings };
  const config = { thresholds, groups: {}, upstream: { drop } };
  const daemon = await startServe(config);
  const engine = await daemon.login("engine");
  await feedIsUp(daemon);
  return { server, daemon, engine, config };
}

/** Each check has a class of its own, so that several can share a daemon. */
const inClass = (root, fields = {}) => ({ 55: `${root}301220C00500000`, ...fields });
const trip = (root, volume) => ({ type: "purge", class: root, reasons: ["volume"], counters: { volume } });
const agoMs = (ms) => ({ 60: formatTimestamp(Date.now() - ms) });
const lost = { lost: true };

test("resent fills trip if they would have at their own times, and only then", async () => {
  const { server, daemon, engine, config } = await start({ periodMs: 1000, volume: 100 });
  Object.assign(server, { accepting: false }).cut();
  for (const [id, ms] of [3000, 1500, 0].entries()) server.fill(`calm${id}`, 60, inClass("CALM", agoMs(ms)), lost);
  server.fill("sweep", 500, inClass("CUT"), lost);
  await sleep(1200);
  server.accepting = true;
  expect(await engine.next()).toMatchObject(trip("CUT", 500));

  const second = formatTimestamp(Date.now()).slice(0, 17);
  for (const id of ["s1", "s2"]) server.fill(id, 60, inClass("SECS", { 60: second, 97: "Y" }));
  expect(await engine.next()).toMatchObject(trip("SECS", 120));

  await daemon.stop("SIGKILL");
  const at = agoMs(1500);
  for (const id of ["k1", "k2"]) server.fill(id, 70, inClass("DOWN", at), lost);
  const again = await (await startServe(config, { dir: daemon.dir })).login("engine", { from: 3 });
  expect(await again.next()).toMatchObject(trip("DOWN", 140));
});

test("a resend is judged exactly behind 1,024 fills that have left the window, and is an overload behind more", async () => {
  const { server, engine } = await start({ periodMs: 200, volume: 2000 });
  const at = agoMs(10_000);
  for (const [root, later] of Object.entries({ CALM: 1024, SWEPT: 1024, BUSY: 1025 })) {
    for (let index = 0; index < later; index++) server.fill(`${root}${index}`, 1, inClass(root));
  }
  server.fill("mark", 2001, inClass("MARK"));
  expect(await engine.next()).toMatchObject(trip("MARK", 2001));
  await sleep(250);
  for (const [root, contracts] of Object.entries({ CALM: 1, SWEPT: 2001, BUSY: 1 })) {
    server.fill(`${root}-live`, 1, inClass(root));
    server.fill(`${root}-resent`, contracts, inClass(root, { ...at, 97: "Y" }));
  }
  expect([await engine.next(), await engine.next()]).toMatchObject([
    trip("SWEPT", 2001),
    { class: "BUSY", reasons: ["overload"] },
  ]);
});

test("no turn of the session costs a fill", async () => {
  const { server, daemon, engine } = await start({ periodMs: 30_000, volume: 100 });
  const ops = adminOf(daemon, "ops");

  server.fill("leg", 101, { 55: "LEG", 167: "MLEG", 442: 2, 201: 1, 202: 500, 541: 20301220 });
  expect(await engine.next()).toMatchObject(trip("LEG", 101));

  // A live fill behind a gap counts at once. Then the resend comes: a gap fill, a fill and a repeat.
  server.resending = false;
  server.send("0", {}, lost);
  server.fill("missing", 102, inClass("GAP"), lost);
  server.fill("behind", 103, inClass("LIVE"));
  expect(await engine.next()).toMatchObject(trip("LIVE", 103));
  server.resending = true;
  server.cut();
  expect(await engine.next()).toMatchObject(trip("GAP", 102));
  await logged(daemon, "sent a gap fill");
  expect((await ops.get("/metrics")).body).toMatch(/^quoteguard_fix_gap_fills_total [1-9]/m);
  await feedIsUp(daemon, 2);

  server.startOver();
  server.send("A", { 141: "Y" });
  server.fill("reset", 104, inClass("RESET"));
  expect(await engine.next()).toMatchObject(trip("RESET", 104));
  await until(() => server.of("A", 141).includes("Y"));

  server.next = 1;
  server.fill("low", 105, inClass("LOW"));
  expect(await engine.next()).toMatchObject(trip("LOW", 105));

  const health = async () => (await ops.get("/healthz")).body.problems;
  expect(await health()).toEqual([]);
  server.send("AE", { ...FILL, ...inClass("CAPT"), 571: 1, 32: 5000, 150: "F" });
  await until(async () => (await health()).length > 0);
  expect(await health()).toMatchObject([{ name: "reports:drop", message: expect.stringContaining("35=AE") }]);
  server.fill("right", 1);
  await until(async () => (await health()).length === 0);

  server.cut();
  server.startOver();
  server.fill("anew", 106, inClass("ANEW"), lost);
  const purged = { class: "*", reasons: ["feed-lost"] };
  expect([await engine.next(), await engine.next()]).toMatchObject([purged, purged]);
  await until(async () => (await ops.read("status")).totals.executions === 7);
});

test("trade captures count where the feed says so, by the party that it names, over FIXT.1.1 too", async () => {
  const fix = { reports: "trade-capture", badgeParty: 12 };
  const { server, engine } = await start({ periodMs: 30_000, volume: 100 }, { fix, version: "FIXT.1.1" });
  const capture = (text) =>
    server.send(
      "AE",
      `55=${FILL[55]} ${text}`.split(" ").map((field) => field.split("=")),
    );
  // The data of tag 619, which FIX 4.4 added, holds a separator and what looks like a quantity.
  capture("571=1 618=6 619=a 32=9 32=60 552=1 54=1 448=CLR9 452=4 448=MM02 452=12");
  capture("571=2 32=60 487=1 572=1 552=1 54=1 448=MM02 452=12");
  capture("571=3 32=70 552=2 54=1 448=OTHER 452=12 54=2 448=MM02 452=12");
  expect(await engine.next()).toMatchObject({ badge: "MM02", ...trip("SPY", 130) });
});
