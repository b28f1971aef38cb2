import { type MessagePort, workerData } from "node:worker_threads";
import { Directory } from "@quoteguard/core/directory";
import type { Merge } from "@quoteguard/core/merge/merge";
import { Protocol } from "@quoteguard/core/records/relay";
import { History, type HistoryMemory } from "@quoteguard/purge-notifier/history";
import { LinesSubscriber } from "@quoteguard/purge-notifier/lines-subscriber";
import { SocketNotifier } from "@quoteguard/purge-notifier/socket-notifier";
import { SqfHost } from "@quoteguard/purge-notifier/sqf/host";
import type { SubscriberProtocol } from "@quoteguard/purge-notifier/subscriber";
import { Doorbell, type Ring, runStages, type Stage } from "@quoteguard/sharedarraybuffer-ring";
import { OutboxStage } from "../cluster/entry-ring.ts";
import { notifierStages } from "../pipeline/notifier-stages.ts";
import type { Wiring } from "../pipeline/wiring.ts";

export interface NotifierThreadData {
  wiring: Wiring;
  history: HistoryMemory;
  latency: SharedArrayBuffer;
  heartbeats: SharedArrayBuffer;
  maxBacklogBytes: number;
  /** To the cluster's thread, if there is one. */
  entries?: Ring;
  /** To the feed thread. Posting needs no event loop, and this thread has none. */
  feed: MessagePort;
}

function runNotifier(data: NotifierThreadData): void {
  const { wiring } = data;
  const directory = new Directory();
  const history = new History(data.history);

  const protocols: SubscriberProtocol[] = [];
  protocols[Protocol.Lines] = { open: (outlet) => new LinesSubscriber(outlet, history) };
  protocols[Protocol.Sqf] = new SqfHost(directory, new Float64Array(wiring.tally), history.capacity);

  const notifier = new SocketNotifier({
    ...data,
    directory,
    history,
    protocols,
    tally: wiring.tally,
    tellFeed: (message) => data.feed.postMessage(message),
  });
  const outbox = (merge: Merge): Stage[] => (data.entries ? [new OutboxStage(data.entries, merge, notifier)] : []);
  runStages(notifierStages(wiring, directory, notifier, outbox), new Doorbell(wiring.notifierBell), wiring.idle);
}

// A rehearsal, if there is one, and then the real session.
for (const data of workerData as NotifierThreadData[]) runNotifier(data);
