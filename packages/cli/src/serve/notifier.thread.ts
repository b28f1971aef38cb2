import { workerData } from "node:worker_threads";
import { OutboxStage } from "@quoteguard/cluster/entry-ring";
import { type NotifierThreadData, runNotifier } from "@quoteguard/daemon/notifier-host";

runNotifier(workerData as NotifierThreadData[], (...parts) => new OutboxStage(...parts));
