import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { UpstreamSettings } from "@quoteguard/feed-adapter/upstream/settings";
import { type FeedEnvironment, UpstreamFeed } from "@quoteguard/feed-adapter/upstream/upstream-feed";
import { type HistoryMemory, HistoryReader } from "@quoteguard/purge-notifier/history";
import { answerCalls } from "../calls.ts";
import { Control } from "../control.ts";
import { Beat } from "../journal/gauges.ts";
import { postReports } from "../reports.ts";
import { keepBeating } from "../watchdog/keep-beating.ts";
import { ControlSink } from "./control-sink.ts";

export interface UpstreamThreadData {
  upstream: UpstreamSettings;
  environment: FeedEnvironment;
  history: HistoryMemory;
  gauges: SharedArrayBuffer;
  /** Calls of `UpstreamHost`, and a branch of the daemon's `Control`. */
  channels: { host: MessagePort; control: MessagePort };
}

export interface UpstreamHost {
  /** Is answered only while the thread's event loop turns. */
  ping(): void;
  stop(): Promise<void>;
}

const { upstream, environment, history, gauges, channels }: UpstreamThreadData = workerData;
const control = new Control(channels.control);
const reporter = postReports(parentPort as MessagePort);

const feeds = Object.entries(upstream).map(([name, settings]) => {
  const sink = new ControlSink(name, settings.badges, control, reporter, new HistoryReader(history));
  sink.setState("connecting");
  return new UpstreamFeed(name, settings, environment, sink);
});

keepBeating(gauges, Beat.Upstream);
answerCalls<UpstreamHost>(channels.host, {
  ping(): void {},
  async stop(): Promise<void> {
    await Promise.all(feeds.map((feed) => feed.stop()));
  },
});
