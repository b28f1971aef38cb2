import type { Identity, Session } from "@quoteguard/protocols/admin/status";

const TOKEN_KEY = "quoteguard-token";
const TIMEOUT_MS = 10_000;

/** The daemon answered, and the answer was no. Any other error means that it could not be reached. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/**
 * The admin API. The token is sent in a header and never as a cookie, which a browser would also hand to other ports
 * of this host, and attach to requests that other sites make.
 */
export class Api {
  /** Called when the daemon no longer knows the session. */
  onExpired: () => void = () => {};
  private token: string | null = sessionStorage.getItem(TOKEN_KEY);

  get hasSession(): boolean {
    return this.token !== null;
  }

  async signIn(user: string, password: string): Promise<Identity> {
    this.forget();
    const { token, ...identity } = await this.post<Session>("session", { user, password });
    this.token = token;
    sessionStorage.setItem(TOKEN_KEY, token);
    return identity;
  }

  async signOut(): Promise<void> {
    const ended = this.request("session", { method: "DELETE" });
    this.forget();
    await ended.catch(() => undefined);
  }

  async get<Result>(path: string, query: Record<string, string | number> = {}): Promise<Result> {
    const given = Object.entries(query).flatMap(([key, value]) => (value === "" ? [] : [[key, String(value)]]));
    return (await this.request(`${path}?${new URLSearchParams(given)}`)).json();
  }

  async post<Result>(path: string, body: object): Promise<Result> {
    return (await this.request(path, { method: "POST", body: JSON.stringify(body) })).json();
  }

  async request(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers();
    if (this.token !== null) headers.set("authorization", `Bearer ${this.token}`);
    if (init.body !== undefined) headers.set("content-type", "application/json");
    const signal = init.signal ?? AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(`api/${path}`, { ...init, headers, signal, credentials: "omit" });
    if (response.ok) return response;
    if (response.status === 401 && this.hasSession) {
      this.forget();
      this.onExpired();
    }
    const { message } = await response.json();
    throw new Refusal(response.status, message);
  }

  private forget(): void {
    this.token = null;
    sessionStorage.removeItem(TOKEN_KEY);
  }
}
