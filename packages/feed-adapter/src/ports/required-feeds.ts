import type { FeedState } from "../upstream/feed-sink.ts";
import type { Connections } from "./connections.ts";
import { DAEMON_ORIGIN } from "./feed.ts";
import type { Login } from "./roles.ts";

interface Watched {
  state?: FeedState;
  heardMs: number;
}

/** Purges the badges that depend on a required `feed` login, once nothing has come from it for its time-out. */
export class RequiredFeeds {
  private readonly watched = new Map<string, Watched>();

  constructor(private readonly connections: Connections) {}

  /** Called several times a second. A login's time starts at the first call that finds it in the configuration. */
  watch(nowMs: number): void {
    const required = this.connections.logins.all().filter((login) => login.required);
    for (const login of required) this.watchOne(login, nowMs);
    for (const user of this.watched.keys()) {
      if (required.some((login) => login.user === user)) continue;
      this.watched.delete(user);
      this.connections.feed.reporter.feedState(user, undefined);
    }
  }

  private watchOne(login: Login, nowMs: number): void {
    const { feed, open } = this.connections;
    const { user, badges, timeoutMs = 0 } = login;
    const watched = this.watched.get(user) ?? { heardMs: nowMs };
    this.watched.set(user, watched);
    const own = [...open].filter((connection) => connection.login === login);
    watched.heardMs = Math.max(watched.heardMs, ...own.map(({ lastHeardMs }) => lastHeardMs));
    const state = nowMs - watched.heardMs > timeoutMs ? "lost" : own.length > 0 ? "up" : "connecting";
    if (state === watched.state) return;
    watched.state = state;
    feed.reporter.feedState(user, state);
    if (state !== "lost") return;
    feed.begin(DAEMON_ORIGIN);
    feed.purgeBadges(badges.length > 0 ? badges : undefined, "feed-lost");
    feed.flush();
    feed.reporter.log("error", "required feed lost: its badges are purged", { user, timeoutMs });
  }
}
