import { isAbsent, readName } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError, show } from "@quoteguard/core/model/input-error";
import { type Directory, foldName, Space } from "@quoteguard/core/records/directory";

export const ROLES = ["feed", "market-maker", "staff", "clearing"] as const;
export type Role = (typeof ROLES)[number];

/** Who is behind a connection or a request. It holds no secret. */
export interface Login {
  user: string;
  role: Role;
  /** A market maker's own badges, or those that depend on a required feed. */
  badges: readonly string[];
  clearingFirm?: string;
  /** A feed whose loss purges the badges that depend on it. */
  required: boolean;
  /** The silence after which its connections are closed, and a required feed is lost. */
  timeoutMs?: number;
  /** With false, it may set no limit that is looser than the file's. */
  mayLoosen?: boolean;
}

/** An event that the sender's role does not allow. It changed nothing. */
export class ForbiddenError extends InputError {
  override readonly name: string = "ForbiddenError";
}

/** For whom a role may send an event. */
export type Reach = "anyone" | "own-badge" | "own-group";

function reaching(reach: Reach, ...types: string[]): [string, Reach][] {
  return types.map((type) => [type, reach]);
}

/** What each role may send, on every port. Whatever is not listed is refused. Section 15(c)(2)(E): only staff unlock. */
const PERMISSIONS: Record<Role, ReadonlyMap<string, Reach>> = {
  feed: new Map([
    ...reaching("anyone", "execution", "quote", "greeks", "purge", "reenter", "decrement"),
    ...reaching("anyone", "market", "phase", "order", "order-cancel", "order-fill"),
  ]),
  "market-maker": new Map([
    ...reaching("own-badge", "quote", "purge", "reenter", "decrement", "thresholds", "reset-limits"),
    ...reaching("own-group", "kill", "multi-trigger"),
  ]),
  staff: new Map([
    ...reaching("anyone", "purge", "reenter", "decrement", "kill", "staff-reenter", "phase"),
    ...reaching("anyone", "thresholds", "multi-trigger", "order-protection", "participant-limits"),
    ...reaching("anyone", "reset-limits"),
  ]),
  clearing: new Map(),
};

/** `undefined` if the role may not send events of this type at all. */
export function reachOf(role: Role, type: string): Reach | undefined {
  return PERMISSIONS[role].get(type);
}

export function receivesEverything(role: Role): boolean {
  return role === "feed" || role === "staff";
}

export function ownsBadge(login: Login, badge: string): boolean {
  return login.role === "market-maker" && login.badges.some((own) => foldName(own) === foldName(badge));
}

/** The badges whose state the login may see; `undefined` for all. */
export function badgesSeenBy({ role, badges }: Login): readonly string[] | undefined {
  if (receivesEverything(role)) return undefined;
  return role === "market-maker" ? badges : [];
}

/** Throws `ForbiddenError` unless the login may send this event, whose type is `type`. */
export function authorize(login: Login, type: string, event: RawEvent, directory: Directory): void {
  const reach = reachOf(login.role, type);
  if (reach === "anyone") return;
  const refuse = (why: string, field: string): never => {
    throw new ForbiddenError(`${type} forbidden: login ${show(login.user)} ${why}`, field);
  };
  if (reach === undefined) {
    const allowed = [...PERMISSIONS[login.role].keys()].join(", ") || "no events";
    refuse(`has the role ${login.role}, which may send ${allowed}`, "type");
  }
  // With this field a re-entry is that of an order-entry participant, whatever badge stands beside it.
  if (!isAbsent(event.participant)) refuse("may not act for a participant", "participant");
  if (type === "reset-limits" && !isAbsent(event.group)) refuse("may reset only the sets of its own badges", "group");
  if (reach === "own-badge") {
    const badge = readName("badge", event.badge);
    if (!ownsBadge(login, badge)) refuse(`may not act for badge ${show(badge)}`, "badge");
  } else {
    const name = readName("group", event.group);
    const group = directory.findGroup(name);
    const isOwn = login.badges.some((badge) => directory.groupOf(directory.find(Space.Badge, badge)) === group);
    if (group === undefined || !isOwn) refuse(`has no badge in a group named ${show(name)}`, "group");
  }
}
