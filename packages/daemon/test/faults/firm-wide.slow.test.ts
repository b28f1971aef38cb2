import { expect, test } from "vitest";
import { fill, quote, runCli, startServe, until } from "../serve/harness.ts";
import { brief, FILLER_BADGE, logged, untilSnapshot, verify } from "./support.ts";

const [SPY, QQQ, IWM] = ["SPY301220C00500000", "QQQ301220C00400000", "IWM301220C00200000"];
const CONFIG = {
  journal: { segmentBytes: 4096 },
  thresholds: { periodMs: 30_000, volume: 1000 },
  badges: FILLER_BADGE,
  groups: {
    ACME: {
      badges: ["MM01", "MM02"],
      thresholds: { periodMs: 30_000, modelDelta: 30 },
      classes: { QQQ: { periodMs: 30_000, executions: 1 } },
    },
  },
};
const OWN_SET = { periodMs: 30_000, volume: 1000, vega: 100, notional: 1e6, netting: "every-period" };

test.each([
  ["the journal", false],
  ["a snapshot", true],
])("firm-wide state survives kill -9, from %s and with other shards", async (_, fromSnapshot) => {
  const first = await startServe({ ...CONFIG, threads: { shards: 2 } });
  const before = await first.login("engine");
  await (await first.login("ops")).sync({ type: "thresholds", badge: "MM03", class: "*", ...OWN_SET });
  const heard = await before.sync(
    { type: "greeks", series: SPY, delta: 0.25, vega: 0.1 },
    fill(100, { series: SPY }),
    fill(1, { series: QQQ }),
    fill(1, { series: QQQ }),
    fill(90, { badge: "MM03", series: IWM, price: 1 }),
    fill(90, { badge: "MM03", series: IWM, price: 1, side: "sell" }),
  );
  expect(brief(heard)).toEqual(["purge MM01 executions", "purge MM02 executions"]);
  if (fromSnapshot) await untilSnapshot(first, before);
  await first.stop("SIGKILL");

  const daemon = await startServe({ ...CONFIG, threads: { shards: 3 } }, { dir: first.dir });
  const engine = await daemon.login("engine");
  // Neither badge has re-entered, so their fills stay out of the group's window.
  const blocked = await engine.sync(
    quote({ badge: "MM02", series: QQQ }),
    fill(1, { series: QQQ }),
    fill(1, { series: QQQ }),
  );
  expect(brief(blocked)).toEqual(["reject MM02 reentry-required"]);
  expect(await engine.sync(fill(20, { badge: "MM02", series: SPY }))).toEqual([]);
  const [ofGroup] = await engine.sync(fill(1, { badge: "MM02", series: SPY }));
  expect(ofGroup).toMatchObject({
    badge: "MM01",
    group: "ACME",
    reasons: ["model-delta"],
    counters: { modelDelta: 30.25 },
  });
  expect(await engine.sync(fill(11, { badge: "MM03", series: IWM, side: "sell" }))).toMatchObject([
    { reasons: ["vega"], counters: { vega: 101, notional: 18_000 } },
  ]);
  expect(await logged(daemon, /had no price/)).toMatchObject({ badge: "MM03", series: IWM });

  const explained = await runCli(["explain", daemon.dataDir, "--badge", "MM02", "--class", "SPY"]);
  expect(explained.stdout).toContain(
    "3 executions in the 30,000 ms window of group ACME, modelDelta 30.25 exceeded 30",
  );
  await verify(daemon);
});

test("a sweep resent after kill -9 counts with the fills from before, and the API shows the group's counters", async () => {
  const config = {
    ...CONFIG,
    groups: { ACME: { badges: ["MM01", "MM02"], thresholds: { periodMs: 1000, volume: 100 } } },
  };
  const first = await startServe(config);
  const before = await first.login("engine");
  const purge = { type: "purge", badge: "MM03", class: "SPY" };
  // The purge's notification tells the daemon's time just after the fill.
  const [{ time }] = await before.sync(fill(60, { series: SPY }), purge);
  await first.stop("SIGKILL");
  await until(() => Date.now() > Date.parse(time) + 1500);

  const daemon = await startServe(config, { dir: first.dir });
  const engine = await daemon.login("engine");
  expect(await engine.sync(fill(7, { badge: "MM02", series: SPY }))).toEqual([]);
  const resent = await engine.sync(fill(41, { badge: "MM02", series: SPY, time, resend: true, id: "R1" }));
  expect(resent).toMatchObject([{ group: "ACME", counters: { volume: 101 } }, { badge: "MM02" }]);
  const { stdout } = await runCli(["explain", daemon.dataDir, "--badge", "MM02", "--format", "json"]);
  expect(JSON.parse(stdout)[0].window.executions).toMatchObject([{ badge: "MM01" }, { badge: "MM02", id: "R1" }]);

  const headers = { authorization: `Basic ${btoa("ops:pw-ops")}` };
  const page = await (await fetch(`http://${daemon.ready.http}/api/group-counters`, { headers })).json();
  expect(page.items).toMatchObject([
    { group: "ACME", class: "SPY", counters: { volume: 0 }, thresholds: { volume: 100 } },
  ]);
});
