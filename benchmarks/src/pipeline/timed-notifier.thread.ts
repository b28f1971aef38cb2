import { workerData } from "node:worker_threads";
import { Doorbell, runStages } from "@quoteguard/sharedarraybuffer-ring";
import type { RingPathData } from "./ring-path.ts";
import { timedNotifierStages } from "./timed-notifier.ts";

const data: RingPathData = workerData;
runStages(timedNotifierStages(data), new Doorbell(data.wiring.notifierBell), data.wiring.idle);
