import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { PurgeNews } from "@quoteguard/core/records/purge-news";
import { PurgePorts, type PurgePortsSettings, TICK_MS } from "@quoteguard/feed-adapter/purge-ports/purge-ports";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import { answerCalls } from "../calls.ts";
import { Beat, Gauges } from "../journal/gauges.ts";
import { postReports } from "../reports.ts";

export interface PurgePortsThreadData {
  settings: PurgePortsSettings;
  gauges: SharedArrayBuffer;
  /** Calls of `PurgePortsHost`, and the notifier's news. */
  channels: { host: MessagePort; news: MessagePort };
}

export interface PurgePortsHost {
  restore(): Promise<void>;
  stop(): Promise<void>;
}

export interface PurgePortsMessage {
  purgePorts?: PurgePortStatus[];
}

const { settings, gauges: memory, channels }: PurgePortsThreadData = workerData;
const parent = parentPort as MessagePort;
const gauges = new Gauges(memory);
const ports = new PurgePorts(settings, postReports(parent));
let timer: NodeJS.Timeout | undefined;
let lastStatus = "";

answerCalls<PurgePortsHost>(channels.host, {
  async restore(): Promise<void> {
    await ports.restore();
    channels.news.on("message", (batch: PurgeNews[]) => {
      for (const news of batch) ports.take(news);
    });
    timer = setInterval(tick, TICK_MS);
    tick();
  },
  async stop(): Promise<void> {
    await ports.stop();
    clearInterval(timer);
  },
});

function tick(): void {
  gauges.beat(Beat.PurgePorts);
  ports.tick();
  const { status } = ports;
  const text = JSON.stringify(status);
  if (text !== lastStatus) parent.postMessage({ purgePorts: status } satisfies PurgePortsMessage);
  lastStatus = text;
}
