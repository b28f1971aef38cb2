import { setTimeout as sleep } from "node:timers/promises";
import { configure } from "@quoteguard/core/intake/configure";
import { createDoorbell, createRing, RingReader } from "@quoteguard/sharedarraybuffer-ring";
import { expect, test } from "vitest";
import { IntakeCount } from "../src/intake/alarms.ts";
import { DAEMON_ORIGIN, Feed } from "../src/ports/feed.ts";

test("a ring that stays full is a blind spell, although the thread goes on", async () => {
  const bell = createDoorbell();
  const ring = () => createRing({ slotBytes: 64, capacity: 2, writerBell: bell, readerBell: createDoorbell() });
  const rings = { toShards: [ring()], toMerge: ring(), firstTicket: 0, feedBell: bell };
  const logged = [];
  const feed = new Feed(rings, {
    log: (_level, _message, fields) => logged.push(fields),
    problem() {},
    feedState() {},
  });
  const engine = { user: "engine", role: "feed", badges: [], required: false };
  const fill = { badge: "MM01", series: "SPY301220C00500000", side: "buy", quantity: 1 };
  feed.begin(DAEMON_ORIGIN);
  configure(feed.sequencer, { thresholds: { periodMs: 100, volume: 100 } });
  feed.submit(engine, fill);
  feed.intake.blindness.startWatching(300, false);
  expect(feed.flush()).toBe(false);
  for (let beat = 0; beat < 8; beat++) await sleep(50).then(() => feed.heartbeat());

  const readers = [...rings.toShards, rings.toMerge].map((full) => new RingReader(full));
  const reading = setInterval(() => {
    for (const reader of readers) {
      reader.advance(reader.poll());
      reader.release();
    }
  });
  await feed.drained();
  feed.begin(DAEMON_ORIGIN);
  feed.submit(engine, fill);
  clearInterval(reading);
  expect(logged).toContainEqual(expect.objectContaining({ cause: "a ring was full" }));
  expect(logged.at(-1)).toMatchObject({ badge: "MM01", class: "SPY" });
  expect(feed.intake.alarms.counts[IntakeCount.BlindSeconds]).toBeGreaterThan(0.3);
});
