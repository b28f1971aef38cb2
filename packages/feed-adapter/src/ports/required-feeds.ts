import type { Connections } from "./connections.ts";
import { DAEMON_ORIGIN } from "./feed.ts";
import type { FeedState } from "./reporter.ts";
import type { Login } from "./roles.ts";

interface Watched {
  login: Login;
  state?: FeedState;
  heardMs: number;
}

/** Keeps the badges that depend on a required `feed` login purged, while it is silent for longer than its time-out. */
export class RequiredFeeds {
  private readonly watched = new Map<string, Watched>();

  constructor(private readonly connections: Connections) {
    // A re-entry that follows the feed's return must not be refused for want of the next watch.
    connections.onRequiredLogin = (): void => this.watch(performance.now());
  }

  /** Called several times a second. A login's time starts at the first call that finds it in the configuration. */
  watch(nowMs: number): void {
    const required = this.connections.logins.all().filter((login) => login.required);
    for (const login of required) {
      const watched = this.watched.get(login.user) ?? { login, heardMs: nowMs };
      this.watched.set(login.user, watched);
      // A reload may have changed the badges that depend on it.
      if (watched.login !== login) this.setLost(login, watched.state === "lost");
      watched.login = login;
      this.update(watched, nowMs);
    }
    for (const [user, { login: former }] of this.watched) {
      if (required.some((login) => login.user === user)) continue;
      this.setLost(former, false);
      this.watched.delete(user);
      this.connections.feed.reporter.feedState(user, undefined);
    }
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
    this.setLost(login, state === "lost");
    feed.reporter.feedState(user, state);
    if (state === "lost") feed.reporter.log("error", "required feed lost: its badges are purged", { user, timeoutMs });
  }

  private setLost(login: Login, isLost: boolean): void {
    const { feed } = this.connections;
    feed.begin(DAEMON_ORIGIN);
    feed.intake.lostFeeds.set(feed.intake.sourceOf(login), isLost);
    feed.flush();
  }
}
