import { setTimeout as sleep } from "node:timers/promises";
import type { Config } from "@quoteguard/config/config";
import { fileGroup } from "@quoteguard/core/intake/file-limits";
import { show } from "@quoteguard/core/model/input-error";
import { nearestName } from "@quoteguard/core/model/nearest-name";
import { foldName } from "@quoteguard/core/records/directory";
import { badgesSeenBy, type Login, ownsBadge } from "@quoteguard/feed-adapter/ports/roles";
import type { StateReader } from "./state-reader.ts";

/** The longest that a purge of a group waits for the state, and that an answer waits for its warnings. */
const BEFORE_ACTION_MS = 200;
const AFTER_ACTION_MS = 3000;

/** What an operator means by a name. A badge is real if the file names it, or if it has quoted or traded. */
export class Names {
  constructor(
    private readonly config: () => Config,
    private readonly state: Pick<StateReader, "ask">,
  ) {}

  /** For a group's name, those of its badges that the login may act for. A real badge of that name goes first. */
  async badgesMeant(login: Login, name: string): Promise<string[]> {
    const members = fileGroup(this.config(), name)?.badges.filter((badge) => isSeenBy(login, badge)) ?? [];
    if (members.length === 0 || includes(this.configuredBadges(login), name)) return [name];
    const active = await within(BEFORE_ACTION_MS, this.state.ask("activeBadges", { badges: [name] }));
    return active?.length ? [name] : members;
  }

  /** The daemon takes any name, since a hold may come before the first quote. A misspelt one would pull nothing. */
  async doubts(login: Login, badges: string[], className = "*"): Promise<string[]> {
    const unseen = `the daemon has seen no quote or fill of badge ${badges.map(show).join(" or ")}`;
    if (!includes(this.configuredBadges(login), badges[0])) {
      const active = await this.activeBadges(login);
      if (active !== undefined && !includes(active, badges[0])) {
        return [`${unseen}, and the file does not name it${await this.suggestion(login, badges[0])}`];
      }
    }
    if (className.trim() === "*") return [];
    const doubt = await within(AFTER_ACTION_MS, this.state.ask("doubtClass", badges, className.trim()));
    return doubt === undefined ? [] : [`${unseen} in class ${show(className)}${didYouMean(doubt.nearest)}`];
  }

  /** Words to append to a message about a name that is no badge or group. */
  async suggestion(login: Login, name: string): Promise<string> {
    const groups = Object.entries(this.config().groups ?? {}).filter(([, { badges }]) =>
      badges.some((badge) => isSeenBy(login, badge)),
    );
    const known = [
      ...groups.map(([group]) => group),
      ...this.configuredBadges(login),
      ...((await this.activeBadges(login)) ?? []),
    ];
    return includes(known, name) ? "" : didYouMean(nearestName(name, known));
  }

  configuredBadges(login: Login): string[] {
    const { badges = {}, groups = {}, logins = {}, upstream = {} } = this.config();
    const listed = [groups, logins, upstream].flatMap((section) =>
      Object.values<{ badges?: string[] }>(section).flatMap((entry) => entry.badges ?? []),
    );
    return [...new Set([...Object.keys(badges), ...listed])].filter((badge) => isSeenBy(login, badge));
  }

  private activeBadges(login: Login): Promise<string[] | undefined> {
    return within(AFTER_ACTION_MS, this.state.ask("activeBadges", { badges: badgesSeenBy(login) }));
  }
}

export function isSeenBy(login: Login, badge: string): boolean {
  return badgesSeenBy(login) === undefined || ownsBadge(login, badge);
}

function includes(names: readonly string[], name: string): boolean {
  const wanted = foldName(name.trim());
  return names.some((known) => foldName(known) === wanted);
}

function didYouMean(nearest: string | undefined): string {
  return nearest === undefined ? "" : ` (did you mean ${nearest}?)`;
}

/** An action must not depend on the state, so a slow or failed answer is done without. */
function within<Answer>(limitMs: number, answer: Promise<Answer>): Promise<Answer | undefined> {
  return Promise.race([answer.catch(() => undefined), sleep(limitMs, undefined, { ref: false })]);
}
