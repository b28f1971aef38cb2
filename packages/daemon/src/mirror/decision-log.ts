import { toStoredEvent } from "@quoteguard/analysis/explain/stored-event";
import type { Provenance } from "@quoteguard/analysis/views/provenance";
import { fileMultiTrigger, fileSet } from "@quoteguard/core/intake/file-limits";
import { type AnyLimits, loosenings } from "@quoteguard/core/model/loosening";
import type { Notification, PurgeNotification } from "@quoteguard/core/model/notifications";
import { Space } from "@quoteguard/core/records/directory";
import { Flag, Kind, kindOf, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { Outcome } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { rejectReason, toNotification } from "@quoteguard/core/rules/merge/to-notification";
import type { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";
import type { Replica } from "@quoteguard/journal/replica";
import { FillAlarms } from "./fill-alarms.ts";

const LIMIT_KINDS = [Kind.Thresholds, Kind.MultiTrigger, Kind.LimitsReset];
/** The actions that the rules may refuse after the port has taken them, and the outcomes that say so. */
const REFUSABLE_KINDS = [Kind.Reenter, Kind.StaffReenter, Kind.MultiTrigger];
const REFUSALS = [Outcome.StaffReentryRequired, Outcome.DecrementRequired, Outcome.NotLocked];

/** Logs trips, locks, changes of limits and refused re-entries. It runs in the mirror, so no purge waits for it. */
export class DecisionLog {
  private notifications: (Notification & { seq: number })[] = [];
  private readonly alarms: FillAlarms;

  /** Events up to `lastOldEvent` belong to an earlier run, and are not logged again. */
  constructor(
    private readonly replica: Replica,
    private readonly provenance: Provenance,
    private readonly log: RationedLog,
    private readonly lastOldEvent: number,
  ) {
    this.alarms = new FillAlarms(replica.rules.merge, log);
  }

  hear(notice: Notice): void {
    const isWanted = notice.type === NoticeType.Purge || (notice.type === NoticeType.Reentry && notice.aboutGroup);
    if (!isWanted || notice.event <= this.lastOldEvent) return;
    this.notifications.push({ ...toNotification(notice, this.replica.rules.merge.directory), seq: notice.seq });
  }

  /** Takes in a record that has been decided, before `provenance` does. */
  observe(records: Records, at: number, outcome: Outcome): void {
    if (this.notifications.length > 0) this.logNotifications(records, at);
    const head = records.words[at + Word.Head];
    const kind = kindOf(head);
    if (this.alarms.haveRisen()) this.logFill(kind, records, at);
    if (kind <= Kind.Quote || (head & Flag.Numbered) === 0) return;
    if (this.replica.rules.merge.tally[Tally.Events] <= this.lastOldEvent) return;
    if (REFUSABLE_KINDS.includes(kind) && REFUSALS.includes(outcome)) {
      const { type: action, ...fields } = this.describe(records, at);
      this.log.log("warn", "action refused", { action, ...fields, cause: rejectReason(outcome) });
    } else if (LIMIT_KINDS.includes(kind)) {
      this.logLimits(kind, records, at);
    }
  }

  private logNotifications(records: Records, at: number): void {
    const { directory } = this.replica.rules.merge;
    const { by: user, note } = this.provenance.stampOf(records, at, directory);
    const isFill = kindOf(records.words[at + Word.Head]) === Kind.Execution;
    let hasLoggedLock = false;
    for (const { type, time, ...fields } of this.notifications) {
      const {
        event,
        seq,
        badge,
        class: optionsClass,
        group,
        reasons,
        triggers,
      } = fields as PurgeNotification & { seq: number };
      if (type === "purge" && (group === undefined || optionsClass !== "*")) {
        const isTrip = "counters" in fields || "contracts" in fields;
        if (isFill || isTrip)
          this.log.log("warn", isTrip ? "threshold tripped" : "fill caused a purge", { ...fields, at: time });
      } else if (!hasLoggedLock) {
        hasLoggedLock = true;
        const name = directory.groupName(directory.groupOf(directory.find(Space.Badge, badge)));
        const line = { event, seq, group: name, reasons, triggers, user, note, at: time };
        this.log.log(type === "purge" ? "warn" : "info", type === "purge" ? "group locked" : "lock lifted", line);
      }
    }
    this.notifications = [];
  }

  private logFill(kind: Kind, records: Records, at: number): void {
    const isNew = kind === Kind.Execution && this.replica.rules.merge.tally[Tally.Events] > this.lastOldEvent;
    this.alarms.raise(isNew ? this.describe(records, at) : undefined);
  }

  private logLimits(kind: Kind, records: Records, at: number): void {
    const { state } = this.replica;
    const { type, event, badge, class: optionsClass, group, user, note, node, ...limits } = this.describe(records, at);
    const place = { event, badge, class: optionsClass, group, user, note, node };
    if (kind === Kind.LimitsReset) {
      this.log.log("info", "limits reset", place);
      return;
    }
    const file =
      kind === Kind.Thresholds
        ? fileSet(state.settings, String(badge), String(optionsClass))
        : fileMultiTrigger(state, records.words[at + Word.Owner]);
    const looser = loosenings(file ?? {}, limits as AnyLimits).map(({ words }) => words);
    this.log.log(looser.length > 0 ? "warn" : "info", "limits changed", { ...place, limits, file, looser });
  }

  private describe(records: Records, at: number): Record<string, unknown> {
    const { directory, tally } = this.replica.rules.merge;
    const record = {
      records,
      at,
      event: tally[Tally.Events],
      text: "",
      change: [],
      sets: this.replica.state.sets,
      directory,
    };
    const { time: _time, sentBy: _sentBy, ...fields } = toStoredEvent(record);
    const { by: user, note } = this.provenance.stampOf(records, at, directory);
    return { ...fields, user, note };
  }
}
