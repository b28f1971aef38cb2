import { Engine, InputError, startPipeline } from "@quoteguard/cli/index";
import { Intake } from "@quoteguard/core/intake/intake";
import { expect, test } from "vitest";
import { call, fill } from "../../../core/test/events.ts";
import { firmWideDay, generatedDay } from "../../../core/test/model/generated-day.ts";
import { play } from "../../../core/test/model/play.ts";
import { SlowModel } from "../../../core/test/model/slow-model.ts";
import { ThreadedRules } from "../../src/pipeline/threaded-rules.ts";

test.each([
  { shards: 1 },
  { shards: 2 },
  { shards: 5 },
  { shards: 1, ringCapacity: 1 },
  { shards: 2, ringCapacity: 2 },
  { shards: 5, ringCapacity: 4 },
  { shards: 3, ringCapacity: 2, layout: "compact" },
  { layout: "inline" },
  { shards: 3, ringCapacity: 1, layout: "inline" },
  { shards: 2, idle: "backoff" },
  { shards: 2, idle: "spin", layout: "compact" },
])("the threads write the slow model's output, byte for byte, with %j", async (options) => {
  for (const seed of [201, 202]) {
    const { config, events } = seed === 201 ? generatedDay(seed, 2500) : firmWideDay(seed, 2500, { delays: true });
    const model = new SlowModel(config);
    const expected = events.flatMap((event) => model.submit(event)).map((line) => `${JSON.stringify(line)}\n`);
    const intake = new Intake(config);
    if (seed === 202) intake.sequencer.expectDelays();
    const chunks = [];
    const rules = await ThreadedRules.start(intake.sequencer, options, { onLines: (lines) => void chunks.push(lines) });
    for (const [index, event] of events.entries()) {
      play(intake.reader, event);
      if (index % 37 === 0) await rules.drained();
    }
    await rules.close();
    expect(Buffer.concat(chunks).toString(), `seed ${seed}`).toBe(expected.join(""));
    expect(rules.totals()).toMatchObject(model.totals);
  }
});

const config = { thresholds: { periodMs: 1000, volume: 10 } };

test("a notification arrives without a flush, as the engine alone would give it", async () => {
  let deliver = null;
  const arrived = new Promise((resolve) => {
    deliver = resolve;
  });
  const pipeline = await startPipeline(config, { onNotification: deliver });
  expect(() => pipeline.submit(fill(0))).toThrow(InputError);
  pipeline.submit(fill(11));
  expect([await arrived]).toEqual(new Engine(config).submit(fill(11)));
  await pipeline.close();
  expect(pipeline.latency().count).toBe(1);
  expect(pipeline.latency().p50).toBeGreaterThan(0);
  expect(() => pipeline.submit(fill(1))).toThrow(/closed/);
});

test("full rings are reported, and lose nothing even if the caller never waits", async () => {
  const classes = [];
  const pipeline = await startPipeline(config, { ringCapacity: 2, onNotification: (n) => classes.push(n.class) });
  const roots = Array.from({ length: 3000 }, (_, index) => `R${index}X`);
  expect(roots.map((root) => pipeline.submit(fill(11, { series: call(root) })))).toContain(false);
  await pipeline.close();
  expect(classes).toEqual(roots);
});

test("a handler that throws fails the pipeline aloud", async () => {
  const failures = [];
  const pipeline = await startPipeline(config, {
    onNotification: () => JSON.parse("{"),
    onFailure: (error) => failures.push(error),
  });
  pipeline.submit(fill(11));
  await expect(pipeline.flush()).rejects.toThrow(SyntaxError);
  expect(() => pipeline.submit(fill(1))).toThrow(SyntaxError);
  await expect(pipeline.close()).rejects.toThrow(SyntaxError);
  expect(failures).toHaveLength(1);
});

test("a shard that dies fails whatever waits for it", async () => {
  const starting = ThreadedRules.start(
    new Intake(config).sequencer,
    { capacity: { series: 2 ** 40 } },
    { onLines() {} },
  );
  await expect(starting).rejects.toThrow(/shard.* thread stopped/);
});

test.each([
  { shards: 0 },
  { shards: 65 },
  { ringCapacity: 3 },
  { idle: "nap" },
  { layout: "wide" },
  { capacity: { executions: -25 } },
  { capacity: { series: Number.NaN } },
  { capacity: { books: "many" } },
])("the option %j is refused by name", async (option) => {
  await expect(startPipeline(config, { ...option, onNotification() {} })).rejects.toThrow(Object.keys(option)[0]);
});
