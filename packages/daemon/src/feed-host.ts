import type { MessagePort } from "node:worker_threads";
import { type DaemonConfig, DEFAULT_WATCHDOG_MS } from "@quoteguard/config/daemon-config";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import type { PortName } from "@quoteguard/config/schemas/serve";
import { poller } from "@quoteguard/feed-adapter/polling/poller";
import type { PortProtocol } from "@quoteguard/feed-adapter/ports/connection";
import { Connections } from "@quoteguard/feed-adapter/ports/connections";
import { DAEMON_ORIGIN, Feed } from "@quoteguard/feed-adapter/ports/feed";
import { LINES_PORT } from "@quoteguard/feed-adapter/ports/lines-session";
import { Logins } from "@quoteguard/feed-adapter/ports/logins";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import { RequiredFeeds } from "@quoteguard/feed-adapter/ports/required-feeds";
import { STOPPING } from "@quoteguard/feed-adapter/ports/session";
import { SqfPort } from "@quoteguard/feed-adapter/ports/sqf/port";
import { UpstreamFeed } from "@quoteguard/feed-adapter/upstream/upstream-feed";
import type { HistoryMemory } from "@quoteguard/purge-notifier/history";
import { pinThisThread } from "@quoteguard/system/affinity";
import { FeedService } from "./feed-service.ts";
import { type JournalData, LiveJournal } from "./journal/live-journal.ts";
import { Listeners } from "./listeners.ts";
import { daemonStages, type NotifierThreadData } from "./notifier-host.ts";
import { InlineStages } from "./pipeline/inline-stages.ts";
import type { Wiring } from "./pipeline/wiring.ts";
import type { FeedPlugin, NotifierPlugin } from "./plugins.ts";
import { type Rehearsal, rehearse } from "./rehearsal/rehearsal.ts";
import { applyConfig } from "./reload/apply.ts";
import { TlsLink } from "./tls-link.ts";

const HEARTBEAT_MS = 100;

/** `HOST:PORT` of each port that is open, and the folder of the shared-memory port. */
export type Addresses = Partial<Record<PortName | "shm", string>>;

export interface FeedThreadData {
  config: DaemonConfig;
  wiring: Wiring;
  journal: JournalData;
  history: HistoryMemory;
  intakeCounts: SharedArrayBuffer;
  rehearsal: Rehearsal | undefined;
  /** In the inline layout, what the notifier's thread would get. */
  inline: NotifierThreadData | undefined;
  /** Calls of `FeedHost`, calls of `FeedService`, and the notifier's messages. */
  channels: { host: MessagePort; control: MessagePort; notifier: MessagePort };
}

/** The life of the feed thread, as the main thread directs it: `start`, `listen`, `stop`. */
export class FeedHost {
  private readonly feed: Feed;
  private readonly connections: Connections;
  private readonly service: FeedService;
  private requiredFeeds: RequiredFeeds | undefined;
  private journal: LiveJournal | undefined;
  private readonly tls: TlsLink;
  private readonly listeners: Listeners;
  private upstream: UpstreamFeed[] = [];
  private watchTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly data: FeedThreadData,
    reporter: Reporter,
    private readonly cluster: FeedPlugin,
    private readonly openOutbox: NotifierPlugin,
  ) {
    const { config, wiring, channels } = data;
    this.feed = new Feed(wiring, reporter, data.intakeCounts);
    this.connections = new Connections(this.feed, new Logins(config.accounts), config.limits);
    this.service = new FeedService(this.connections, channels.notifier);
    this.tls = new TlsLink(data.journal.gauges);
    this.listeners = new Listeners(this.connections, this.tls);
  }

  /** Resolves once the state is restored, the configuration is in force and every stage has answered. */
  async start(): Promise<void> {
    const { feed } = this;
    const { wiring, inline } = this.data;
    poller.setIdle(wiring.idle);
    await this.warmUp();
    if (inline) new InlineStages(feed.router, wiring, daemonStages(inline, this.openOutbox));
    this.journal = await LiveJournal.open(feed, this.data.journal);
    // What expired while the daemon was down must not come back under a longer period. The first day needs its zone first.
    const { clock } = feed.sequencer.state;
    if (clock.dayEnd !== 0) feed.begin(DAEMON_ORIGIN);
    else clock.moveTo(feed.clock.seconds, feed.clock.nanos);
    feed.sequencer.flags = 0;
    applyConfig(this.connections, this.data.config);
    this.cluster.beginRun(feed, this.data.config.file.cluster);
    for (const [name, { badges }] of Object.entries(this.data.config.file.upstream ?? {}))
      feed.intake.upstream(name, badges);
    await this.service.settle();
    await this.journal.purgeForLastFault();
    feed.heartbeat();
    await this.service.settle();
    this.journal.goLive();
    setInterval(() => feed.heartbeat(), HEARTBEAT_MS);
    this.service.attach(this.data.channels.control);
  }

  joinCluster(port: MessagePort, settings: ClusterSettings): void {
    this.service.joinCluster(this.cluster, port, settings);
  }

  async listen(): Promise<Addresses> {
    const { watchdogMs = DEFAULT_WATCHDOG_MS, tls, upstream = {} } = this.data.config.file;
    const hasTls = [tls, ...Object.values(upstream).map((feed) => feed.tls)].some((settings) => settings !== undefined);
    this.feed.intake.blindness.startWatching(watchdogMs, hasTls);
    const addresses: Addresses = {};
    const protocols: PortProtocol[] = [LINES_PORT, new SqfPort(this.feed)];
    for (const protocol of protocols) {
      const name = protocol.name as PortName;
      const port = this.data.config.ports[name];
      if (port !== undefined) addresses[name] = await this.listeners.open(protocol, port);
    }
    if (Object.values(this.data.config.file.upstream ?? {}).some(({ tls }) => tls)) await this.tls.thread.call("ping");
    const { shmFolder } = this.data.config;
    if (shmFolder !== undefined) addresses.shm = await this.listeners.openShm(shmFolder);
    // After the sockets have been read, so that a pause of this thread is not taken for the silence of its peers.
    this.watchTimer = setInterval(() => setImmediate(() => this.watch()), HEARTBEAT_MS);
    // Last, because a thread that this one has to start, as for TLS, would inherit its core.
    pinThisThread(this.data.wiring.cpus.feed);
    return addresses;
  }

  /** Their time to come up starts when the daemon says that it is ready, since an engine may wait for that. */
  expectFeeds(): void {
    const { file, dataDir, baseDir } = this.data.config;
    const { upstream = {}, fix, timeZone } = file;
    const environment = { dataDir, baseDir, fix, timeZone, dialerFor: this.tls.dialerFor.bind(this.tls) };
    this.upstream = Object.entries(upstream).map(
      ([name, feed]) => new UpstreamFeed(name, feed, environment, this.feed),
    );
    this.requiredFeeds = new RequiredFeeds(this.connections);
  }

  /** Resolves once all that was read is decided, and every connection has had its notifications and is closed. */
  async stop(): Promise<void> {
    clearInterval(this.watchTimer);
    for (const feed of this.upstream) feed.stop();
    await Promise.all([this.listeners.close(), this.connections.drain(STOPPING)]);
    await this.service.settle();
    await this.journal?.stop();
  }

  /** Speed is no reason not to protect, so a warm-up that fails does not stop the start. */
  private async warmUp(): Promise<void> {
    const { rehearsal, config } = this.data;
    if (rehearsal === undefined) return;
    await rehearse(rehearsal, config).catch(({ message }: Error) =>
      this.feed.reporter.log("warn", "the warm-up failed, so the first purges will be slow", { cause: message }),
    );
  }

  private watch(): void {
    const nowMs = performance.now();
    this.connections.watch(nowMs);
    this.requiredFeeds?.watch(nowMs);
    for (const feed of this.upstream) feed.watch(nowMs);
    this.feed.begin(DAEMON_ORIGIN);
    this.feed.intake.watch();
    this.feed.flush();
  }
}
