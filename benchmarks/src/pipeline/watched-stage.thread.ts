import { parentPort, workerData } from "node:worker_threads";
import { Doorbell, runStages } from "@quoteguard/sharedarraybuffer-ring";
import { ShardStage } from "@quoteguard/threshold-workers/shard-stage";
import { type Garbage, watchGarbage } from "../support/garbage.ts";
import type { RingPathData } from "./ring-path.ts";
import { timedNotifierStages } from "./timed-notifier.ts";

export interface WatchedStageData extends RingPathData {
  stage: "shard" | "notifier";
  /** One word. Whenever it changes, the thread posts the garbage that it has made since the change before. */
  lap: Int32Array;
}

const data: WatchedStageData = workerData;
const [rings] = data.wiring.shards;
let lap = 0;
let garbageSoFar: () => Garbage = watchGarbage();

function watch(): number {
  if (Atomics.load(data.lap, 0) === lap) return 0;
  lap++;
  parentPort?.postMessage(garbageSoFar());
  garbageSoFar = watchGarbage();
  return 1;
}

const stages = data.stage === "shard" ? [new ShardStage(rings)] : timedNotifierStages(data);
const bell = data.stage === "shard" ? rings.input.readerBell : data.wiring.notifierBell;
runStages([...stages, { step: watch }], new Doorbell(bell), data.wiring.idle);
