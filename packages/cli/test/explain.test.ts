import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Explainer } from "@quoteguard/analysis/explain/explainer";
import { loadConfig } from "@quoteguard/config/config";
import { Intake } from "@quoteguard/core/intake/intake";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CALL, fromLines, PUT, runCli, tempDir } from "../../daemon/test/serve/harness.ts";

const CASES = fileURLToPath(new URL("cases", import.meta.url));
const START = Date.parse("2026-03-02T14:30:00Z");
const fill = (ms, quantity, fields) => ({
  time: START + ms,
  badge: "MM01",
  series: CALL,
  side: "sell",
  quantity,
  ...fields,
});

function explainAll(config, events) {
  const found = [];
  const explainer = new Explainer({ wants: () => true, explained: (explanation) => found.push(explanation) });
  const intake = new Intake(config);
  for (const event of events) intake.submit(event);
  explainer.decide(intake.sequencer.batch.records, 0, intake.sequencer.batch.end);
  return found;
}

function onFile(config, events) {
  const cwd = tempDir();
  writeFileSync(join(cwd, "config"), JSON.stringify(config));
  writeFileSync(join(cwd, "events"), events.map((event) => JSON.stringify(event)).join("\n"));
  return (...flags) => runCli(["explain", "events", "--config", "config", ...flags], { cwd });
}

test.each(readdirSync(CASES).filter((name) => name !== "README.md"))("explains all of case %s", async (name) => {
  const read = (file) => fromLines(readFileSync(join(CASES, name, file), "utf8"));
  const found = explainAll(await loadConfig(join(CASES, name, "config.yaml")), read("events.jsonl"));
  const expected = read("expected.jsonl")
    .map((notification, index) => ({ seq: index + 1, notification }))
    .filter(({ notification }) => /^(purge|order-block|order-reject)$/.test(notification.type));
  expect(found).toMatchObject(expected);
  for (const { summary } of found) expect(summary).not.toMatch(/undefined|NaN/);
});

test("the text has each share and the arithmetic", async () => {
  const explain = onFile({ thresholds: { periodMs: 1000, percentage: 100, vega: 20 } }, [
    fill(0, 9, { series: PUT, available: 10, id: "expired" }),
    fill(1000, 5, { available: 10, id: "a", price: "1.25" }),
    fill(1100, 2, { id: "b" }),
    fill(1100, 2, { id: "b" }),
    fill(1200, 6, { available: 10, id: "c" }),
  ]);
  expect((await explain()).stdout).toBe(`PURGE  badge MM01, class SPY
  2026-03-02 09:30:01.200 America/New_York, event 5, seq 1
  With 3 executions in the 1,000 ms window, percentage 105.29% exceeded 100.00%.

  EVENT  TIME          ID  SERIES              SIDE  QTY  PRICE  QUOTE  ALREADY  SHARE
      2  09:30:01.000  a   SPY301220C00500000  sell    5   1.25     10        0   5/10  50.00%
      3  09:30:01.100  b   SPY301220C00500000  sell    2             5        5   2/10  20.00%
      5  09:30:01.200  c   SPY301220C00500000  sell    6            10        7   6/17  35.29%
  SHARE is QTY / (QUOTE size just before + contracts ALREADY executed in the window in that series and side).

  percentage = |calls bought − calls sold| + |puts bought − puts sold|, in shares
             = |0.00% − 105.29%| + |0.00% − 0.00%| = 105.29%: EXCEEDS 100.00%
  volume     = bought + sold
             = 0 + 13 = 13: no threshold
  delta      = |(calls bought + puts sold) − (calls sold + puts bought)|
             = |(0 + 0) − (13 + 0)| = 13: no threshold
  vega       = |bought − sold|
             = |0 − 13| = 13: within 20
`);
});

test("the listed executions are the events that they name, and add up to the counters", () => {
  const event = fc.record({
    gap: fc.nat(30),
    badge: fc.constantFrom("MM01", "MM02"),
    series: fc.constantFrom(CALL, PUT, "QQQ301220C00400000"),
    side: fc.constantFrom("buy", "sell"),
    quantity: fc.integer({ min: 1, max: 9 }),
    available: fc.integer({ min: 9, max: 40 }),
    type: fc.constantFrom(...Array(16).fill("execution"), "reenter", "reenter", "purge", "staff-reenter"),
  });
  const config = {
    thresholds: { periodMs: 300, percentage: 90, volume: 35 },
    groups: { G: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 600, triggers: 2 } } },
  };
  const seen = { window: 0, multiTrigger: 0 };
  fc.assert(
    fc.property(fc.array(event, { minLength: 300, maxLength: 400 }), (drawn) => {
      let time = START;
      const events = drawn.map((one, index) => {
        time += one.gap;
        return { ...one, time, id: `x${index + 1}`, class: "*", group: "G" };
      });
      const found = explainAll(config, events);
      for (const { window, multiTrigger, notification } of found) {
        for (const trigger of multiTrigger?.triggers ?? []) {
          seen.multiTrigger++;
          const { event, time, badge } = found.find(({ seq }) => seq === trigger.seq).notification;
          expect(trigger).toMatchObject({ event, time, badge });
          expect(Date.parse(notification.time) - Date.parse(time)).toBeLessThan(600);
        }
        expect(multiTrigger?.triggers.length).toBe(notification.triggers);
        if (window === undefined) continue;
        seen.window++;
        for (const listed of window.executions) {
          const { id, series, side, quantity, available, time } = events[listed.event - 1];
          expect(listed).toMatchObject({ id, series, side, quantity, quoteSize: available });
          expect(Date.parse(listed.time)).toBe(time);
        }
        expect(window.executions.at(-1).event).toBe(notification.event);
        for (const { arithmetic, value } of window.counters) expect(evaluate(arithmetic)).toBeCloseTo(value, 1);
      }
    }),
    { seed: 1, numRuns: 15 },
  );
  expect(Math.min(seen.window, seen.multiTrigger)).toBeGreaterThan(20);
});

function evaluate(arithmetic) {
  const formula = arithmetic
    .replace(/[%,]/g, "")
    .replaceAll("−", "-")
    .replace(/\|(.*?)\|/g, "Math.abs($1)");
  return new Function(`return ${formula}`)();
}

test("a contract limit shows its count, an unknown quote is marked, and a hair's breadth is put into words", () => {
  const [limit] = explainAll({ thresholds: { contractLimit: 10 } }, [fill(0, 7), fill(60_000, 4)]);
  expect(limit.contractLimit).toEqual({ limit: 10, before: 7, quantity: 4, contracts: 11 });
  const [near] = explainAll({ thresholds: { periodMs: 1000, percentage: 100 } }, [
    fill(0, 1, { series: PUT, available: 999_999 }),
    fill(1, 3),
  ]);
  expect(near.window.executions.map(({ unknownQuote }) => unknownQuote)).toEqual([undefined, true]);
  expect(near.summary).toContain("100.00% exceeded 100.00% by less than 0.005");
});

test("a very full window lists its newest executions and counts the rest", () => {
  const events = Array.from({ length: 10_003 }, () => fill(0, 1));
  const [{ window }] = explainAll({ thresholds: { periodMs: 1000, volume: 10_002 } }, events);
  expect([window.omitted, window.executions[0].event, window.counters[1].value]).toEqual([3, 4, 10_003]);
});

test("flags choose the purges, with the numbers that replay gives", async () => {
  const explain = onFile({ thresholds: { periodMs: 1000, volume: 10 } }, [
    fill(5000, 11),
    fill(0, 11),
    fill(1, 1),
    fill(6000, 11, { badge: "MM02", series: "QQQ301220C00400000" }),
  ]);
  const run = (...flags) => explain("--sort", "--reenter-after", "100", ...flags);
  const chosen = async (...flags) =>
    JSON.parse((await run("--format", "json", ...flags)).stdout).map(({ cause, seq }) => [cause.event, seq]);
  expect(
    await Promise.all([
      chosen(),
      chosen("--event", "3"),
      chosen("--seq", "5"),
      chosen("--badge", "mm01"),
      chosen("--class", "IWM"),
    ]),
  ).toEqual([
    [
      [1, 1],
      [3, 3],
      [4, 5],
    ],
    [[3, 3]],
    [[4, 5]],
    [
      [1, 1],
      [3, 3],
    ],
    [],
  ]);
  const refusals = await Promise.all([run("--seq", "2"), run("--event", "9"), explain()]);
  expect(refusals).toMatchObject([
    { code: 2, stderr: expect.stringMatching(/seq 2 has no purge.*only: reentry/) },
    { code: 2, stderr: expect.stringContaining("there is no event 9: the last is 4") },
    { code: 2, stderr: expect.stringMatching(/events:2: .*--sort/) },
  ]);
});
