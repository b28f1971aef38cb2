import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { startThread } from "@quoteguard/daemon/pipeline/threads";
import { bytesPerListedPurge } from "../pipeline/listed-purges.ts";
import { sendAtRate, sendFlatOut } from "../pipeline/path.ts";
import { RingPath } from "../pipeline/ring-path.ts";
import type { WatchedStageData } from "../pipeline/watched-stage.thread.ts";
import { report, sized } from "../support/figures.ts";
import { type Garbage, watchGarbage } from "../support/garbage.ts";
import { Workload } from "../support/workload.ts";

const EXECUTIONS = 10_000_000;
/** One in a batch at a time, threads park and wake, which a flood never makes them do. */
const SINGLE_EXECUTIONS = sized(100_000, 20_000);

const lap = new Int32Array(new SharedArrayBuffer(4));
const threads: Worker[] = [];
const path = await RingPath.start(new Workload({ sweepEvery: 128 }), { shards: 1 }, (data) => {
  for (const stage of ["shard", "notifier"] as const) {
    threads.push(startThread("watched-stage", { ...data, stage, lap } satisfies WatchedStageData));
  }
  return () => Promise.all(threads.map((thread) => thread.terminate()));
});

async function garbageOfOneLap(): Promise<Garbage[]> {
  const garbageSoFar = watchGarbage();
  sendFlatOut(path, EXECUTIONS);
  sendAtRate(path, SINGLE_EXECUTIONS, 20_000);
  const feed = garbageSoFar();
  Atomics.add(lap, 0, 1);
  return [feed, ...(await Promise.all(threads.map(async (thread) => (await once(thread, "message"))[0])))];
}

await garbageOfOneLap();
await garbageOfOneLap();
const [feed, shard, notifier] = await garbageOfOneLap();
await path.close();
const executions = EXECUTIONS + SINGLE_EXECUTIONS;
report({
  hotPathCollections: feed.collections + shard.collections + notifier.collections,
  feedBytesPerExecution: feed.bytes / executions,
  shardBytesPerExecution: shard.bytes / executions,
  notifierBytesPerExecution: notifier.bytes / executions,
  bytesPerListedPurge: bytesPerListedPurge(),
});
