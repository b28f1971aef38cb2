import { setTimeout as sleep } from "node:timers/promises";
import { MessageChannel } from "node:worker_threads";
import { type DaemonConfig, warningsOf } from "@quoteguard/config/daemon-config";
import { createIntakeCounts } from "@quoteguard/feed-adapter/intake/alarms";
import { Logins } from "@quoteguard/feed-adapter/ports/logins";
import { createHistory, HistoryReader } from "@quoteguard/purge-notifier/history";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import type { Ring } from "@quoteguard/sharedarraybuffer-ring";
import { reserveCpus } from "@quoteguard/system/affinity";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import type { Logger } from "pino";
import { Caller } from "./calls.ts";
import { Control } from "./control.ts";
import type { Addresses, FeedHost, FeedThreadData } from "./feed-host.ts";
import { Health } from "./health.ts";
import { createLog } from "./log.ts";
import type { Mirror } from "./mirror/mirror.ts";
import type { NotifierThreadData } from "./notifier-host.ts";
import { StageThreads, startThread } from "./pipeline/threads.ts";
import { createWiring, pinnedCpus, type Wiring } from "./pipeline/wiring.ts";
import type { Cluster, Plugins } from "./plugins.ts";
import { PurgeListeners } from "./purge-listeners.ts";
import { Exchanges } from "./purge-ports/exchanges.ts";
import { learnFromFirstCalls, planRehearsal } from "./rehearsal/rehearsal.ts";
import { prepareReload } from "./reload/apply.ts";
import { Reloader } from "./reload/reloader.ts";
import { receiveReports } from "./reports.ts";
import { Supervisor } from "./supervisor.ts";

const LAST_LOG_MS = 1000;

/** The keys that a reload cannot apply. */
const FIXED_AT_START = [
  "listen",
  "dataDir",
  "tls",
  "threads",
  "limits",
  "upstream",
  "purgePorts",
  "purgeGraceMs",
  "cluster",
  "fix",
  "journal",
  "watchdogMs",
  "warmUp",
] as const;

/**
 * Resolves once every port is open. Rejects with `InputError`, and leaves nothing running, if one cannot be. After a
 * fault in the middle of a step, that step may still open its port, so the caller must end the process.
 */
export async function startDaemon(
  config: DaemonConfig,
  plugins: Plugins<Daemon>,
  log: Logger = createLog(),
): Promise<Daemon> {
  const daemon = new Daemon(config, plugins, log);
  try {
    await Promise.race([daemon.start(), daemon.failure.then((error) => Promise.reject(error))]);
  } catch (error) {
    await daemon.close();
    throw error;
  }
  return daemon;
}

/** The running service, as the main thread sees it. Nothing here touches a hot thread but `control`. */
export class Daemon {
  readonly addresses: Addresses = {};
  readonly control: Control;
  readonly wiring: Wiring;
  /** For `readLatency`. */
  readonly latency: SharedArrayBuffer = createLatencyCounts();
  /** One word, which counts the heartbeats that have passed through every stage. */
  readonly heartbeats: Int32Array<SharedArrayBuffer> = new Int32Array(new SharedArrayBuffer(4));
  /** See `IntakeCount`. */
  readonly intakeCounts: SharedArrayBuffer = createIntakeCounts();
  readonly history: HistoryReader;
  readonly logins: Logins;
  /** See `Gauges`. */
  readonly gauges: SharedArrayBuffer;
  private readonly supervisor: Supervisor;
  /** Answers questions about the state. */
  readonly mirror: Mirror;
  readonly exchanges: Exchanges;
  readonly health: Health = new Health();
  readonly reloader: Reloader = new Reloader(this);
  readonly listeners: PurgeListeners = new PurgeListeners(this);
  /** Resolves if the daemon can protect no longer. Its owner must then end the process, or at least `close`. */
  readonly failure: Promise<Error>;
  /** Set during the start, if one is configured. */
  cluster: Cluster | undefined;
  private readonly entryRing: Ring | undefined;
  private resolveFailure: (error: Error) => void = () => {};
  private readonly feedHost: Caller<FeedHost>;
  private readonly closers: (() => unknown)[] = [];
  private readonly endThreads: () => Promise<unknown>;
  private closing: Promise<void> | undefined;
  private hasEnded = false;

  constructor(
    /** As it is in force: the keys that take a restart are those of the start. */
    public config: DaemonConfig,
    private readonly plugins: Plugins<Daemon>,
    readonly log: Logger,
  ) {
    this.failure = new Promise((resolve) => {
      this.resolveFailure = resolve;
    });
    this.logins = new Logins(config.accounts);
    const wiring = createWiring(config.file.threads, config.file.threads?.cpus);
    const history = createHistory(config.limits.history);
    const [host, control, notes] = [new MessageChannel(), new MessageChannel(), new MessageChannel()];
    this.wiring = wiring;
    this.entryRing = config.file.cluster && plugins.cluster.createEntryRing(wiring.notifierBell);
    this.history = new HistoryReader(history);
    this.supervisor = new Supervisor(this, history);
    this.gauges = this.supervisor.journalData.gauges;
    this.mirror = this.supervisor.mirror;
    this.exchanges = new Exchanges(this, wiring.notifierBell);
    this.feedHost = new Caller(host.port1);
    this.control = new Control(control.port1);

    const notifierData: NotifierThreadData = {
      wiring,
      history,
      latency: this.latency,
      heartbeats: this.heartbeats.buffer,
      maxBacklogBytes: config.limits.backlogBytes,
      sendsDirectly: wiring.idle === "spin" && whyNoSystemCalls() === undefined,
      entries: this.entryRing,
      exchanges: this.exchanges.notifierData,
      feed: notes.port1,
    };
    const [rehearsal, rehearsed] = config.file.warmUp === false ? [] : planRehearsal(notifierData);
    if (rehearsal !== undefined) learnFromFirstCalls();
    const sessions = rehearsed ? [notifierData, rehearsed] : [notifierData];
    const notifierPorts = [...sessions.map(({ feed }) => feed), this.exchanges.notifierData.lateFills];
    const isInline = wiring.layout === "inline";
    const notifier = isInline ? undefined : startThread("notifier", sessions, notifierPorts);
    const stages = notifier && new StageThreads(wiring, notifier, (error) => this.fail(error), rehearsal?.wiring);

    const channels = { host: host.port2, control: control.port2, notifier: notes.port2 };
    const feedData: FeedThreadData = {
      config,
      wiring,
      history,
      channels,
      rehearsal,
      inline: isInline ? notifierData : undefined,
      intakeCounts: this.intakeCounts,
      journal: this.supervisor.journalData,
    };
    const feed = startThread("feed", feedData, [
      ...Object.values(channels),
      ...(rehearsal ? [rehearsal.notifier] : []),
      ...(isInline ? notifierPorts : []),
    ]);
    feed.on("error", (cause) => this.fail(new Error(`the feed thread stopped: ${cause.message}`, { cause })));
    feed.on("exit", () => this.fail(new Error("the feed thread stopped")));
    receiveReports(feed, log, this.health);
    // The notifier goes first: it must not write to a descriptor that ending the feed thread has closed.
    this.endThreads = () => Promise.resolve(stages?.stop()).then(() => feed.terminate());
  }

  async start(): Promise<void> {
    for (const warning of warningsOf(this.config)) this.log.warn(warning);
    await this.supervisor.lock();
    // Loading it holds this thread for a while, so it is done before the watchdog runs here and the ports are open.
    const { http } = this.config.ports;
    const openAdmin = http && (await this.plugins.loadAdmin());
    await Promise.all([this.feedHost.call("start"), this.exchanges.start()]);
    this.supervisor.start();
    await this.joinCluster();
    Object.assign(this.addresses, await this.feedHost.call("listen"));
    if (openAdmin) this.addresses.http = await openAdmin(this, http);
    reserveCpus(pinnedCpus(this.wiring));
    await this.feedHost.call("expectFeeds");
  }

  /** `close` calls these first, the latest first, while the pipeline still runs. */
  beforeClose(closer: () => unknown): void {
    this.closers.unshift(closer);
  }

  /** Applies the rules and logins that differ, as one event, and returns the keys that take a restart. */
  async reload(config: DaemonConfig): Promise<string[]> {
    await this.control.reload(prepareReload(this.config, config));
    this.logins.replace(config.accounts);
    await this.cluster?.reload(config.file.groups);
    const { file } = this.config;
    const ignored = FIXED_AT_START.filter((key) => JSON.stringify(config.file[key]) !== JSON.stringify(file[key]));
    if (ignored.length > 0) this.log.warn({ keys: ignored }, "these changes take effect only after a restart");
    const fixed = Object.fromEntries(ignored.map((key) => [key, file[key]]));
    this.config = { ...this.config, file: { ...config.file, ...fixed }, accounts: config.accounts };
    return ignored;
  }

  fail(error: Error): void {
    if (this.hasEnded) return;
    this.health.setProblem("fault", error.message);
    this.supervisor.recordFault(error);
    this.resolveFailure(error);
  }

  /** Drains, unless the daemon has failed, and ends every thread. */
  close(): Promise<void> {
    this.closing ??= Promise.race([this.failure, this.drain()]).then(
      () => this.end(),
      (error: Error) => {
        this.fail(error);
        return this.end();
      },
    );
    return this.closing;
  }

  private async drain(): Promise<void> {
    for (const closer of this.closers) await closer();
    this.listeners.stop();
    await this.feedHost.call("stop");
    await Promise.all([this.cluster?.stop(), this.exchanges.stop()]);
    // The mirror logs the trips, and must have read the last of them.
    await Promise.race([this.mirror.ask("totals").catch(() => {}), sleep(LAST_LOG_MS, undefined, { ref: false })]);
  }

  private async joinCluster(): Promise<void> {
    const settings = this.config.file.cluster;
    if (settings === undefined || this.entryRing === undefined) return;
    const { port1, port2 } = new MessageChannel();
    await this.feedHost.call("joinCluster", port1, settings);
    this.cluster = await this.plugins.cluster.start(this, settings, this.entryRing, port2);
  }

  private async end(): Promise<void> {
    this.hasEnded = true;
    await this.supervisor.end(Promise.all([this.endThreads(), this.exchanges.end()]));
  }
}
