import type { FeedState } from "@quoteguard/feed-adapter/ports/reporter";

/** What is wrong at present. Any part sets and clears its own entries; other threads do so through a `Reporter`. */
export class Health {
  private readonly problemsByName = new Map<string, string>();
  private readonly feedsByName = new Map<string, FeedState>();

  /** `undefined` clears it. */
  setProblem(name: string, message: string | undefined): void {
    if (message === undefined) this.problemsByName.delete(name);
    else this.problemsByName.set(name, message);
  }

  /** A lost feed is a problem too. `undefined` forgets the feed. */
  setFeed(name: string, state: FeedState | undefined): void {
    if (state === undefined) this.feedsByName.delete(name);
    else this.feedsByName.set(name, state);
    this.setProblem(`feed:${name}`, state === "lost" ? `feed ${name} is lost` : undefined);
  }

  get isHealthy(): boolean {
    return this.problemsByName.size === 0;
  }

  get problems(): Record<string, string> {
    return Object.fromEntries(this.problemsByName);
  }

  get feeds(): Record<string, FeedState> {
    return Object.fromEntries(this.feedsByName);
  }
}
