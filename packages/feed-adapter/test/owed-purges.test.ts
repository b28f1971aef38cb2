import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DeliveryLog, readDeliveries } from "../src/purge-ports/delivery-log.ts";
import { cboePurge } from "../src/purge-ports/fix-forms.ts";
import { OwedPurges } from "../src/purge-ports/owed-purges.ts";
import { PurgePorts } from "../src/purge-ports/purge-ports.ts";
import { Timetable } from "../src/purge-ports/timetable.ts";
import { tempDir } from "./temp-dir.ts";

const TIME = "2026-03-02T14:30:00.000000000Z";
const deliveryOf = (name, fields = {}) => ({
  ...{ seq: 1, time: TIME, port: "bx", badge: "MM01", class: name, blocks: true, state: "pending", attempts: 0 },
  ...fields,
});

function start(perSecond = 1000) {
  let nowMs = 0;
  const sent = [];
  const send = (request) => sent.push({ ...request, atMs: nowMs });
  const owed = new OwedPurges(perSecond, { nowMs: () => nowMs, stamp: () => TIME, send, record() {} });
  owed.setConnected(true);
  const add = (name, forMs = Infinity) => {
    const delivery = deliveryOf(name, { blocks: forMs === Infinity });
    owed.add(delivery, forMs);
    return delivery;
  };
  const wait = (ms) => {
    for (const endMs = nowMs + ms; nowMs < endMs; ) {
      nowMs += 10;
      while (owed.tick());
    }
  };
  return { owed, sent, add, wait };
}

test("a purge is repeated ever more slowly until any of its requests is acknowledged", () => {
  const { owed, sent, add, wait } = start();
  const delivery = add("SPY");
  wait(6000);
  expect(owed.problem).toContain("not acknowledged");
  owed.answered(sent[0].id, undefined);
  wait(6000);
  expect(sent.map(({ atMs }) => atMs)).toEqual([0, 250, 750, 1750, 3750, 5750]);
  expect([delivery.state, delivery.attempts, owed.problem]).toEqual(["acknowledged", 6, undefined]);
});

test("the answer to an earlier purge does not settle a later one", () => {
  const { owed, sent, add } = start();
  const first = add("SPY");
  owed.keepOnly({ badge: "MM01", isHeld: true, except: ["SPY"] }, [], true);
  const second = add("SPY");
  owed.answered(sent[0].id, undefined);
  expect([first.state, second.state, owed.size]).toEqual(["acknowledged", "pending", 1]);
});

test("one that sets no block is given up, and health stays red for a minute", () => {
  const { owed, sent, add, wait } = start();
  const delivery = add("SPY", 1000);
  wait(60_900);
  expect([delivery.state, sent.length, owed.problem]).toEqual(["expired", 3, expect.stringContaining("never")]);
  wait(200);
  expect(owed.problem).toBeUndefined();
});

test("no second holds more than the rate limit or ten identical purges, and every class has its turn", () => {
  const { sent, add, wait } = start(20);
  for (let index = 0; index < 50; index++) add("SPY");
  for (let index = 0; index < 50; index++) add(`C${index}`);
  wait(4000);
  for (const { atMs } of sent) {
    const second = sent.filter((other) => other.atMs >= atMs && other.atMs <= atMs + 1000);
    expect(second.length).toBeLessThanOrEqual(20);
    expect(second.filter((other) => other.class === "SPY").length).toBeLessThanOrEqual(10);
  }
  expect(new Set(sent.map((request) => request.class)).size).toBe(51);
});

test("a large debt is sent a little at a time, in order, and again on a new connection", () => {
  const { owed, sent, add, wait } = start(10_000);
  const names = Array.from({ length: 3000 }, (_, index) => `C${index}`);
  owed.setConnected(false);
  for (const name of names) add(name);
  for (const _ of ["first", "second"]) {
    owed.setConnected(true);
    expect([owed.tick(), sent.length]).toEqual([true, 16]);
    wait(10);
    expect(sent.splice(0).map((request) => request.class)).toEqual(names);
    owed.setConnected(false);
    owed.tick();
  }
});

test("a timetable's first item is the earliest, and of equals the one that was set first", () => {
  const change = fc.tuple(fc.nat(30), fc.option(fc.nat(20), { freq: 3 }));
  const property = fc.property(fc.array(change, { minLength: 100 }), (changes) => {
    const [table, model] = [new Timetable(), new Map()];
    for (const [item, atMs] of changes) {
      model.delete(item);
      if (atMs === null) table.delete(item);
      else table.set(item, model.set(item, atMs).get(item));
    }
    for (const entry of [...model].sort((a, b) => a[1] - b[1])) {
      expect([table.first, table.firstMs]).toEqual(entry);
      table.delete(entry[0]);
    }
    expect(table.size).toBe(0);
  });
  fc.assert(property, { seed: 1 });
});

test("a purge of every class spares one that has re-entered", () => {
  const { owed, sent, add } = start();
  owed.setConnected(false);
  add("*");
  owed.keepOnly({ badge: "MM01", isHeld: true, except: ["SPY"] }, ["DIA", "SPY", "QQQ"], true);
  owed.setConnected(true);
  owed.tick();
  expect(sent.map((request) => request.class)).toEqual(["DIA", "QQQ"]);
});

test("a re-entry that overtakes the answer to a purge of every class causes no further request", () => {
  const { owed, sent, add, wait } = start();
  add("*");
  owed.keepOnly({ badge: "MM01", isHeld: true, except: ["SPY"] }, ["DIA", "SPY", "QQQ"], true);
  wait(100);
  owed.answered(sent[0].id, undefined);
  wait(3000);
  expect([sent.map((request) => request.class), owed.size]).toEqual([["*"], 0]);
});

test("if that answer never comes, the classes that are still blocked are purged when the repeat is due", () => {
  const { owed, sent, add, wait } = start();
  add("*");
  for (const name of ["SPY", "DIA"])
    owed.keepOnly({ badge: "MM01", isHeld: true, except: [name] }, ["DIA", "SPY", "QQQ"], true);
  wait(300);
  expect(sent.map((request) => [request.class, request.atMs])).toEqual([
    ["*", 0],
    ["QQQ", 250],
  ]);
});

test("an exchange's own purge of every class is not sent back to it, even for one class after a late fill", () => {
  const port = { protocol: "sqf", address: "127.0.0.1:1", password: "secret", badges: { MM01: "MM01" } };
  const dataDir = tempDir();
  const settings = { ports: { bx: port, other: port }, upstream: { bx: {} }, dataDir, baseDir: dataDir };
  // No port connects before the news that the daemon is live.
  const ports = new PurgePorts(settings, { log() {}, problem() {} });
  const purged = { type: "purged", seq: 1, seconds: 1_800_000_000, nanos: 0, badge: "MM01", blocks: true };
  ports.take({ ...purged, class: "*", beginsBlock: true, reportedBy: "upstream.bx" });
  ports.take({ ...purged, class: "QQQ", beginsBlock: false, again: true });
  expect(ports.status.map(({ pending }) => pending)).toEqual([0, 2]);
});

test("Cboe's lockout is asked for only with the setting, and only for a purge that blocks", () => {
  const instructions = (settings, blocks) => new Map(cboePurge(settings).fieldsOf({ blocks })).get(7700);
  expect(instructions({ lockout: false }, true)).toBe("FAN");
  expect(instructions({ lockout: true }, false)).toBe("FAN");
  expect(instructions({ lockout: true, keepGtc: true }, true)).toBe("FALBP");
});

test("the records give each delivery's latest state, past a torn line", async () => {
  const dir = tempDir();
  const log = new DeliveryLog(dir, (cause) => expect(cause).toBeUndefined());
  log.record(deliveryOf("SPY"));
  log.record(deliveryOf("QQQ", { seq: 12 }));
  log.flush();
  appendFileSync(join(dir, "purge-ports/deliveries.jsonl"), '{"seq":1,"time":"20');
  log.record(deliveryOf("SPY", { state: "acknowledged" }));
  log.flush();
  expect(await readDeliveries(dir, 1)).toEqual([deliveryOf("SPY", { state: "acknowledged" })]);
  expect(await readDeliveries(dir)).toHaveLength(2);
});

test("a debt that is larger than a file of records is not written anew at every change", () => {
  const dir = tempDir();
  const log = new DeliveryLog(dir, (cause) => expect(cause).toBeUndefined());
  for (let seq = 1; seq <= 600; seq++) log.record(deliveryOf("SPY", { seq, refusal: "x".repeat(30_000) }));
  expect(log.flush()).toBe(true);
  while (log.flush());
  log.record(deliveryOf("QQQ"));
  expect([log.flush(), readdirSync(join(dir, "purge-ports"))]).toEqual([false, ["deliveries.jsonl"]]);
});

const MANY = Array.from({ length: 100 }, (_, index) => `C${index}`);

function startSplit() {
  const started = start();
  const whole = started.add("*");
  const tell = (isHeld, ...except) => started.owed.keepOnly({ badge: "MM01", isHeld, except }, MANY, true);
  tell(true, "C0");
  const classesSent = () => [...new Set(started.sent.slice(1).map((request) => request.class))].sort();
  return { ...started, whole, tell, classesSent };
}

test("a purge of every class is split a little at a time, is pending meanwhile, and heeds later re-entries", () => {
  const { owed, whole, tell, wait, classesSent } = startSplit();
  expect([whole.state, owed.size < 20]).toEqual(["pending", true]);
  tell(true, "C1");
  tell(true, "C99");
  wait(300);
  expect([whole.state, classesSent()]).toEqual(["withdrawn", MANY.slice(2, -1).sort()]);
});

test("a re-entry in every class leaves of a split only the classes that are still blocked", () => {
  const { tell, wait, classesSent } = startSplit();
  tell(false, "C2", "C98");
  wait(300);
  expect(classesSent()).toEqual(["C2", "C98"]);
});

test("the whole purge's acknowledgement ends its split, and a later whole purge takes the split over", () => {
  const answered = startSplit();
  answered.owed.answered(answered.sent[0].id, undefined);
  answered.wait(300);
  expect([answered.whole.state, answered.owed.size, answered.classesSent()]).toEqual(["acknowledged", 0, []]);

  const { whole, add, tell, wait, classesSent } = startSplit();
  add("*");
  tell(true, "C50");
  wait(300);
  expect([whole.state, classesSent()]).toEqual(["withdrawn", ["*", ...MANY.filter((name) => name !== "C50")].sort()]);
});

test("a class that is purged again while it waits for the rate keeps its place", () => {
  const { sent, add, wait } = start(1);
  for (const name of ["A", "B", "C", "B"]) {
    add(name);
    wait(10);
  }
  wait(2300);
  expect(sent.map((request) => request.class)).toEqual(["A", "B", "C"]);
});
