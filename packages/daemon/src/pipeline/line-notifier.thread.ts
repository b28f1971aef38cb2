import { workerData } from "node:worker_threads";
import type { LineOutput } from "@quoteguard/purge-notifier/line-notifier";
import { Doorbell, runStages } from "@quoteguard/sharedarraybuffer-ring";
import { lineStages } from "./notifier-stages.ts";
import type { Wiring } from "./wiring.ts";

const { wiring, output }: { wiring: Wiring; output: LineOutput } = workerData;
runStages(lineStages(wiring, output), new Doorbell(wiring.notifierBell), wiring.idle);
