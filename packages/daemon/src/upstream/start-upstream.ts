import { MessageChannel } from "node:worker_threads";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";
import { Caller } from "../calls.ts";
import type { Control } from "../control.ts";
import { Beat, Gauges } from "../journal/gauges.ts";
import { startThread } from "../pipeline/threads.ts";
import { receiveReports } from "../reports.ts";
import type { ThreadHost } from "../thread-host.ts";
import type { UpstreamHost, UpstreamThreadData } from "./upstream.thread.ts";

interface UpstreamOwner extends ThreadHost {
  readonly history: HistoryReader;
  readonly control: Control;
  beforeClose(closer: () => unknown): void;
}

/** Runs the configured feeds on a thread of their own, until the daemon closes. */
export async function startUpstream(daemon: UpstreamOwner): Promise<void> {
  const { file, dataDir, baseDir } = daemon.config;
  const { upstream = {}, fix, timeZone } = file;
  if (Object.keys(upstream).length === 0) return;

  const { port1, port2 } = new MessageChannel();
  const data: UpstreamThreadData = {
    upstream,
    environment: { dataDir, baseDir, fix, timeZone },
    history: daemon.history.memory,
    gauges: daemon.gauges,
    channels: { host: port2, control: daemon.control.branch() },
  };
  const thread = startThread("upstream", data, Object.values(data.channels));
  const host = new Caller<UpstreamHost>(port1);
  const exited = (): void => daemon.fail(new Error("the upstream thread stopped"));
  thread.on("error", (cause) => daemon.fail(new Error(`the upstream thread stopped: ${cause.message}`, { cause })));
  thread.on("exit", exited);
  receiveReports(thread, daemon.log, daemon.health);
  void daemon.failure.then(() => thread.terminate());
  daemon.beforeClose(async () => {
    await host.call("stop");
    await thread.off("exit", exited).terminate();
    new Gauges(daemon.gauges).forget(Beat.Upstream);
  });
  await host.call("ping");
}
