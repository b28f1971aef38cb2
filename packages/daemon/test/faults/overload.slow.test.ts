import { join } from "node:path";
import { Intake } from "@quoteguard/core/intake/intake";
import { MAX_WINDOW_EXECUTIONS } from "@quoteguard/core/model/limits";
import { Size } from "@quoteguard/core/records/layout";
import { journalFolder } from "@quoteguard/journal/folder";
import { JournalWriter } from "@quoteguard/journal/writer";
import { expect, test } from "vitest";
import { fill, quote, startServe, tempDir } from "../serve/harness.ts";

const SETTINGS = { thresholds: { periodMs: 30_000, volume: 1e15 }, groups: {} };
const LIVE_FILLS = 8;

/**
 * A slow machine could not send a million fills within the period, so all but the last few come from a journal. They are
 * an hour ahead, which makes the daemon's clock go on from them.
 */
async function journalNearlyFullWindow(dir) {
  const writer = new JournalWriter(
    journalFolder(join(dir, "data")),
    { segment: 1, offset: 0 },
    { segmentBytes: 2 ** 30 },
  );
  const intake = new Intake(SETTINGS);
  const { batch } = intake.sequencer;
  intake.submit(fill(1, { time: Date.now() + 3_600_000 }));
  const first = batch.end - Size.Words;
  for (let count = 1; count < MAX_WINDOW_EXECUTIONS - LIVE_FILLS; count++) batch.appendCopy(batch.records, first);
  writer.append(batch.records, 0, batch.end);
  await writer.close();
}

test.each([1, 2, 5])("the overload purge comes at the same event with %i shards", async (shards) => {
  const dir = tempDir();
  await journalNearlyFullWindow(dir);
  const engine = await (await startServe({ ...SETTINGS, threads: { shards } }, { dir })).login("engine");
  const withNeighbour = [fill(1, { series: "QQQ301220C00400000" }), fill(1)];
  const event = MAX_WINDOW_EXECUTIONS + LIVE_FILLS + 2;
  expect(
    await engine.sync(
      ...Array(LIVE_FILLS + 2)
        .fill(withNeighbour)
        .flat(),
      quote(),
    ),
  ).toMatchObject([
    { type: "purge", event, class: "SPY", reasons: ["overload"] },
    { type: "reject", reason: "reentry-required" },
  ]);
});
