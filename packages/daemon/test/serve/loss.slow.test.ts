import { expect, test } from "vitest";
import { BASE_CONFIG, fill, passwordOf, quote, startServe, until } from "./harness.ts";

const purged = (badge, reason) => ({ type: "purge", badge, class: "*", reasons: [reason] });

test("losing the last connection that has quoted purges the badge, sets no block and keeps the window", async () => {
  const daemon = await startServe();
  const [engine, first, second, listener] = await Promise.all(
    ["engine", "mm01", "mm01", "mm01"].map((user) => daemon.login(user)),
  );
  await Promise.all([first.sync(quote()), second.sync(quote(), quote()), engine.sync(fill(100))]);
  await Promise.all([first.close(), listener.close()]);
  expect(await engine.sync()).toEqual([]);

  second.socket.resetAndDestroy();
  expect(await engine.next()).toMatchObject(purged("MM01", "disconnect"));
  expect(await (await daemon.login("mm01")).sync(quote())).toEqual([]);
  expect(await engine.sync(fill(1))).toMatchObject([{ reasons: ["volume"], counters: { volume: 101 } }]);
});

test.each([
  ["its login line", { timeoutMs: 400 }, []],
  ["its first heartbeat", {}, [{ type: "heartbeat" }]],
])("a silent client times out after %s has asked for that", async (_, fields, lines) => {
  const daemon = await startServe({ limits: { idleTimeoutMs: 400 } });
  const engine = await daemon.login("engine");
  const mm01 = daemon
    .connect()
    .send({ type: "login", user: "mm01", password: passwordOf("mm01"), ...fields }, quote(), ...lines);
  await mm01.closed;
  expect(mm01.inbox.at(-1).message).toMatch(/nothing was received for 400 ms/);
  expect(await engine.sync()).toMatchObject([purged("MM01", "disconnect")]);
});

const withRequiredFeed = (settings) => ({
  logins: { ...BASE_CONFIG.logins, engine: { ...BASE_CONFIG.logins.engine, required: true, ...settings } },
});

test("a required feed that never connects purges and blocks every badge", async () => {
  const daemon = await startServe(withRequiredFeed({ timeoutMs: 200 }));
  const ops = await daemon.login("ops", { from: 1 });
  await until(() => ops.inbox.length === 3);
  expect(await ops.sync()).toMatchObject(["MM01", "MM02", "MM03"].map((badge) => purged(badge, "feed-lost")));
  expect(await (await daemon.login("mm03")).sync(quote({ badge: "MM03" }))).toMatchObject([
    { reason: "reentry-required" },
  ]);
});

test("while a required feed is lost, re-entry is refused and a badge that is first seen is purged", async () => {
  const daemon = await startServe({
    logins: {
      ...BASE_CONFIG.logins,
      drop: { password: passwordOf("drop"), role: "feed", required: true, timeoutMs: 200 },
    },
  });
  const [ops, engine, mm03] = await Promise.all(
    ["ops", "engine", "mm03"].map((user) => daemon.login(user, { from: 1 })),
  );
  await until(() => ops.inbox.length === 3);
  await ops.sync();
  const refused = {
    type: "error",
    message: expect.stringMatching(/re-entry refused: the fills of MM03 come from drop/),
  };
  const reentries = [
    { type: "reenter", badge: "MM03", class: "*" },
    { type: "decrement", badge: "MM03", class: "SPY", quantity: 0 },
    quote({ badge: "MM03", reenter: true }),
  ];
  await mm03.sync();
  expect(await mm03.sync(...reentries)).toMatchObject([refused, refused, refused]);
  expect(await ops.sync({ type: "staff-reenter", group: "MM03" })).toMatchObject([refused]);
  await engine.sync(quote({ badge: "NEW" }));
  expect(await ops.sync()).toMatchObject([purged("NEW", "feed-lost"), { reason: "reentry-required" }]);
  await engine.sync(quote({ badge: "NEW" }), quote({ badge: "MM03" }));
  expect(await ops.sync()).toMatchObject([{ reason: "reentry-required" }, { reason: "reentry-required" }]);

  const drop = { password: passwordOf("drop"), role: "feed", required: true, timeoutMs: 30_000 };
  await daemon.reload({ logins: { ...BASE_CONFIG.logins, drop } });
  const back = await daemon.login("drop");
  expect(await back.sync({ type: "reenter", badge: "MM03", class: "*" })).toMatchObject([{ type: "reentry" }]);
  const { heartbeats } = back;
  await until(() => back.heartbeats > heartbeats + 2);
  expect(await back.sync(quote({ badge: "MM03" }))).toEqual([]);
});

test("a required feed is kept by its heartbeats, and its silence purges only the badges that depend on it", async () => {
  const daemon = await startServe(withRequiredFeed({ timeoutMs: 5000, badges: ["MM02"] }));
  const [engine, ops] = await Promise.all([daemon.login("engine"), daemon.login("ops", { from: 1 })]);
  await until(() => engine.send({ type: "heartbeat" }).heartbeats > 55);
  expect(await ops.sync()).toEqual([]);
  expect(await ops.next()).toMatchObject(purged("MM02", "feed-lost"));
  expect(await ops.sync()).toEqual([]);
});

test("a subscriber that stops reading is cut off, delays nobody, and can resume", async () => {
  const daemon = await startServe({ limits: { backlogBytes: 2 ** 20, history: 400_000 } });
  const [engine, stuck] = await Promise.all([daemon.login("engine"), daemon.login("ops")]);
  stuck.socket.pause();
  const burst = Array(2000).fill({ type: "purge", badge: "B".repeat(60), class: "C".repeat(60) });
  let sent = 0;
  while (!daemon.logs().some(({ msg, user }) => msg === "subscriber cut off" && user === "ops")) {
    expect(await engine.sync(...burst)).toHaveLength(burst.length);
    sent += burst.length;
  }
  stuck.socket.resume();
  await stuck.closed;
  const resumed = await daemon.login("ops", { from: stuck.inbox.length + 1 });
  const seqs = [...stuck.inbox, ...(await resumed.sync())].map(({ seq }) => seq);
  expect(seqs.length).toBe(sent);
  expect(seqs.every((seq, index) => seq === index + 1)).toBe(true);
});

test("connections that are reset never hand their notifications to the next one", async () => {
  const daemon = await startServe();
  const engine = await daemon.login("engine");
  const strangers = [];
  for (let round = 0; round < 30; round++) {
    const ops = await daemon.login("ops");
    engine.send(...Array(200).fill({ type: "purge", badge: "MM01", class: "SPY" }));
    ops.socket.resetAndDestroy();
    strangers.push(await daemon.login("clr2"));
  }
  await engine.sync();
  for (const stranger of strangers) expect(await stranger.sync()).toEqual([]);
});
