import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { ClusterStatus } from "@quoteguard/protocols/admin/status";
import type { Ring } from "@quoteguard/sharedarraybuffer-ring";
import { startThread } from "../pipeline/threads.ts";
import { Caller } from "../serve/calls.ts";
import type { Daemon } from "../serve/daemon.ts";
import { Beat } from "../serve/journal/gauges.ts";
import { receiveReports } from "../serve/reports.ts";
import type { ClusterHost, ClusterThreadData } from "./cluster.thread.ts";
import { readSecrets } from "./secrets.ts";
import type { ClusterSettings } from "./settings.ts";

/** The cluster's thread, as the main thread sees it. */
export interface Cluster {
  /** At most half a second old. */
  status: ClusterStatus | undefined;
  host: Caller<ClusterHost>;
  /** Call it once the feed has drained, so that the last triggers are still sent. */
  stop(): Promise<void>;
}

/** Resolves once the daemon has caught up, or has failed to for the first time. It keeps trying until it is stopped. */
export async function startCluster(
  daemon: Daemon,
  settings: ClusterSettings,
  entries: Ring,
  feed: MessagePort,
): Promise<Cluster> {
  const { file, baseDir } = daemon.config;
  const { port1, port2 } = new MessageChannel();
  const channels = { host: port2, feed };
  const data: ClusterThreadData = {
    settings,
    secrets: readSecrets(settings, baseDir),
    groups: file.groups,
    entries,
    gauges: daemon.supervisor.journalData.gauges,
    channels,
  };
  const thread = startThread("cluster", data, Object.values(channels));
  const host = new Caller<ClusterHost>(port1);
  const exited = (): void => daemon.fail(new Error("the cluster thread stopped"));
  const cluster: Cluster = {
    status: undefined,
    host,
    async stop(): Promise<void> {
      await host.call("stop");
      await thread.off("exit", exited).terminate();
      daemon.supervisor.gauges.forget(Beat.Cluster);
    },
  };
  thread.on("error", (cause) => daemon.fail(new Error(`the cluster thread stopped: ${cause.message}`, { cause })));
  thread.on("exit", exited);
  thread.on("message", (message: { cluster?: ClusterStatus }) => {
    cluster.status = message.cluster ?? cluster.status;
  });
  receiveReports(thread, daemon.log, daemon.health);
  void daemon.failure.then(() => thread.terminate());
  await host.call("tried");
  return cluster;
}
