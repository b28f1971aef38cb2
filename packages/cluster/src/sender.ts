import { isDueForThinning, thin } from "@quoteguard/core/rules/multi-trigger/cluster/backlog";
import {
  compareKeys,
  type Entry,
  type EntryKey,
  type Source,
} from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import type { Broker } from "./broker.ts";
import { encodeBatch } from "./messages.ts";

const MAX_ENTRIES_PER_MESSAGE = 256;

export interface SenderHooks {
  /** A staff re-entry is given up: one must not surprise anyone later. */
  refuse(entry: Entry): void;
  /** The backlog was thinned, and the other daemons may never hear of this many triggers. */
  dropped(triggers: number): void;
}

interface Line {
  broker: Broker;
  fail(error: Error): void;
  /** How many of the queue's entries the broker has been given. */
  sent: number;
  isBusy: boolean;
}

/**
 * Keeps the daemon's own entries until the fold has them. One message is on its way at a time, and a new connection
 * starts again from the oldest entry, so the stream may get an entry twice but never out of order.
 */
export class Sender {
  private queue: Entry[] = [];
  private latest: EntryKey | undefined;
  private line: Line | undefined;

  constructor(
    private readonly self: Source,
    private readonly hooks: SenderHooks,
  ) {}

  get unsent(): number {
    return this.queue.length;
  }

  add(entries: Entry[]): void {
    for (const entry of entries) {
      if (entry.type === "staff-reenter" && this.line === undefined) this.hooks.refuse(entry);
      else if (!this.isConfirmed(entry)) this.enqueue(entry);
    }
    this.send();
  }

  /** `latest` is the last of this daemon's entries that the fold has. */
  confirm(latest: EntryKey | undefined): void {
    this.latest = latest;
    const waiting = this.queue.findIndex((entry) => !this.isConfirmed(entry));
    const confirmed = this.queue.splice(0, waiting < 0 ? this.queue.length : waiting).length;
    if (this.line !== undefined) this.line.sent = Math.max(0, this.line.sent - confirmed);
  }

  open(broker: Broker, fail: (error: Error) => void): void {
    this.line = { broker, fail, sent: 0, isBusy: false };
    this.send();
  }

  close(): void {
    this.line = undefined;
    for (const entry of this.queue) if (entry.type === "staff-reenter") this.hooks.refuse(entry);
    this.queue = this.queue.filter(({ type }) => type !== "staff-reenter");
  }

  private enqueue(entry: Entry): void {
    const { queue, line } = this;
    if (isDueForThinning(queue.length)) {
      const stays = thin(queue);
      this.queue = queue.filter((_, index) => stays[index]);
      if (line !== undefined) line.sent = stays.slice(0, line.sent).filter(Boolean).length;
      const triggers = queue.filter(({ type }, index) => type === "trigger" && !stays[index]).length;
      if (triggers > 0) this.hooks.dropped(triggers);
    }
    this.queue.push(entry);
  }

  private isConfirmed(entry: Entry): boolean {
    return this.latest !== undefined && compareKeys(entry, this.latest) <= 0;
  }

  private send(): void {
    const { line } = this;
    if (line === undefined || line.isBusy || line.sent === this.queue.length) return;
    const entries = this.queue.slice(line.sent, line.sent + MAX_ENTRIES_PER_MESSAGE);
    const { text, count } = encodeBatch(this.self, entries, line.broker.maxPayload);
    line.sent += count;
    line.isBusy = true;
    line.broker.store(text).then(() => {
      line.isBusy = false;
      this.send();
    }, line.fail);
  }
}
