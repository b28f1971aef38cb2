import type { MessagePort } from "node:worker_threads";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError, show } from "@quoteguard/core/model/input-error";
import type { Notification } from "@quoteguard/core/model/notifications";
import { Space } from "@quoteguard/core/records/directory";
import { originOf } from "@quoteguard/core/records/layout";
import { NO_CONNECTION, type NotifierMessage, RelayCode } from "@quoteguard/core/records/relay";
import { Outcome } from "@quoteguard/core/records/verdict";
import { LOCKED_SETTING } from "@quoteguard/core/rules/merge/to-notification";
import { isGroupReentry } from "@quoteguard/feed-adapter/intake/intake";
import type { Connections } from "@quoteguard/feed-adapter/ports/connections";
import { DAEMON_ORIGIN, type Feed } from "@quoteguard/feed-adapter/ports/feed";
import { ForbiddenError } from "@quoteguard/feed-adapter/ports/roles";
import { listGroups, listSessions, type NamedGroup } from "@quoteguard/feed-adapter/ports/roster";
import type { PortSession } from "@quoteguard/protocols/admin/sessions";
import { answerCalls } from "./calls.ts";
import type { ClusterAnswers, FeedPlugin } from "./plugins.ts";
import { applyReload, type Reload } from "./reload/apply.ts";

type Report = Extract<NotifierMessage, { type: "report" }>;

/** What a `Control` calls, on the feed thread. */
export class FeedService {
  private cluster: ClusterAnswers | undefined;
  private readonly feed: Feed;
  /** Reports come back in the order in which they were asked for. */
  private readonly awaitingReports: ((report: Report) => void)[] = [];

  constructor(
    private readonly connections: Connections,
    notifier: MessagePort,
  ) {
    this.feed = connections.feed;
    notifier.on("message", (message: NotifierMessage) => {
      if (message.type === "report") this.awaitingReports.shift()?.(message);
      else if (message.type === "greeted") connections.greeted(message.slot, message.entries);
      else if (message.type === "released") connections.released(message.slot);
      else connections.broken(message.slot, message.cause, message.isPeerGone);
    });
  }

  attach(port: MessagePort): void {
    answerCalls<FeedService>(port, this);
  }

  async submit(user: string, event: RawEvent): Promise<Notification[]> {
    const login = this.connections.logins.find(user);
    if (login === undefined) throw new ForbiddenError(`there is no login ${show(user)}`);
    if (typeof event !== "object" || event === null) throw new InputError("expected an event, which is an object");
    this.beginFor(login.user);
    const caused = this.collect(() => this.feed.submit(login, event));
    if (this.cluster === undefined || !isGroupReentry(event)) return caused;
    // Unless it is refused at once, a staff re-entry has its effect when it comes back from the cluster.
    const answer = this.cluster.answerFor(this.feed.intake.reader.group(event.group));
    return (await caused).length > 0 ? caused : answer;
  }

  sessions(): PortSession[] {
    return listSessions(this.connections.open, this.feed.sequencer.state.directory);
  }

  groups(): NamedGroup[] {
    return listGroups(this.feed.sequencer.state.directory);
  }

  joinCluster(plugin: FeedPlugin, port: MessagePort, settings: ClusterSettings): void {
    this.cluster = plugin.join(this.feed, settings, port, (write) => this.collect(write));
  }

  /** Resolves with the notifications that the records of `write` cause. What `write` throws is thrown at once. */
  private collect(write: () => void): Promise<Notification[]> {
    this.feed.sequencer.relay(RelayCode.Collect);
    let report: Promise<Report>;
    try {
      write();
    } finally {
      report = this.report();
    }
    return this.notificationsOf(report);
  }

  private async notificationsOf(report: Promise<Report>): Promise<Notification[]> {
    const { lines, outcome } = await report;
    if (outcome === Outcome.StaffReentryRequired) throw new ForbiddenError(LOCKED_SETTING);
    return lines.split("\n").flatMap((line) => (line === "" ? [] : [JSON.parse(line)]));
  }

  /** Resolves once all that has been written is decided, whatever the state of the journal. */
  async settle(): Promise<void> {
    this.feed.begin(DAEMON_ORIGIN);
    await this.report();
  }

  async reload(reload: Reload): Promise<void> {
    await applyReload(this.connections, reload);
    await this.settle();
  }

  private beginFor(user: string): void {
    this.feed.begin(originOf(this.feed.sequencer.name(Space.Login, user), NO_CONNECTION));
  }

  private report(): Promise<Report> {
    this.feed.sequencer.relay(RelayCode.Report);
    this.feed.flush();
    return new Promise((resolve) => this.awaitingReports.push(resolve));
  }
}
