import { type Login, reachOf } from "../ports/roles.ts";
import { Pace } from "./pace.ts";
import { SourceClock } from "./source-clock.ts";

/** Where events come from: a login, with all its connections, or an upstream feed. The intake hands these out. */
export class Source {
  readonly pace: Pace = new Pace();
  readonly clock: SourceClock = new SourceClock();
  /** Whether what it sent while the daemon was blind is still being read. */
  isBehind = false;
  /** `undefined` for an upstream feed. */
  login: Login | undefined = undefined;
  /** A market maker's own badges, or those that depend on a feed. `undefined` stands for all. */
  badges: ReadonlySet<number> | undefined = undefined;
  maySendFills = true;
  maySendQuotes = true;
  /** Whether it may act only for `badges`. */
  isConfined = true;

  constructor(
    /** A login's user, or `upstream.NAME`. */
    readonly name: string,
    /** For `Feed.begin`, where its events come through no connection. */
    readonly origin: number,
    /** What names it in a line of the log. */
    readonly logFields: Readonly<Record<string, string>>,
  ) {}

  /** Takes the rights of a login. `badges` are the ids of those that it lists. */
  adopt(login: Login, badges: readonly number[]): void {
    this.login = login;
    this.badges = badges.length > 0 ? new Set(badges) : undefined;
    this.maySendFills = reachOf(login.role, "execution") !== undefined;
    this.maySendQuotes = reachOf(login.role, "quote") !== undefined;
    this.isConfined = reachOf(login.role, "quote") !== "anyone";
  }

  get isUpstream(): boolean {
    return this.login === undefined;
  }

  covers(badge: number): boolean {
    return this.badges === undefined || this.badges.has(badge);
  }
}
