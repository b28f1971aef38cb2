import { type MessagePort, workerData } from "node:worker_threads";
import { Directory } from "@quoteguard/core/directory";
import { Protocol } from "@quoteguard/core/records/relay";
import { History, type HistoryMemory } from "@quoteguard/purge-notifier/history";
import { LinesSubscriber } from "@quoteguard/purge-notifier/lines-subscriber";
import { SocketNotifier } from "@quoteguard/purge-notifier/socket-notifier";
import { SqfHost } from "@quoteguard/purge-notifier/sqf/host";
import type { SubscriberProtocol } from "@quoteguard/purge-notifier/subscriber";
import { Doorbell, runStages } from "@quoteguard/sharedarraybuffer-ring";
import { notifierStages } from "../pipeline/notifier-stages.ts";
import type { Wiring } from "../pipeline/wiring.ts";

export interface NotifierThreadData {
  wiring: Wiring;
  history: HistoryMemory;
  latency: SharedArrayBuffer;
  heartbeats: SharedArrayBuffer;
  maxBacklogBytes: number;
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
  runStages(notifierStages(wiring, directory, notifier), new Doorbell(wiring.notifierBell), wiring.idle);
}

// A rehearsal, if there is one, and then the real session.
for (const data of workerData as NotifierThreadData[]) runNotifier(data);
