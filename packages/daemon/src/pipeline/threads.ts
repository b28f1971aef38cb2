import { type Transferable, Worker } from "node:worker_threads";
import type { ShardTask } from "@quoteguard/threshold-workers/shard.thread";
import { Piscina } from "piscina";
import { closeBells, type Wiring } from "./wiring.ts";

/** Where `NAME.thread.ts` is built to: beside this code once it is bundled, and in `dist/` when it runs from source. */
export function threadUrl(name: string): URL {
  return new URL(`${import.meta.url.endsWith(".ts") ? "../../../../dist" : "."}/${name}.thread.js`, import.meta.url);
}

/** A thread must not inherit flags such as `--input-type` or `--import`, which belong to the host program's entry. */
const EXEC_ARGV: string[] = [];

export function startThread(name: string, workerData: unknown, transferList: Transferable[] = []): Worker {
  return new Worker(threadUrl(name), { workerData, transferList, name, execArgv: EXEC_ARGV });
}

/** The shards' threads and the notifier's. */
export class StageThreads {
  private readonly wiring: Wiring;
  private readonly pool: Piscina | undefined;
  private readonly notifier: Worker;
  private stopping = false;

  /** `onFailure` is called when a thread throws, or ends before `stop`. The shards serve a `rehearsal` first. */
  constructor(wiring: Wiring, notifier: Worker, onFailure: (error: Error) => void, rehearsal?: Wiring) {
    const fail = (thread: string, cause?: unknown): void => {
      const why = cause instanceof Error ? `: ${cause.message}` : "";
      if (!this.stopping) onFailure(new Error(`the ${thread} thread stopped${why}`, { cause }));
    };
    this.wiring = wiring;
    this.notifier = notifier.on("error", (error) => fail("notifier", error)).on("exit", () => fail("notifier"));
    if (wiring.layout !== "separate") return;

    const { shards, idle, capacity, cpus } = wiring;
    const threads = { minThreads: shards.length, maxThreads: shards.length };
    const pool = new Piscina({
      filename: threadUrl("shard").href,
      ...threads,
      execArgv: EXEC_ARGV,
      recordTiming: false,
    });
    this.pool = pool.on("error", (error) => fail("shard", error));
    for (const [index, rings] of shards.entries()) {
      const task: ShardTask = { rings, idle, capacity, cpu: cpus.shards?.[index], rehearsal: rehearsal?.shards[index] };
      pool.run(task).then(
        () => fail(`shard ${index}`),
        (error: unknown) => fail(`shard ${index}`, error),
      );
    }
  }

  /** Ends the threads at once. Let the pipeline settle first if their work matters. */
  async stop(): Promise<void> {
    this.stopping = true;
    closeBells(this.wiring);
    await Promise.all([this.pool?.destroy(), this.notifier.terminate()]);
  }
}
