import { FixFramer } from "@quoteguard/protocols/fix/framer";
import { encodeMessage } from "@quoteguard/protocols/fix/message";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempDir } from "../temp-dir.ts";
import { listen, startFeed, until } from "./support.ts";

const FILL = { 1: "MM01", 32: 5, 52: "20260302-14:30:00", 54: 1, 55: "SPY260320C00500000", 150: 2 };

/** Answers a Logon, and otherwise only listens. */
async function startServer() {
  const server = { heard: [], next: 1 };
  const { address } = await listen((socket) => {
    const framer = new FixFramer();
    server.send = (type, fields = {}) =>
      socket.write(
        encodeMessage("FIX.4.2", Object.entries({ 34: server.next++, 35: type, 49: "EXCH", 56: "FIRM", ...fields })),
      );
    socket.on("data", (chunk) => {
      framer.feed(chunk);
      for (let message = framer.next(); message; message = framer.next()) {
        server.heard.push(message.copy());
        if (message.type === "A") server.send("A");
      }
    });
  });
  const settings = { protocol: "fix", address, senderCompId: "FIRM", targetCompId: "EXCH", badges: ["MM01", "MM02"] };
  return Object.assign(server, {
    settings,
    of: (type, tag) => server.heard.filter((m) => m.type === type).map((m) => m.get(tag)),
  });
}

async function connectTo(server, dataDir, settings = {}, options = {}) {
  const feed = startFeed({ ...server.settings, ...settings }, dataDir, options);
  await until(() => expect(feed.states).toContain("up"));
  return feed;
}

test("a fill that cannot be read purges its badge, or all if it names none", async () => {
  const server = await startServer();
  const feed = await connectTo(server, tempDir(), { user: "firm", password: "secret" });
  server.send("8", { ...FILL, 32: "five" });
  server.send("8", { ...FILL, 1: undefined });
  server.send("8", { ...FILL, 1: "OTHER" });
  server.send("r", { 531: 9 });
  server.send("8", { ...FILL, 1: "mm02" });
  await until(() => expect(feed.told()).toEqual(["fault", "fault", "fault", "message-6"]));
  expect(feed.events.map(({ badge }) => badge)).toEqual(["MM01", "MM01", "MM02", "MM02"]);
  expect(feed.alarms).toEqual([
    expect.stringContaining('the fill in message 2 cannot be read: LastShares (32) "five"'),
    expect.stringContaining("tag 1 is missing"),
    expect.stringContaining('fills of "OTHER" are not counted'),
  ]);
  expect([server.of("A", 553), server.of("A", 554)]).toEqual([["firm"], ["secret"]]);
});

test("the inbound number is saved only once the journal has the fill", async () => {
  const server = await startServer();
  const dataDir = tempDir();
  let journalWorks = true;
  const sync = () => (journalWorks ? Promise.resolve() : Promise.reject(new Error("disk full")));
  const feed = await connectTo(server, dataDir, {}, { sync });
  journalWorks = false;
  server.send("8", { ...FILL, 17: 1 });
  await until(() => expect(feed.told()).toEqual(["1-B"]));
  await feed.stop();
  startFeed(server.settings, dataDir);
  await until(() => expect(server.of("2", 7)).toEqual(["2"]));
});

test("a gap that stays open is a lost feed, though the server goes on talking", async () => {
  const server = await startServer();
  const feed = await connectTo(server, tempDir(), { timeoutMs: 4000 });
  server.next++;
  const timer = setInterval(() => server.send("0"), 20);
  onTestFinished(() => clearInterval(timer));
  await until(() => expect(feed.told()).toEqual(["feed-lost", "feed-lost"]));
});

test.each([true, false])("with resetDaily %s, a new day starts from 1 or carries on", async (resetDaily) => {
  const server = await startServer();
  const dataDir = tempDir();
  await (await connectTo(server, dataDir, { resetDaily })).stop();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 25 * 3600_000 });
  onTestFinished(() => vi.useRealTimers());
  server.next = 1;
  await connectTo(server, dataDir, { resetDaily });
  expect(server.of("A", 34)[1] === "1").toBe(resetDaily);
});
