import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Secrets } from "@quoteguard/config/cluster-secrets";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import type { Settings } from "@quoteguard/core/model/settings";
import { MAX_UNSENT } from "@quoteguard/core/rules/multi-trigger/cluster/backlog";
import type { Source } from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import { type Bookmark, catchUp, type Update } from "@quoteguard/core/rules/multi-trigger/cluster/update";
import type { Caller } from "@quoteguard/daemon/calls";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import type { ClusterStatus } from "@quoteguard/protocols/admin/status";
import { Broker, isRefusedLogin } from "./broker.ts";
import type { ClusterFeed, Membership } from "./cluster-feed.ts";
import { Follower } from "./follower.ts";
import { decodePresence, type GroupClass, type Presence } from "./messages.ts";
import { digestGroups, type GroupDigests, Roster } from "./roster.ts";
import { Sender } from "./sender.ts";

const PRESENCE_MS = 500;
const RETRY_MS = 250;
/** After a refused login the wait doubles from the first to the last, so as not to flood the broker or lock the account. */
const FIRST_BACKOFF_MS = 1000;
const LAST_BACKOFF_MS = 30_000;
const STOP_GRACE_MS = 1000;
/** How long a complaint keeps health red. */
const COMPLAINT_MS = 60_000;

export interface NodeOptions {
  settings: ClusterSettings;
  secrets: Secrets;
  groups: Settings["groups"];
  membership: Membership;
  feed: Caller<ClusterFeed>;
  reporter: Reporter;
  show(status: ClusterStatus): void;
}

/** One daemon's life in the cluster: connect, catch up, follow and send; and after any failure, all of it again. */
export class ClusterNode {
  readonly sender: Sender;
  /** Resolves once the first attempt has caught up or failed. */
  readonly tried: Promise<void>;
  private resolveTried: () => void = () => {};
  private readonly self: Source;
  private readonly run: string = randomUUID();
  private readonly roster: Roster;
  private readonly clockOffsetMs: number;
  private digests: GroupDigests;
  private bookmark: Bookmark;
  private state: ClusterStatus["state"] = "connecting";
  private cause: string | undefined;
  private broker: Broker | undefined;
  private follower: Follower | undefined;
  private complaint: { message: string; timer: NodeJS.Timeout } | undefined;
  private isStopping = false;

  constructor(private readonly options: NodeOptions) {
    const { settings, groups, membership, feed, reporter } = options;
    this.self = { node: settings.node, journal: membership.journal };
    this.sender = new Sender(this.self, {
      refuse: ({ group, solo }) => feed.tell("refuse", { group, solo }),
      dropped: (triggers) => this.reportDropped(triggers),
    });
    this.roster = new Roster(reporter);
    this.clockOffsetMs = membership.now.seconds * 1000 + membership.now.nanos / 1e6 - performance.now();
    this.digests = digestGroups(groups);
    this.bookmark = membership.bookmark;
    this.tried = new Promise((resolve) => {
      this.resolveTried = resolve;
    });
    reporter.problem("cluster", "catching up with the cluster");
    feed.tell("watchGroups", groups);
    this.announce();
    setInterval(() => this.announce(), PRESENCE_MS);
    void this.keepTellingCounted();
    void this.keepConnected();
  }

  /** A group that has gained its first badge may have lost its lock while it had none, so the locks are taken again. */
  reload(groups: Settings["groups"]): void {
    this.digests = digestGroups(groups);
    this.options.feed.tell("watchGroups", groups);
    if (this.follower?.isCaughtUp) void this.catchUpWith(this.follower);
    this.announce();
  }

  /** What cannot be sent in a moment stays in the journal for the next start. */
  async stop(): Promise<void> {
    const deadlineMs = performance.now() + STOP_GRACE_MS;
    while (this.state === "up" && this.sender.unsent > 0 && performance.now() < deadlineMs) await sleep(5);
    this.isStopping = true;
    this.announce();
    await Promise.race([this.broker?.flush().catch(() => {}), sleep(STOP_GRACE_MS)]);
    this.broker?.close();
  }

  /** While the daemon is cut off the news waits on the feed thread, where it takes no more room. */
  private async keepTellingCounted(): Promise<void> {
    while (!this.isStopping) {
      // The call fails only when the daemon is ending.
      const counted = this.state === "up" ? await this.options.feed.call("newlyCounted").catch(() => []) : [];
      if (counted.length > 0) this.announce(counted);
      await sleep(PRESENCE_MS);
    }
  }

  private async keepConnected(): Promise<void> {
    let backoffMs = FIRST_BACKOFF_MS;
    while (!this.isStopping) {
      const cause = await new Promise<Error>((fail) => this.connect(fail).catch(fail));
      this.follower?.stop(cause);
      this.broker?.close();
      this.follower = undefined;
      this.broker = undefined;
      if (!this.isStopping) this.cutOff(cause);
      this.sender.close();
      const isRefused = isRefusedLogin(cause);
      await sleep(isRefused ? backoffMs : RETRY_MS);
      backoffMs = isRefused ? Math.min(2 * backoffMs, LAST_BACKOFF_MS) : FIRST_BACKOFF_MS;
    }
  }

  private async connect(fail: (error: Error) => void): Promise<void> {
    const { settings, secrets } = this.options;
    const broker = await Broker.connect(settings, secrets);
    this.broker = broker;
    void broker.closed().then(fail);
    broker.hearMembers((data) => this.hear(data));
    const follower: Follower = await Follower.open(broker, {
      self: this.self,
      caughtUp: () => void this.caughtUp(broker, follower, fail),
      folded: (updates) => this.take(updates),
      complain: (message) => this.complain(message),
    });
    this.follower = follower;
    await follower.run(settings.timeoutMs);
  }

  private async caughtUp(broker: Broker, follower: Follower, fail: (error: Error) => void): Promise<void> {
    const { reporter } = this.options;
    const { fold, history } = follower;
    const { stream, position } = this.bookmark;
    if (stream !== "" && (stream !== history || position > fold.position)) {
      reporter.log(
        "error",
        "the broker has lost the stream's history: this daemon keeps its locks, and shares them again",
      );
    }
    // Nothing is sent before the journal knows in which history it will stand.
    await this.catchUpWith(follower);
    if (this.follower !== follower) return;
    reporter.problem("cluster", undefined);
    reporter.log("info", "caught up with the cluster", { position: fold.position, unsent: this.sender.unsent });
    this.sender.open(broker, fail);
    this.enter("up", undefined);
  }

  private catchUpWith({ fold, history }: Follower): Promise<void> {
    const update = catchUp(fold, history, this.bookmark, this.self);
    this.bookmark = { stream: history, position: fold.position };
    this.sender.confirm(update.confirmed);
    return this.options.feed.call("catchUp", update);
  }

  private take(updates: Update[]): void {
    this.options.feed.tell("take", JSON.stringify(updates));
    for (const { position, confirmed } of updates) {
      this.bookmark.position = position;
      if (confirmed !== undefined) this.sender.confirm(confirmed);
    }
  }

  private cutOff(error: Error): void {
    const { feed, reporter } = this.options;
    const cause = error.message || error.name;
    feed.tell("cutOff");
    if (cause === this.cause) return;
    reporter.problem("cluster", `cut off from the cluster: ${cause}`);
    reporter.log("error", "cut off from the cluster: triggers are kept, and staff re-entry is refused", { cause });
    this.enter("cut-off", cause);
  }

  private enter(state: ClusterStatus["state"], cause: string | undefined): void {
    this.state = state;
    this.cause = cause;
    this.announce();
    this.resolveTried();
  }

  private complain(message: string): void {
    const { reporter } = this.options;
    if (message !== this.complaint?.message) reporter.log("error", message);
    reporter.problem("cluster-stream", message);
    clearTimeout(this.complaint?.timer);
    this.complaint = { message, timer: setTimeout(() => reporter.problem("cluster-stream", undefined), COMPLAINT_MS) };
  }

  private reportDropped(triggers: number): void {
    const limit = MAX_UNSENT.toLocaleString("en-US");
    this.options.reporter.log("error", "unsent triggers were dropped; every lock, kill and setting is kept", {
      triggers,
    });
    this.complain(`${limit} entries were waiting to be sent, so the oldest triggers count on this daemon alone`);
  }

  private hear(data: Uint8Array): void {
    const presence = decodePresence(data);
    if (presence !== undefined) this.roster.hear(presence, this.presence());
  }

  private announce(counted: GroupClass[] = []): void {
    const presence = { ...this.presence(), counted };
    const { node, position, unsent } = presence;
    if (this.state === "up") this.broker?.tellMembers(presence);
    const [self, ...others] = this.roster.review(presence);
    const { state } = this;
    this.options.show({ node, state, position, unsent, members: [{ ...self, state }, ...others] });
  }

  private presence(): Presence {
    return {
      node: this.self.node,
      run: this.run,
      position: this.bookmark.position,
      unsent: this.sender.unsent,
      timeMs: performance.now() + this.clockOffsetMs,
      ...this.digests,
      isLeaving: this.isStopping,
      counted: [],
    };
  }
}
