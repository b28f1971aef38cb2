import type { ServerResponse } from "node:http";
import type { Sequenced } from "@quoteguard/protocols/admin/actions";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";
import { HttpError } from "./http-error.ts";

const POLL_MS = 50;
const HEARTBEAT_MS = 1000;
const BATCH_LINES = 1000;
/** For all the readers of a login at each poll, so that those which are far behind cannot hold the thread. */
const LINES_PER_LOGIN = 20_000;
const RECENT_REACH = 20_000;
const STALL_MS = 10_000;

export interface Subscription {
  user: string;
  /** The first `seq` to look at. */
  from: number;
  wants(notification: Sequenced): boolean;
  isStillValid(): boolean;
}

interface Reader extends Subscription {
  response: ServerResponse;
  lastWriteMs: number;
  /** The daemon's count of heartbeats when this reader was last sent one, and the time of that. */
  beat: number;
  lastBeatMs: number;
}

interface Batch {
  entries: { line: string; notification: Sequenced }[];
  /** The `seq` from which to read on. */
  next: number;
}

/**
 * Sends notifications as server-sent events. Each reader is only a place in the notifier's history, which is polled, so
 * no reader costs the notifier anything and none has a queue: one that stalls falls behind, and is then cut off.
 */
export class Streams {
  private readonly readers = new Set<Reader>();
  /** What this poll has read, by first `seq`. Readers that keep up are all at the same one. */
  private readonly batches = new Map<number, Batch | undefined>();
  /** By user: how many lines this poll has looked at. */
  private readonly spent = new Map<string, number>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly history: HistoryReader,
    private readonly heartbeats: Int32Array,
  ) {}

  /** The `seq` from which there are `count` wanted notifications, or as many as are within reach. */
  recent(count: number, wants: Subscription["wants"]): number {
    const { history } = this;
    const { next } = history;
    if (count === 0) return next;
    const { lines } = history.before(next, RECENT_REACH);
    let from = next;
    for (let index = lines.length - 1, left = count; index >= 0 && left > 0; index--) {
      if (!wants(JSON.parse(lines[index].line))) continue;
      from = lines[index].seq;
      left--;
    }
    return from;
  }

  /** Throws unless the notifications from this `seq` on are kept. */
  requireKept(from: number): void {
    const { first, next } = this.history;
    if (from < first) throw new HttpError(410, `from ${from}: it is no longer kept; the oldest is ${first}`);
    if (from > next) throw new HttpError(410, `from ${from}: it has not been reached; the next is ${next}`);
  }

  add(subscription: Subscription, response: ServerResponse): void {
    if (response.destroyed) return;
    const reader = {
      ...subscription,
      response,
      lastWriteMs: performance.now(),
      beat: Number.NaN,
      lastBeatMs: -Infinity,
    };
    this.readers.add(reader);
    response.on("close", () => this.remove(reader));
    this.timer ??= setInterval(() => this.poll(), POLL_MS);
  }

  close(): void {
    this.poll();
    for (const reader of this.readers) this.end(reader, "the daemon is stopping");
  }

  private poll(): void {
    const nowMs = performance.now();
    for (const reader of [...this.readers]) {
      if (!reader.isStillValid()) this.end(reader, "the login has changed, or its session has ended");
      else if (!reader.response.writableNeedDrain) this.serve(reader, nowMs);
      else if (nowMs - reader.lastWriteMs > STALL_MS) reader.response.destroy();
    }
    this.batches.clear();
    this.spent.clear();
  }

  private serve(reader: Reader, nowMs: number): void {
    const { response, user } = reader;
    let spent = this.spent.get(user) ?? 0;
    let text = "";
    reader.lastWriteMs = nowMs;
    // It goes to the back, so that a login's readers take turns when there is not enough for all.
    if (spent < LINES_PER_LOGIN && this.readers.delete(reader)) this.readers.add(reader);
    while (spent < LINES_PER_LOGIN && reader.from < this.history.next) {
      if (!this.batches.has(reader.from)) this.batches.set(reader.from, this.read(reader.from));
      const batch = this.batches.get(reader.from);
      if (batch === undefined) {
        response.write(text);
        this.end(reader, `the reader fell behind, and seq ${reader.from} is no longer kept`);
        return;
      }
      for (const { line, notification } of batch.entries) {
        if (reader.wants(notification)) text += `id: ${notification.seq}\ndata: ${line}\n\n`;
      }
      reader.from = batch.next;
      spent += batch.entries.length + 1;
      this.spent.set(user, spent);
    }
    // Only while every stage is alive. Its id lets a reader resume beyond what was not meant for it.
    const beat = Atomics.load(this.heartbeats, 0);
    if (beat !== reader.beat && nowMs - reader.lastBeatMs >= HEARTBEAT_MS) {
      text += `event: heartbeat\nid: ${reader.from - 1}\ndata: {"type":"heartbeat"}\n\n`;
      [reader.beat, reader.lastBeatMs] = [beat, nowMs];
    }
    if (text !== "") response.write(text);
  }

  private read(seq: number): Batch | undefined {
    const page = this.history.page(seq, BATCH_LINES);
    return (
      page && { next: page.next, entries: page.lines.map(({ line }) => ({ line, notification: JSON.parse(line) })) }
    );
  }

  private end(reader: Reader, message: string): void {
    this.remove(reader);
    reader.response.end(`event: end\ndata: ${JSON.stringify({ message })}\n\n`);
  }

  private remove(reader: Reader): void {
    this.readers.delete(reader);
    if (this.readers.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
