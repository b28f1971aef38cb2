import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Source } from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import { Fold } from "@quoteguard/core/rules/multi-trigger/cluster/fold";
import { type Update, updateAfter } from "@quoteguard/core/rules/multi-trigger/cluster/update";
import type { Broker, StoredMessage } from "./broker.ts";
import { type Checkpoint, decodeBatch, decodeCheckpoint, encode, encodeCheckpoint } from "./messages.ts";

/** The stream keeps about twice as many messages, and a catch-up reads about as many. */
export const MESSAGES_PER_CHECKPOINT = 1000;
const PROBE_MS = 250;

export interface FollowerHooks {
  self: Source;
  /** The fold has reached a message that was stored after the follower began. */
  caughtUp(): void;
  /** Only after `caughtUp`: what one message has changed. */
  folded(updates: Update[]): void;
  /** Something is wrong that does not stop the stream. */
  complain(message: string): void;
}

/** Folds the stream from its latest checkpoint on, for as long as one connection lasts, and keeps the stream short. */
export class Follower {
  readonly fold: Fold;
  readonly history: string;
  isCaughtUp = false;
  private seq: number;
  /** The latest checkpoint: its own place in the stream, and the last message that it covers. */
  private checkpoint: { seq: number; covers: number };
  /** The follower has caught up once it has read this message. */
  private endSeq: number | undefined;
  private failure: Error | undefined;

  /** A stream without a checkpoint to go on from is new or was emptied. Either way a new history begins. */
  static async open(broker: Broker, hooks: FollowerHooks): Promise<Follower> {
    await broker.ensureStream();
    for (;;) {
      const stored = await broker.latestCheckpoint();
      const { first_seq: first, last_seq: last } = (await broker.probe()).state;
      const checkpoint = stored && readCheckpoint(stored);
      if (stored && checkpoint && first <= checkpoint.seq + 1) {
        return new Follower(broker, hooks, checkpoint, stored.seq);
      }
      const beginning = { history: randomUUID(), seq: last, state: new Fold().state };
      const isStored = await broker.storeCheckpoint(encodeCheckpoint(beginning), stored?.seq ?? 0, last + 1);
      if (!isStored) await sleep(PROBE_MS);
    }
  }

  private constructor(
    private readonly broker: Broker,
    private readonly hooks: FollowerHooks,
    { history, seq, state }: Checkpoint,
    checkpointSeq: number,
  ) {
    this.fold = new Fold(state);
    this.history = history;
    this.seq = seq;
    this.checkpoint = { seq: checkpointSeq, covers: seq };
  }

  /** Rejects once the stream cannot be followed. Nothing more is folded then. */
  async run(timeoutMs: number): Promise<never> {
    await this.broker.follow(this.seq + 1, (message) => this.take(message));
    let [seq, movedMs] = [this.seq, performance.now()];
    for (;;) {
      const { config, state } = await this.broker.probe();
      const { first_seq: first, last_seq: last } = state;
      if (this.failure !== undefined) throw this.failure;
      if (first > this.checkpoint.covers + 1) throw new Error("messages were removed from the stream");
      if (this.seq > seq || this.seq >= last) [seq, movedMs] = [this.seq, performance.now()];
      else if (performance.now() - movedMs > timeoutMs) throw new Error("the stream's messages do not arrive");

      // Long messages can fill the stream before their number calls for a checkpoint. It is then read to its end and emptied.
      const isCrowded = config.max_bytes > 0 && state.bytes > config.max_bytes / 2 && state.messages > 1;
      const mustEmpty = isCrowded && this.seq >= last;
      if (mustEmpty) await this.storeCheckpoint(this.seq + 1);
      else if (this.seq - this.checkpoint.covers >= MESSAGES_PER_CHECKPOINT) {
        // The messages since the checkpoint before stay, for those that lag.
        await this.storeCheckpoint(this.checkpoint.covers + 1);
      }
      if (this.endSeq === undefined && (mustEmpty || !isCrowded)) await this.findEnd();
      await sleep(PROBE_MS);
    }
  }

  stop(cause: Error): void {
    this.failure ??= cause;
  }

  /** After an election a server may give a `last_seq` that is out of date. The place of a new, empty message cannot be. */
  private async findEnd(): Promise<void> {
    this.endSeq = await this.broker.store(encode({ ...this.hooks.self, entries: [] }));
    this.noteProgress();
  }

  private take(message: StoredMessage): void {
    if (message.seq !== this.seq + 1) this.stop(new Error(`message ${this.seq + 1} of the stream did not arrive`));
    if (this.failure !== undefined) return;
    this.seq = message.seq;
    if (message.isCheckpoint) this.noteCheckpoint(message);
    else this.takeBatch(message);
    this.noteProgress();
  }

  private noteProgress(): void {
    if (this.isCaughtUp || this.seq < (this.endSeq ?? Infinity) || this.failure !== undefined) return;
    this.isCaughtUp = true;
    this.hooks.caughtUp();
  }

  private takeBatch({ seq, data }: StoredMessage): void {
    const batch = decodeBatch(data);
    if (batch === undefined) {
      this.hooks.complain(`message ${seq} of the stream cannot be read and was skipped: is a member's release newer?`);
      return;
    }
    const { fold, hooks } = this;
    const updates: Update[] = [];
    for (const entry of batch.entries) {
      const folded = fold.take(batch, entry);
      if (folded !== undefined && this.isCaughtUp)
        updates.push(updateAfter(fold, folded, entry.type, batch, hooks.self));
    }
    if (updates.length > 0) hooks.folded(updates);
  }

  private noteCheckpoint({ seq, data }: StoredMessage): void {
    if (seq <= this.checkpoint.seq) return;
    const checkpoint = decodeCheckpoint(data);
    if (checkpoint?.history === this.history) this.checkpoint = { seq, covers: checkpoint.seq };
    else this.stop(new Error("the stream has begun a new history"));
  }

  /** All daemons try, and the broker takes the first. */
  private async storeCheckpoint(keepFrom: number): Promise<void> {
    const { broker, checkpoint: previous, history, seq } = this;
    try {
      await broker.storeCheckpoint(encodeCheckpoint({ history, seq, state: this.fold.state }), previous.seq, keepFrom);
    } catch (error) {
      this.hooks.complain(`the stream cannot be shortened, and will fill up: ${(error as Error).message}`);
    }
  }
}

function readCheckpoint({ seq, data }: StoredMessage): Checkpoint {
  const checkpoint = decodeCheckpoint(data);
  if (checkpoint !== undefined) return checkpoint;
  throw new Error(`the checkpoint in message ${seq} cannot be read: is a member's release newer?`);
}
