import fc from "fast-check";
import { expect, test } from "vitest";
import { fill, passwordOf, quote, startServe, until } from "./harness.ts";

test("a line at the limit is read; one beyond it is refused, and the next is read", async () => {
  const daemon = await startServe({ limits: { lineBytes: 1000 } });
  const engine = await daemon.login("engine");
  const padded = (length, badge) => JSON.stringify(fill(60, { badge })).padEnd(length);
  expect(
    await engine.sync(padded(1000, "MM01"), padded(1001, "MM02"), padded(5_000_000, "MM03"), fill(41)),
  ).toMatchObject([
    // The refusal comes at once, since the line may never end. Each fill that is then found in it has its own error.
    { type: "error", message: "line 3: longer than 1000 bytes, which is limits.lineBytes" },
    { type: "purge", badge: "MM02", reasons: ["fault"] },
    { type: "error", message: expect.stringMatching(/^line 3: longer than 1000 bytes.*badge MM02 is purged$/) },
    { type: "error", message: "line 4: longer than 1000 bytes, which is limits.lineBytes" },
    { type: "purge", badge: "MM03", reasons: ["fault"] },
    { type: "error", message: expect.stringMatching(/^line 4: longer than 1000 bytes.*badge MM03 is purged$/) },
    { type: "purge", counters: { volume: 101 } },
  ]);

  (await daemon.login("engine")).socket.end(padded(1010, "MM04"));
  await until(() => engine.inbox.some(({ badge, reasons }) => badge === "MM04" && reasons[0] === "fault"));

  const stranger = daemon.connect();
  stranger.socket.write("x".repeat(200_000));
  await stranger.closed;
  expect(stranger.inbox).toMatchObject([{ type: "login-rejected", message: expect.stringMatching(/longer than/) }]);
});

test("a connection that never logs in is closed and hears nothing, while others go on", async () => {
  const daemon = await startServe({ limits: { loginTimeoutMs: 1000 } });
  // On a busy machine a real login can miss that time-out too, and must then try again.
  const [stranger, engine] = [daemon.connect(), await until(() => daemon.login("engine").catch(() => false))];
  expect(await engine.sync(fill(101))).toHaveLength(1);
  await stranger.closed;
  expect(stranger.inbox).toEqual([{ type: "error", message: "closing the connection: no login within 1000 ms" }]);
  expect(stranger.heartbeats).toBe(0);
  expect(await engine.sync()).toEqual([]);
});

test("beyond the limit on connections, one without a login makes way, or else the newcomer is refused", async () => {
  const daemon = await startServe({ limits: { connections: 2 } });
  const engine = await daemon.login("engine");
  const stranger = daemon.connect();
  await until(() => !stranger.socket.connecting);
  const ops = await daemon.login("ops");
  const late = daemon.connect();
  await Promise.all([stranger.closed, late.closed]);
  for (const { inbox } of [stranger, late]) expect(inbox[0].message).toMatch(/already 2 connections/);

  expect(await engine.sync(fill(101))).toHaveLength(1);
  await ops.close();
  await daemon.login("mm01");
});

test("nothing acts without a login, and no password comes back or reaches the log", async () => {
  const daemon = await startServe();
  const secret = passwordOf("ops");
  for (const line of [
    { type: "kill", group: "ACME" },
    { type: "login", user: "ops" },
    { type: "login", user: "ops", password: `${secret}x` },
    { type: "login", user: secret, password: "ops" },
    { type: "login", user: "ops", password: secret, from: -1 },
    `{"password":"${secret}","type":"login"`,
  ]) {
    const client = daemon.connect().send(line, { type: "kill", group: "ACME" });
    await client.closed;
    expect(client.inbox).toMatchObject([{ type: "login-rejected" }]);
    expect(client.inbox[0].message).not.toContain(secret);
  }
  const ops = await daemon.login("ops", { from: 1 });
  const answers = await ops.sync(`{"password":"${secret}","type":"login"`);
  expect(answers).toMatchObject([{ type: "error" }]);
  await daemon.stop();
  expect(JSON.stringify(answers) + daemon.stderr + daemon.stdout).not.toContain(secret);
  expect(daemon.logs()).toContainEqual(expect.objectContaining({ msg: "login denied", user: "ops" }));
});

test("seeded fuzzing of the lines neither stops the daemon nor closes the connection", async () => {
  const daemon = await startServe();
  const events = [
    fill(1, { id: "a", price: 1, time: 1, available: 1, resend: true }),
    quote({ bidPrice: 1, reenter: true }),
    { type: "purge", badge: "MM01", class: "SPY", hold: true },
    { type: "thresholds", badge: "MM01", class: "*", periodMs: 1, volume: 1, percentage: 1 },
    { type: "multi-trigger", group: "ACME", periodMs: 1, triggers: 1 },
    { type: "staff-reenter", group: "ACME", participant: "" },
    { type: "order", participant: "P", id: "1", series: fill(1).series, side: "buy", quantity: 1, price: 1 },
    { type: "participant-limits", participant: "P", orderRate: { periodMs: 1, orders: 1 } },
  ];
  const odd = fc.oneof(fc.jsonValue(), fc.constantFrom("__proto__", "*", 1e308, -0, { toString: 1 }, [[[]]], "\ud800"));
  const mutant = fc
    .tuple(fc.constantFrom(...events), fc.nat(), odd)
    .map(([event, n, value]) =>
      JSON.stringify({ ...event, [Object.keys(event)[n % Object.keys(event).length]]: value }),
    );
  const cut = fc.tuple(mutant, fc.nat(100)).map(([line, length]) => line.slice(0, length));
  const lines = fc.sample(fc.oneof(mutant, mutant, cut, fc.json(), fc.string({ unit: "binary" })), {
    seed: 7,
    numRuns: 4000,
  });
  const deep = `{"type":"purge","badge":"MM01","class":"SPY","group":${"[".repeat(30_000)}${"]".repeat(30_000)}}`;

  for (const user of ["engine", "mm01", "ops"]) {
    const client = await daemon.login(user);
    for (const bytes of fc.sample(fc.uint8Array({ maxLength: 300 }), { seed: 7, numRuns: 100 }))
      client.socket.write(bytes);
    const answers = await client.sync("", deep, ...lines);
    expect(answers.filter(({ type }) => type === "error").length).toBeGreaterThan(1000);
  }
  for (const line of lines.slice(0, 50)) await daemon.connect().send(line).close();
  expect(await daemon.stop()).toBe(0);
});
