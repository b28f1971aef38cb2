import { Space } from "@quoteguard/core/records/directory";
import type { FeedState } from "../upstream/feed-sink.ts";
import type { Connections } from "./connections.ts";
import { DAEMON_ORIGIN } from "./feed.ts";
import { type RecentNotifications, ReentryGuard } from "./reentry-guard.ts";
import type { Login } from "./roles.ts";

const MAX_BADGES_LOGGED = 20;

interface Watched {
  login: Login;
  guard: ReentryGuard;
  state?: FeedState;
  heardMs: number;
}

/** Keeps the badges that depend on a required `feed` login purged, while it is silent for longer than its time-out. */
export class RequiredFeeds {
  private readonly watched = new Map<string, Watched>();

  constructor(
    private readonly connections: Connections,
    private readonly history: RecentNotifications,
  ) {}

  /** Called several times a second. A login's time starts at the first call that finds it in the configuration. */
  watch(nowMs: number): void {
    const required = this.connections.logins.all().filter((login) => login.required);
    for (const login of required) {
      const watched = this.watched.get(login.user) ?? this.add(login, nowMs);
      watched.login = login;
      this.update(watched, nowMs);
    }
    for (const [user, { guard }] of this.watched) {
      if (required.some((login) => login.user === user)) continue;
      guard.setActive(false);
      this.watched.delete(user);
      this.connections.feed.reporter.feedState(user, undefined);
    }
  }

  stop(): void {
    for (const { guard } of this.watched.values()) guard.setActive(false);
  }

  private add(login: Login, heardMs: number): Watched {
    const guard = new ReentryGuard(
      this.history,
      () => this.badgesOf(watched.login),
      (badges) => this.purgeExposed(watched, badges),
    );
    const watched: Watched = { login, guard, heardMs };
    this.watched.set(login.user, watched);
    return watched;
  }

  private update(watched: Watched, nowMs: number): void {
    const { feed, open } = this.connections;
    const { login } = watched;
    const { user, timeoutMs = 0 } = login;
    const own = [...open].filter((connection) => connection.login === login);
    watched.heardMs = Math.max(watched.heardMs, ...own.map(({ lastHeardMs }) => lastHeardMs));
    const state = nowMs - watched.heardMs > timeoutMs ? "lost" : own.length > 0 ? "up" : "connecting";
    if (state === watched.state) return;
    watched.state = state;
    watched.guard.setActive(state === "lost");
    feed.reporter.feedState(user, state);
    if (state !== "lost") return;
    this.purge(this.badgesOf(login));
    feed.reporter.log("error", "required feed lost: its badges are purged", { user, timeoutMs });
  }

  private purgeExposed(watched: Watched, badges: readonly string[]): void {
    // Since the last watch the feed may have come back, or its login changed, and a re-entry after that must stand.
    this.watch(performance.now());
    if (watched.state !== "lost" || !this.watched.has(watched.login.user)) return;
    this.purge(badges);
    this.connections.feed.reporter.log("error", "required feed still lost: badges that could quote are purged", {
      user: watched.login.user,
      badges: badges.slice(0, MAX_BADGES_LOGGED).join(),
    });
  }

  private purge(badges: readonly string[]): void {
    const { feed } = this.connections;
    feed.begin(DAEMON_ORIGIN);
    feed.purgeBadges(badges, "feed-lost");
    feed.flush();
  }

  /** A feed that lists no badges covers all that are known. */
  private badgesOf({ badges }: Login): readonly string[] {
    return badges.length > 0 ? badges : this.connections.feed.sequencer.state.directory.names(Space.Badge);
  }
}
