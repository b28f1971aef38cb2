import { expect, test } from "vitest";
import { CALL, fill, quote, startServe, until } from "../../daemon/test/serve/harness.ts";
import { adminOf } from "./http.ts";

const purge = (badge) => ({ type: "purge", badge, class: "SPY" });
const seqs = (notifications) => notifications.map(({ seq }) => seq);

test("each login's stream has exactly what the JSON Lines port sends it", async () => {
  const daemon = await startServe();
  const users = ["engine", "ops", "mm01", "mm02", "mm03", "clr1", "clr2"];
  const streams = await Promise.all(users.map((user) => adminOf(daemon, user).stream()));
  const lines = await Promise.all(users.map((user) => daemon.login(user)));
  const [engine, ops] = await Promise.all([daemon.login("engine"), daemon.login("ops")]);
  const order = { type: "order", participant: "MM01", id: "1", series: CALL, side: "buy", quantity: 1, price: 1 };
  await engine.sync(fill(101), quote(), fill(101, { badge: "mm03" }), order);
  const staff = (type, group) => ({ type, group });
  const all = await ops.sync(
    staff("staff-reenter", "ACME"),
    staff("staff-reenter", "MM03"),
    staff("kill", "ACME"),
    staff("staff-reenter", "ACME"),
  );

  const counts = [];
  for (const [index, user] of users.entries()) {
    const expected = await lines[index].sync();
    expect(await streams[index].through(all.at(-1).seq), user).toEqual(expected);
    counts.push(expected.length);
  }
  expect(counts).toEqual([12, 12, 5, 3, 2, 2, 0]);
});

test("a stream resumes after a restart, starts with recent ones, and says when a seq is gone", async () => {
  const limits = { history: 8 };
  const first = await startServe({ limits });
  const live = await adminOf(first, "mm01").stream();
  await (await first.login("engine")).sync(...Array.from({ length: 6 }, (_, index) => purge(`MM0${1 + (index % 2)}`)));
  expect(seqs(await live.through(6))).toEqual([1, 3, 5]);
  expect(await first.stop()).toBe(0);
  expect(await until(() => live.end)).toBe("the daemon is stopping");

  const daemon = await startServe({ limits }, { dir: first.dir });
  await (await daemon.login("engine")).sync(
    purge("MM01"),
    { type: "reenter", badge: "MM01", class: "*" },
    purge("MM02"),
  );
  const mm01 = adminOf(daemon, "mm01");
  const got = async (query, headers) => seqs(await (await mm01.stream(query, headers)).through(9));
  expect(await got("from=3")).toEqual([3, 5, 7, 8]);
  expect(await got("from=3", { "last-event-id": "6" })).toEqual([7, 8]);
  expect(await got("recent=2&types=purge")).toEqual([5, 7]);
  expect(await got("")).toEqual([]);
  expect(await mm01.get("/api/notifications?from=1")).toMatchObject({
    status: 410,
    body: { message: expect.stringContaining("oldest is 2") },
  });
  expect((await mm01.get("/api/notifications?from=11")).status).toBe(410);
});

test("a reader that stalls is cut off without a gap in what it got, while another goes on", async () => {
  const daemon = await startServe({ limits: { history: 5000 } });
  const [stalled, prompt] = await Promise.all(["ops", "engine"].map((user) => adminOf(daemon, user).stream()));
  stalled.response.pause();
  // More than the sockets' buffers hold, in steps that the history does hold.
  const feed = await daemon.login("engine");
  const step = Array(2500).fill({ type: "purge", badge: "B".repeat(64), class: "C".repeat(64) });
  const total = 24 * step.length;
  for (let sent = step.length; sent <= total; sent += step.length) {
    await feed.sync(...step);
    await until(() => prompt.notifications.length === sent);
  }
  stalled.response.resume();
  await until(() => stalled.isClosed);
  expect(stalled.notifications.length).toBeLessThan(total);
  expect(stalled.notifications.every(({ seq }, index) => seq === index + 1)).toBe(true);
  expect(prompt.isClosed).toBe(false);
});

test("a login's readers that are far behind take turns, and each gets everything", async () => {
  const daemon = await startServe();
  const purge = (badge) => ({ type: "purge", badge, class: "SPY" });
  await (await daemon.login("engine")).sync(...Array(25_000).fill(purge("MM02")), purge("MM01"));
  const readers = await Promise.all(Array.from({ length: 8 }, () => adminOf(daemon, "mm01").stream("from=1")));
  for (const reader of readers) expect(seqs(await reader.through(25_001))).toEqual([25_001]);
});

test("a login may have 32 streams", async () => {
  const daemon = await startServe();
  const mm01 = adminOf(daemon, "mm01");
  const streams = await Promise.all(Array.from({ length: 33 }, () => mm01.stream()));
  expect(streams.map(({ status }) => status).sort()).toEqual([...Array(32).fill(200), 429]);
  expect((await adminOf(daemon, "ops").stream()).status).toBe(200);
  streams.find(({ status }) => status === 200).response.destroy();
  await until(async () => (await mm01.stream()).status === 200);
});
