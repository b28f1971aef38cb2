import { REMEMBERED_IDS } from "@quoteguard/core/model/limits";
import { expect, test } from "vitest";
import { brief, FILLER_BADGE, untilSnapshot } from "../faults/support.ts";
import { HAS_SHM, loginShm, SHM_LISTEN } from "../shm/support.ts";
import { BASE_CONFIG, CALL, fill, passwordOf, quote, startServe, toLines, until } from "./harness.ts";
import { SqfClient } from "./sqf-client.ts";

/** In letters, since roots that differ in a last digit share a class. */
const letters = (index) => index.toString(16).replace(/\d/g, (digit) => "GHIJKLMNOP"[digit]);
const inRoot = (index) => ({ series: CALL.replace("SPY", `R${letters(index).toUpperCase()}`) });
const quotes = (badge, from, to) =>
  Array.from({ length: to - from }, (_, index) => quote({ badge, ...inRoot(from + index) }));
const refused = (pattern) => ({ type: "error", message: expect.stringMatching(pattern) });

test("a login that floods is slowed, and the others are served meanwhile", async () => {
  const daemon = await startServe();
  const [engine, mm01, mm02, clr1] = await Promise.all(
    ["engine", "mm01", "mm02", "clr1"].map((user) => daemon.login(user)),
  );
  await mm01.sync(...quotes("MM01", 0, 5000));
  await mm02.sync({ type: "purge", badge: "MM02", class: "*", hold: true });
  const set = (volume) => ({ type: "thresholds", badge: "MM01", class: "*", periodMs: 1000, volume });
  const flood = ({ socket }, text) => {
    const write = () => socket.write(text, (error) => error || setImmediate(write));
    write();
  };
  const startMs = performance.now();
  flood(clr1, "x\n".repeat(600_000));
  flood(mm02, toLines([quote({ badge: "MM02" })]).repeat(10_000));
  flood(mm01, toLines(Array.from({ length: 5000 }, (_, index) => set(100 + (index % 2)))));
  await until(() => clr1.inbox.length > 1000 && mm02.inbox.length > 20_000);

  for (let round = 0; round < 20; round++) {
    const caused = await engine.sync(fill(101, { badge: `B${round}` }));
    expect(brief(caused.filter(({ type, badge }) => type === "purge" && badge !== "MM02"))).toEqual([
      `purge B${round} volume`,
    ]);
  }
  const allowed = (50_000 * (performance.now() - startMs + 200)) / 1000;
  expect(mm02.inbox.length).toBeLessThan(allowed);
  expect(clr1.inbox.length).toBeLessThan(allowed / 20);
  expect([clr1, mm01, mm02].map(({ isClosed }) => isClosed)).toEqual([false, false, false]);
  expect(daemon.logs().filter(({ user }) => user === "clr1").length).toBeLessThan(100);
  expect(await (await fetch(`http://${daemon.ready.http}/metrics`)).text()).toMatch(
    /^quoteguard_slowdowns_total [1-9]/m,
  );
  expect((await (await daemon.login("mm01")).sync({ type: "kill", group: "ACME" }))[0].reasons).toEqual([
    "kill-switch",
  ]);
});

test("a login that is slowed loses nothing and does not time out, and a feed has no rate", async () => {
  const daemon = await startServe({ badges: FILLER_BADGE, limits: { messagesPerSecond: 100 } });
  const [engine, mm01] = await Promise.all([daemon.login("engine"), daemon.login("mm01", { timeoutMs: 1000 })]);
  const startMs = performance.now();
  mm01.socket.end(toLines([...Array(250).fill(quote()), { type: "purge", badge: "MM01", class: "SPY" }]));
  engine.socket.write("x\n".repeat(5000) + toLines([fill(1, { badge: "FILL" })]).repeat(100_000));
  expect((await engine.sync()).filter(({ type }) => type === "error")).toHaveLength(5000);
  await mm01.closed;
  expect(brief(mm01.inbox)).toEqual(["purge MM01 request"]);
  expect(performance.now() - startMs).toBeGreaterThan(2000);
});

test("one login cannot take every connection", async () => {
  const daemon = await startServe();
  const answers = [];
  for (let count = 0; count < 512; count += 64) {
    const login = () =>
      daemon
        .connect()
        .send({ type: "login", user: "mm01", password: passwordOf("mm01") })
        .next();
    answers.push(...(await Promise.all(Array.from({ length: 64 }, login))));
  }
  expect(answers.filter(({ type }) => type === "login-accepted")).toHaveLength(128);
  expect(answers.at(-1)).toMatchObject({
    type: "login-rejected",
    message: expect.stringMatching(/connectionsPerLogin/),
  });
  await daemon.login("ops");
  expect(await (await daemon.login("engine")).sync(fill(101))).toHaveLength(1);
});

const LOG_IN = {
  lines: async (daemon, user) => (await daemon.login(user, { from: 1 })).socket.destroy(),
  sqf: async (daemon, user) => (await new SqfClient(daemon.ready.sqf).login(user)).socket.destroy(),
  ...(HAS_SHM && { shm: (daemon, user) => loginShm(daemon, user) }),
};

test.each(Object.keys(LOG_IN))(
  "on %s, a login with many blocks is let in by turns, and no other waits",
  async (port) => {
    const daemon = await startServe(HAS_SHM ? { listen: SHM_LISTEN } : {});
    const engine = await daemon.login("engine");
    const hold = (index) => ({ type: "purge", badge: "MM01", class: `R${letters(index)}`, hold: true });
    await engine.sync(...Array.from({ length: 5000 }, (_, index) => hold(index)));
    const admitted = () => daemon.logs().filter(({ msg }) => msg === "logged in");

    const crowd = Promise.all(Array.from({ length: 40 }, () => LOG_IN[port](daemon, "mm01")));
    await until(() => admitted().length > 2);
    await Promise.all([crowd, LOG_IN[port](daemon, "mm02")]);
    await until(() => admitted().length === 42);
    const timesMs = admitted().flatMap(({ user, time }) => (user === "mm01" ? new Date(time).getTime() : []));
    expect(timesMs.at(-1) - timesMs[0]).toBeGreaterThan(30 * 25);
    expect(admitted().at(-1).user).toBe("mm01");
  },
);

test("a feed that waits to be let in loses no fill, though it has gone by then", async () => {
  const daemon = await startServe({ limits: { messagesPerSecond: 100 } });
  const ops = await daemon.login("ops");
  const session = toLines([{ type: "login", user: "engine", password: passwordOf("engine") }, fill(5)]);
  for (let count = 0; count < 21; count++) daemon.connect().socket.end(session);
  expect(await ops.next()).toMatchObject({ type: "purge", counters: { volume: 105 } });
});

test("a resend whose id another feed has pushed out counts again, with a warning", async () => {
  const logins = { ...BASE_CONFIG.logins, busy: { role: "feed", password: passwordOf("busy") } };
  const daemon = await startServe({ logins, thresholds: { contractLimit: 100 }, badges: FILLER_BADGE });
  const [engine, busy] = await Promise.all([daemon.login("engine"), daemon.login("busy")]);
  const resend = fill(60, { id: "early", resend: true });
  expect(await engine.sync(resend, resend)).toEqual([]);
  const head = JSON.stringify(fill(1, { badge: "FILL" })).slice(0, -1);
  for (let from = 0; from < REMEMBERED_IDS; from += 2 ** 16) {
    await busy.sync(Array.from({ length: 2 ** 16 }, (_, index) => `${head},"id":"${from + index}"}`).join("\n"));
  }
  expect(await engine.sync(resend)).toMatchObject([{ reasons: ["contract-limit"], contracts: 120 }]);
  const warnings = () => daemon.logs().filter(({ msg }) => msg.includes("may be counted twice"));
  await until(() => warnings().length > 0);
  expect(warnings()).toMatchObject([{ user: "engine", id: "early" }]);
});

test("a market maker's quota of names binds it alone, and a fill that finds no room purges its badge", async () => {
  const config = {
    badges: FILLER_BADGE,
    journal: { segmentBytes: 2 ** 20 },
    limits: { messagesPerSecond: 10_000_000 },
  };
  const first = await startServe(config);
  const overQuota = refused(/has added 8,192 names .* quota/);
  expect(await (await first.login("mm01")).sync(...quotes("MM01", 0, 33_000))).toEqual(
    Array(33_000 - 8192).fill(overQuota),
  );
  await untilSnapshot(first, await first.login("engine"));
  await first.stop("SIGKILL");

  const daemon = await startServe(config, { dir: first.dir });
  const [mm01, mm02, engine] = await Promise.all(["mm01", "mm02", "engine"].map((user) => daemon.login(user)));
  expect(await mm01.sync({ type: "purge", badge: "MM01", class: "NEW" }, quote(inRoot(0)))).toEqual([overQuota]);
  expect(await mm02.sync(...quotes("MM02", 8192, 8193))).toEqual([]);
  expect(await mm01.sync(quote(inRoot(8192)))).toEqual([]);

  await engine.sync(...quotes("MM03", 8193, 65_534));
  expect(await mm02.sync(...quotes("MM02", 65_534, 65_535))).toEqual([refused(/already 49,152 names .* role/)]);
  expect(await engine.sync(fill(1, { badge: "MM02", ...inRoot(65_534) }))).toMatchObject([
    { type: "purge", badge: "MM02", class: "*", reasons: ["fault"] },
    refused(/already 65,535 names/),
  ]);
});
