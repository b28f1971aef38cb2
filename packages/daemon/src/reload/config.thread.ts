import { workerData } from "node:worker_threads";
import { loadDaemonConfig } from "@quoteguard/config/daemon-config";
import { answerCalls } from "../calls.ts";
import { yieldToHotThreads } from "../priority.ts";

yieldToHotThreads();
answerCalls(workerData, { load: loadDaemonConfig });
