import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Reason } from "@quoteguard/core/records/verdict";
import type { Source } from "./source.ts";

/** The feeds that are lost. No fill of their badges would be counted, so those stay purged until the feed is back. */
export class LostFeeds {
  /** With the badges that have been purged in each one's outage. */
  private readonly outages = new Map<Source, Set<number>>();

  constructor(private readonly sequencer: Sequencer) {}

  get isEmpty(): boolean {
    return this.outages.size === 0;
  }

  /** A feed that is newly lost has its badges purged with `feed-lost`. */
  set(source: Source, isLost: boolean): void {
    if (!isLost) this.outages.delete(source);
    else if (!this.outages.has(source)) this.outages.set(source, new Set());
    this.purgeExposed();
  }

  /** The lost feed that this badge depends on, if there is one. */
  of(badge: number): Source | undefined {
    for (const source of this.outages.keys()) if (source.covers(badge)) return source;
    return undefined;
  }

  /** Purges the badges that have come to depend on a lost feed: new ones, and those that a reload has given it. */
  purgeExposed(): void {
    for (const [source, purged] of this.outages) {
      const known = this.sequencer.state.directory.names(Space.Badge);
      if (source.badges === undefined && purged.size === known.length) continue;
      for (const badge of source.badges ?? known.keys()) {
        if (purged.has(badge)) continue;
        purged.add(badge);
        this.purge(badge);
      }
    }
  }

  /** For a staff re-entry that was decided elsewhere in the cluster, and so could not be refused. */
  purgeAgain(groupName: string): void {
    const { directory } = this.sequencer.state;
    const group = directory.findGroup(groupName);
    for (const badge of group === undefined ? [] : directory.badgesOf(group))
      if (this.of(badge) !== undefined) this.purge(badge);
  }

  private purge(badge: number): void {
    this.sequencer.purge(badge, Id.All, Reason.FeedLost, true);
  }
}
