import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tempDir } from "../temp-dir.ts";
import { FILL, startFixServer } from "./fix-server.ts";
import { moveToTomorrow, startFeed, until } from "./support.ts";

async function connectTo(server, dataDir = tempDir(), settings = {}, options = {}) {
  const feed = startFeed({ ...server.settings, ...settings }, dataDir, options);
  await until(() => expect(feed.states).toContain("up"));
  return feed;
}
const told = (feed, expected) => until(() => expect(feed.told()).toEqual(expected));
const LOST = ["feed-lost", "feed-lost"];

test("a fill that cannot be read purges its badge, or all if it names none", async () => {
  const server = await startFixServer();
  const feed = await connectTo(server, tempDir(), { user: "firm", password: "secret" });
  server.send("8", { ...FILL, 32: "five" });
  server.send("8", { ...FILL, 1: undefined });
  server.send("8", { ...FILL, 1: "OTHER" });
  server.send("r", { 531: 9 });
  server.send("8", { ...FILL, 1: "mm02" });
  server.send("8", [[1, "OTHER"], ...Object.entries({ ...FILL, 1: "MM02" })]);
  await told(feed, ["fault", "fault", "fault", "message-6", "fault"]);
  expect(feed.events.map(({ badge }) => badge)).toEqual(["MM01", "MM01", "MM02", "MM02", "MM02"]);
  expect(feed.alarms).toEqual([
    expect.stringContaining('the fill in message 2 cannot be read: LastShares (32) "five"'),
    expect.stringContaining("tag 1 is missing"),
    expect.stringContaining('fills of "OTHER" are not counted'),
    expect.stringContaining('tag 1 stands twice, as "OTHER" and "MM02"'),
  ]);
  expect([server.of("A", 553), server.of("A", 554)]).toEqual([["firm"], ["secret"]]);
});

test("a field that decides nothing costs no fill, and one that cannot be read purges only once", async () => {
  const server = await startFixServer();
  const feed = await connectTo(server);
  server.fill(1, 5, { 31: "free", 60: "noon", 151: "some" });
  server.fill(2, "2.5");
  server.fill(2, "2.5", { 97: "Y" });
  server.fill(3, 5);
  await told(feed, ["1-B", "fault", "3-B"]);
});

test("a feed's own settings take the place of the configuration's, over FIXT.1.1 too", async () => {
  const server = await startFixServer({ beginString: "FIXT.1.1" });
  const own = { version: "FIXT.1.1", logonFields: { 1408: "1.8" }, fix: { venue: "memx" } };
  const feed = await connectTo(server, tempDir(), own, { fix: { badgeTag: 440 } });
  const parties = ["448=SUB", "452=66", "448=MM02", "452=1"].map((field) => field.split("="));
  server.send("8", [...Object.entries({ ...FILL, 150: "F" }), ...parties]);
  await until(() => expect(feed.events).toMatchObject([{ badge: "MM02", quantity: 5 }]));
  expect([server.of("A", 1137), server.of("A", 1408)]).toEqual([["9"], ["1.8"]]);
});

test("the inbound number is saved only once the journal has the fill", async () => {
  const server = await startFixServer();
  const dataDir = tempDir();
  const feed = await connectTo(server, dataDir);
  feed.failJournal();
  server.fill(1, 5);
  await told(feed, ["1-B"]);
  feed.stop();
  await told(startFeed(server.settings, dataDir), ["1-B*"]);
});

test("a position that holds only the session and its two numbers is resumed", async () => {
  const server = await startFixServer();
  const dataDir = tempDir();
  mkdirSync(join(dataDir, "upstream"));
  writeFileSync(join(dataDir, "upstream/test.fix.json"), '{"session":"FIX.4.2:FIRM->EXCH","inbound":7,"outbound":5}');
  server.next = 7;
  const feed = await connectTo(server, dataDir, { resetDaily: false });
  expect([server.of("A", 34), server.of("2", 7), feed.alarms]).toEqual([["5"], [], []]);
});

test("a gap that stays open is a lost feed, though the server goes on talking", async () => {
  const server = await startFixServer();
  const feed = await connectTo(server, tempDir(), { timeoutMs: 2000 });
  server.resending = false;
  server.next++;
  const timer = setInterval(() => server.send("0"), 20);
  onTestFinished(() => clearInterval(timer));
  await told(feed, LOST);
});

test.each([
  ["a cut", (server) => server.cut(), LOST],
  ["its Logout", (server) => server.send("5"), []],
])("a server that logs on from 1 after %s is read from 1", async (_, end, purges) => {
  const server = await startFixServer();
  const feed = await connectTo(server);
  for (const _ of [2, 3, 4]) server.send("8", FILL);
  await told(feed, ["message-2", "message-3", "message-4"]);
  end(server);
  server.startOver();
  await until(() => expect(feed.states).toEqual(["up", "connecting", "up"]));
  server.send("8", FILL);
  await told(feed, ["message-2", "message-3", "message-4", ...purges, "message-2.1"]);
});

test.each([true, false])("with resetDaily %s, a new day starts from 1 or carries on", async (resetDaily) => {
  const server = await startFixServer();
  const dataDir = tempDir();
  (await connectTo(server, dataDir, { resetDaily })).stop();
  moveToTomorrow();
  if (resetDaily) server.startOver();
  const feed = await connectTo(server, dataDir, { resetDaily });
  expect(server.of("A", 34)[1] === "1").toBe(resetDaily);
  expect(feed.told()).toEqual([]);
});

test("a session that outlasts midnight carries on after a cut, and nothing is read again", async () => {
  const server = await startFixServer();
  const feed = await connectTo(server);
  server.fill(1, 5);
  await told(feed, ["1-B"]);
  moveToTomorrow();
  server.fill(2, 5);
  await told(feed, ["1-B", "2-B"]);
  server.cut();
  await until(() => expect(feed.states).toEqual(["up", "connecting", "up"]));
  expect([server.of("A", 34)[1] === "1", server.of("2", 7)]).toEqual([false, []]);
});

test("a server that refuses the new day's first number has kept yesterday's, and so do we", async () => {
  const server = await startFixServer();
  const dataDir = tempDir();
  const first = await connectTo(server, dataDir);
  server.fill(1, 5);
  await told(first, ["1-B"]);
  first.stop();
  server.fill(2, 5, {}, { lost: true });
  moveToTomorrow();
  server.intercept = (message, socket, encode) =>
    message.integer(34) === 1 && socket.end(encode("5", 9, { 58: "MsgSeqNum too low, expecting 3 but received 1" }));
  await told(await connectTo(server, dataDir), ["2-B*"]);
});
