import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodePacket, PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { AD, NR, NU } from "@quoteguard/protocols/sqf/messages";
import { expect, test } from "vitest";
import { tempDir } from "../temp-dir.ts";
import { SERIES, startSqfHost } from "./sqf-host.ts";
import { moveToTomorrow, startFeed, until } from "./support.ts";

async function start(settings = {}, options = {}) {
  const host = await startSqfHost();
  const dataDir = tempDir();
  const feed = startFeed({ ...host.settings, ...settings }, dataDir, options);
  await until(() => expect(feed.states).toEqual(["up"]));
  return { host, feed, dataDir };
}
const told = (feed, expected) => until(() => expect(feed.told()).toEqual(expected));

test("an NE becomes an execution with its series and its own time", async () => {
  const { host, feed } = await start();
  host.fill(11);
  await told(feed, ["9-11-S"]);
  expect(host.subscription).toMatchObject({ badge: "MM01", subscription: "QZE" });
  expect(feed.events[0]).toMatchObject({ badge: "MM01", series: SERIES, side: "sell", quantity: 5, price: "1.30" });
  expect(Math.abs(feed.events[0].ownMs - Date.now())).toBeLessThan(30_000);
});

test("after a dropped connection it resumes, and marks only what was replayed", async () => {
  const { host, feed } = await start();
  host.fill(1);
  await told(feed, ["9-1-S"]);
  host.cut();
  host.fill(2);
  await told(feed, ["9-1-S", "9-2-S*"]);
  host.fill(3);
  host.fill(4, { ageMs: 60_000 });
  await told(feed, ["9-1-S", "9-2-S*", "9-3-S", "9-4-S"]);
  expect(host.logins).toEqual(["/1", "DAY1/3"]);
});

test("after a restart it has the directory again, and repeats only what the journal had not taken", async () => {
  const { host, feed, dataDir } = await start();
  host.fill(1);
  await told(feed, ["9-1-S"]);
  feed.failJournal();
  host.fill(2);
  await told(feed, ["9-1-S", "9-2-S"]);
  feed.stop();
  host.fill(3, { ageMs: 5 });
  await told(startFeed(host.settings, dataDir), ["9-2-S*", "9-3-S*"]);
});

test.each(["DAY2", "DAY1"])(
  "a host that begins anew as %s costs a purge, and is read from its start",
  async (session) => {
    const { host, feed, dataDir } = await start();
    for (const id of [1, 2, 3]) host.fill(id);
    await told(feed, ["9-1-S", "9-2-S", "9-3-S"]);
    host.cut();
    host.begin(session);
    host.fill(4);
    await told(feed, ["9-1-S", "9-2-S", "9-3-S", "feed-lost", "9-4-S*"]);
    expect(feed.alarms).toEqual([expect.stringContaining(`begun anew, in session ${session}`)]);
    feed.stop();
    host.begin(session);
    host.fill(5, { ageMs: 5 });
    await told(startFeed(host.settings, dataDir), ["feed-lost", "9-5-S*"]);
  },
);

test("a session that was read to its end is followed by the next with no purge, across a restart too", async () => {
  const { host, feed, dataDir } = await start();
  const endSession = async (next) => {
    host.accepting = false;
    host.send(encodePacket(PacketType.endOfSession, ""));
    await until(() => expect(feed.states.at(-1)).toBe("connecting"));
    host.begin(next);
  };
  host.fill(1);
  await endSession("DAY2");
  host.fill(2, { ageMs: 5 });
  host.accepting = true;
  await told(feed, ["9-1-S", "9-2-S*"]);
  await until(() => expect(feed.states.at(-1)).toBe("up"));
  await endSession("DAY3");
  feed.stop();
  expect(feed.alarms).toEqual([]);
  host.fill(3, { ageMs: 5 });
  host.accepting = true;
  await told(startFeed(host.settings, dataDir), ["9-3-S*"]);
});

test("a daemon that was stopped overnight starts the new day's session with no purge, but not a second one", async () => {
  const { host, feed, dataDir } = await start();
  feed.stop();
  moveToTomorrow();
  host.begin("DAY2");
  const next = startFeed(host.settings, dataDir);
  await until(() => expect(next.states).toEqual(["up"]));
  expect([next.told(), next.alarms]).toEqual([[], []]);
  expect(next.logs[0]).toContain("not read to its end");
  host.cut();
  host.begin("DAY3");
  await told(next, ["feed-lost"]);
});

test("a damaged position costs a replay and no fill", async () => {
  const host = await startSqfHost();
  const dataDir = tempDir();
  mkdirSync(join(dataDir, "upstream"));
  writeFileSync(join(dataDir, "upstream/test.sqf.json"), '{"sequ');
  host.fill(1, { ageMs: 5 });
  const feed = startFeed(host.settings, dataDir);
  await told(feed, ["9-1-S*"]);
  expect(feed.alarms).toEqual([expect.stringContaining("test.sqf.json cannot be read")]);
});

test("a fill that cannot be counted purges, and the feed goes on", async () => {
  const { host, feed } = await start();
  host.fill(1, { instrumentId: 8 });
  host.fill(2, { side: "X" });
  host.send(encodePacket(PacketType.sequenced, "NEshort"));
  host.send(encodePacket(PacketType.sequenced, "AMunknown to us"));
  host.fill(3, { badge: "MM02" });
  host.fill(4, { badge: "MM02" });
  host.fill(5, { price: -1 });
  await told(feed, ["fault", "fault", "fault", "9-5-S"]);
  expect(feed.alarms).toEqual([
    expect.stringContaining('instrument 8 cannot be read: it is not in the directory; fill "9-1-S"'),
    expect.stringContaining('instrument 7 cannot be read: side "X": expected B or S'),
    expect.stringContaining("a message cannot be read: NE of 7 bytes: expected 48"),
    `fills of "MM02" are not counted: it is none of this feed's badges`,
  ]);
});

test("the directory grows, and an instrument is what its latest listing says", async () => {
  const { host, feed } = await start();
  const terms = { securitySymbol: "QQQ", expiration: 0x30d5, optionType: "P" };
  for (let id = 100; id < 3000; id++) host.send(AD.encode({ ...terms, instrumentId: id, strike: id * 10 }));
  host.send(AD.encode({ ...terms, instrumentId: 100, optionType: "?" }));
  for (const instrumentId of [7, 2999, 100]) host.fill(instrumentId, { instrumentId });
  await told(feed, ["9-7-S", "9-2999-S", "fault"]);
  expect(feed.events.map(({ series }) => series)).toEqual([SERIES, "QQQ240621P00002999", undefined]);
});

test("messages that the host no longer keeps are a fault", async () => {
  const { host, feed } = await start();
  host.fill(1);
  await told(feed, ["9-1-S"]);
  host.cut();
  host.fill(2);
  host.oldestKept = 4;
  await told(feed, ["9-1-S", "fault"]);
  expect(feed.alarms).toEqual(["the server will not send messages 3 to 3: fills may be lost"]);
});

test("purges and re-entries are mirrored, and none as a staff action", async () => {
  const { host, feed } = await start();
  const about = { badge: "MM01", underlying: "SPY" };
  for (const purgeReason of "SUsuKMP") host.send(NU.encode({ ...about, purgeReason }));
  host.send(NU.encode({ ...about, badge: "MM02", purgeReason: "S" }));
  for (const reentryScope of "NnK") host.send(NR.encode({ ...about, reentryScope }));
  const hold = (name) => ({ type: "purge", badge: "MM01", class: name, hold: true });
  const reenter = (name) => ({ type: "reenter", badge: "MM01", class: name });
  const disconnect = { badge: "MM01", reason: "disconnect" };
  const expected = [hold("SPY"), hold("SPY"), hold("*"), hold("*"), disconnect, reenter("SPY"), reenter("*")];
  await until(() => expect(feed.events).toEqual(expected));
});

test.for([
  ["falls silent", (host) => Object.assign(host, { beating: false }), "the server sent nothing for 4000 ms"],
  ["goes away", (host) => Object.assign(host, { accepting: false }).cut(), "down for more than 4000 ms"],
  ["refuses the subscription", (host) => Object.assign(host, { status: "A" }).cut(), "refused with status A"],
])("a host that %s is lost after the time-out, and found again", async ([, fail, cause]) => {
  const { host, feed } = await start({ timeoutMs: 4000 });
  fail(host);
  await told(feed, ["feed-lost"]);
  expect(feed.alarms).toEqual([expect.stringContaining(cause)]);
  Object.assign(host, { beating: true, accepting: true, status: " " });
  await until(() => expect(feed.states).toEqual(["up", "connecting", "lost", "up"]));
});

test("a wrong password is logged, and not shown", async () => {
  const host = await startSqfHost();
  const feed = startFeed({ ...host.settings, password: "wrong" }, tempDir());
  await until(() => expect(host.logins.length).toBeGreaterThan(2));
  expect(feed.logs).toEqual([`${host.address}: login rejected: wrong user or password`]);
});
