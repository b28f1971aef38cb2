import { type Directory, Space } from "@quoteguard/core/records/directory";
import type { PortSession } from "@quoteguard/protocols/admin/sessions";
import type { Connection } from "./connection.ts";

/** Those that have logged in, oldest first. */
export function listSessions(connections: Iterable<Connection>, directory: Directory): PortSession[] {
  return [...connections].flatMap(({ login, protocol, host, openedMs, isSentPurges, quotedBadges }) => {
    if (login === undefined) return [];
    return {
      user: login.user,
      role: login.role,
      port: protocol.name,
      peer: host,
      since: new Date(performance.timeOrigin + openedMs).toISOString(),
      hearsPurges: isSentPurges && (login.role === "feed" || login.role === "market-maker"),
      quotes: [...quotedBadges].map((badge) => directory.names(Space.Badge)[badge]),
    };
  });
}

export interface NamedGroup {
  group: string;
  /** A badge that has the name of a configured group cannot be named in a kill. */
  isHidden: boolean;
  badges: string[];
}

/** A badge in no group is a group of one. */
export function listGroups(directory: Directory): NamedGroup[] {
  return directory.groups().map((group) => ({
    group: directory.groupName(group),
    isHidden: directory.findGroup(directory.groupName(group)) !== group,
    badges: directory.badgesOf(group).map((badge) => directory.names(Space.Badge)[badge]),
  }));
}
