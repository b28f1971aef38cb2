import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { CALL, fill, passwordOf, startServe, tempDir, until } from "../serve/harness.ts";
import { brief, logged, verify } from "./support.ts";

const CLASSES = ["SPY", "QQQ", "IWM"];
const half = { thresholds: { periodMs: 500, volume: 100 } };
const long = { thresholds: { periodMs: 30_000, volume: 100 } };
const lockedAtThree = (badge) => [`G${badge}`, { badges: [badge], multiTrigger: { periodMs: 30_000, triggers: 2 } }];
const CONFIG = {
  thresholds: { periodMs: 1000, volume: 100 },
  badges: { SLOW: half, BARE: half, HALF: half, LONG: long, MEMBER: long },
  groups: { ...Object.fromEntries(["SLOW", "BARE"].map(lockedAtThree)), FIRM: { badges: ["MEMBER"], ...half } },
};

const inClasses = (fields) => CLASSES.map((root) => fill(40, { ...fields, series: CALL.replace("SPY", root) }));
const resend = (quantity, badge, time, id) => fill(quantity, { badge, time, id, resend: true });

test.for([{}, { layout: "inline", idle: "spin" }])(
  "fills that are sent during a SIGSTOP count at their own times, and purge if they have none: %j",
  async (threads) => {
    const daemon = await startServe({ ...CONFIG, threads });
    const engine = await daemon.login("engine");
    const firstMs = Date.now();
    await engine.sync(fill(90, { badge: "TIMED", time: firstMs }), fill(90, { badge: "UNTIMED" }));
    daemon.child.kill("SIGSTOP");
    await sleep(50);
    engine.send(
      fill(90, { badge: "TIMED", time: Math.min(Date.now(), firstMs + 500) }),
      fill(90, { badge: "UNTIMED" }),
    );
    engine.send(
      fill(60, { badge: "LONG" }),
      fill(1, { badge: "MEMBER" }),
      fill(1, { badge: "ODD", time: "2016-06-01T14:30:00Z" }),
    );
    for (let round = 0; round < 4; round++) {
      engine.send(...inClasses({ badge: "SLOW", time: Date.now() }), ...inClasses({ badge: "BARE" }));
      await sleep(550);
    }
    daemon.child.kill("SIGCONT");

    const caused = await engine.sync();
    expect(brief(caused)).toEqual([
      "purge TIMED volume",
      "purge UNTIMED fault",
      "purge MEMBER fault",
      "purge ODD fault",
      ...CLASSES.map(() => "purge BARE fault"),
    ]);
    expect(caused.slice(4).map((purge) => purge.class)).toEqual(CLASSES);
    await until(() => daemon.logs().some(({ msg, blindMs }) => /was blind/.test(msg) && blindMs > 2000));

    // Once it has caught up, a fill without a time is stamped on arrival again.
    const { heartbeats } = engine;
    await until(() => engine.heartbeats > heartbeats + 1);
    expect(brief(await engine.sync(fill(1, { badge: "FRESH" }), fill(41, { badge: "LONG" })))).toEqual([
      "purge LONG volume",
    ]);
    expect(await verify(daemon)).toMatchObject({ warnings: [] });
  },
);

test("what was traded while the daemon was down trips when it is resent, if it would have tripped then", async () => {
  const first = await startServe(CONFIG);
  const keptMs = Date.now();
  const kept = { badge: "SPLIT", time: keptMs, id: "kept" };
  await (await first.login("engine")).sync(fill(60, kept));
  await first.stop("SIGKILL");
  const downMs = Date.now();
  await sleep(2500);

  const engine = await (await startServe(CONFIG, { dir: first.dir })).login("engine", { from: 1 });
  expect(await engine.sync(fill(1, { badge: "FRESH" }))).toEqual([]);
  const quiet = [0, 1, 2, 3].flatMap((step) => inClasses({ badge: "SLOW", time: downMs + step * 550, resend: true }));
  expect(await engine.sync(...quiet, fill(60, { ...kept, resend: true }))).toEqual([]);
  const sweep = [0, 1].map((step) => resend(90, "SWEPT", downMs + step * 50, `s${step}`));
  expect(await engine.sync(...sweep)).toMatchObject([{ badge: "SWEPT", counters: { volume: 180 } }]);
  expect(await engine.sync(resend(500, "OLD", downMs - 120_000))).toEqual([]);
});

test("resends are put on the daemon's clock, and a drift is an alarm", async () => {
  const dir = tempDir();
  const [preload, step] = [join(dir, "clock.cjs"), join(dir, "stepped")];
  writeFileSync(
    preload,
    `const { now } = Date, { existsSync } = require("node:fs");
    Date.now = () => now() + (existsSync(${JSON.stringify(step)}) ? 0 : 2000);`,
  );
  const daemon = await startServe(CONFIG, { dir, env: { NODE_OPTIONS: `--require ${preload}` } });
  const engine = await daemon.login("engine");
  const tripped = (badge) => [{ badge, counters: { volume: 120 } }];

  // The daemon is two seconds fast, which only the feed's live fills can tell it.
  const nowMs = Date.now();
  expect(await engine.sync(fill(60, { badge: "A", time: nowMs }), resend(60, "A", nowMs))).toMatchObject(tripped("A"));
  expect((await logged(daemon, /drifted from a feed's/)).aheadMs).toBeGreaterThan(1900);

  writeFileSync(step, "");
  expect((await logged(daemon, /drifted from the system's/)).aheadMs).toBeCloseTo(2000, -2);
});

test("a resend in whole seconds is not forgiven for the part of its second that is missing", async () => {
  const engine = await (await startServe(CONFIG)).login("engine");
  await until(() => Date.now() % 1000 > 600 && Date.now() % 1000 < 700);
  const second = Math.floor(Date.now() / 1000);
  expect(await engine.sync(fill(60, { badge: "HALF" }), resend(60, "HALF", second))).toMatchObject([
    { counters: { volume: 120 } },
  ]);
});

test.each(["LONG", "WIDE"])("a resend that %s is too busy to place is logged, and only once", async (busy) => {
  const roomy = { thresholds: { periodMs: 30_000, volume: 1_000_000 } };
  const config = {
    thresholds: { contractLimit: 1_000_000 },
    badges: { LONG: roomy, CALM: roomy },
    groups: { FIRM: { badges: ["WIDE"], ...roomy } },
  };
  const earlierMs = Date.now() - 1000;
  const session = (badge, live) => [...Array(live).fill(fill(1, { badge })), resend(1, badge, earlierMs)];
  const misplaced = async (daemon, lines, mark) => {
    await (await daemon.login("engine")).sync(...lines, ...Array(2).fill(fill(600_000, { badge: mark })));
    await logged(daemon, /threshold tripped/);
    return daemon.logs().filter(({ msg }) => /counted as the newest/.test(msg));
  };
  const first = await startServe(config);
  expect(await misplaced(first, [...session("CALM", 1024), ...session(busy, 1025)], "MARK1")).toMatchObject([
    { level: "error", badge: busy, series: CALL },
  ]);
  await first.stop("SIGKILL");
  expect(await misplaced(await startServe(config, { dir: first.dir }), [], "MARK2")).toEqual([]);
});

test("each connection that was made during a SIGSTOP is of the blind spell, however late it is let in", async () => {
  const daemon = await startServe(CONFIG);
  const ops = await daemon.login("ops");
  const badges = Array.from({ length: 12 }, (_, index) => `B${index}`);
  daemon.child.kill("SIGSTOP");
  await sleep(50);
  const login = { type: "login", user: "engine", password: passwordOf("engine") };
  const senders = badges.map((badge) => daemon.connect().send(login, fill(1, { badge })));
  await sleep(1500);
  daemon.child.kill("SIGCONT");
  await Promise.all(senders.map((sender) => sender.sync()));
  expect(brief(await ops.sync()).sort()).toEqual(badges.map((badge) => `purge ${badge} fault`).sort());

  await sleep(600);
  const fresh = await daemon.connect().sync(login, fill(1, { badge: "FRESH" }));
  expect(brief(fresh)).toEqual(["login-accepted"]);
});
