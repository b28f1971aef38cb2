import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { readNews } from "@quoteguard/feed-adapter/purge-ports/news-reader";
import { PurgePorts, type PurgePortsSettings, TICK_MS } from "@quoteguard/feed-adapter/purge-ports/purge-ports";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import type { Ring } from "@quoteguard/sharedarraybuffer-ring";
import { answerCalls } from "../calls.ts";
import { Beat, Gauges } from "../journal/gauges.ts";
import { postReports } from "../reports.ts";

export interface PurgePortsThreadData {
  settings: PurgePortsSettings;
  gauges: SharedArrayBuffer;
  /** Calls of `PurgePortsHost`. */
  host: MessagePort;
  /** From the notifier. */
  news: Ring;
}

export interface PurgePortsHost {
  restore(): Promise<void>;
  stop(): Promise<void>;
}

export interface PurgePortsMessage {
  purgePorts?: PurgePortStatus[];
}

const { settings, gauges: memory, host, news }: PurgePortsThreadData = workerData;
const parent = parentPort as MessagePort;
const gauges = new Gauges(memory);
const ports = new PurgePorts(settings, postReports(parent), beat);
let timer: NodeJS.Timeout | undefined;
let lastStatus = "";

answerCalls<PurgePortsHost>(host, {
  async restore(): Promise<void> {
    await ports.restore();
    void readNews(news, (each) => ports.take(each));
    timer = setInterval(tick, TICK_MS);
    tick();
  },
  async stop(): Promise<void> {
    await ports.stop();
    clearInterval(timer);
    timer = undefined;
  },
});

/** The watchdog expects more beats after any, so there is none before the timer starts or after it has stopped. */
function beat(): void {
  if (timer !== undefined) gauges.beat(Beat.PurgePorts);
}

function tick(): void {
  beat();
  ports.tick();
  const { status } = ports;
  const text = JSON.stringify(status);
  if (text !== lastStatus) parent.postMessage({ purgePorts: status } satisfies PurgePortsMessage);
  lastStatus = text;
}
