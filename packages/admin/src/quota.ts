import type { Login } from "@quoteguard/feed-adapter/ports/roles";
import { HttpError } from "./http-error.ts";

/** Places that a login holds for a while. Staff are bound only by their own share, so nobody can take theirs. */
export class Quota {
  private readonly held = new Map<string, number>();
  private heldByOthers = 0;

  /** `ofOthers` bounds all the logins that are not staff, together. */
  constructor(
    private readonly things: string,
    private readonly ofLogin: number,
    private readonly ofOthers: number,
  ) {}

  /** Returns the function that gives the place back. Throws 429 if there is none. */
  take({ user, role }: Login): () => void {
    const shared = role === "staff" ? 0 : 1;
    if ((this.held.get(user) ?? 0) >= this.ofLogin) {
      throw new HttpError(429, `too many ${this.things}: a login may have ${this.ofLogin} at once`);
    }
    if (shared > 0 && this.heldByOthers >= this.ofOthers) {
      throw new HttpError(
        429,
        `too many ${this.things}: the logins that are not staff may have ${this.ofOthers} in all`,
      );
    }
    const count = (step: number): void => {
      this.held.set(user, (this.held.get(user) ?? 0) + step);
      this.heldByOthers += step * shared;
    };
    count(1);
    return () => count(-1);
  }

  /** Holds a place until the work is done. A refusal is thrown at once. */
  during<Result>(login: Login, work: () => Promise<Result>): Promise<Result> {
    const release = this.take(login);
    return Promise.resolve().then(work).finally(release);
  }
}
