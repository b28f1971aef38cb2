import { ACTIONS } from "@quoteguard/protocols/admin/actions";
import { explanation } from "@quoteguard/protocols/admin/explanation";
import { overview } from "@quoteguard/protocols/admin/status";
import { expect, test } from "vitest";
import { z } from "zod";
import { BASE_CONFIG, CALL, fill, startServe, until } from "../../daemon/test/serve/harness.ts";
import { adminOf } from "./http.ts";

const inClass = (root) => ({ series: CALL.replace("SPY", root) });
const order = (id) => ({
  type: "order",
  participant: "ABCD",
  id,
  series: CALL,
  side: "buy",
  quantity: 2,
  price: "1.5",
});
const PARTICIPANTS = { participants: { ABCD: { orderRate: { periodMs: 30_000, orders: 2 } } } };

async function start(config) {
  const daemon = await startServe(config);
  const as = (user) => adminOf(daemon, user);
  return { daemon, as, ops: as("ops"), engine: await daemon.login("engine") };
}

test("counters are those of now, nearest first, and each login sees only its own", async () => {
  const { as, ops, engine } = await start({ badges: { MM03: { thresholds: { periodMs: 50, volume: 100 } } } });
  await engine.sync(fill(30), fill(80, { badge: "MM02" }), fill(99, { badge: "MM03" }));
  // No later event moves the clock: the window must run out by itself.
  await until(async () => (await ops.read("counters?badge=mm03")).items[0].counters.volume === 0);

  const volumes = async (user, query = "") =>
    (await as(user).read(`counters?${query}`)).items.map(({ badge, counters }) => [badge, counters.volume]);
  expect(await volumes("ops")).toEqual([
    ["MM02", 80],
    ["MM01", 30],
    ["MM03", 0],
  ]);
  expect(await volumes("engine", "search=acme&offset=1&limit=1")).toEqual([["MM01", 30]]);
  expect(await volumes("mm01")).toEqual([["MM01", 30]]);
  expect(await volumes("mm01", "badge=MM02")).toEqual([]);
  expect(await volumes("clr1")).toEqual([]);

  expect(await ops.read("status")).toMatchObject({
    healthy: true,
    stale: false,
    classes: { live: 3, near: 1 },
    totals: { executions: 3 },
  });
  expect(await as("mm01").read("status")).toMatchObject({ classes: { live: 1, near: 0 }, totals: null });
});

test("an overview is shared only by those who accept an old one and may see the same", async () => {
  const { as, ops, engine } = await start(PARTICIPANTS);
  await engine.sync(fill(30), fill(101, { badge: "MM03" }), order("1"));
  const first = await ops.read("overview?maxAgeMs=60000");
  expect(overview.parse(first)).toEqual(first);
  await engine.sync(fill(30));
  expect(await as("engine").read("overview?maxAgeMs=60000")).toEqual(first);
  expect(JSON.stringify(await as("mm02").read("overview?maxAgeMs=60000"))).not.toMatch(/MM03|ABCD|SPY/);
  expect((await ops.read("overview")).counters.items[0].counters.volume).toBe(60);
});

test("a lock is shown, requested, explained and lifted", async () => {
  const { daemon, as, ops, engine } = await start();
  await engine.sync(fill(60), fill(41));
  expect((await ops.read("blocks")).items).toEqual([
    { badge: "MM01", class: "SPY", needs: "reenter", cause: { time: expect.any(String), seq: 1, reasons: ["volume"] } },
  ]);
  expect((await ops.read("groups?search=acme")).items).toMatchObject([{ triggers: 1, lock: null }]);
  const why = await as("mm01").read("explain/1");
  expect(explanation.parse(why).window.executions.map(({ quantity }) => quantity)).toEqual([60, 41]);

  await engine.sync(
    fill(101, inClass("QQQ")),
    fill(101, { badge: "MM02", ...inClass("IWM") }),
    fill(50, inClass("DIA")),
  );
  expect((await ops.read("locks")).items).toEqual([
    {
      group: "ACME",
      badges: ["MM01", "MM02"],
      reason: "multi-trigger",
      requested: null,
      cause: { time: expect.any(String), seq: 4, reasons: ["multi-trigger"], triggers: 3 },
    },
  ]);
  expect((await ops.read("counters?class=DIA")).items).toMatchObject([{ state: "locked", counters: null }]);

  // Seq 3 is MM02's trip, which caused seq 4, the lock of MM01.
  const [hidden, missing] = await Promise.all([3, 99].map((seq) => as("mm01").get(`/api/explain/${seq}`)));
  expect([hidden.status, missing.status]).toEqual([404, 404]);
  expect(hidden.body.message.replace("3", "99")).toBe(missing.body.message);
  const lock = await as("mm01").read("explain/4");
  expect(lock.multiTrigger.triggers.map((trigger) => trigger.class)).toEqual(["SPY", "QQQ", undefined]);
  expect(JSON.stringify(lock)).not.toMatch(/MM02|IWM/);
  expect(JSON.stringify(await ops.read("explain/4"))).toMatch(/IWM/);

  const asked = await as("mm01").post("/api/reenter", { badge: "MM01", class: "*" });
  expect(asked).toMatchObject({ status: 409, body: { message: expect.stringContaining("staff-reentry-required") } });
  expect((await ops.read("requests")).items).toMatchObject([{ group: "ACME", badge: "MM01" }]);
  expect((await as("mm01").post("/api/multi-trigger", { group: "ACME", periodMs: 1, triggers: 9 })).status).toBe(403);

  const lifted = await ops.post("/api/staff-reenter", { group: "acme" });
  expect(lifted.body.notifications.map(({ type }) => type)).toEqual(["reentry", "reentry", "clearing"]);
  expect(await ops.read("overview")).toMatchObject({
    locks: { total: 0 },
    requests: { total: 0 },
    blocks: { total: 0 },
  });
  expect((await ops.post("/api/staff-reenter", { group: "ACME" })).status).toBe(409);
  await until(() => daemon.logs().some(({ user, action }) => user === "ops" && action === "staff-reenter"));
});

test("settings are changed and read back, and a contract limit is decremented", async () => {
  const { as, ops, engine } = await start();
  const maker = as("mm01");
  await maker.post("/api/thresholds", { badge: "MM01", class: "SPY", contractLimit: 10 });
  await maker.post("/api/multi-trigger", { group: "ACME", periodMs: 2000, triggers: 7 });
  expect((await maker.read("thresholds")).items).toEqual([
    { badge: "*", class: "*", thresholds: BASE_CONFIG.thresholds },
    { badge: "MM01", class: "SPY", thresholds: { contractLimit: 10 } },
  ]);
  expect((await maker.read("groups")).items).toMatchObject([{ multiTrigger: { periodMs: 2000, triggers: 7 } }]);

  await engine.sync(fill(11));
  expect((await maker.post("/api/reenter", { badge: "MM01", class: "SPY" })).body.message).toMatch(/decrement of 0/);
  await maker.post("/api/decrement", { badge: "MM01", class: "SPY", quantity: 0 });
  expect((await ops.read("counters")).items).toMatchObject([{ state: "live", usage: 0 }]);
});

test("participants are counted, blocked and let back in, and staff change their settings", async () => {
  const { as, ops, engine } = await start(PARTICIPANTS);
  await engine.sync(order("1"), order("2"), order("3"), { type: "reenter", participant: "ABCD" });
  expect((await ops.read("participants")).items).toMatchObject([
    { block: { reason: "order-rate", value: 3, requested: expect.any(String) }, dailyNotional: { total: "900.00" } },
  ]);
  expect((await ops.read("status")).orderBlocks).toEqual({ participants: 1, requests: 1 });
  expect((await as("mm01").get("/api/participants")).status).toBe(403);
  expect((await ops.post("/api/staff-reenter", { participant: "ABCD" })).body.notifications).toMatchObject([
    { type: "order-unblock" },
  ]);
  expect((await ops.post("/api/staff-reenter", { participant: "ABCD" })).status).toBe(409);

  await ops.post("/api/participant-limits", { participant: "ABCD", orderRate: "none", maxOrderNotional: "250.5" });
  await ops.post("/api/order-protection", { priceProtection: false, priceAllowance: 0.05 });
  await ops.post("/api/order-protection", { class: "SPX", maxMarketSpread: "20" });
  await ops.post("/api/phase", { class: "SPY", phase: "halted" });
  expect((await ops.read("participants")).items).toMatchObject([{ orderRate: null, maxOrderNotional: "250.50" }]);
  expect(await ops.read("order-protection")).toEqual({
    priceProtection: false,
    priceAllowance: "0.05",
    classes: { SPX: { maxMarketSpread: "20.00" } },
  });
  expect(await ops.read("phases")).toMatchObject({
    phase: "open",
    classes: { items: [{ class: "SPY", phase: "halted" }] },
  });
});

test("of every action by every role, only the allowed ones become events", async () => {
  const { as, ops } = await start(PARTICIPANTS);
  const place = { badge: "MM01", class: "SPY" };
  const cases = [
    ["purge", place, "engine mm01 ops"],
    ["reenter", place, "engine mm01 ops"],
    ["reenter", { participant: "ABCD" }, "engine ops"],
    ["decrement", { ...place, quantity: 0 }, "engine mm01 ops"],
    ["thresholds", { ...place, periodMs: 5, volume: 5 }, "mm01 ops"],
    ["multi-trigger", { group: "ACME", periodMs: 5, triggers: 5 }, "mm01 mm02 ops"],
    ["reset-limits", place, "mm01 ops"],
    ["reset-limits", { group: "ACME" }, "ops"],
    ["kill", { group: "ACME" }, "mm01 mm02 ops"],
    ["staff-reenter", { group: "ACME" }, "ops"],
    ["staff-reenter", { participant: "ABCD" }, "ops"],
    ["phase", { class: "*", phase: "open" }, "engine ops"],
    ["order-protection", { priceProtection: true }, "ops"],
    ["participant-limits", { participant: "ABCD", maxOrderQuantity: 5 }, "ops"],
  ];
  expect(new Set(cases.map(([type]) => type))).toEqual(new Set(Object.keys(ACTIONS)));
  const events = async () => (await ops.read("status")).totals.events;
  for (const [type, body, allowed] of cases) {
    for (const user of [undefined, "clr1", "mm03", "mm02", "mm01", "engine", "ops"]) {
      const before = await events();
      const { status } = await as(user).post(`/api/${type}`, body);
      const isAllowed = allowed.split(" ").includes(user);
      expect(isAllowed ? [200, 409] : [user ? 403 : 401], `${type} by ${user}`).toContain(status);
      expect((await events()) - before, `${type} by ${user}`).toBe(Number(isAllowed));
    }
  }
});

test("bad input is named, and changes nothing", async () => {
  const { ops } = await start();
  const before = (await ops.read("status")).totals.events;
  const refused = async (answer) => `${(await answer).status} ${(await answer).body.message}`;
  const set = { badge: "MM01", class: "*", periodMs: 1000 };
  expect(await refused(ops.post("/api/thresholds", { ...set, volme: 5 }))).toMatch(
    /^400 volme: unknown key \(did you mean volume/,
  );
  expect(await refused(ops.post("/api/thresholds", { ...set, volume: 0 }))).toMatch(
    /^400 volume 0: expected a whole number/,
  );
  expect(await refused(ops.post("/api/purge", { badge: "MM01" }))).toMatch(/^400 class is missing/);
  expect(await refused(ops.post("/api/purge", { type: "kill", badge: "MM01", class: "*" }))).toMatch(
    /^400 type: unknown/,
  );
  expect(await refused(ops.post("/api/kill", { group: "MM01" }))).toMatch(/^400 .*"ACME", the group of that badge/);
  expect(await refused(ops.post("/api/staff-reenter", { group: "ACME", participant: "X" }))).toMatch(/^400 group/);
  expect(await refused(ops.post("/api/kill", []))).toBe("400 expected a JSON object as the body");
  expect(await refused(ops.post("/api/kill", "{"))).toBe("400 the body is not valid JSON");
  expect(await refused(ops.post("/api/kill", { group: "x".repeat(16_384) }))).toMatch(/^413 .*16 KiB/);
  expect(await refused(ops.get("/api/counters?limit=1001"))).toMatch(/^400 limit "1001": .* 0 to 1,000$/);
  expect(await refused(ops.get("/api/notifications?types=purges"))).toMatch(/^400 types "purges": expected some of/);
  expect(await refused(ops.get("/api/nothing"))).toMatch(/^404 .*openapi/);
  expect((await ops.read("status")).totals.events).toBe(before);
});

test("the OpenAPI description fits every answer, and says truly which routes need a login", async () => {
  const { as, ops, engine } = await start(PARTICIPANTS);
  await engine.sync(fill(101), order("1"), { type: "purge", badge: "MM03", class: "*", hold: true });
  const { paths } = (await ops.get("/openapi.json")).body;
  const open = [];
  for (const [template, operations] of Object.entries(paths)) {
    const path = template.replace("{seq}", "1");
    for (const [method, { security, responses }] of Object.entries(operations)) {
      if (security?.length === 0) open.push(`${method} ${path}`);
      else expect((await as().send(method.toUpperCase(), path)).status, `${method} ${path}`).toBe(401);
      const schema = responses[200].content["application/json"]?.schema;
      if (method !== "get" || schema === undefined) continue;
      expect(z.fromJSONSchema(schema).safeParse((await ops.get(path)).body).error, path).toBeUndefined();
    }
  }
  expect(open).toEqual(["post /api/session", "get /healthz", "get /metrics"]);
  expect(paths["/api/kill"].post.requestBody.content["application/json"].schema.required).toEqual(["group"]);
});

test("a market maker learns the totals of its group's trip, and only its own fills", async () => {
  const ACME = { badges: ["MM01", "MM02"], thresholds: { periodMs: 30_000, volume: 100 } };
  const { as, ops, engine } = await start({ groups: { ACME } });
  await engine.sync(fill(60), fill(41, { badge: "MM02", id: "theirs" }));
  const own = await as("mm01").read("explain/1");
  expect(own.window).toMatchObject({ executions: [{ badge: "MM01" }], omitted: 1 });
  expect(JSON.stringify(own)).not.toMatch(/MM02|theirs/);
  expect((await ops.read("explain/1")).window.executions).toHaveLength(2);
});
