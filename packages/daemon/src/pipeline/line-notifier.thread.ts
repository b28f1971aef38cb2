import { workerData } from "node:worker_threads";
import { Directory } from "@quoteguard/core/records/directory";
import { LineNotifier, type LineOutput } from "@quoteguard/purge-notifier/line-notifier";
import { Doorbell, runStages } from "@quoteguard/sharedarraybuffer-ring";
import { notifierStages } from "./notifier-stages.ts";
import type { Wiring } from "./wiring.ts";

const { wiring, output }: { wiring: Wiring; output: LineOutput } = workerData;
const directory = new Directory();
const stages = notifierStages(wiring, directory, new LineNotifier(output, directory));
runStages(stages, new Doorbell(wiring.notifierBell), wiring.idle);
