import { formatInstant, type Instant } from "@quoteguard/core/model/time/instant";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Reason } from "@quoteguard/core/records/verdict";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import { Request } from "@quoteguard/core/rules/multi-trigger/groups";
import type { GroupStatus, Lock, Page, ReentryRequest } from "@quoteguard/protocols/admin/state";
import type { Provenance } from "./provenance.ts";
import { compareNames, paged, type Selection, visibleBadges } from "./selection.ts";

/** The groups that hold a badge of the reader's: locked ones first, then the nearest to Multi-Trigger. */
export function viewGroups(merge: Merge, now: Instant, selection: Selection): Page<GroupStatus> {
  const { directory } = merge;
  const groups = visibleGroups(merge, selection).map((group): GroupStatus => {
    const { lock, periodMs, allowedTriggers, triggers, clearingFirm } = merge.groups.state(group);
    return {
      group: directory.groupName(group),
      badges: badgeNames(merge, group),
      clearingFirm: clearingFirm === Id.None ? null : directory.names(Space.ClearingFirm)[clearingFirm],
      multiTrigger: periodMs === 0 ? null : { periodMs, triggers: allowedTriggers },
      triggers: triggers.totalAt(now, periodMs),
      lock: lock === 0 ? null : lockReason(lock),
    };
  });
  const nearness = ({ lock, triggers, multiTrigger }: GroupStatus): number =>
    lock === null ? triggers / (multiTrigger?.triggers ?? Infinity) : Number.MAX_VALUE;
  groups.sort((a, b) => nearness(b) - nearness(a) || compareNames(a.group, b.group));
  return paged(groups, selection, ({ group, badges }) => [group, ...badges]);
}

export function viewLocks(merge: Merge, selection: Selection, provenance?: Provenance): Page<Lock> {
  const locks = visibleGroups(merge, selection)
    .filter((group) => merge.groups.state(group).lock !== 0)
    .map((group) => ({
      group: merge.directory.groupName(group),
      badges: badgeNames(merge, group),
      reason: lockReason(merge.groups.state(group).lock),
      requested:
        merge.directory
          .badgesOf(group)
          .flatMap((badge) => requestTime(merge, badge) ?? [])
          .sort()[0] ?? null,
      request: provenance?.ofRequest(group),
      cause: provenance?.ofLock(group),
    }))
    .sort((a, b) => compareNames(a.group, b.group));
  return paged(locks, selection, ({ group, badges }) => [group, ...badges]);
}

/** Section 15(c)(2)(E): the manual requests that wait for staff, oldest first. */
export function viewRequests(merge: Merge, selection: Selection): Page<ReentryRequest> {
  const { directory } = merge;
  const isVisible = visibleBadges(directory, selection);
  const requests = directory.names(Space.Badge).flatMap((name, badge) => {
    const time = isVisible(badge) ? requestTime(merge, badge) : undefined;
    return time === undefined ? [] : [{ group: directory.groupName(directory.groupOf(badge)), badge: name, time }];
  });
  requests.sort((a, b) => compareNames(a.time, b.time));
  return paged(requests, selection, ({ group, badge }) => [group, badge]);
}

function requestTime({ groups }: Merge, badge: number): string | undefined {
  const request = groups.requests.subarray(badge * Request.Words);
  if (!request[Request.Made]) return undefined;
  return formatInstant({ seconds: request[Request.Seconds] >>> 0, nanos: request[Request.Nanos] });
}

export function visibleGroups({ directory }: Merge, selection: Selection): number[] {
  const isVisible = visibleBadges(directory, selection);
  return directory.groups().filter((group) => directory.badgesOf(group).some(isVisible));
}

function badgeNames({ directory }: Merge, group: number): string[] {
  return directory.badgesOf(group).map((badge) => directory.names(Space.Badge)[badge]);
}

function lockReason(lock: Reason): Lock["reason"] {
  return lock === Reason.MultiTrigger ? "multi-trigger" : "kill-switch";
}
