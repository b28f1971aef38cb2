import { Intake } from "@quoteguard/core/intake/intake";
import type { Notification } from "@quoteguard/core/model/notifications";
import { Size } from "@quoteguard/core/records/layout";
import { RecordBatch } from "@quoteguard/core/records/records";
import { toNotification } from "@quoteguard/core/rules/merge/to-notification";
import { seeded } from "../../core/test/model/generated-day.ts";
import type { Disk } from "../src/disk.ts";
import { JournalReader, type Start } from "../src/reader.ts";
import { Replica } from "../src/replica.ts";
import { JournalWriter, type WriterOptions } from "../src/writer.ts";

const SETTINGS = {
  thresholds: { periodMs: 2000, percentage: 300, volume: 120, delta: 90, vega: 90 },
  badges: { MM03: { classes: { QQQ: { contractLimit: 150 } } } },
  groups: { ACME: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 10_000, triggers: 3 }, clearingFirm: "CLR1" } },
};

/** Events of every type, the same for the same seed. */
function* randomEvents(seed: number): Generator<Record<string, unknown>, never> {
  const { int } = seeded(seed);
  const below = (limit: number) => int(0, limit - 1);
  const pick = <Item>(...items: Item[]) => items[below(items.length)];
  for (let count = 0, ms = Date.UTC(2026, 2, 2, 15); ; count++, ms += below(40)) {
    const root = pick("SPY", "QQQ");
    const who = { time: new Date(ms).toISOString(), badge: pick("MM01", "MM02", "MM03") };
    const series = `${root}   261218${pick("C", "P")}00${pick(450, 455)}000`;
    const roll = below(100);
    if (roll < 65) {
      const id = `E${count - (below(20) === 0 ? below(9) : 0)}${below(30) === 0 ? "é".repeat(60) : ""}`;
      yield { ...who, series, side: pick("buy", "sell"), quantity: 1 + below(30), id };
    } else if (roll < 88) yield { ...who, type: "quote", series, bidSize: 70, askSize: 90, reenter: below(3) === 0 };
    else if (roll < 92) yield { ...who, type: "reenter", class: pick(root, "*") };
    else if (roll < 94) yield { ...who, type: "purge", class: pick(root, "*"), hold: pick(true, false) };
    else if (roll < 96) yield { ...who, type: "decrement", badge: "MM03", class: "QQQ", quantity: pick(0, 20) };
    else if (roll < 97) yield { ...who, type: "thresholds", class: "SPY", periodMs: pick(500, 3000), volume: 100 };
    else yield { time: who.time, type: below(6) === 0 ? "kill" : "staff-reenter", group: "ACME" };
  }
}

export function recordingReplica() {
  const notifications: Notification[] = [];
  const replica = new Replica((notice, directory) => notifications.push(toNotification(notice, directory)));
  return { replica, notifications };
}

/** Journals random events, beside a state that gets the same records directly and never stops. */
export class Source {
  readonly writer: JournalWriter;
  readonly live = recordingReplica();
  private readonly intake = new Intake(SETTINGS);
  private readonly events: Generator<object, never>;

  constructor(disk: Disk, options: Partial<WriterOptions> = {}, seed = 1) {
    this.writer = new JournalWriter(disk, { segment: 1, offset: 0 }, { segmentBytes: 2 ** 30, ...options });
    this.events = randomEvents(seed);
  }

  write(batches: number, eventsInEach = 3): this {
    const { batch } = this.intake.sequencer;
    for (let left = batches; left > 0; left--) {
      for (let count = 0; count < eventsInEach; count++) this.intake.submit(this.events.next().value);
      this.writer.append(batch.records, 0, batch.end);
      this.live.replica.apply(batch);
      batch.clear();
    }
    return this;
  }

  hash(): string {
    return this.live.replica.hash();
  }
}

/** Batches of three random events, for a test that writes the same ones many times. */
export function batchesOf(count: number): RecordBatch[] {
  const intake = new Intake(SETTINGS);
  const events = randomEvents(1);
  const { batch } = intake.sequencer;
  return Array.from({ length: count }, () => {
    for (let event = 0; event < 3; event++) intake.submit(events.next().value);
    const copy = new RecordBatch(1);
    for (let at = 0; at < batch.end; at += Size.Words) copy.appendCopy(batch.records, at);
    batch.clear();
    return copy;
  });
}

export function readBack(disk: Disk, from: Start = "newest") {
  const { replica, notifications } = recordingReplica();
  const reader = new JournalReader(disk, from);
  try {
    while (reader.next()) replica.apply(reader.batch);
    return { hash: replica.hash(), notifications, start: reader.start, end: reader.position, torn: reader.tornTail };
  } finally {
    reader.close();
  }
}

/** Checks every frame, and decides nothing. */
export function scan(disk: Disk, from: Start = "oldest") {
  const reader = new JournalReader(disk, from);
  try {
    let frames = 0;
    while (reader.next()) frames++;
    return { frames, end: reader.position, torn: reader.tornTail };
  } finally {
    reader.close();
  }
}
