import type { ThreadOptions } from "@quoteguard/config/thread-options";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { readTotals, type Totals } from "@quoteguard/core/rules/merge/tally";
import { Router } from "@quoteguard/feed-adapter/router";
import { type Latency, readLatency, summarise } from "@quoteguard/purge-notifier/latency";
import type { LineOutput } from "@quoteguard/purge-notifier/line-notifier";
import { Doorbell, type Stage, stampNow, stepAll } from "@quoteguard/sharedarraybuffer-ring";
import { createLineOutput, LineReader } from "./line-reader.ts";
import { lineStages } from "./notifier-stages.ts";
import { StageThreads, startThread } from "./threads.ts";
import { createWiring, type Wiring } from "./wiring.ts";

export interface LineHandlers {
  /** Each line then ends with its `seq`, as the daemon sends it. */
  withSeq?: boolean;
  /** Gets whole JSON lines, in order. While a promise that it returns is pending, no more are read. */
  onLines(lines: Buffer): void | Promise<void>;
  /** A thread has died, or `onLines` has thrown: nothing more will be decided. */
  onFailure?(error: Error): void;
}

interface Waiter {
  isDone(): boolean;
  resolve(): void;
  reject(error: Error): void;
}

/**
 * The shards and the notifier on their threads, or inline on this one, which feeds them. Write to the sequencer, then `flush`; the
 * notifications come back through the event loop.
 */
export class ThreadedRules {
  readonly wiring: Wiring;
  readonly output: LineOutput;
  private readonly sequencer: Sequencer;
  private readonly handlers: LineHandlers;
  private readonly router: Router;
  private readonly lines: LineReader;
  private readonly bell: Doorbell;
  private readonly threads: StageThreads | undefined;
  private waiters: Waiter[] = [];
  private relaysSent = 0;
  private relaysDelivered = 0;
  private failure: Error | undefined;

  /** Resolves once every thread has answered. */
  static async start(sequencer: Sequencer, options: ThreadOptions, handlers: LineHandlers): Promise<ThreadedRules> {
    const rules = new ThreadedRules(sequencer, createWiring(options), handlers);
    sequencer.pulse(rules.wiring.shards.length);
    await rules.settle();
    return rules;
  }

  private constructor(sequencer: Sequencer, wiring: Wiring, handlers: LineHandlers) {
    this.sequencer = sequencer;
    this.wiring = wiring;
    this.handlers = handlers;
    this.output = { ...createLineOutput(wiring), withSeq: handlers.withSeq };
    this.router = new Router(sequencer.batch, wiring);
    this.lines = new LineReader(this.output);
    this.bell = new Doorbell(wiring.feedBell);
    if (wiring.layout === "inline") {
      const stages = lineStages(wiring, this.output);
      this.router.inline = { decide: (): void => this.decideInline(stages) };
    } else {
      const notifier = startThread("line-notifier", { wiring, output: this.output });
      this.threads = new StageThreads(wiring, notifier, (error) => this.fail(error));
    }
    this.pump().catch((error: unknown) => this.fail(error));
  }

  /** Latency is measured from here for the events that follow. */
  stamp(): void {
    this.sequencer.stamp = stampNow();
  }

  /** Sends what the sequencer has written. Returns false if some of it must wait for room: then await `drained`. */
  flush(): boolean {
    if (this.failure !== undefined) throw this.failure;
    while (this.router.step() > 0 && this.router.backlog > 0);
    return this.router.backlog === 0;
  }

  /** Resolves once everything written is in the rings. */
  async drained(): Promise<void> {
    if (!this.flush()) await this.until(() => this.router.backlog === 0);
  }

  /** Resolves once everything written is decided, and `onLines` has had its notifications. */
  async settle(): Promise<void> {
    this.sequencer.relay(0);
    this.relaysSent = (this.relaysSent + 1) | 0;
    const relay = this.relaysSent;
    this.flush();
    await this.until(() => ((this.relaysDelivered - relay) | 0) >= 0);
  }

  /** Exact once the pipeline has settled; before that, a recent view. */
  totals(): Totals {
    return readTotals(new Float64Array(this.wiring.tally));
  }

  latency(): Latency {
    return summarise(readLatency(this.output.latency));
  }

  /** Settles, then ends the threads. They are ended even if it throws. */
  async close(): Promise<void> {
    try {
      await this.settle();
    } finally {
      await this.stop();
    }
  }

  private async stop(): Promise<void> {
    this.bell.close();
    await this.threads?.stop();
  }

  private until(isDone: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => this.waiters.push({ isDone, resolve, reject }));
  }

  private async pump(): Promise<void> {
    for (this.bell.listen(); !this.bell.isClosed; this.bell.listen()) {
      while (this.router.step() > 0);
      const relays = this.lines.relays;
      const lines = this.lines.read();
      if (lines !== undefined) await this.handlers.onLines(lines);
      this.relaysDelivered = relays;
      const done = this.waiters.filter((waiter) => waiter.isDone());
      this.waiters = this.waiters.filter((waiter) => !done.includes(waiter));
      for (const waiter of done) waiter.resolve();
      await this.bell.waitAsync();
    }
  }

  private decideInline(stages: readonly Stage[]): void {
    try {
      while (stepAll(stages) > 0);
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  private fail(cause: unknown): void {
    if (this.failure !== undefined) return;
    const error = cause instanceof Error ? cause : new Error(String(cause));
    this.failure = error;
    for (const waiter of this.waiters.splice(0)) waiter.reject(error);
    void this.stop();
    this.handlers.onFailure?.(error);
  }
}
