import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { Notification } from "@quoteguard/core/model/notifications";
import { Space } from "@quoteguard/core/records/directory";
import { Id, Kind, StateWord, TallyWord } from "@quoteguard/core/records/layout";
import { OrderReason, RateWord } from "@quoteguard/core/records/order-layout";
import { Reason } from "@quoteguard/core/records/verdict";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";
import { MAX_MARKER_BYTES } from "./marker.ts";

type OrderBlock = [reason: OrderReason, count: number, limit: number, periodMs: number];

/** As the marker holds them. */
interface Facts {
  events: number;
  seq: number;
  /** Those that were purged. A badge that first traded in the gap is known from nowhere else. */
  badges: string[];
  locks: [group: string, reason: Reason][];
  orderBlocks: [participant: string, block: OrderBlock][];
  /** False if there was more than could be kept. Any group may then have been locked. */
  isComplete: boolean;
}

const NOTHING: Facts = { events: 0, seq: 0, badges: [], locks: [], orderBlocks: [], isComplete: true };
const BLOCKING = /"type":"(purge|order-block)"/;
/** More numbers than can be given out between two looks at a gap. */
const UNSEEN_NUMBERS = 1_000_000;

/** What was decided while the journal could not be written, as far as a restart needs it in order to forgive nothing. */
export class Gap {
  private readonly badges: Set<string>;
  private readonly locks: Map<string, Reason>;
  private readonly orderBlocks: Map<string, OrderBlock>;
  private events: number;
  private seq: number;
  private isComplete: boolean;

  constructor(facts: Facts = NOTHING) {
    this.events = facts.events;
    this.seq = facts.seq;
    this.badges = new Set(facts.badges);
    this.locks = new Map(facts.locks);
    this.orderBlocks = new Map(facts.orderBlocks);
    this.isComplete = facts.isComplete;
  }

  /** A line that cannot be read is a gap of which nothing is known. */
  static parse(line: string): Gap {
    const unknown = { ...NOTHING, isComplete: false };
    try {
      return new Gap({ ...unknown, ...JSON.parse(line) });
    } catch {
      return new Gap(unknown);
    }
  }

  /** Takes in the notifications from `seq` on, and returns the `seq` at which to go on. */
  observe(history: HistoryReader, seq: number, tally: Float64Array): number {
    const next = history.next;
    const lines = history.read(seq, next - seq);
    this.isComplete &&= lines !== undefined;
    for (const line of lines ?? []) if (BLOCKING.test(line)) this.note(JSON.parse(line));
    this.events = Math.max(this.events, tally[Tally.Events]);
    this.seq = Math.max(this.seq, tally[Tally.Notifications]);
    return next;
  }

  /** Short enough for a `Marker`. */
  toLine(): string {
    const { events, seq, isComplete } = this;
    const blocks = { locks: [...this.locks], orderBlocks: [...this.orderBlocks] };
    const whole: Facts = { events, seq, isComplete, badges: [...this.badges], ...blocks };
    const lines = [whole, { ...whole, badges: [] }].map((facts) => JSON.stringify(facts));
    const fitting = lines.find((line) => Buffer.byteLength(line) < MAX_MARKER_BYTES);
    return fitting ?? JSON.stringify({ ...NOTHING, events, seq, isComplete: false });
  }

  /** Writes the records that set its locks again, and that skip the numbers it used. `tally` is the journal's. */
  mend(sequencer: Sequencer, tally: Float64Array): void {
    const { directory } = sequencer.state;
    for (const badge of this.badges) sequencer.name(Space.Badge, badge);
    if (!this.isComplete) for (const group of directory.groups()) lock(sequencer, group, Reason.KillSwitch);
    for (const [name, reason] of this.locks) {
      const group = directory.findGroup(name);
      if (group !== undefined) lock(sequencer, group, reason);
    }
    for (const [name, block] of this.orderBlocks) blockOrders(sequencer, name, block);
    skipPast(sequencer, Tally.Events, Math.max(this.events, tally[Tally.Events]));
    skipPast(sequencer, Tally.Notifications, Math.max(this.seq, tally[Tally.Notifications]));
  }

  private note(notification: Notification): void {
    if (notification.type === "purge") {
      const { badge, group, reasons } = notification;
      this.badges.add(badge);
      if (group === undefined || notification.class !== "*") return;
      this.locks.set(group, reasons[0] === "multi-trigger" ? Reason.MultiTrigger : Reason.KillSwitch);
    } else if (notification.type === "order-block") {
      const { participant, reason, value, limit, periodMs } = notification;
      const code = reason === "order-rate" ? OrderReason.OrderRate : OrderReason.ExecutionRate;
      this.orderBlocks.set(participant, [code, value, limit, periodMs]);
    }
  }
}

function lock(sequencer: Sequencer, group: number, reason: Reason): void {
  const at = sequencer.record(Kind.LockState, group, 0);
  sequencer.batch.records.words[at + StateWord.State] = reason;
}

function blockOrders(sequencer: Sequencer, participant: string, [reason, count, limit, periodMs]: OrderBlock): void {
  const at = sequencer.record(Kind.OrderBlock, sequencer.name(Space.Participant, participant), 0);
  sequencer.batch.records.words.set([reason, Id.None, count, 0, limit, periodMs], at + RateWord.Reason);
}

function skipPast(sequencer: Sequencer, index: Tally, used: number): void {
  const at = sequencer.record(Kind.Tally, 0, 0);
  sequencer.batch.records.words[at + TallyWord.Index] = index;
  sequencer.batch.records.doubles[(at + TallyWord.Value) >> 1] = used + UNSEEN_NUMBERS;
}
