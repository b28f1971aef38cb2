import { workerData } from "node:worker_threads";
import { OutboxStage } from "@quoteguard/cluster/entry-ring";
import { type NotifierThreadData, runNotifier } from "@quoteguard/daemon/notifier-host";

// A rehearsal, if there is one, and then the real session.
for (const data of workerData as NotifierThreadData[]) runNotifier(data, (...parts) => new OutboxStage(...parts));
