import type { Socket } from "node:net";
import { join } from "node:path";
import type { Settings } from "@quoteguard/core/model/settings";
import { TimeZone } from "@quoteguard/core/model/time/time-zone";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import { Checkpoints } from "./checkpoints.ts";
import { DropCopyFeed } from "./drop-copy-feed.ts";
import { Endpoint } from "./endpoint.ts";
import { FeedBadges } from "./feed-badges.ts";
import type { ConnectionEnd, FeedProtocol } from "./feed-protocol.ts";
import type { FeedSink, FeedState } from "./feed-sink.ts";
import { OutageWatch } from "./outage-watch.ts";
import type { FeedSettings } from "./settings.ts";
import { SqfSubscriber } from "./sqf-subscriber.ts";

const FIRST_RETRY_MS = 50;
const MAX_RETRY_MS = 1000;
/** Exchanges lock a login that keeps failing. */
const MAX_RETRY_AFTER_REFUSAL_MS = 30_000;
const MAX_UNSYNCED_BYTES = 256 * 1024;

/** What all feeds share. */
export interface FeedEnvironment extends Pick<Settings, "timeZone"> {
  dataDir: string;
  /** The folder from which relative paths start. */
  baseDir: string;
  fix?: FixSettings;
}

/** Keeps one feed connected from now until `stop`, and purges its badges when it has been down for too long. */
export class UpstreamFeed {
  private readonly endpoint: Endpoint;
  private readonly badges: FeedBadges;
  private readonly checkpoints: Checkpoints;
  private readonly protocol: FeedProtocol;
  private readonly watch: OutageWatch;
  /** Ends whatever is under way: the wait, the attempt or the session. */
  private cancel = (): void => {};
  private stopped = false;
  private failures = 0;
  private lastProblem = "";

  constructor(
    name: string,
    private readonly settings: FeedSettings,
    { dataDir, baseDir, fix, timeZone }: FeedEnvironment,
    private readonly sink: FeedSink,
  ) {
    this.endpoint = new Endpoint(name, settings, baseDir);
    this.badges = new FeedBadges(settings.badges, sink);
    this.checkpoints = new Checkpoints(sink);
    const context = {
      sink,
      badges: this.badges,
      checkpoints: this.checkpoints,
      password: this.endpoint.password,
      positionPath: join(dataDir, "upstream", `${name}.${settings.protocol}.json`),
    };
    this.protocol =
      settings.protocol === "sqf"
        ? new SqfSubscriber(settings, context)
        : new DropCopyFeed(settings, fix, new TimeZone(timeZone), context);
    this.watch = new OutageWatch(settings.timeoutMs, (state) => this.report(state));
    this.connect();
  }

  /** Logs out, and resolves once the position is saved. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.watch.stop();
    this.cancel();
    await this.checkpoints.settled();
    this.protocol.close();
  }

  private connect(): void {
    const fail = (error: NodeJS.ErrnoException): void => {
      clearTimeout(timer);
      this.retry({ cause: "closed", message: error.message || String(error.code) }, 0);
    };
    const socket = this.endpoint.connect(() => {
      clearTimeout(timer);
      socket.off("error", fail);
      const openedMs = performance.now();
      const session = this.protocol.open(socket, {
        setUp: (up) => (up ? this.watch.up() : this.watch.down("gap")),
        ended: (end) => this.retry(end, performance.now() - openedMs),
      });
      this.cancel = () => session.logout();
      this.pace(socket);
    });
    const timer = setTimeout(
      () => socket.destroy(new Error("no answer")),
      Math.max(this.settings.timeoutMs, MAX_RETRY_MS),
    );
    socket.on("error", fail);
    this.cancel = () => {
      clearTimeout(timer);
      socket.destroy();
    };
  }

  /** A replay can come faster than the pipeline takes it, and must then wait in TCP and not in our memory. */
  private pace(socket: Socket): void {
    let waitAtBytes = MAX_UNSYNCED_BYTES;
    socket.on("data", () => {
      if (socket.bytesRead < waitAtBytes) return;
      waitAtBytes = socket.bytesRead + MAX_UNSYNCED_BYTES;
      socket.pause();
      void this.checkpoints.settled().then(() => socket.resume());
    });
  }

  private retry({ cause, message }: ConnectionEnd, lastedMs: number): void {
    if (this.stopped) return;
    // An outage gives the same reason at every attempt, and is logged once.
    if (message !== this.lastProblem) this.sink.log("warn", `${this.settings.address}: ${message}`);
    this.lastProblem = message;
    this.watch.down(cause);
    if (lastedMs > MAX_RETRY_MS && cause !== "refused") this.failures = 0;
    const longestMs = cause === "refused" ? MAX_RETRY_AFTER_REFUSAL_MS : MAX_RETRY_MS;
    const timer = setTimeout(() => this.connect(), Math.min(FIRST_RETRY_MS * 2 ** this.failures++, longestMs));
    this.cancel = () => clearTimeout(timer);
  }

  private report(state: FeedState): void {
    this.sink.setState(state);
    if (state === "up") {
      this.lastProblem = "";
      this.sink.log("info", `${this.settings.address}: up`);
    } else if (state === "lost") {
      this.badges.purgeAll("feed-lost");
      const cause = this.lastProblem || "the server has not let us in, or not sent what is missing";
      this.sink.alarm(`down for more than ${this.settings.timeoutMs} ms, so its badges are purged: ${cause}`);
    }
  }
}
