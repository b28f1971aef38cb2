import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError, show } from "@quoteguard/core/model/input-error";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import type { LiveIntake } from "../intake/intake.ts";
import { Cost } from "../intake/pace.ts";
import type { Source } from "../intake/source.ts";
import type { Feed } from "../ports/feed.ts";

const MAX_STRANGERS_NAMED = 100;

/** Where one upstream feed delivers: the intake, in that feed's name. Calls stand between `begin` and `feed.flush`. */
export class Outlet {
  readonly intake: LiveIntake;
  readonly source: Source;
  private readonly badges: Map<string, number>;
  private readonly strangers = new Set<string>();

  constructor(
    readonly feed: Feed,
    readonly name: string,
    badges: readonly string[],
  ) {
    this.intake = feed.intake;
    this.source = feed.intake.upstream(name, badges);
    this.badges = new Map(badges.map((badge) => [foldName(badge), feed.sequencer.name(Space.Badge, badge)]));
  }

  begin(): void {
    this.feed.begin(this.source.origin);
  }

  /** The id of a badge of this feed, or `Id.None`. */
  findBadge(name: string): number {
    return this.badges.get(foldName(name)) ?? Id.None;
  }

  /** As `findBadge`, for the name that a fill's account stands for, if any. The operator is told of one that is not ours. */
  ownerOf(account: string, name: string | undefined): number {
    const badge = name === undefined ? Id.None : this.findBadge(name);
    if (badge === Id.None) this.passOver(name ?? account);
    return badge;
  }

  /** Says, once for each, that the fills of an account are not counted: it may be a slip in the configuration. */
  passOver(account: string): void {
    if (this.strangers.has(account) || this.strangers.size === MAX_STRANGERS_NAMED) return;
    this.strangers.add(account);
    this.alarm(`fills of ${show(account)} are not counted: it is none of this feed's badges`);
  }

  /** An event other than a fill. */
  submit(event: RawEvent): void {
    try {
      this.intake.event(this.source, event);
    } catch (error) {
      // The intake has logged it.
      if (!(error instanceof InputError)) throw error;
    }
  }

  skipped(first: number, last: number): void {
    this.purgeAll("fault");
    this.alarm(`the server will not send messages ${first} to ${last}: fills may be lost`);
  }

  begunAnew(how: string): void {
    this.purgeAll("feed-lost");
    this.alarm(
      `the server has begun anew, ${how}, and the last was not read to its end: fills may be lost, so its badges are purged`,
    );
  }

  /** Something that an operator must look into. */
  alarm(message: string): void {
    this.source.pace.charge(Cost.Refusal);
    this.intake.alarms.raise(this.source, message);
  }

  /** For what a server can cause at any rate. A flood of these is counted instead of logged. */
  warn(message: string): void {
    this.source.pace.charge(Cost.Refusal);
    this.intake.alarms.log("warn", this.source, message, {});
  }

  log(level: "info" | "warn", message: string): void {
    this.source.pace.charge(Cost.Refusal);
    this.feed.reporter.log(level, message, this.source.logFields);
  }

  private purgeAll(reason: "fault" | "feed-lost"): void {
    for (const badge of this.badges.values()) this.feed.purge(badge, reason);
  }
}
