import type { Worker } from "node:worker_threads";
import type { ThreadOptions } from "@quoteguard/config/thread-options";
import { createLineOutput } from "@quoteguard/daemon/pipeline/line-reader";
import { StageThreads, startThread } from "@quoteguard/daemon/pipeline/threads";
import { createWiring, type Wiring } from "@quoteguard/daemon/pipeline/wiring";
import { Router } from "@quoteguard/feed-adapter/router";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import type { LineOutput } from "@quoteguard/purge-notifier/line-notifier";
import { Doorbell, RingReader } from "@quoteguard/sharedarraybuffer-ring";
import type { Workload } from "../support/workload.ts";
import type { Path } from "./path.ts";

export interface RingPathData {
  wiring: Wiring;
  output: LineOutput;
  purgeLatency: SharedArrayBuffer;
}

/** Starts the threads behind the rings, and returns how to end them. */
export type StartThreads = (data: RingPathData) => () => Promise<unknown>;

/** The shards on piscina, as the product runs them, and a notifier that also times its purges. */
function startProductThreads(data: RingPathData): () => Promise<unknown> {
  const notifier: Worker = startThread("timed-notifier", data);
  const threads = new StageThreads(data.wiring, notifier, (error) => {
    throw error;
  });
  return () => threads.stop();
}

/** The product's pipeline. The lines that it writes are released unread. */
export class RingPath implements Path {
  readonly workload: Workload;
  readonly purgeLatency: SharedArrayBuffer = createLatencyCounts();
  readonly output: LineOutput;
  readonly close: () => Promise<unknown>;
  private readonly router: Router;
  private readonly bell: Doorbell;
  private readonly lines: RingReader;
  private readonly relays: Int32Array;
  private relaysSent = 0;

  static async start(
    workload: Workload,
    options: ThreadOptions,
    start: StartThreads = startProductThreads,
  ): Promise<RingPath> {
    const wiring = createWiring(options);
    const path = new RingPath(workload, wiring, start);
    // Threads start through this one's event loop, so it must not block before they have.
    workload.sequencer.pulse(wiring.shards.length);
    path.relay();
    while (path.step() > 0 || !path.hasSettled()) await new Promise((resolve) => setTimeout(resolve, 5));
    return path;
  }

  private constructor(workload: Workload, wiring: Wiring, start: StartThreads) {
    this.workload = workload;
    this.output = createLineOutput(wiring);
    this.router = new Router(workload.sequencer.batch, wiring);
    this.bell = new Doorbell(wiring.feedBell);
    this.lines = new RingReader(this.output.lines);
    this.relays = new Int32Array(this.output.relays);
    this.close = start({ wiring, output: this.output, purgeLatency: this.purgeLatency });
  }

  send(): void {
    this.step();
    while (this.router.backlog > 0) this.stepOrPark(false);
  }

  settle(): void {
    this.relay();
    while (!this.hasSettled()) this.stepOrPark(true);
  }

  private relay(): void {
    this.workload.sequencer.relay(0);
    this.relaysSent++;
  }

  private hasSettled(): boolean {
    return Atomics.load(this.relays, 0) === this.relaysSent;
  }

  private step(): number {
    const routed = this.router.step();
    const bytes = this.lines.poll();
    this.lines.advance(bytes);
    this.lines.release();
    return routed + bytes;
  }

  private stepOrPark(isSettling: boolean): void {
    this.bell.listen();
    if (this.step() === 0 && !(isSettling && this.hasSettled())) this.bell.wait(1000);
    this.bell.stopListening();
  }
}
