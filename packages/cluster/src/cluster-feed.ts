import { randomUUID } from "node:crypto";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import { groupId, writeRefusal, writeStart, writeUpdate } from "@quoteguard/core/intake/cluster/write-update";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { Settings } from "@quoteguard/core/model/settings";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { Flag } from "@quoteguard/core/records/layout";
import type { GroupName } from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import type { Bookmark, Update } from "@quoteguard/core/rules/multi-trigger/cluster/update";
import { answerCalls } from "@quoteguard/daemon/calls";
import type { Collect, FeedPlugin } from "@quoteguard/daemon/plugins";
import { DAEMON_ORIGIN, type Feed } from "@quoteguard/feed-adapter/ports/feed";
import { CountedClasses } from "./counted-classes.ts";
import type { GroupClass } from "./messages.ts";

/** Of classes, in one answer: it bounds the work of the feed thread. */
const MAX_NEWS = 1000;

export interface Membership {
  journal: string;
  bookmark: Bookmark;
  /** By the clock that stamps the events. */
  now: Instant;
}

class Answer {
  resolve: (caused: Promise<Notification[]>) => void = () => {};
  readonly caused: Promise<Notification[]> = new Promise((resolve) => {
    this.resolve = resolve;
  });
}

/** Journals that this run is in a cluster, or that it no longer is. Call it before any input is read. */
function beginRun(feed: Feed, settings: ClusterSettings | undefined): void {
  writeStart(feed.sequencer, settings && randomUUID());
  if (settings === undefined) return;
  feed.sequencer.quoteFlags = Flag.Early;
  feed.staffReentryBar = "this daemon has not yet caught up with its cluster";
}

/** What the cluster's thread calls, on the feed thread: the one way by which the stream reaches the rules. */
export class ClusterFeed {
  /** By group, for the callers who wait to hear what became of a staff re-entry. */
  private readonly answers = new Map<number, Answer>();
  private readonly counted: CountedClasses;
  private hasToldOfNameLimit = false;
  private purgeTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly feed: Feed,
    private readonly settings: ClusterSettings,
    private readonly collect: Collect,
  ) {
    this.counted = new CountedClasses(feed.sequencer);
  }

  membership(): Membership {
    const { clock, sequencer } = this.feed;
    const { journal, stream, position } = sequencer.state.cluster;
    clock.tick();
    return { journal, bookmark: { stream, position }, now: { seconds: clock.seconds >>> 0, nanos: clock.nanos } };
  }

  watchGroups(groups: Settings["groups"]): void {
    this.counted.watch(groups);
  }

  /** Where it has counted toward a group's thresholds since the last call. */
  newlyCounted(): GroupClass[] {
    return this.counted.news(MAX_NEWS);
  }

  /** @param json the updates of one message of the stream. Text crosses threads faster than objects do. */
  take(json: string): void {
    const { feed } = this;
    feed.begin(DAEMON_ORIGIN);
    for (const update of JSON.parse(json) as Update[]) {
      if (update.answer === undefined) this.write(update);
      else this.answer(update.answer, () => this.write(update));
    }
    feed.flush();
  }

  /** On return it is journalled. */
  catchUp(update: Update): void {
    const { feed } = this;
    feed.begin(DAEMON_ORIGIN);
    this.write(update);
    feed.flush();
    clearTimeout(this.purgeTimer);
    this.purgeTimer = undefined;
    feed.sequencer.quoteFlags = 0;
    feed.staffReentryBar = undefined;
  }

  /** A staff re-entry was not sent, or did not come back. */
  refuse(group: GroupName): void {
    this.feed.begin(DAEMON_ORIGIN);
    this.answer(group, () => writeRefusal(this.feed.sequencer, group));
  }

  /** It lasts until the next catch-up. */
  cutOff(): void {
    const { purgeAfterMs } = this.settings;
    this.feed.staffReentryBar = "this daemon is cut off from its cluster";
    if (purgeAfterMs !== undefined) this.purgeTimer ??= setTimeout(() => this.purge(), purgeAfterMs);
  }

  /** Resolves with the notifications of the next answer to a staff re-entry for this group. */
  answerFor(group: number): Promise<Notification[]> {
    const answer = this.answers.get(group) ?? new Answer();
    this.answers.set(group, answer);
    return answer.caused;
  }

  private write(update: Update): void {
    const [first] = writeUpdate(this.feed.sequencer, update);
    for (const { group, reentry } of update.groups)
      if (reentry !== undefined) this.feed.intake.lostFeeds.purgeAgain(group);
    if (first === undefined || this.hasToldOfNameLimit) return;
    this.hasToldOfNameLimit = true;
    const message = "there is no room for more names: the cluster's entries for new badges or groups are passed over";
    this.feed.reporter.log("error", message, { first: first.group });
  }

  private answer(name: GroupName, write: () => void): void {
    const caused = this.collect(write);
    const group = groupId(this.feed.sequencer, name);
    this.answers.get(group)?.resolve(caused);
    this.answers.delete(group);
  }

  private purge(): void {
    const { feed } = this;
    feed.begin(DAEMON_ORIGIN);
    feed.sequencer.quoteFlags = Flag.Early;
    feed.purgeBadges(undefined, "feed-lost");
    feed.flush();
    feed.reporter.log("error", "cut off from the cluster for cluster.purgeAfterMs: every badge is purged");
  }
}

export const CLUSTER_ON_FEED: FeedPlugin = {
  beginRun,
  join(feed, settings, port, collect): ClusterFeed {
    const cluster = new ClusterFeed(feed, settings, collect);
    answerCalls(port, cluster);
    return cluster;
  },
};
