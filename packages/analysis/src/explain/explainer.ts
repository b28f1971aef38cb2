import type { ExplainedTrigger, Explanation, MultiTriggerExplanation } from "@quoteguard/core/model/explanation";
import type { Notification, PurgeNotification } from "@quoteguard/core/model/notifications";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { SharedTimeWord } from "@quoteguard/core/records/cluster-layout";
import { Space } from "@quoteguard/core/records/directory";
import { Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { Finding, Reason } from "@quoteguard/core/records/verdict";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { toNotification } from "@quoteguard/core/rules/merge/to-notification";
import { explainBlock, summariseBlock, summariseRejection } from "./orders.ts";
import { Rerun } from "./rerun.ts";
import { summarisePurge } from "./summary.ts";
import { explainWindow } from "./window.ts";
import { keepNewest, WindowWatch } from "./window-watch.ts";

export interface ExplainerHooks {
  /** Sees every notification, and says whether to explain it if it is one that can be. */
  wants(notification: Notification, seq: number): boolean;
  explained(explanation: Explanation): void;
}

interface Announced {
  notification: Notification;
  seq: number;
  badge: number;
  optionsClass: number;
  reasons: number;
}

/** Decides records again, keeping beside the rules what they have no need of: event numbers, ids and prices. */
export class Explainer {
  readonly rerun: Rerun = new Rerun((notice) => this.note(notice));
  private readonly hooks: ExplainerHooks;
  private readonly windows: WindowWatch = new WindowWatch(this.rerun);
  /** By group: the newest, and at least as many as may still be counted. */
  private readonly trips = new Map<number, ExplainedTrigger[]>();
  private readonly announced: Announced[] = [];

  constructor(hooks: ExplainerHooks) {
    this.hooks = hooks;
  }

  /** Takes the records in `[from, to)`: those of a snapshot, a journal or a sequencer. */
  decide(records: Records, from: number, to: number): void {
    const { tally } = this.rerun.rules.merge;
    for (let at = from; at < to; at += Size.Words) {
      const kind = kindOf(records.words[at + Word.Head]);
      const trips = tally[Tally.Trips];
      if (kind === Kind.Execution) this.windows.decide(records, at);
      else this.rerun.decide(records, at);
      if (kind === Kind.ClusterTrigger) this.rememberSharedTrip(records.words, at);
      if (kind === Kind.Execution && tally[Tally.Trips] > trips) this.rememberTrip(records.words[at + Word.Owner]);
      if (this.announced.length > 0) for (const announced of this.announced.splice(0)) this.explain(announced);
    }
  }

  private note(notice: Notice): void {
    const { seq, badge, optionsClass, reasons } = notice;
    const notification = toNotification(notice, this.rerun.directory);
    this.announced.push({ notification, seq, badge, optionsClass, reasons });
  }

  private explain(announced: Announced): void {
    const { notification, seq } = announced;
    const wanted = this.hooks.wants(notification, seq);
    if (wanted) this.explainOrder(notification, seq);
    if (notification.type !== "purge") return;
    if (!wanted) return;
    const { multiTrigger, ...cause } = this.rerun.describe();
    const head = { seq, notification, cause };
    // The cluster's lock brings its own triggers, some of which this daemon may never have counted.
    const shared = multiTrigger === undefined ? {} : { multiTrigger: multiTrigger as MultiTriggerExplanation };
    const parts =
      cause.type === "cluster-lock" ? shared : this.partsOf(notification, announced, Number(cause.quantity));
    this.hooks.explained({ ...head, summary: summarisePurge(notification, { ...head, ...parts }), ...parts });
  }

  private explainOrder(notification: Notification, seq: number): void {
    const { rerun, hooks } = this;
    if (notification.type === "order-reject") {
      hooks.explained({ seq, notification, cause: rerun.describe(), summary: summariseRejection(notification) });
    } else if (notification.type === "order-block") {
      const participant = rerun.directory.find(Space.Participant, notification.participant);
      const rate = explainBlock(rerun.rules.merge, participant, rerun.event);
      hooks.explained({ seq, notification, cause: rerun.describe(), summary: summariseBlock(notification), rate });
    }
  }

  /** An execution is one trigger, which is told by its badge's first purge for a threshold. */
  private rememberTrip(id: number): void {
    const { findings } = this.rerun.rules.merge;
    const isTrip = ({ badge, reasons }: Announced): boolean =>
      badge === id && (reasons & (Reason.Rolling | Reason.ContractLimit)) !== 0;
    const { notification, seq } = this.announced.find(isTrip) as Announced;
    const { event, badge, class: optionsClass, reasons } = notification as PurgeNotification;
    const time = formatInstant({ seconds: findings[Finding.Seconds] >>> 0, nanos: findings[Finding.Nanos] });
    this.keepTrip(this.rerun.directory.groupOf(id), { time, event, seq, badge, class: optionsClass, reasons });
  }

  private keepTrip(group: number, trip: ExplainedTrigger): void {
    const { triggers, recent } = this.rerun.rules.merge.groups.state(group);
    keepNewest(this.trips, group, Math.max(triggers.total, recent?.total ?? 0), trip);
  }

  private rememberSharedTrip(words: Int32Array, at: number): void {
    const { node, nodeEvent: event, badge, class: optionsClass } = JSON.parse(this.rerun.text);
    const group = words[at + Word.Owner];
    const instant = { seconds: words[at + SharedTimeWord.Seconds] >>> 0, nanos: words[at + SharedTimeWord.Nanos] };
    this.keepTrip(group, { time: formatInstant(instant), node, event, badge, class: optionsClass });
  }

  private partsOf(purge: PurgeNotification, announced: Announced, quantity: number): Partial<Explanation> {
    const { badge, optionsClass } = announced;
    const { directory, rules } = this.rerun;
    const { counters, contracts, reasons } = purge;
    if (announced.reasons === Reason.MultiTrigger) return { multiTrigger: this.triggersOf(directory.groupOf(badge)) };
    const books = purge.group === undefined ? rules.shard.books : rules.shard.groupBooks;
    const thresholds = books.thresholds.applying(books.areOfGroups ? directory.groupOf(badge) : badge, optionsClass);
    if (thresholds === undefined) return {};
    if ("contractLimit" in thresholds) {
      if (contracts === undefined) return {};
      return { contractLimit: { limit: thresholds.contractLimit, before: contracts - quantity, quantity, contracts } };
    }
    if (counters === undefined) return {};
    const trip = { group: purge.group, thresholds, ...this.windows.tripped(books), counters, reasons };
    return { window: explainWindow(trip, directory) };
  }

  private triggersOf(group: number): MultiTriggerExplanation {
    const { periodMs, allowedTriggers, triggers } = this.rerun.rules.merge.groups.state(group);
    // By time, and newest first, since those of other daemons come out of order.
    const byTime = new Map<string, ExplainedTrigger[]>();
    for (const trip of this.trips.get(group) ?? []) keepNewest(byTime, trip.time, triggers.total, trip);
    const newestFirst = Array.from(triggers, formatInstant).reverse();
    const explained = newestFirst.map((time) => byTime.get(time)?.pop() ?? { time });
    return { periodMs, allowed: allowedTriggers, triggers: explained.reverse() };
  }
}
