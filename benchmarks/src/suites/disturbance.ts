import { once } from "node:events";
import type { Config } from "@quoteguard/config/config";
import { DEFAULT_JOURNAL } from "@quoteguard/config/schemas/journal";
import { startThread } from "@quoteguard/daemon/pipeline/threads";
import type { Histogram } from "hdr-histogram-js";
import { inTurn } from "../support/alternate.ts";
import { report, sized } from "../support/figures.ts";
import { percentileRatio, percentiles } from "../support/percentiles.ts";
import type { Disturbance, DisturberData } from "../wire/disturber.thread.ts";
import { Sweeper, startListedDaemon } from "../wire/sweeper.ts";

interface Site {
  /** The latency of one class's purges, a millisecond apart, while this goes on in others. */
  under(disturbance: Disturbance): () => Promise<Histogram>;
  close(): Promise<void>;
}

async function startSite(config: Config): Promise<Site> {
  const daemon = await startListedDaemon(config);
  const { addresses, password } = daemon;
  const disturber = startThread("disturber", { addresses, password } satisfies DisturberData);
  const sweeper = await Sweeper.ofDaemon(daemon);
  const begin = (disturbance: Disturbance): Promise<unknown> => {
    disturber.postMessage(disturbance);
    return once(disturber, "message");
  };
  return {
    under: (disturbance) => async () => {
      await begin(disturbance);
      return sweeper.sweepMany(sized(1500, 20), 1).finally(() => begin("none"));
    },
    async close(): Promise<void> {
      sweeper.close();
      await disturber.terminate();
      await daemon.stop();
    },
  };
}

// Only journal growth brings a snapshot, so the same flow of quotes runs with small segments and with one that never ends.
const plain = await startSite({ journal: { ...DEFAULT_JOURNAL, segmentBytes: 2 ** 28 } });
const snapshotting = await startSite({ journal: { ...DEFAULT_JOURNAL, segmentBytes: 2 ** 18 } });
const rounds = await inTurn(
  {
    undisturbed: plain.under("none"),
    tenConsoles: plain.under("tenConsoles"),
    staffReentry: plain.under("staffReentry"),
    scrape: plain.under("scrape"),
    quotes: plain.under("quotes"),
    quotesAndSnapshots: snapshotting.under("quotes"),
  },
  sized(7, 1),
);
await Promise.all([plain.close(), snapshotting.close()]);
report({
  tenConsolesVsNone: percentileRatio(rounds.tenConsoles, rounds.undisturbed, 50),
  ...Object.assign({}, ...Object.entries(rounds).map(([name, histograms]) => percentiles(name, histograms))),
});
