import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { Secrets } from "@quoteguard/config/cluster-secrets";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import type { Settings } from "@quoteguard/core/model/settings";
import { answerCalls, Caller } from "@quoteguard/daemon/calls";
import { Beat } from "@quoteguard/daemon/journal/gauges";
import { postReports } from "@quoteguard/daemon/reports";
import { keepBeating } from "@quoteguard/daemon/watchdog/keep-beating";
import type { ClusterStatus } from "@quoteguard/protocols/admin/status";
import type { Ring } from "@quoteguard/sharedarraybuffer-ring";
import type { ClusterFeed } from "./cluster-feed.ts";
import { ClusterNode } from "./cluster-node.ts";
import { readEntries } from "./entry-ring.ts";

export interface ClusterThreadData {
  settings: ClusterSettings;
  secrets: Secrets;
  groups: Settings["groups"];
  entries: Ring;
  gauges: SharedArrayBuffer;
  /** Calls of `ClusterHost`, and calls to the feed thread's `ClusterFeed`. */
  channels: { host: MessagePort; feed: MessagePort };
}

export interface ClusterHost {
  /** Resolves once the first attempt to catch up has succeeded or failed. */
  tried(): Promise<void>;
  reload(groups: Settings["groups"]): void;
  stop(): Promise<void>;
}

const { settings, secrets, groups, entries, gauges, channels }: ClusterThreadData = workerData;
const main = parentPort as MessagePort;
const feed = new Caller<ClusterFeed>(channels.feed);
const node = new ClusterNode({
  settings,
  secrets,
  groups,
  feed,
  membership: await feed.call("membership"),
  reporter: postReports(main),
  show: (cluster: ClusterStatus): void => main.postMessage({ cluster }),
});
keepBeating(gauges, Beat.Cluster);
void readEntries(entries, (own) => node.sender.add(own));

answerCalls<ClusterHost>(channels.host, {
  tried: () => node.tried,
  reload: (next) => node.reload(next),
  stop: () => node.stop(),
});
