import { appendFileSync, mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listen } from "../../../feed-adapter/test/upstream/support.ts";
import { expectToEnd, startVictim } from "../faults/victim.ts";
import { startFirm, startGateway } from "./firm.ts";
import { until } from "./harness.ts";
import { logged } from "./upstream.ts";

const PATIENT = { timeoutMs: 60_000 };
const fieldsOf = (message, ...tags) => tags.map((tag) => message.get(tag));

test("each of a badge's ports gets its purge in its own form, whatever the others do", async () => {
  const [modern, slow] = [await startGateway({ beginString: "FIX.4.4" }), await startGateway()];
  const dead = await listen((socket) => socket.destroy());
  const waiting = [];
  modern.answer = (message) => modern.send("AI", { 117: message.get(117), 297: 3 });
  slow.answer = (message) => waiting.push(message);
  const purgePorts = {
    dead: { ...slow.settings, address: dead.address, timeoutMs: 200 },
    slow: { ...slow.settings, ...PATIENT },
    modern: { ...modern.settings, ...PATIENT, version: "4.4", badgeTag: 1, badges: { MM01: "ACCT", MM03: "OTHER" } },
  };
  const firm = await startFirm({ purgePorts });
  const seq = await firm.purge({ badge: "MM01", class: "SPY" });
  await firm.shows(seq, { dead: "pending", slow: "pending", modern: "acknowledged" });
  await firm.shows(await firm.purge({ badge: "MM03", class: "*" }), { modern: "acknowledged" });
  const cancels = modern.heard.filter(({ type }) => type === "Z");
  expect([cancels[0], cancels.at(-1)].map((each) => fieldsOf(each, 8, 1, 115, 298, 295, 55, 711, 311))).toEqual([
    ["FIX.4.4", "ACCT", undefined, "3", "1", "SPY", "1", "SPY"],
    ["FIX.4.4", "OTHER", undefined, "4", "0", undefined, undefined, undefined],
  ]);

  await firm.red(/dead is lost/);
  await firm.red(/slow has not acknowledged/);
  expect(fieldsOf(waiting[0], 115, 711, 311)).toEqual(["MM01", undefined, "SPY"]);
  slow.acknowledge(waiting[0]);
  await firm.shows(seq, { dead: "pending", slow: "acknowledged", modern: "acknowledged" });

  // Until a restart the ports stay as they are, and so does the count of those that would act on a purge.
  await firm.reload({ purgePorts: { renamed: purgePorts.modern } });
  expect(await firm.admin.read("sessions")).toMatchObject({ listeners: 2 });
});

test("a Reject of either kind is a refusal, and the purge is repeated", async () => {
  const gateway = await startGateway();
  const firm = await startFirm({ purgePorts: { gw: { ...gateway.settings, ...PATIENT } } });
  const rejects = {
    SPY: (message) => gateway.send("3", { 45: message.get(34), 373: 2, 58: "no SPY" }),
    QQQ: (message) => gateway.send("j", { 45: message.get(34), 372: "Z", 380: 3, 58: "no QQQ" }),
    // A business Reject may name the request by its id alone.
    IWM: (message) => gateway.send("j", { 379: message.get(117), 372: "Z", 380: 0, 58: "no IWM" }),
  };
  for (const [name, reject] of Object.entries(rejects)) {
    gateway.answer = reject;
    const seq = await firm.purge({ badge: "MM01", class: name });
    await firm.red(/gw has refused/);
    gateway.answer = gateway.acknowledge;
    expect((await firm.reaches(seq, "acknowledged")).refusal).toBe(`no ${name}`);
    await firm.green();
  }
  gateway.send("j", { 372: "Z", 380: 3, 58: "unsupported" });
  await logged(firm, "rejected a message of ours: unsupported");
});

test("a purge that is owed outlasts the rotation of the records, a failure to write them, and a restart", async () => {
  const gateway = await startGateway();
  gateway.accepting = false;
  let firm = await startFirm({ purgePorts: { gw: { ...gateway.settings, ...PATIENT } } });
  const path = join(firm.dataDir, "purge-ports/deliveries.jsonl");
  const owed = [];
  const owe = async (name) => owed.push(await firm.purge({ badge: "MM01", class: name }));
  const allReach = async (state) => {
    for (const seq of owed) await firm.reaches(seq, state);
  };

  for (const name of ["SPY", "QQQ", "IWM"]) {
    if (owed.length > 0) appendFileSync(path, "\n".repeat(16 * 2 ** 20));
    await owe(name);
    await allReach("pending");
    await until(() => statSync(path, { throwIfNoEntry: false })?.size < 2 ** 20);
  }

  rmSync(path);
  mkdirSync(path);
  await owe("GLD");
  await firm.red(/deliveries.jsonl cannot be written/);
  rmSync(path, { recursive: true });
  await allReach("pending");

  firm = await firm.restart();
  gateway.accepting = true;
  await allReach("acknowledged");
  await firm.green();
});

test.each(["freeze", "exit"])("the ports' thread, %s: the daemon ends, and the next pulls every quote", async (how) => {
  const gateway = await startGateway();
  const config = { purgePorts: { gw: { ...gateway.settings, ...PATIENT } } };
  const victim = await startVictim(config);
  await expectToEnd(victim, "purge-ports", how);
  await startFirm(config, victim.dir);
  expect(fieldsOf(await until(() => gateway.heard.find(({ type }) => type === "Z")), 115, 298)).toEqual(["MM01", "4"]);
});

const classNames = (count) => Array.from({ length: count }, (_, index) => `C${index}X`);

test.each(["separate", "inline"])(
  "a burst of purges all reach the port, though a stop follows (%s)",
  async (layout) => {
    const gateway = await startGateway();
    const gw = { ...gateway.settings, ...PATIENT, purgesPerSecond: 10_000 };
    const config = { threads: { layout }, purgePorts: { gw } };
    const firm = await startFirm(config);
    await logged(firm, "gw is up");
    const names = classNames(2000);
    const purges = names.map((name) => ({ type: "purge", badge: "MM01", class: name, hold: true }));
    await (await firm.login("engine")).sync(...purges);
    expect(await firm.stop()).toBe(0);
    await startFirm(config, firm.dir);
    await until(() => new Set(gateway.of("Z", 55)).size === names.length);
  },
);

test("the daemon outlives many badges that re-enter one class each, while a dead port is owed all their classes", async () => {
  const gateway = await startGateway();
  gateway.accepting = false;
  const badges = Array.from({ length: 40 }, (_, index) => `B${index}`);
  const firm = await startFirm({ purgePorts: { gw: { ...gateway.settings, ...PATIENT, badges } } });
  const engine = await firm.login("engine");
  await engine.sync(...classNames(5000).map((name) => ({ type: "purge", badge: "MM02", class: name })));
  await engine.sync(...badges.map((badge) => ({ type: "purge", badge, class: "*", hold: true })));
  await engine.sync(...badges.map((badge) => ({ type: "reenter", badge, class: "C0X" })));
  const owes = (count) => until(async () => (await firm.admin.read("status")).purgePorts[0].pending === count);
  await owes(badges.length * 4999);
  await engine.sync(...badges.slice(1).map((badge) => ({ type: "reenter", badge, class: "*" })));
  await owes(4999);
  expect(await firm.stop()).toBe(0);
  expect(firm.logs().filter(({ msg }) => msg.includes("still owed"))).toMatchObject([{ pending: 4999 }]);
});
