import type { MessagePort } from "node:worker_threads";
import { Directory } from "@quoteguard/core/records/directory";
import { Protocol } from "@quoteguard/core/records/relay";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import { BlocksInForce } from "@quoteguard/purge-notifier/blocks-in-force";
import { History, type HistoryMemory } from "@quoteguard/purge-notifier/history";
import { JsonEncoder } from "@quoteguard/purge-notifier/json-encoder";
import { LinesSubscriber } from "@quoteguard/purge-notifier/lines-subscriber";
import { ShmHost, ShmSubscriber } from "@quoteguard/purge-notifier/shm/subscriber";
import { SocketNotifier } from "@quoteguard/purge-notifier/socket-notifier";
import { SqfHost } from "@quoteguard/purge-notifier/sqf/host";
import { SqfSubscriber } from "@quoteguard/purge-notifier/sqf/subscriber";
import type { OpenSubscriber } from "@quoteguard/purge-notifier/subscriber";
import { Doorbell, type Ring, runStages, type Stage } from "@quoteguard/sharedarraybuffer-ring";
import { pinThisThread } from "@quoteguard/system/affinity";
import { notifierStages } from "./pipeline/notifier-stages.ts";
import type { Wiring } from "./pipeline/wiring.ts";
import type { NotifierPlugin } from "./plugins.ts";
import { type ExchangesData, followExchanges } from "./purge-ports/on-notifier.ts";

export interface NotifierThreadData {
  wiring: Wiring;
  history: HistoryMemory;
  latency: SharedArrayBuffer;
  heartbeats: SharedArrayBuffer;
  maxBacklogBytes: number;
  sendsDirectly?: boolean;
  /** To the cluster's thread, if there is one. */
  entries?: Ring;
  exchanges: ExchangesData;
  /** To the feed thread. Posting needs no event loop, and this thread has none. */
  feed: MessagePort;
}

/** Runs the stages of a rehearsal, if there is one, and then those of the real session, each until its bell is closed. */
export function runNotifier([real, rehearsal]: NotifierThreadData[], openOutbox: NotifierPlugin): void {
  const { cpus, notifierBell, idle } = real.wiring;
  pinThisThread(cpus.notifier);
  const spare = rehearsal ? daemonStages(rehearsal) : [];
  if (rehearsal) runStages(spare, new Doorbell(rehearsal.wiring.notifierBell), "park");
  // A spinning thread keeps the rehearsal's stages, through which the understudy plays.
  runStages([...daemonStages(real, openOutbox), ...(idle === "spin" ? spare : [])], new Doorbell(notifierBell), idle);
}

/** As `notifierStages`, with the notifier that writes to the daemon's connections. */
export function daemonStages(data: NotifierThreadData, openOutbox?: NotifierPlugin): Stage[] {
  const { wiring } = data;
  const directory = new Directory();
  const history = new History(data.history);
  const blocks = new BlocksInForce(directory);
  const lines = { directory, history, blocks, names: new JsonEncoder(directory) };
  const sqf = new SqfHost(directory, blocks, new Float64Array(wiring.tally), history.capacity);
  const shm = new ShmHost(directory, blocks);
  const isLive = (): boolean => notifier.isLive;
  const [forwarder, lateFills] = followExchanges(data.exchanges, { directory, blocks, isLive });

  const protocols: OpenSubscriber[] = [];
  protocols[Protocol.Lines] = (outlet) => new LinesSubscriber(outlet, lines);
  protocols[Protocol.Sqf] = (outlet, wake) => new SqfSubscriber(sqf, outlet, wake);
  protocols[Protocol.Shm] = (outlet) => new ShmSubscriber(shm, outlet);

  const notifier: SocketNotifier = new SocketNotifier({
    ...data,
    directory,
    history,
    blocks,
    protocols,
    observers: [sqf, shm, forwarder, lateFills],
    tally: wiring.tally,
    tellFeed: (message) => data.feed.postMessage(message),
  });
  const outbox = (merge: Merge): Stage[] =>
    data.entries && openOutbox ? [openOutbox(data.entries, merge, notifier)] : [];
  return notifierStages(wiring, directory, notifier, (merge) => [forwarder, ...outbox(merge)]);
}
