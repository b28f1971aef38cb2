import type { Notification } from "@quoteguard/core/model/notifications";
import type { Settings } from "@quoteguard/core/model/settings";
import { foldName } from "@quoteguard/core/records/directory";
import { type Login, ownsBadge, receivesEverything } from "@quoteguard/feed-adapter/ports/roles";
import { isFor, type Recipient, whoseIs } from "@quoteguard/purge-notifier/audience";

type Names = { badge?: string; group?: string; clearingFirm?: string };

/** The notifier's rule, for a notification that is already in words. */
export function receives(login: Login, notification: Notification, settings: Settings): boolean {
  const { badge, group, clearingFirm } = notification as Names;
  const whose = whoseIs(clearingFirm !== undefined, badge !== undefined, group !== undefined);
  return isFor(byNames(login, settings), whose, clearingFirm ?? badge ?? group ?? "");
}

function byNames(login: Login, { groups = {} }: Settings): Recipient<string> {
  const owns = (badge: string): boolean => ownsBadge(login, badge);
  const badgesOf = (group: string): readonly string[] =>
    Object.entries(groups).find(([name]) => foldName(name) === foldName(group))?.[1].badges ?? [group];
  return {
    receivesEverything: receivesEverything(login.role),
    ownsBadge: owns,
    hasBadgeIn: (group: string): boolean => badgesOf(group).some(owns),
    isFirm: (firm: string): boolean => foldName(firm) === foldName(login.clearingFirm ?? ""),
  };
}
