import { expect, test } from "vitest";
import { FILLER_BADGE, untilSnapshot } from "../../daemon/test/faults/support.ts";
import { fill, quote, startServe } from "../../daemon/test/serve/harness.ts";

const CONFIG = {
  badges: FILLER_BADGE,
  limits: { history: 200, backlogBytes: 65_536 },
  journal: { segmentBytes: 4_000_000 },
};
const QUOTES = 100_000;
const purgesIn = (messages) => messages.filter(({ type }) => type === "purge");

test("a blocked market maker's rejects neither cut off the engine nor push purges out of the history", async () => {
  const daemon = await startServe(CONFIG);
  const [engine, maker] = await Promise.all([daemon.login("engine"), daemon.login("mm01")]);
  const purges = await engine.sync(fill(101, { badge: "MM03" }), fill(101));
  await maker.sync();
  engine.socket.pause();
  let rejects = 0;
  for (let sent = 0; sent < QUOTES; sent += 2000) rejects += (await maker.sync(...Array(2000).fill(quote()))).length;
  expect(rejects).toBe(QUOTES);

  engine.socket.resume();
  const heard = await engine.sync(fill(101, { badge: "MM04" }));
  expect(heard.length).toBeGreaterThan(1000);
  expect(heard.length).toBeLessThan(QUOTES / 10);
  purges.push(heard.at(-1));
  expect(purges.map(({ seq }) => seq)).toEqual([1, 2, QUOTES + 3]);
  expect(purgesIn(await (await daemon.login("ops", { from: 1 })).sync())).toEqual(purges);

  // The snapshot ends with rejects that nobody keeps.
  await maker.sync(...Array(2000).fill(quote()));
  await daemon.stop("SIGKILL");
  const small = { ...CONFIG, journal: { segmentBytes: 65_536 } };
  const second = await startServe(small, { dir: daemon.dir });
  await untilSnapshot(second, await second.login("engine"));
  await second.stop("SIGKILL");
  const resumed = await (await startServe(small, { dir: daemon.dir })).login("ops", { from: 1 });
  expect(purgesIn(await resumed.sync()).slice(0, 3)).toEqual(purges);
});

test("an engine that passes the flood on and falls behind stays connected, and is told what was left out", async () => {
  const daemon = await startServe({ limits: { backlogBytes: 2 ** 20 } });
  const [engine, ops] = await Promise.all([daemon.login("engine"), daemon.login("ops")]);
  await engine.sync(fill(101));
  engine.socket.pause();
  engine.send(...Array(QUOTES).fill(quote()), fill(101, { badge: "MM04" }));
  await ops.waitFor(() => ops.inbox.at(-1)?.badge === "MM04");
  engine.socket.resume();
  const heard = await engine.sync();
  const leftOut = heard.map(({ message }) => Number(/^(\d+) rejects were left out/.exec(message)?.[1] ?? 0));
  const missing = leftOut.reduce((sum, count) => sum + count);
  expect(missing).toBeGreaterThan(0);
  expect(heard.filter(({ type }) => type === "reject")).toHaveLength(QUOTES - missing);
  expect(purgesIn(heard)).toMatchObject([{ badge: "MM04" }]);
});
