import { show } from "@quoteguard/core/model/input-error";
import type { FeedPurgeReason, FeedSink } from "./feed-sink.ts";

const MAX_STRANGERS_NAMED = 100;

/** The badges that take their fills from one feed. */
export class FeedBadges {
  private readonly byName: Map<string, string>;
  private readonly strangers = new Set<string>();

  constructor(
    badges: readonly string[],
    private readonly sink: FeedSink,
  ) {
    this.byName = new Map(badges.map((badge) => [badge.toUpperCase(), badge]));
  }

  /** The configured spelling of a badge of this feed. */
  find(name: string | undefined): string | undefined {
    return name === undefined ? undefined : this.byName.get(name.toUpperCase());
  }

  /** Says, once for each, that the fills of an account are not counted: it may be a slip in the configuration. */
  passOver(account: string): void {
    if (this.strangers.has(account) || this.strangers.size === MAX_STRANGERS_NAMED) return;
    this.strangers.add(account);
    this.sink.alarm(`fills of ${show(account)} are not counted: it is none of this feed's badges`);
  }

  /** A fill cannot be counted. Without a badge to pin it on, any of them may be affected. */
  fault(message: string, badge?: string): void {
    this.sink.alarm(message);
    if (badge === undefined) this.purgeAll("fault");
    else this.sink.purge(badge, "fault");
  }

  purgeAll(reason: FeedPurgeReason): void {
    for (const badge of this.byName.values()) this.sink.purge(badge, reason);
  }
}
