import { setImmediate } from "node:timers/promises";
import { MessageChannel } from "node:worker_threads";
import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import { configure } from "@quoteguard/core/intake/configure";
import { Health } from "@quoteguard/daemon/health";
import { LiveJournal } from "@quoteguard/daemon/journal/live-journal";
import { createLog } from "@quoteguard/daemon/log";
import type { NotifierThreadData } from "@quoteguard/daemon/notifier-host";
import { StageThreads, startThread } from "@quoteguard/daemon/pipeline/threads";
import { createWiring } from "@quoteguard/daemon/pipeline/wiring";
import { Supervisor } from "@quoteguard/daemon/supervisor";
import { DAEMON_ORIGIN, Feed } from "@quoteguard/feed-adapter/ports/feed";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import { createHistory } from "@quoteguard/purge-notifier/history";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import { JournalLoad } from "./journal-load.ts";

export interface JournallingPipeline {
  /** Resolves once they are journalled and in the rings. Throws if the watchdog or the journal has found a fault. */
  send(events: number): Promise<void>;
  /** Resolves once the mirror has them all, and throws unless it counts what was sent. */
  check(): Promise<void>;
  close(): Promise<void>;
}

const EVENTS_PER_BATCH = 500;

/** The daemon without its sockets, fed from this thread: journal, shards, notifier, mirror and watchdog. */
export async function startJournallingPipeline(config: DaemonConfig): Promise<JournallingPipeline> {
  const [wiring, history] = [createWiring(config.file.threads), createHistory(config.limits.history)];
  const [log, health] = [createLog(), new Health()];
  const fail = ({ message }: Error): void => health.setProblem("fault", message);
  const { port1, port2 } = new MessageChannel();
  const notifierData: NotifierThreadData = {
    wiring,
    history,
    latency: createLatencyCounts(),
    heartbeats: new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT),
    maxBacklogBytes: config.limits.backlogBytes,
    exchanges: { badges: [], graceMs: false },
    feed: port1,
  };
  const stages = new StageThreads(wiring, startThread("notifier", [notifierData], [port1]), fail);
  const supervisor = new Supervisor({ config, wiring, log, health, fail }, history);
  const reporter: Reporter = {
    log: (level, message, fields) => log[level](fields ?? {}, message),
    problem: (name, message) => health.setProblem(name, message),
    feedState: () => {},
  };
  const feed = new Feed(wiring, reporter);
  await supervisor.lock();
  const journal = await LiveJournal.open(feed, supervisor.journalData);
  feed.sequencer.flags = 0;
  configure(feed.sequencer, config.file);
  const load = new JournalLoad(feed.sequencer);
  feed.heartbeat();
  while (Atomics.load(new Int32Array(notifierData.heartbeats), 0) === 0 && health.isHealthy) await setImmediate();
  journal.goLive();
  supervisor.start();

  const requireHealth = (): void => {
    if (!health.isHealthy) throw new Error(Object.values(health.problems).join("; "));
  };
  return {
    async send(events: number): Promise<void> {
      for (let left = events; left > 0; left -= EVENTS_PER_BATCH) {
        feed.begin(DAEMON_ORIGIN);
        load.write(Math.min(left, EVENTS_PER_BATCH));
        if (!feed.flush()) await feed.drained();
        await setImmediate();
        requireHealth();
      }
    },
    async check(): Promise<void> {
      const { events } = await supervisor.mirror.ask("totals");
      if (events !== load.events) throw new Error(`${load.events} events were sent, and the journal has ${events}`);
      requireHealth();
    },
    async close(): Promise<void> {
      await journal.stop();
      await supervisor.end(stages.stop());
      port2.close();
    },
  };
}
