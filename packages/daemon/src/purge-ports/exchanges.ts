import { MessageChannel, type MessagePort, type Worker } from "node:worker_threads";
import type { LateFill } from "@quoteguard/core/records/purge-news";
import { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";
import { DEFAULT_PURGE_GRACE_MS } from "@quoteguard/feed-adapter/purge-ports/settings";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import { createNewsRing } from "@quoteguard/purge-notifier/exchanges/news-writer";
import { Caller } from "../calls.ts";
import { Beat, Gauges } from "../journal/gauges.ts";
import { startThread } from "../pipeline/threads.ts";
import { receiveReports } from "../reports.ts";
import type { ThreadHost } from "../thread-host.ts";
import type { ExchangesData } from "./on-notifier.ts";
import type { PurgePortsHost, PurgePortsMessage, PurgePortsThreadData } from "./purge-ports.thread.ts";

const RED_MS = 60_000;
const LATE_FILL = "a fill happened long into a block or a lock, so the quotes may still be at the exchange";

/** The main thread's part in pulling quotes at the exchanges: it runs the purge ports' thread, and raises the alarm. */
export class Exchanges {
  readonly notifierData: ExchangesData & { lateFills: MessagePort };
  ports: PurgePortStatus[] = [];
  /** The blocks and locks that have had a late fill. */
  lateFillAlarms = 0;
  private readonly log: RationedLog;
  private running: { thread: Worker; host: Caller<PurgePortsHost> } | undefined;
  private redTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly daemon: ThreadHost,
    notifierBell: SharedArrayBuffer,
  ) {
    const { purgePorts = {}, purgeGraceMs = DEFAULT_PURGE_GRACE_MS } = daemon.config.file;
    const lateFills = new MessageChannel();
    this.notifierData = {
      badges: Object.values(purgePorts).flatMap(({ badges }) => Object.keys(badges)),
      graceMs: purgeGraceMs,
      news: Object.keys(purgePorts).length > 0 ? createNewsRing(notifierBell) : undefined,
      lateFills: lateFills.port1,
    };
    this.log = new RationedLog((level, message, fields) => daemon.log[level](fields ?? {}, message));
    lateFills.port2.on("message", (fill: LateFill) => this.alarm(fill)).unref();
  }

  /** Call it once `dataDir` is ours. The ports connect when the journal has been read back. */
  async start(): Promise<void> {
    const { daemon } = this;
    const { news } = this.notifierData;
    const { file, dataDir, baseDir } = daemon.config;
    const { purgePorts: ports = {}, upstream = {}, timeZone, purgeGraceMs } = file;
    if (news === undefined) return;
    const { port1, port2 } = new MessageChannel();
    const data: PurgePortsThreadData = {
      settings: { ports, upstream, graceMs: purgeGraceMs || DEFAULT_PURGE_GRACE_MS, dataDir, baseDir, timeZone },
      gauges: daemon.gauges,
      host: port2,
      news,
    };
    const thread = startThread("purge-ports", data, [port2]);
    this.running = { thread, host: new Caller(port1) };
    thread.on("error", (cause) =>
      daemon.fail(new Error(`the purge-ports thread stopped: ${cause.message}`, { cause })),
    );
    thread.on("exit", () => daemon.fail(new Error("the purge-ports thread stopped")));
    thread.on("message", ({ purgePorts }: PurgePortsMessage) => {
      this.ports = purgePorts ?? this.ports;
    });
    receiveReports(thread, daemon.log, daemon.health);
    await this.running.host.call("restore");
  }

  /** Call it once the feed has drained, so that the last purges are still sent. */
  async stop(): Promise<void> {
    await this.running?.host.call("stop");
    new Gauges(this.daemon.gauges).forget(Beat.PurgePorts);
  }

  async end(): Promise<void> {
    clearTimeout(this.redTimer);
    await this.running?.thread.terminate();
  }

  private alarm({ isFirst, ...fields }: LateFill): void {
    const { health } = this.daemon;
    health.setProblem("quotes-still-up", LATE_FILL);
    clearTimeout(this.redTimer);
    this.redTimer = setTimeout(() => health.setProblem("quotes-still-up", undefined), RED_MS).unref();
    if (!isFirst) return;
    this.lateFillAlarms++;
    this.log.log("error", LATE_FILL, fields);
  }
}
