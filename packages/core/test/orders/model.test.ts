import { settingsInForce } from "@quoteguard/analysis/explain/describe-orders";
import { Rerun } from "@quoteguard/analysis/explain/rerun";
import { parseSettings } from "@quoteguard/config/schemas/rules";
import { ByteWriter } from "@quoteguard/purge-notifier/byte-writer";
import { JsonEncoder } from "@quoteguard/purge-notifier/json-encoder";
import { expect, test } from "vitest";
import { Engine } from "../../src/engine.ts";
import { Intake } from "../../src/intake/intake.ts";
import { Directory } from "../../src/records/directory.ts";
import { Flag, Size } from "../../src/records/layout.ts";
import { ORDER_REJECT_REASONS } from "../../src/rules/orders/order-notice.ts";
import { Rules } from "../../src/rules/rules.ts";
import { snapshot } from "../../src/snapshot.ts";
import { generateDays, SETTINGS } from "./generated-days.ts";

const eventsOf = (seed, length) => generateDays(seed, length).map(({ event }) => event);
const runOn = (engine, events) => events.flatMap((event) => engine.submit(event));

function forEachRecord(batch, visit) {
  for (let at = 0; at < batch.end; at += Size.Words) visit(batch.records, at);
}

function recordsOf(events) {
  const intake = new Intake(SETTINGS);
  for (const event of events) intake.submit(event);
  return intake.sequencer.batch;
}

function snapshotOf(engine) {
  const batch = snapshot(engine.intake.sequencer.state, engine.rules);
  return { batch, hex: Buffer.from(batch.records.bytes.subarray(0, batch.end * 4)).toString("hex") };
}

test.each([1, 2, 3, 4])("the rules agree with a decimal.js model on every figure, seed %i", (seed) => {
  const engine = new Engine(parseSettings(SETTINGS));
  const seen = new Set();
  for (const { event, expected } of generateDays(seed, 5000)) {
    const found = engine.submit(event).map(({ event: _, time: __, ...fields }) => fields);
    if (JSON.stringify(found) !== JSON.stringify(expected))
      expect({ event, found }).toEqual({ event, found: expected });
    for (const { reason, type } of found) seen.add(reason ?? type);
  }
  expect(seen).toEqual(
    new Set([...ORDER_REJECT_REASONS, "order-rate", "execution-rate", "order-accept", "order-unblock"]),
  );
});

test("the notifier writes the bytes that the objects give", () => {
  const limits = { type: "participant-limits", participant: "HUGE", time: Date.UTC(2027, 0, 1) };
  const order = { ...limits, type: "order", id: "x", series: "DDD270115C00100000", side: "buy", quantity: 10_001 };
  const events = [
    ...eventsOf(5, 4000),
    { ...limits, type: "staff-reenter" },
    { ...limits, maxOrderQuantity: 10_000 },
    order,
  ];
  const directory = new Directory();
  const encoder = new JsonEncoder(directory);
  const out = new ByteWriter();
  const rules = new Rules({ notify: (notice) => encoder.encode(notice, out) }, directory);
  forEachRecord(recordsOf(events), (records, at) => rules.decide(records, at));
  const lines = Buffer.from(out.bytes.subarray(0, out.length)).toString().trimEnd().split("\n");
  expect(lines).toEqual(runOn(new Engine(SETTINGS), events).map((notification) => JSON.stringify(notification)));
});

test("an engine that is restored from a snapshot at any point goes on like the first", () => {
  const events = eventsOf(6, 4000);
  const whole = new Engine(SETTINGS);
  let restored = new Engine(SETTINGS);
  for (let from = 0; from < events.length; from += 97) {
    const part = events.slice(from, from + 97);
    expect(runOn(restored, part)).toEqual(runOn(whole, part));
    const { batch, hex } = snapshotOf(restored);
    expect(hex).toBe(snapshotOf(whole).hex);
    restored = new Engine({});
    forEachRecord(batch, (records, at) => {
      restored.intake.sequencer.state.observe(records, at);
      restored.rules.decide(records, at);
    });
  }
});

test("stored records, put back into words, are events with the same results", () => {
  const events = eventsOf(7, 3000);
  const rerun = new Rerun();
  const described = [];
  forEachRecord(recordsOf(events), (records, at) => {
    rerun.decide(records, at);
    if (records.words[at] & Flag.Numbered) described.push(rerun.describe());
  });
  expect(runOn(new Engine(SETTINGS), described)).toEqual(runOn(new Engine(SETTINGS), events));
});

test("the settings in force read back as a configuration", () => {
  const { orders, directory } = new Engine(SETTINGS).rules.merge;
  const { orderProtection, participants } = SETTINGS;
  expect(settingsInForce(orders.settings, directory)).toEqual({ orderProtection, participants });
});
