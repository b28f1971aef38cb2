import { createHash, randomBytes } from "node:crypto";
import { type Logins, REFUSAL_MESSAGES } from "@quoteguard/feed-adapter/ports/logins";
import type { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";
import type { Login } from "@quoteguard/feed-adapter/ports/roles";
import type { FastifyReply, FastifyRequest } from "fastify";
import { HttpError } from "./http-error.ts";
import type { Places } from "./places.ts";

const SESSION_MS = 16 * 3600 * 1000;
const MAX_SESSIONS_OF_LOGIN = 100;

interface Session {
  login: Login;
  endsAtMs: number;
}

/** Finds the login behind a request: by its password, or by the token of a session. */
export class Gate {
  /** By the digest of the token, so that the time of a look-up tells nothing about a real one. Oldest first. */
  private readonly sessions = new Map<string, Session>();

  constructor(
    private readonly logins: Logins,
    private readonly places: Pick<Places, "assign">,
    private readonly log: RationedLog,
  ) {}

  async identify(request: FastifyRequest, reply: FastifyReply): Promise<Login> {
    const login = await this.loginOf(request, reply);
    this.places.assign(request.socket, login.user);
    return login;
  }

  private async loginOf(request: FastifyRequest, reply: FastifyReply): Promise<Login> {
    const [scheme, value] = authorizationOf(request);
    if (scheme === "bearer") {
      const login = this.loginOfSession(value);
      if (login !== undefined) return login;
      reply.header("www-authenticate", "Bearer");
      throw new HttpError(401, "the session has ended: sign in again");
    }
    reply.header("www-authenticate", 'Basic realm="quoteguard", charset="UTF-8"');
    if (scheme !== "basic")
      throw new HttpError(401, "a login is needed: send a user and password by Basic authentication");
    const [user, ...password] = Buffer.from(value, "base64").toString().split(":");
    const login = await this.check(user, password.join(":"), request);
    reply.removeHeader("www-authenticate");
    return login;
  }

  async check(user: string, password: string, { ip }: FastifyRequest): Promise<Login> {
    const result = await this.logins.check(user, password, ip);
    if (typeof result !== "string") return result;
    // An unknown name is left out, since it may be a password that was typed in the wrong box.
    if (result === "denied")
      this.log.log("warn", "login rejected", { port: "http", peer: ip, user: this.logins.find(user)?.user });
    throw new HttpError(result === "denied" ? 401 : 429, REFUSAL_MESSAGES[result]);
  }

  /** For a request that lasts: whether its login is unchanged, and its session, if it has one, still open. */
  isStillValid(login: Login, request: FastifyRequest): boolean {
    const [scheme, value] = authorizationOf(request);
    return scheme === "bearer" ? this.loginOfSession(value) === login : this.logins.isCurrent(login);
  }

  /** Returns the token. A login that has too many sessions loses its oldest. */
  openSession(login: Login): string {
    const own = [...this.sessions].filter(([, session]) => session.login.user === login.user);
    if (own.length >= MAX_SESSIONS_OF_LOGIN) this.sessions.delete(own[0][0]);
    const token = randomBytes(32).toString("base64url");
    this.sessions.set(digest(token), { login, endsAtMs: performance.now() + SESSION_MS });
    return token;
  }

  closeSession(request: FastifyRequest): void {
    this.sessions.delete(digest(authorizationOf(request)[1]));
  }

  private loginOfSession(token: string): Login | undefined {
    const session = this.sessions.get(digest(token));
    const isOpen = session !== undefined && performance.now() < session.endsAtMs;
    return isOpen && this.logins.isCurrent(session.login) ? session.login : undefined;
  }
}

function authorizationOf({ headers }: FastifyRequest): [scheme: string, value: string] {
  const [scheme = "", value = ""] = (headers.authorization ?? "").split(/ +/);
  return [scheme.toLowerCase(), value];
}

function digest(token: string): string {
  return createHash("sha256").update(token).digest("base64");
}
