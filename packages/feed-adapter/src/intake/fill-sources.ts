import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { rootOf } from "@quoteguard/core/records/series-key";
import type { Reporter } from "../ports/reporter.ts";
import type { Source } from "./source.ts";

/** Which source each badge takes its fills from. A fill that came by two ways would be counted twice. */
export class FillSources {
  private readonly upstreamOfBadge = new Map<number, Source>();
  /** The badges for which the alarm about missing quotes is raised, with its name. */
  private readonly unquoted = new Map<number, string>();

  constructor(
    private readonly sequencer: Sequencer,
    private readonly reporter: Reporter,
  ) {}

  assign(badge: number, upstream: Source): void {
    this.upstreamOfBadge.set(badge, upstream);
  }

  upstreamOf(badge: number): Source | undefined {
    return this.upstreamOfBadge.get(badge);
  }

  /** Whether the fills of this badge are taken from this source. */
  isFor(badge: number, source: Source): boolean {
    return this.upstreamOfBadge.get(badge) === (source.isUpstream ? source : undefined);
  }

  /** Whether the size of the quote decides anything for this fill, as it does under a percentage threshold. */
  needsQuoteSize({ badge, seriesHigh }: Fill): boolean {
    const { directory, thresholds } = this.sequencer.state;
    const set = thresholds.applying(badge, directory.classOfRoot[rootOf(seriesHigh)]);
    return set !== undefined && "percentage" in set && set.percentage !== undefined;
  }

  /** With neither its size nor a quote, a fill counts as 100%, which is seldom meant. */
  noteUpstreamFill(source: Source, fill: Fill): void {
    const { badge, available } = fill;
    if (available !== Id.None || this.sequencer.hasQuoted[badge] === 1 || this.unquoted.has(badge)) return;
    if (!this.needsQuoteSize(fill)) return;
    const name = this.sequencer.state.directory.names(Space.Badge)[badge];
    const message = `badge ${name} has a percentage threshold, but its fills carry no quote size and no quote of it has come: each counts as 100%`;
    this.unquoted.set(badge, `no-quotes:${name}`);
    this.reporter.problem(`no-quotes:${name}`, message);
    this.reporter.log("error", message, source.logFields);
  }

  /** Called several times a second. */
  watch(): void {
    for (const [badge, problem] of this.unquoted) {
      if (this.sequencer.hasQuoted[badge] === 0) continue;
      this.unquoted.delete(badge);
      this.reporter.problem(problem, undefined);
    }
  }
}
