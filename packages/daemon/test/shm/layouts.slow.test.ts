import { expect, test } from "vitest";
import { FILLER_BADGE, verify } from "../faults/support.ts";
import { HAS_SHM, loginShm, startShm, totalsOf } from "./support.ts";

const FILLS = 20_000;

test
  .skipIf(!HAS_SHM)
  .each(
    ["separate", "compact", "inline"].flatMap((layout) => ["park", "backoff", "spin"].map((idle) => [layout, idle])),
  )("in the %s layout with %s, full rings hold the sender back and nothing is lost", async (layout, idle) => {
  const threads = { layout, idle, shards: 1, ringCapacity: 1024 };
  const warmUp = layout === "inline" && idle === "spin";
  const daemon = await startShm({ threads, warmUp, badges: FILLER_BADGE, watchdogMs: 60_000 });
  const engine = await loginShm(daemon, "engine");
  const [filler, maker] = [await engine.pair("FILL"), await engine.pair("MM03")];
  const fills = Array.from({ length: FILLS }, (_, index) => filler.fill(1, index + 1));
  // More notifications than the client's ring holds, and it reads none until it has sent all.
  const trips = Array.from({ length: 2500 }, () => [maker.fill(101), maker.reenter()]).flat();
  const heard = await engine.sync(...fills, ...trips);
  expect(heard.map(({ type }) => type).join()).toBe(Array(2500).fill("Purge,Reentry").join());
  expect((await totalsOf(daemon)).executions).toBe(FILLS + 2500);
  expect(await daemon.stop()).toBe(0);
  expect(daemon.stderr).not.toMatch(/warm-up|Warning/);
  if (warmUp) await verify(daemon);
});

test.skipIf(!HAS_SHM)("a login beyond its rate is read later, and loses nothing", async () => {
  const daemon = await startShm({ limits: { messagesPerSecond: 10_000 } });
  const maker = await loginShm(daemon, "mm01");
  const quote = (await maker.pair("MM01")).quote();
  const startMs = performance.now();
  expect(await maker.sync(...Array(6000).fill(quote))).toEqual([]);
  expect(performance.now() - startMs).toBeGreaterThan(400);
  expect((await totalsOf(daemon)).quotes).toBe(6000);
});
