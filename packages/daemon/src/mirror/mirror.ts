import type { Worker } from "node:worker_threads";
import type { ArgumentsOf, QueryName, ResultOf } from "@quoteguard/analysis/mirror-queries";
import { InputError } from "@quoteguard/core/model/input-error";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import { startThread } from "../pipeline/threads.ts";
import type { MirrorData, MirrorMessage, MirrorStart, Question } from "./messages.ts";

export interface MirrorHandlers {
  /** The thread has died. */
  onFailure(error: Error): void;
  /** After each attempt at a snapshot, with the reason if it failed. */
  onSnapshot?(segment: number, failure: string | undefined): void;
  /** A file older than the start is damaged; `undefined` once no such file is left. */
  onDamage?(damage: string | undefined): void;
  onLog?: Reporter["log"];
}

interface Asker {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/**
 * A second copy of the daemon's state, kept by a thread that reads the journal. It takes the snapshots and answers
 * questions, so that neither ever holds up a purge.
 */
export class Mirror {
  private thread: Worker | undefined;
  private readonly askers = new Map<number, Asker>();
  private lastId = 0;
  private stopped: Error | undefined;

  constructor(
    private readonly data: MirrorData,
    private readonly handlers: MirrorHandlers,
  ) {}

  /** It removes old files, so it starts only once the journal has been found sound. */
  start(): void {
    const lastOldEvent = new Float64Array(this.data.tally)[Tally.Events];
    this.thread = startThread("mirror", { ...this.data, lastOldEvent } satisfies MirrorStart)
      .on("message", (message: MirrorMessage) => this.receive(message))
      .on("error", (cause: Error) => this.fail(new Error(`the mirror thread stopped: ${cause.message}`, { cause })))
      .on("exit", () => this.fail(new Error("the mirror thread stopped")));
  }

  /** Runs one of `QUERIES` on a state that has every event journalled so far. */
  ask<Name extends QueryName>(name: Name, ...args: ArgumentsOf<Name>): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      if (this.stopped !== undefined) throw this.stopped;
      if (this.thread === undefined) throw new Error("the daemon is still starting");
      const id = ++this.lastId;
      this.thread.postMessage({ id, name, args } satisfies Question);
      this.askers.set(id, { resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.stop(new Error("the daemon is stopping"));
    await this.thread?.terminate();
  }

  private receive(message: MirrorMessage): void {
    if (message.type === "snapshot") {
      this.handlers.onSnapshot?.(message.segment, message.failure);
      return;
    }
    if (message.type === "log") {
      this.handlers.onLog?.(message.level, message.message, message.fields);
      return;
    }
    if (message.type === "damage") {
      this.handlers.onDamage?.(message.damage);
      return;
    }
    const asker = this.askers.get(message.id);
    this.askers.delete(message.id);
    if (message.type === "answer") asker?.resolve(message.result);
    else if (message.isInputError) asker?.reject(new InputError(message.message, message.field));
    else asker?.reject(new Error(message.message));
  }

  private fail(error: Error): void {
    if (this.stopped !== undefined) return;
    this.stop(error);
    this.handlers.onFailure(error);
  }

  private stop(reason: Error): void {
    this.stopped ??= reason;
    for (const asker of this.askers.values()) asker.reject(reason);
    this.askers.clear();
  }
}
