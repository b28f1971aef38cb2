import { MessageChannel } from "node:worker_threads";
import { Space } from "@quoteguard/core/records/directory";
import { RelayCode } from "@quoteguard/core/records/relay";
import { daemonStages } from "@quoteguard/daemon/notifier-host";
import { createWiring } from "@quoteguard/daemon/pipeline/wiring";
import { Router } from "@quoteguard/feed-adapter/router";
import { createNewsRing } from "@quoteguard/purge-notifier/exchanges/news-writer";
import { createHistory } from "@quoteguard/purge-notifier/history";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import { RingReader, stepAll } from "@quoteguard/sharedarraybuffer-ring";
import { watchGarbage } from "../support/garbage.ts";
import { Workload } from "../support/workload.ts";

const SWEEP_EVERY = 4;
/** Their news is more than the ring holds, so some of it waits, as for a slow thread. */
const PURGES_A_BATCH = 200;
const BATCHES = 500;

/** The heap bytes that a daemon's stages allocate for a purge and re-entry of a badge that a purge port lists. */
export function bytesPerListedPurge(): number {
  const workload = new Workload({ sweepEvery: SWEEP_EVERY, live: true });
  const { sequencer } = workload;
  const wiring = createWiring({ shards: 1, layout: "inline" });
  const news = createNewsRing(wiring.notifierBell);
  const notifier = daemonStages({
    wiring,
    history: createHistory(1024),
    latency: createLatencyCounts(),
    heartbeats: new SharedArrayBuffer(4),
    maxBacklogBytes: 0,
    exchanges: { badges: [...sequencer.state.directory.names(Space.Badge)], graceMs: 1000, news },
    feed: new MessageChannel().port1,
  });
  const stages = [new Router(sequencer.batch, wiring), ...notifier];
  const reader = new RingReader(news);
  let records = 0;
  const batch = (): void => {
    workload.write(PURGES_A_BATCH * SWEEP_EVERY);
    do {
      records += reader.poll();
      reader.advance(reader.poll());
      reader.release();
      while (stepAll(stages) > 0);
    } while (reader.poll() > 0);
  };
  const lap = (): number => {
    const garbageSoFar = watchGarbage();
    for (let left = BATCHES; left > 0; left--) batch();
    return garbageSoFar().bytes;
  };
  sequencer.relay(RelayCode.Heartbeat);
  lap();
  lap();
  records = 0;
  const bytes = lap();
  const purges = BATCHES * PURGES_A_BATCH;
  if (records < 2 * purges) throw new Error(`only ${records} records of news came for ${purges} purges`);
  return bytes / purges;
}
