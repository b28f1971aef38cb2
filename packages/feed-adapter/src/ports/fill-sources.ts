import { isAbsent, readName } from "@quoteguard/core/intake/fields";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { RawEvent } from "@quoteguard/core/model/events";
import { show } from "@quoteguard/core/model/input-error";
import { parseSeries } from "@quoteguard/core/model/series";
import { Space } from "@quoteguard/core/records/directory";
import type { UpstreamSettings } from "../upstream/settings.ts";
import type { Reporter } from "./reporter.ts";
import { ForbiddenError } from "./roles.ts";

/** What the ports must know of the badges that take their fills from an upstream feed. */
export class FillSources {
  private readonly feedOfBadge = new Map<number, string>();
  /** Those for which the alarm about missing quotes is raised. */
  private readonly unquoted = new Map<number, string>();

  constructor(
    private readonly sequencer: Sequencer,
    private readonly reporter: Reporter,
  ) {}

  assign(upstream: UpstreamSettings = {}): void {
    for (const [feed, { badges }] of Object.entries(upstream)) {
      for (const badge of badges) this.feedOfBadge.set(this.sequencer.name(Space.Badge, badge), feed);
    }
  }

  /** @throws ForbiddenError if a fill of this badge that came through a port would be counted twice */
  checkPortFill(badge: number): void {
    const feed = this.feedOfBadge.get(badge);
    if (feed === undefined) return;
    const name = this.sequencer.state.directory.names(Space.Badge)[badge];
    throw new ForbiddenError(`execution forbidden: badge ${show(name)} takes its fills from upstream.${feed}`, "badge");
  }

  checkPortEvent(execution: RawEvent): void {
    if (this.feedOfBadge.size > 0) this.checkPortFill(this.badgeOf(execution));
  }

  /** For a fill that has been read. With neither its size nor a quote, it counts as 100%, which is seldom meant. */
  noteUpstreamFill(execution: RawEvent): void {
    if (!isAbsent(execution.available)) return;
    const badge = this.badgeOf(execution);
    const feed = this.feedOfBadge.get(badge);
    if (feed === undefined || this.sequencer.hasQuoted[badge] === 1 || this.unquoted.has(badge)) return;
    const { directory, thresholds } = this.sequencer.state;
    const root = directory.find(Space.Root, parseSeries(execution.series).root);
    const set = thresholds.applying(badge, directory.classOfRoot[root]);
    if (set === undefined || !("percentage" in set) || set.percentage === undefined) return;

    const name = directory.names(Space.Badge)[badge];
    const message = `badge ${name} has a percentage threshold, but its fills carry no quote size and no quote of it has come: each counts as 100%`;
    this.unquoted.set(badge, `no-quotes:${name}`);
    this.reporter.problem(`no-quotes:${name}`, message);
    this.reporter.log("error", message, { feed });
  }

  /** Called several times a second. */
  watch(): void {
    for (const [badge, problem] of this.unquoted) {
      if (this.sequencer.hasQuoted[badge] === 0) continue;
      this.unquoted.delete(badge);
      this.reporter.problem(problem, undefined);
    }
  }

  private badgeOf(execution: RawEvent): number {
    return this.sequencer.state.directory.find(Space.Badge, readName("badge", execution.badge));
  }
}
