import type { MessagePort } from "node:worker_threads";
import type { Port } from "@quoteguard/config/daemon-config";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { Settings } from "@quoteguard/core/model/settings";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import type { Feed } from "@quoteguard/feed-adapter/ports/feed";
import type { ClusterStatus } from "@quoteguard/protocols/admin/status";
import type { Ring, Stage } from "@quoteguard/sharedarraybuffer-ring";

/** What the daemon needs of the packages above it. `Host` is the daemon, of which each takes only what it uses. */
export interface Plugins<Host> {
  /** Loading holds the main thread for a while, so it is a step of its own. The result opens the port. */
  loadAdmin(): Promise<(host: Host, port: Port) => Promise<string>>;
  cluster: {
    createEntryRing(notifierBell: SharedArrayBuffer): Ring;
    start(host: Host, settings: ClusterSettings, entries: Ring, feed: MessagePort): Promise<Cluster>;
  };
}

/** The cluster's thread, as the main thread sees it. */
export interface Cluster {
  /** At most half a second old. */
  status: ClusterStatus | undefined;
  reload(groups: Settings["groups"]): Promise<void>;
  /** Call it once the feed has drained, so that the last triggers are still sent. */
  stop(): Promise<void>;
}

/** Runs `write`, and resolves with the notifications that its records caused. */
export type Collect = (write: () => void) => Promise<Notification[]>;

/** The cluster's part on the feed thread. */
export interface FeedPlugin {
  /** Journals whether this run is in a cluster. It is called before any input is read. */
  beginRun(feed: Feed, settings: ClusterSettings | undefined): void;
  /** Serves the cluster's thread on `port`. */
  join(feed: Feed, settings: ClusterSettings, port: MessagePort, collect: Collect): ClusterAnswers;
}

export interface ClusterAnswers {
  /** Resolves with the notifications of the next answer to a staff re-entry for this group. */
  answerFor(group: number): Promise<Notification[]>;
}

/** The cluster's part on the notifier's thread: the stage that hands it the daemon's own entries. */
export type NotifierPlugin = (entries: Ring, merge: Merge, notifier: { readonly isLive: boolean }) => Stage;
