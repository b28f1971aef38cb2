import type { ClearingNotification, Notification, PurgeNotification, RejectReason } from "../../model/notifications.ts";
import type { NotificationHeader } from "../../model/terms.ts";
import { formatInstant } from "../../model/time/instant.ts";
import { type Directory, Space } from "../../records/directory.ts";
import { Counter, Outcome, Reason, reasonNames, toCounters } from "../../records/verdict.ts";
import { toOrderNotification } from "../orders/to-notification.ts";
import { type Notice, NoticeType } from "./notice.ts";

export function rejectReason(refusal: Outcome): RejectReason {
  if (refusal === Outcome.StaffReentryRequired) return "staff-reentry-required";
  if (refusal === Outcome.NoThresholds) return "no-thresholds";
  if (refusal === Outcome.CatchingUp) return "catching-up";
  return refusal === Outcome.NotLocked ? "not-locked" : "reentry-required";
}

export function clearingNotice(reasons: number): ClearingNotification["notice"] {
  if (reasons === 0) return "reentry";
  return reasons === Reason.MultiTrigger ? "multi-trigger" : "kill-switch";
}

/** The notice as an object whose JSON is, byte for byte, what the notifier's encoder writes. */
export function toNotification(notice: Notice, directory: Directory): Notification {
  const header = { event: notice.event, time: formatInstant({ seconds: notice.seconds >>> 0, nanos: notice.nanos }) };
  switch (notice.type) {
    case NoticeType.Purge:
      return toPurge(header, notice, directory);
    case NoticeType.Reentry:
      return { ...header, type: "reentry", ...scopeOf(notice, directory) };
    case NoticeType.Reject:
      return {
        ...header,
        type: "reject",
        ...(notice.aboutGroup ? { group: directory.groupName(notice.group) } : scopeOf(notice, directory)),
        reason: rejectReason(notice.refusal),
        ...(notice.refusal === Outcome.DecrementRequired && { needs: "decrement" }),
      };
    case NoticeType.Clearing:
      return {
        ...header,
        type: "clearing",
        clearingFirm: directory.names(Space.ClearingFirm)[notice.clearingFirm],
        group: directory.groupName(notice.group),
        notice: clearingNotice(notice.reasons),
      };
    default:
      return toOrderNotification(header, notice, directory);
  }
}

function scopeOf(notice: Notice, directory: Directory): { badge: string; class: string } {
  return { badge: directory.names(Space.Badge)[notice.badge], class: directory.className(notice.optionsClass) };
}

function toPurge(header: NotificationHeader, notice: Notice, directory: Directory): PurgeNotification {
  const { reasons, counters } = notice;
  const purge: PurgeNotification = {
    ...header,
    type: "purge",
    ...scopeOf(notice, directory),
    ...(notice.aboutGroup && { group: directory.groupName(notice.group) }),
    reasons: reasonNames(reasons),
  };
  if (reasons & Reason.Rolling) purge.counters = toCounters(counters);
  if (reasons === Reason.ContractLimit) purge.contracts = counters[Counter.Volume];
  if (reasons === Reason.MultiTrigger) purge.triggers = notice.triggers;
  return purge;
}

/** The answer to a setting that came with `Flag.UnlessLocked` and met a lock. */
export const LOCKED_SETTING = "multi-trigger refused: the group is locked, and only staff may change it until re-entry";
