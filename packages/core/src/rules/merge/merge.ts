import { Directory } from "../../records/directory.ts";
import {
  ClearingFirmWord,
  Flag,
  isClusterKind,
  isOrderKind,
  JoinWord,
  Kind,
  kindOf,
  MultiTriggerWord,
  PurgeWord,
  StateWord,
  TallyWord,
  Word,
} from "../../records/layout.ts";
import { type Records, timeOf } from "../../records/records.ts";
import { TextBuffer } from "../../records/text.ts";
import { copyCounters, Finding, Outcome, Reason, Verdict } from "../../records/verdict.ts";
import { Member } from "../multi-trigger/cluster/member.ts";
import { Groups } from "../multi-trigger/groups.ts";
import { Orders } from "../orders/orders.ts";
import { Announcer } from "./announcer.ts";
import type { NoticeSink } from "./notice.ts";
import { Tally } from "./tally.ts";

/**
 * Has the last word on every event. It takes the shards' verdicts in input order, so its results do not depend on which
 * shard ran first; it counts Multi-Trigger, overrides what the shards say of a locked group, and announces the rest.
 */
export class Merge {
  readonly directory: Directory;
  readonly groups: Groups;
  readonly member: Member;
  readonly orders: Orders;
  readonly tally: Float64Array;
  /** The caller puts a verdict's findings here before `decide`, when it has any. */
  readonly findings: Float64Array = new Float64Array(Finding.Count);
  /** Fills with `Verdict.Misplaced`. It is no `Tally`, since a stored snapshot must equal the state that leads up to it. */
  misplacedFills = 0;
  private readonly announcer: Announcer;
  private readonly sink: NoticeSink;
  private readonly text: TextBuffer = new TextBuffer();

  /** The sink reads names from `directory`, which the merge keeps up to date. */
  constructor(
    sink: NoticeSink,
    directory: Directory = new Directory(),
    tally: Float64Array = new Float64Array(Tally.Length),
  ) {
    this.sink = sink;
    this.directory = directory;
    this.tally = tally;
    this.announcer = new Announcer(sink, tally);
    this.groups = new Groups(directory, this.announcer, tally);
    this.member = new Member(this.groups, this.announcer, tally, this.text);
    this.orders = new Orders(directory, this.announcer, tally, this.text);
  }

  /** `verdict` is 0 for a record that came straight here. After `StaffReenter`, `Accepted` means: wipe the group. */
  decide(records: Records, at: number, verdict: number): Outcome {
    const record = records.words;
    const head = record[at + Word.Head];
    const kind = kindOf(head);
    if (head & Flag.Numbered) this.tally[Tally.Events]++;
    let outcome: Outcome;
    if (kind === Kind.Execution) outcome = this.execution(record, at, verdict);
    else if (kind === Kind.Quote) outcome = this.quote(record, at, verdict);
    else if (isOrderKind(kind)) outcome = this.orders.decide(kind, records, at);
    else outcome = this.control(kind, records, at, verdict);
    if (kind > Kind.Quote) this.sink.observe?.(records, at);
    if (head & Flag.Answer) this.sink.answer?.(records, at, outcome, this.findings);
    return outcome;
  }

  private execution(record: Int32Array, at: number, shardVerdict: number): Outcome {
    const verdict = this.groups.locked[record[at + Word.Owner]] ? Outcome.Late : shardVerdict;
    this.tally[Tally.Executions]++;
    return verdict === Outcome.Accepted ? verdict : this.actOn(record, at, verdict);
  }

  private actOn(record: Int32Array, at: number, verdict: number): Outcome {
    const outcome = verdict & Verdict.OutcomeMask;
    if (outcome === Outcome.Late) this.late(record, at);
    else if (outcome === Outcome.UnknownQuote) this.tally[Tally.UnknownQuoteExecutions]++;
    else if (outcome !== Outcome.Accepted) this.purgeUncounted(record, at, outcome);
    if (verdict & Outcome.Tripped) this.removeQuotes(record, at);
    if (verdict & Verdict.Warnings) this.countWarnings(verdict);
    return verdict & Outcome.Tripped ? Outcome.Tripped : outcome;
  }

  private late(record: Int32Array, at: number): void {
    this.tally[Tally.LateExecutions]++;
    this.sink.late?.(record, at);
  }

  private purgeUncounted(record: Int32Array, at: number, outcome: Outcome): void {
    const reason = outcome === Outcome.Overload ? Reason.Overload : Reason.NoThresholds;
    this.announcer.causedBy(record, at);
    this.announcer.purge(record[at + Word.Owner], record[at + Word.Class], reason);
  }

  /** Section 15(c)(2)(C). The badge's own purge comes first, then its group's, and then any lock. */
  private removeQuotes(record: Int32Array, at: number): void {
    const { announcer, findings } = this;
    const badge = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    const group = this.directory.groupOf(badge);
    const reasons = findings[Finding.Reasons] | 0;
    const groupReasons = findings[Finding.GroupReasons] | 0;
    announcer.causedBy(record, at);
    if (reasons !== 0) {
      copyCounters(findings, 0, announcer.notice.counters, 0);
      announcer.purge(badge, optionsClass, reasons);
    }
    if (groupReasons !== 0) {
      const badges = this.directory.badgesOf(group);
      copyCounters(findings, Finding.GroupCounters, announcer.notice.counters, 0);
      announcer.about(group);
      for (let index = 0; index < badges.length; index++) announcer.purge(badges[index], optionsClass, groupReasons);
    }
    if (groupReasons & Reason.Rolling) this.tally[Tally.GroupTrips]++;
    if (reasons !== 0 || groupReasons & Reason.Rolling) this.trigger(group, record, at);
  }

  /** Only a threshold's removal is a trigger, and an execution is at most one. */
  private trigger(group: number, record: Int32Array, at: number): void {
    const seconds = this.findings[Finding.Seconds] | 0;
    const nanos = this.findings[Finding.Nanos] | 0;
    this.tally[Tally.Trips]++;
    if (seconds === record[at + Word.Seconds] && nanos === record[at + Word.Nanos]) {
      this.groups.trigger(group, seconds, nanos);
    } else {
      this.groups.delayedTrigger(group, { seconds: seconds >>> 0, nanos }, timeOf(record, at));
    }
    this.member.shareTrigger(group, seconds, nanos, record, at);
  }

  private countWarnings(warnings: number): void {
    if (warnings & Verdict.NoPrice) this.tally[Tally.ExecutionsWithoutPrice]++;
    if (warnings & Verdict.NoGreeks) this.tally[Tally.ExecutionsWithoutGreeks]++;
    if (warnings & Verdict.StaleTrip) this.tally[Tally.StaleTrips]++;
    if (warnings & Verdict.Misplaced) this.misplacedFills++;
  }

  private quote(record: Int32Array, at: number, verdict: Outcome): Outcome {
    const outcome = this.groups.locked[record[at + Word.Owner]] ? Outcome.StaffReentryRequired : verdict;
    this.tally[Tally.Quotes]++;
    if (outcome === Outcome.Accepted) return outcome;
    if (outcome !== Outcome.Lifted) this.tally[Tally.RejectedQuotes]++;
    this.announceEntry(record, at, outcome);
    return outcome;
  }

  private reenter(record: Int32Array, at: number, verdict: Outcome): Outcome {
    const badge = record[at + Word.Owner];
    if (!this.groups.locked[badge]) return verdict;
    this.groups.request(badge, record[at + Word.Seconds], record[at + Word.Nanos]);
    return Outcome.StaffReentryRequired;
  }

  private announceEntry(record: Int32Array, at: number, outcome: Outcome): void {
    const badge = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    this.announcer.causedBy(record, at);
    if (outcome === Outcome.Accepted || outcome === Outcome.Lifted) this.announcer.reentry(badge, optionsClass);
    else this.announcer.reject(badge, optionsClass, outcome);
  }

  private control(kind: Kind, records: Records, at: number, verdict: Outcome): Outcome {
    const { groups, member } = this;
    const record = records.words;
    const owner = record[at + Word.Owner];
    const seconds = record[at + Word.Seconds];
    const nanos = record[at + Word.Nanos];
    this.announcer.causedBy(record, at);
    switch (kind) {
      case Kind.Text:
      case Kind.RelayText:
        this.text.collect(records, at);
        break;
      case Kind.Relay:
        this.sink.relay?.(records, at, this.text);
        this.text.clear();
        break;
      case Kind.Name:
        this.directory.define(record, at, this.text.take());
        break;
      case Kind.Duplicate:
        this.tally[Tally.DuplicateExecutions]++;
        return Outcome.Duplicate;
      case Kind.Purge:
        this.announcer.purge(owner, record[at + Word.Class], record[at + PurgeWord.Reason]);
        break;
      case Kind.Reenter: {
        const outcome = this.reenter(record, at, verdict);
        this.announceEntry(record, at, outcome);
        return outcome;
      }
      case Kind.Decrement: {
        // A part that is taken off under a block is no re-entry, but it is not refused either.
        const outcome = this.reenter(record, at, verdict);
        if (outcome !== Outcome.Accepted && outcome !== Outcome.DecrementRequired)
          this.announceEntry(record, at, outcome);
        return outcome;
      }
      case Kind.RootArrives:
        if (verdict === Outcome.ReentryRequired) this.announcer.purge(owner, record[at + Word.Class], Reason.Fault);
        break;
      case Kind.Kill:
        groups.lock(owner, Reason.KillSwitch);
        member.shareKill(owner, record, at);
        break;
      case Kind.StaffReenter:
        return member.staffReenter(owner, record, at);
      case Kind.MultiTrigger:
        if (record[at + Word.Head] & Flag.UnlessLocked && groups.state(owner).lock !== 0)
          return Outcome.StaffReentryRequired;
        if (member.isOvertaken(owner, record[at + Word.Head])) break;
        groups
          .state(owner)
          .change(record[at + MultiTriggerWord.PeriodMs], record[at + MultiTriggerWord.Triggers], seconds, nanos);
        member.shareSetting(owner, record, at);
        break;
      case Kind.NewDay:
        this.orders.startDay(record, at);
        break;
      case Kind.Join:
        groups.join(owner, record[at + JoinWord.Group]);
        member.shareLock(record[at + JoinWord.Group], record, at);
        break;
      case Kind.ClearingFirm:
        groups.state(owner).clearingFirm = record[at + ClearingFirmWord.Firm];
        break;
      case Kind.LockState:
        groups.setLock(owner, record[at + StateWord.State]);
        member.shareLock(owner, record, at);
        break;
      case Kind.Trigger:
        groups.state(owner).triggers.add(seconds, nanos, 1);
        break;
      case Kind.RecentTrigger:
        groups.state(owner).recent?.add(seconds, nanos, 1);
        break;
      case Kind.KeepHistory:
        groups.keepHistory(seconds, nanos);
        break;
      case Kind.ReentryRequest:
        groups.request(owner, seconds, nanos);
        break;
      case Kind.Tally:
        this.tally[record[at + TallyWord.Index]] = records.doubles[(at + TallyWord.Value) >> 1];
        break;
      default:
        if (isClusterKind(kind)) member.decide(kind, records, at);
    }
    return Outcome.Accepted;
  }
}
