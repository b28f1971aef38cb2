import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Engine, loadConfig, startPipeline } from "../../../dist/index.js";
import { generateDays, SETTINGS } from "../../core/test/orders/generated-days.ts";

test.each([1, 2, 5])("orders among fills give the engine's output on %i shards", async (shards) => {
  const events = generateDays(8, 3000).flatMap(({ event }) =>
    event.type === "order" ? [event, { ...event, type: "execution", badge: "MM01", id: undefined }] : [event],
  );
  const found = [];
  const pipeline = await startPipeline(SETTINGS, {
    shards,
    onNotification: (notification) => found.push(notification),
  });
  for (const event of events) if (!pipeline.submit(event)) await pipeline.flush();
  await pipeline.close();
  const engine = new Engine(SETTINGS);
  expect(found).toEqual(events.flatMap((event) => engine.submit(event)));
  expect(pipeline.totals()).toEqual(engine.totals());
});

test("money in a configuration file keeps digits that a double would lose", async () => {
  const directory = await mkdtemp(join(tmpdir(), "quoteguard-"));
  onTestFinished(() => rm(directory, { recursive: true }));
  const path = join(directory, "config.yaml");
  await writeFile(
    path,
    "participants:\n  ABCD: { maxDailyNotional: 999998999000001000.0001, maxOrderNotional: 2e7 }\n",
  );
  const { participants } = await loadConfig(path);
  expect(participants).toEqual({
    ABCD: { maxDailyNotional: "999998999000001000.0001", maxOrderNotional: "20000000.00" },
  });
});
