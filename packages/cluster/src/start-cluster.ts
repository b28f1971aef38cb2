import { MessageChannel, type MessagePort } from "node:worker_threads";
import { readSecrets } from "@quoteguard/config/cluster-secrets";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import { Caller } from "@quoteguard/daemon/calls";
import { Beat, Gauges } from "@quoteguard/daemon/journal/gauges";
import { startThread } from "@quoteguard/daemon/pipeline/threads";
import type { Cluster } from "@quoteguard/daemon/plugins";
import { receiveReports } from "@quoteguard/daemon/reports";
import type { ThreadHost } from "@quoteguard/daemon/thread-host";
import type { ClusterStatus } from "@quoteguard/protocols/admin/status";
import type { Ring } from "@quoteguard/sharedarraybuffer-ring";
import type { ClusterHost, ClusterThreadData } from "./cluster.thread.ts";

/** Resolves once the daemon has caught up, or has failed to for the first time. It keeps trying until it is stopped. */
export async function startCluster(
  daemon: ThreadHost,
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
    gauges: daemon.gauges,
    channels,
  };
  const thread = startThread("cluster", data, Object.values(channels));
  const host = new Caller<ClusterHost>(port1);
  const exited = (): void => daemon.fail(new Error("the cluster thread stopped"));
  const cluster: Cluster = {
    status: undefined,
    reload: (groups) => host.call("reload", groups),
    async stop(): Promise<void> {
      await host.call("stop");
      await thread.off("exit", exited).terminate();
      new Gauges(daemon.gauges).forget(Beat.Cluster);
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
