import type { Config } from "@quoteguard/config/config";
import { foldName } from "@quoteguard/core/records/directory";
import { badgesSeenBy, type Login, ownsBadge } from "@quoteguard/feed-adapter/ports/roles";
import type { PortSession, Sessions } from "@quoteguard/protocols/admin/sessions";
import { SharedAnswers } from "./shared-answers.ts";

export interface ListenerCount {
  /** How many hear the purges of any of these badges, or without them of any badge. */
  count(sessions: readonly PortSession[], badges?: readonly string[]): number;
}

interface SessionSources {
  /** Asks the feed thread. */
  connected(): Promise<PortSession[]>;
  listeners: ListenerCount;
  config(): Config;
  /** The state of each upstream feed, by its name. */
  feeds(): Record<string, string>;
}

/** However many people look, the feed thread is asked no more often than this. */
const MIN_AGE_MS = 250;

/** Who is connected to the engines' ports, and what that leaves unprotected. */
export class SessionReader {
  private readonly answers = new SharedAnswers<PortSession[]>(1);

  constructor(private readonly sources: SessionSources) {}

  /** Without a login, all of them. A market maker sees its own sessions, and learns how many hear its purges. */
  async read(login?: Login): Promise<Sessions> {
    const all = await this.answers.get("", MIN_AGE_MS, () => this.sources.connected());
    const own = login && badgesSeenBy(login);
    const items = own === undefined ? all : all.filter(({ user }) => user === login?.user);
    const quoted = new Set(all.flatMap(({ quotes }) => quotes));
    const visible = [...quoted].filter((badge) => login === undefined || own === undefined || ownsBadge(login, badge));
    return {
      total: items.length,
      offset: 0,
      items,
      listeners: this.sources.listeners.count(all, own),
      withoutFills: this.withoutFills(visible, all),
    };
  }

  /** A badge of an upstream feed takes its fills from there alone. Any feed login may send those of the others. */
  private withoutFills(badges: string[], all: PortSession[]): string[] {
    const states = this.sources.feeds();
    const isUpstreamUp = new Map(
      Object.entries(this.sources.config().upstream ?? {}).flatMap(([feed, settings]) =>
        settings.badges.map((badge) => [foldName(badge), states[feed] === "up"]),
      ),
    );
    const hasFeed = all.some(({ role }) => role === "feed");
    return badges.filter((badge) => !(isUpstreamUp.get(foldName(badge)) ?? hasFeed)).sort();
  }
}
