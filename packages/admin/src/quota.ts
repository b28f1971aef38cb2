import type { Login } from "@quoteguard/feed-adapter/ports/roles";
import { HttpError } from "./http-error.ts";

/** Places that a login holds for a while. Only its own can get it refused. */
export class Quota {
  private readonly held = new Map<string, number>();

  constructor(
    private readonly things: string,
    private readonly ofLogin: number,
  ) {}

  /** Returns the function that gives the place back. Throws 429 if there is none. */
  take({ user }: Login): () => void {
    if ((this.held.get(user) ?? 0) >= this.ofLogin) {
      throw new HttpError(429, `too many ${this.things}: a login may have ${this.ofLogin} at once`);
    }
    const count = (step: number): void => void this.held.set(user, (this.held.get(user) ?? 0) + step);
    count(1);
    return () => count(-1);
  }
}

/** Work of which only so much fits in memory at once. Beyond that it waits its turn, unless it is for staff. */
export class WorkQueue {
  /** Oldest first. The quota keeps a login from having more than its share of them. */
  private readonly waiting: (() => void)[] = [];

  /** `free` is how many pieces of work the logins that are not staff may have under way together. */
  constructor(
    private readonly quota: Quota,
    private free: number,
  ) {}

  /** Holds a place of the login's quota until the work is done. A refusal is thrown at once. */
  run<Result>(login: Login, work: () => Promise<Result>): Promise<Result> {
    const release = this.quota.take(login);
    return (login.role === "staff" ? Promise.resolve().then(work) : this.inTurn(work)).finally(release);
  }

  private async inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next === undefined) this.free++;
      else next();
    }
  }
}
