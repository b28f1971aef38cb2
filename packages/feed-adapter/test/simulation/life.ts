import { parseWith } from "@quoteguard/config/parse-with";
import { upstreamSchema } from "@quoteguard/config/schemas/upstream";
import { Space } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { seriesName } from "@quoteguard/core/records/series-key";
import { readTotals } from "@quoteguard/core/rules/merge/tally";
import { restore } from "@quoteguard/daemon/journal/restore";
import { createLineOutput, LineReader } from "@quoteguard/daemon/pipeline/line-reader";
import { lineStages } from "@quoteguard/daemon/pipeline/notifier-stages";
import { createWiring } from "@quoteguard/daemon/pipeline/wiring";
import { applyConfig } from "@quoteguard/daemon/reload/apply";
import { Follower } from "@quoteguard/journal/follower";
import { Replica } from "@quoteguard/journal/replica";
import { JournalWriter } from "@quoteguard/journal/writer";
import { stepAll } from "@quoteguard/sharedarraybuffer-ring";
import { poller } from "../../src/polling/poller.ts";
import { Connections } from "../../src/ports/connections.ts";
import { DAEMON_ORIGIN, Feed } from "../../src/ports/feed.ts";
import { LINES_PORT } from "../../src/ports/lines-session.ts";
import { digestOf, Logins } from "../../src/ports/logins.ts";
import { SHM_PORT } from "../../src/ports/shm/session.ts";
import { SqfPort } from "../../src/ports/sqf/port.ts";
import { UpstreamFeed } from "../../src/upstream/upstream-feed.ts";
import { loop } from "./event-loop.ts";
import { Link } from "./link.ts";
import { LINE_BYTES, PASSWORD, THRESHOLDS } from "./peer.ts";

const WATCHDOG_MS = 500;
const HEARTBEAT_MS = 100;
const LIMITS = {
  lineBytes: LINE_BYTES,
  connections: 512,
  connectionsPerLogin: 128,
  messagesPerSecond: 50_000,
  loginTimeoutMs: 60_000,
  idleTimeoutMs: 60_000,
};
const STAFF = { user: "staff", role: "staff", badges: [] };

/** One life of the daemon, wired as `FeedHost` wires the inline layout. Only the disk and the position files outlive it. */
export class Life {
  links = new Set();
  /** Connections whose handshake the daemon has not yet seen. */
  arriving = [];

  /** `day` has the disk and the peers, and is told what is counted, notified and logged. */
  constructor(day) {
    const wiring = createWiring({ shards: day.random.int(1, 2), ringCapacity: 64, layout: "inline" });
    const output = { ...createLineOutput(wiring), withSeq: true };
    const [stages, lines] = [lineStages(wiring, output), new LineReader(output)];
    const log = (level, message, fields) => day.trace(level, message, fields);
    const feed = new Feed(wiring, { log, problem() {}, feedState() {} });
    const { directory } = feed.sequencer.state;
    feed.router.inline = {
      decide() {
        while (stepAll(stages) > 0) {
          for (const line of lines.read()?.toString().split("\n").slice(0, -1) ?? []) day.notified(JSON.parse(line));
        }
      },
    };
    feed.sequencer.executionObservers.push(({ badge, id, seriesHigh, seriesLow, flags, quantity }) =>
      day.counted({
        badge: directory.names(Space.Badge)[badge],
        id: id.toString(),
        series: seriesName(directory, seriesHigh, seriesLow),
        side: flags & Flag.Sell ? "sell" : "buy",
        quantity,
      }),
    );
    this.connections = new Connections(feed, new Logins([]), LIMITS);
    this.ports = { lines: LINES_PORT, sqf: new SqfPort(feed), shm: SHM_PORT };
    Object.assign(this, { day, feed, tally: new Float64Array(wiring.tally) });
  }

  get totals() {
    return readTotals(this.tally);
  }

  async start() {
    const { day, feed, connections } = this;
    const { clock } = feed.sequencer.state;
    feed.router.store = new JournalWriter(day.disk, await restore(day.disk, feed), { segmentBytes: 16_384 });
    if (clock.dayEnd !== 0) feed.begin(DAEMON_ORIGIN);
    else clock.moveTo(feed.clock.seconds, feed.clock.nanos);
    feed.sequencer.flags = 0;
    const accounts = day.peers
      .filter((peer) => peer.port !== undefined)
      .map(({ name, badges }) => ({ login: { user: name, role: "feed", badges }, digest: digestOf(PASSWORD) }));
    applyConfig(connections, { file: { thresholds: THRESHOLDS }, accounts });
    feed.heartbeat();
    feed.intake.blindness.startWatching(WATCHDOG_MS, false);
    this.upstream = day.peers.filter((peer) => peer.port === undefined).map((peer) => this.subscribeTo(peer));
    setInterval(() => feed.heartbeat(), HEARTBEAT_MS);
    setInterval(() => setImmediate(() => this.watch()), HEARTBEAT_MS);
  }

  /** For a peer of a port. It gets the sessions' own replies, and none of the notifier's. */
  connect(port) {
    const link = new Link(this.day.random);
    this.arriving.push(() => {
      this.connections.accept(this.ports[port], link, "127.0.0.1");
      const connection = [...this.connections.open].at(-1);
      const { admit, close } = connection;
      connection.send = (bytes) => link.write(bytes);
      connection.admit = (login, terms) => {
        admit.call(connection, login, terms);
        this.connections.greeted(connection.slot, 0);
        link.emit("admitted", terms);
      };
      connection.close = (cause) => {
        close.call(connection, cause);
        link.destroy();
      };
      this.links.add(link);
    });
    return link;
  }

  /** Returns whether there was any input. */
  poll() {
    let hasInput = this.arriving.length > 0;
    for (const link of this.links) {
      if (link.isGone) this.links.delete(link);
      else if (link.poll()) hasInput = true;
    }
    for (const arrive of this.arriving.splice(0)) arrive();
    return hasInput;
  }

  /** It is refused while the badge's feed is lost. */
  reenter(badge) {
    const { feed } = this;
    feed.begin(DAEMON_ORIGIN);
    try {
      feed.submit(STAFF, { type: "reenter", badge, class: "*" });
    } catch (error) {
      if (!error.message.startsWith("re-entry refused")) throw error;
    }
    feed.flush();
  }

  /** Lets the mirror catch up, so that the next life starts from a snapshot. */
  snapshot() {
    const follower = new Follower(this.day.disk, new Replica(), { retainBytes: Infinity });
    while (follower.step() > 0);
  }

  /** As `kill -9`: nothing is saved, and only descriptors and memory are given back. */
  kill() {
    loop.clear();
    for (const connection of this.connections.open) connection.session.closed?.();
    for (const feed of this.upstream) feed.protocol.close();
    poller.isAwake = false;
  }

  subscribeTo(peer) {
    const dialer = {
      connect: (onread, connected) => {
        const link = Object.assign(new Link(this.day.random), { read: onread.callback });
        this.arriving.push(() => {
          peer.accept(link);
          connected();
          this.links.add(link);
        });
        return link;
      },
    };
    const { feed: settings } = parseWith(upstreamSchema, { feed: peer.settings });
    const { dataDir } = this.day;
    return new UpstreamFeed(peer.name, settings, { dataDir, baseDir: dataDir, dialerFor: () => dialer }, this.feed);
  }

  watch() {
    const { feed } = this;
    this.connections.watch(loop.nowMs);
    for (const upstream of this.upstream) upstream.watch(loop.nowMs);
    feed.begin(DAEMON_ORIGIN);
    feed.intake.watch(loop.nowMs);
    feed.flush();
  }
}
