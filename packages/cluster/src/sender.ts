import {
  compareKeys,
  type Entry,
  type EntryKey,
  type Source,
} from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import type { Broker } from "./broker.ts";
import { encode } from "./messages.ts";

const MAX_ENTRIES_PER_MESSAGE = 256;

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

  /** @param refuse is told of each staff re-entry that is given up: one must not surprise anyone later */
  constructor(
    private readonly self: Source,
    private readonly refuse: (entry: Entry) => void,
  ) {}

  get unsent(): number {
    return this.queue.length;
  }

  add(entries: Entry[]): void {
    for (const entry of entries) {
      if (entry.type === "staff-reenter" && this.line === undefined) this.refuse(entry);
      else if (!this.isConfirmed(entry)) this.queue.push(entry);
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
    for (const entry of this.queue) if (entry.type === "staff-reenter") this.refuse(entry);
    this.queue = this.queue.filter(({ type }) => type !== "staff-reenter");
  }

  private isConfirmed(entry: Entry): boolean {
    return this.latest !== undefined && compareKeys(entry, this.latest) <= 0;
  }

  private send(): void {
    const { line } = this;
    if (line === undefined || line.isBusy || line.sent === this.queue.length) return;
    const entries = this.queue.slice(line.sent, line.sent + MAX_ENTRIES_PER_MESSAGE);
    line.sent += entries.length;
    line.isBusy = true;
    line.broker.store(encode({ ...this.self, entries })).then(() => {
      line.isBusy = false;
      this.send();
    }, line.fail);
  }
}
