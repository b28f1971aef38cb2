import type { ExplainedTrigger, Explanation, MultiTriggerExplanation } from "@quoteguard/core/model/explanation";
import type { Notification, PurgeNotification } from "@quoteguard/core/model/notifications";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { SharedTimeWord } from "@quoteguard/core/records/cluster-layout";
import { Space } from "@quoteguard/core/records/directory";
import { ExecutionWord, Flag, Kind, kindOf, SeriesWord, Size, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { Outcome, Reason } from "@quoteguard/core/records/verdict";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { toNotification } from "@quoteguard/core/rules/merge/to-notification";
import { viewQuoteSize, viewWindow, type WindowedExecution } from "@quoteguard/core/rules/thresholds/inspect";
import { Book } from "@quoteguard/core/rules/thresholds/rows";
import { explainBlock, summariseBlock, summariseRejection } from "./orders.ts";
import { Rerun } from "./rerun.ts";
import { summarisePurge } from "./summary.ts";
import { explainWindow, type Particulars } from "./window.ts";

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
  /** By book and by group: the newest, and at least as many as its window holds. */
  private readonly particulars = new Map<number, Particulars[]>();
  private readonly trips = new Map<number, ExplainedTrigger[]>();
  private readonly announced: Announced[] = [];
  private trippedWindow: WindowedExecution[] = [];

  constructor(hooks: ExplainerHooks) {
    this.hooks = hooks;
    const { shard } = this.rerun.rules;
    shard.executions.onTrip = (book: number): void => {
      this.trippedWindow = viewWindow(shard, book);
    };
  }

  /** Takes the records in `[from, to)`: those of a snapshot, a journal or a sequencer. */
  decide(records: Records, from: number, to: number): void {
    const { tally } = this.rerun.rules.merge;
    for (let at = from; at < to; at += Size.Words) {
      // The outcome of a trip does not say whether its quote was known, but the total does.
      const unknownQuotes = tally[Tally.UnknownQuoteExecutions];
      const outcome = this.rerun.decide(records, at);
      const kind = kindOf(records.words[at + Word.Head]);
      if (kind === Kind.ClusterTrigger) this.rememberSharedTrip(records.words, at);
      if (kind === Kind.Execution && outcome !== Outcome.Late) {
        this.remember(records.words, at, outcome, tally[Tally.UnknownQuoteExecutions] > unknownQuotes);
      }
      if (this.announced.length > 0) for (const announced of this.announced.splice(0)) this.explain(announced);
    }
  }

  private note(notice: Notice): void {
    const { seq, badge, optionsClass, reasons } = notice;
    const notification = toNotification(notice, this.rerun.directory);
    this.announced.push({ notification, seq, badge, optionsClass, reasons });
  }

  private remember(words: Int32Array, at: number, outcome: Outcome, unknownQuote: boolean): void {
    const { shard } = this.rerun.rules;
    const badge = words[at + Word.Owner];
    const book = shard.books.book(badge, words[at + Word.Class]);
    const sell = (words[at + Word.Head] & Flag.Sell) !== 0;
    const left = viewQuoteSize(shard, badge, words[at + SeriesWord.High], words[at + SeriesWord.Low], sell);
    const inWindow =
      outcome === Outcome.Tripped ? this.trippedWindow.length : shard.books.rows.words[book + Book.Count];
    keepNewest(this.particulars, book, inWindow, {
      event: this.rerun.event,
      id: this.rerun.text,
      price: words[at + ExecutionWord.Price],
      quoteSize: left + words[at + ExecutionWord.Quantity],
      unknownQuote,
    });
  }

  private explain(announced: Announced): void {
    const { notification, seq } = announced;
    const wanted = this.hooks.wants(notification, seq);
    if (wanted) this.explainOrder(notification, seq);
    if (notification.type !== "purge") return;
    if (announced.reasons & (Reason.Rolling | Reason.ContractLimit)) this.rememberTrip(notification, announced);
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

  private rememberTrip(purge: PurgeNotification, { seq, badge: id }: Announced): void {
    const { event, time, badge, reasons } = purge;
    const group = this.rerun.directory.groupOf(id);
    const inWindow = this.rerun.rules.merge.groups.state(group).triggers.total;
    keepNewest(this.trips, group, inWindow, { time, event, seq, badge, class: purge.class, reasons });
  }

  private rememberSharedTrip(words: Int32Array, at: number): void {
    const { node, nodeEvent: event, badge, class: optionsClass } = JSON.parse(this.rerun.text);
    const group = words[at + Word.Owner];
    const instant = { seconds: words[at + SharedTimeWord.Seconds] >>> 0, nanos: words[at + SharedTimeWord.Nanos] };
    const inWindow = this.rerun.rules.merge.groups.state(group).triggers.total;
    keepNewest(this.trips, group, inWindow, { time: formatInstant(instant), node, event, badge, class: optionsClass });
  }

  private partsOf(purge: PurgeNotification, announced: Announced, quantity: number): Partial<Explanation> {
    const { badge, optionsClass } = announced;
    const { directory, rules } = this.rerun;
    const { counters, contracts, reasons } = purge;
    if (announced.reasons === Reason.MultiTrigger) return { multiTrigger: this.triggersOf(directory.groupOf(badge)) };
    const thresholds = rules.shard.books.thresholds.applying(badge, optionsClass);
    if (thresholds === undefined) return {};
    if ("contractLimit" in thresholds) {
      if (contracts === undefined) return {};
      return { contractLimit: { limit: thresholds.contractLimit, before: contracts - quantity, quantity, contracts } };
    }
    if (counters === undefined) return {};
    const particulars = this.particulars.get(rules.shard.books.book(badge, optionsClass)) ?? [];
    const trip = { thresholds, entries: this.trippedWindow, particulars, counters, reasons };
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

/** Adds an item to a list, of which only the newest `needed` matter. The rest go once they are half of it. */
function keepNewest<Key, Item>(lists: Map<Key, Item[]>, key: Key, needed: number, item: Item): void {
  const list = lists.get(key) ?? [];
  if (list.length === 0) lists.set(key, list);
  list.push(item);
  if (list.length > needed * 2 + 8) list.splice(0, list.length - needed);
}
