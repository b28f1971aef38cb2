import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Settings } from "@quoteguard/core/model/settings";
import { TimeZone } from "@quoteguard/core/model/time/time-zone";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import { Cost } from "../intake/pace.ts";
import type { Feed } from "../ports/feed.ts";
import type { FeedState } from "../ports/reporter.ts";
import { DropCopyFeed } from "./drop-copy-feed.ts";
import { type Dialer, Endpoint } from "./endpoint.ts";
import type { FeedContext, FeedProtocol } from "./feed-protocol.ts";
import { OutageWatch } from "./outage-watch.ts";
import { Outlet } from "./outlet.ts";
import { type ClientSession, type ConnectionEnd, Reconnector, type Wire } from "./reconnector.ts";
import type { FeedSettings } from "./settings.ts";
import { SqfSubscriber } from "./sqf-subscriber.ts";

/** The position is saved as soon as the feed falls quiet, and this often while it does not. */
const SAVE_MS = 1000;

/** What all feeds share. */
export interface FeedEnvironment extends Pick<Settings, "timeZone"> {
  dataDir: string;
  /** The folder from which relative paths start. */
  baseDir: string;
  fix?: FixSettings;
  /** The way to an endpoint. A TLS handshake must not be made on the feed thread. */
  dialerFor(endpoint: Endpoint, timeoutMs: number): Dialer;
}

/** Keeps one feed connected from now until `stop`, and has its badges purged when it has been down for too long. */
export class UpstreamFeed {
  private readonly outlet: Outlet;
  private readonly protocol: FeedProtocol;
  private readonly outage: OutageWatch;
  private readonly reconnector: Reconnector;
  private lastProblem = "";
  /** What may still be read before the other sources have their turn, in units of `Cost`. */
  private turnLeft: number = Cost.Turn;
  private watchedProgress: number;
  private savedProgress: number;
  private savedMs = 0;

  constructor(
    name: string,
    private readonly settings: FeedSettings,
    { dataDir, baseDir, fix, timeZone, dialerFor }: FeedEnvironment,
    private readonly feed: Feed,
  ) {
    const { timeoutMs } = settings;
    const endpoint = new Endpoint(`upstream.${name}`, settings, baseDir);
    this.outlet = new Outlet(feed, name, settings.badges);
    const context: FeedContext = {
      outlet: this.outlet,
      password: endpoint.password,
      positionPath: join(dataDir, "upstream", `${name}.${settings.protocol}.json`),
      zone: new TimeZone(timeZone),
      setUp: (up) => (up ? this.outage.up() : this.outage.down("gap")),
    };
    this.protocol =
      settings.protocol === "sqf" ? new SqfSubscriber(settings, context) : new DropCopyFeed(settings, fix, context);
    this.watchedProgress = this.savedProgress = this.protocol.progress;
    this.outage = new OutageWatch(timeoutMs, (state) => this.report(state));
    this.report("connecting");
    this.reconnector = new Reconnector(dialerFor(endpoint, timeoutMs), timeoutMs, {
      open: (wire) => this.open(wire),
      disconnected: (end) => this.disconnected(end),
    });
    this.reconnector.start();
  }

  /** Call it several times a second. */
  watch(nowMs: number): void {
    const { progress } = this.protocol;
    const isDue = progress === this.watchedProgress || nowMs - this.savedMs >= SAVE_MS;
    this.watchedProgress = progress;
    this.protocol.watch?.(nowMs);
    if (progress === this.savedProgress || !isDue) return;
    this.savedMs = nowMs;
    this.savePosition();
  }

  /** Logs out, and saves the position. */
  stop(): void {
    this.outage.stop();
    this.reconnector.stop();
    this.savePosition();
    this.protocol.close();
  }

  private open(wire: Wire): ClientSession {
    const session = this.protocol.open(wire);
    return {
      receive: (chunk, length) => this.receive(session, chunk, length),
      tick: () => session.tick(),
      end: (cause, message) => session.end(cause, message),
      logout: () => session.logout(),
    };
  }

  /** A replay can come faster than the pipeline takes it, and must neither fill our memory nor starve other sources. */
  private receive(session: ClientSession, chunk: Buffer, length: number): void {
    const { feed } = this;
    const { pace } = this.outlet.source;
    this.outlet.begin();
    pace.beginTurn(feed.clock, this.turnLeft);
    session.receive(chunk, length);
    // A read that did not fill the buffer has emptied the socket, so the others have their turn anyway.
    this.turnLeft = length < chunk.length ? Cost.Turn : this.turnLeft - pace.spent;
    if (!feed.flush()) this.reconnector.hold(feed.drained());
    else if (this.turnLeft <= 0) this.reconnector.hold(nextTurn());
    if (this.turnLeft <= 0) this.turnLeft = Cost.Turn;
    // The server has numbered anew. A restart from the old, higher position would pass over its fills.
    if (this.protocol.progress < this.savedProgress) this.savePosition();
  }

  /** The position must never be ahead of the journal, or a restart would pass over fills that it does not have. */
  private savePosition(): void {
    this.feed.flush();
    if (this.feed.reentryBar !== undefined) return;
    this.protocol.savePosition();
    this.savedProgress = this.protocol.progress;
  }

  private disconnected({ cause, message }: ConnectionEnd): void {
    // An outage gives the same reason at every attempt, and is logged once.
    if (message !== this.lastProblem) this.outlet.log("warn", `${this.settings.address}: ${message}`);
    this.lastProblem = message;
    this.outage.down(cause);
    this.savePosition();
  }

  private report(state: FeedState): void {
    const { feed, outlet, settings } = this;
    outlet.begin();
    feed.intake.lostFeeds.set(outlet.source, state === "lost");
    feed.flush();
    feed.reporter.feedState(outlet.name, state);
    if (state === "up") {
      this.lastProblem = "";
      outlet.log("info", `${settings.address}: up`);
    } else if (state === "lost") {
      const cause = this.lastProblem || "the server has not let us in, or not sent what is missing";
      outlet.alarm(`down for more than ${settings.timeoutMs} ms, so its badges are purged: ${cause}`);
    }
  }
}
