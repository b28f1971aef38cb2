import { expect, test } from "vitest";
import { brief, FILLER_BADGE, untilSnapshot } from "../faults/support.ts";
import { CALL, fill, passwordOf, quote, startServe, toLines, until } from "./harness.ts";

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
