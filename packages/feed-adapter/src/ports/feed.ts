import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import { MARKET_MAKER_NAMES, MAX_NAME_LENGTH, MAX_NAMES } from "@quoteguard/core/model/limits";
import { Space } from "@quoteguard/core/records/directory";
import { Flag, Id, Kind, originOf } from "@quoteguard/core/records/layout";
import { readNote } from "@quoteguard/core/records/note";
import { NO_CONNECTION, RelayCode } from "@quoteguard/core/records/relay";
import { Reason } from "@quoteguard/core/records/verdict";
import { Doorbell, stampNow } from "@quoteguard/sharedarraybuffer-ring";
import { createIntakeCounts } from "../intake/alarms.ts";
import { LiveIntake } from "../intake/intake.ts";
import { Router, type RouterRings } from "../router.ts";
import { LiveClock } from "./live-clock.ts";
import type { Reporter } from "./reporter.ts";
import type { Login } from "./roles.ts";

/** The origin of what the daemon does by itself. */
export const DAEMON_ORIGIN = originOf(Id.None, NO_CONNECTION);

type FeedPurgeReason = "disconnect" | "feed-lost" | "fault";

const PURGE_REASONS: Record<FeedPurgeReason, Reason> = {
  disconnect: Reason.Disconnect,
  "feed-lost": Reason.FeedLost,
  fault: Reason.Fault,
};

/** The fields of a staff action that are logged: those that say what it was aimed at. */
const LOGGED_FIELDS = ["badge", "class", "group", "participant"];

/** The head of the live pipeline, for every source: `begin`, hand events to `intake`, `flush`. */
export class Feed {
  readonly sequencer: Sequencer = new Sequencer();
  readonly router: Router;
  readonly intake: LiveIntake;
  readonly clock: LiveClock = new LiveClock();
  /** Set while the journal is failing. Re-entry is then refused on every port, and this is the cause. */
  reentryBar: string | undefined = undefined;
  /** Set while the daemon is out of touch with its cluster. No group is then unlocked, and this is the cause. */
  staffReentryBar: string | undefined = undefined;
  private readonly shards: number;
  private readonly bell: Doorbell;
  private draining: Promise<void> | undefined = undefined;

  constructor(
    rings: RouterRings & { feedBell: SharedArrayBuffer },
    readonly reporter: Reporter,
    counts: SharedArrayBuffer = createIntakeCounts(),
  ) {
    this.router = new Router(this.sequencer.batch, rings);
    this.intake = new LiveIntake(this, counts);
    this.shards = rings.toShards.length;
    this.bell = new Doorbell(rings.feedBell);
  }

  /** The events that follow arrived now, from this origin. */
  begin(origin: number): void {
    const { sequencer, clock } = this;
    sequencer.stamp = stampNow();
    sequencer.flags = Flag.Numbered;
    sequencer.origin = origin;
    clock.tick();
    this.intake.blindness.look();
    sequencer.advance(clock.seconds, clock.nanos);
  }

  /** Sends what has been written. Returns false if some of it must wait for room: take no input until `drained`. */
  flush(): boolean {
    if (this.route()) return true;
    void this.drained();
    return false;
  }

  /** Sends what has been written, and throws an `InputError` unless all of it is in the journal. */
  requireJournalled(): void {
    this.flush();
    if (this.reentryBar !== undefined) throw new InputError(`not synced: ${this.reentryBar}`);
  }

  /** Resolves once all that has been written is in the rings. */
  drained(): Promise<void> {
    this.draining ??= this.drain().then(() => {
      this.draining = undefined;
      return this.route() ? undefined : this.drained();
    });
    return this.draining;
  }

  /**
   * Writes a user's event if the role allows it, and returns its type. `flags` may be `Flag.Answer`.
   * @throws as `LiveIntake.event` does
   */
  submit(login: Login, event: RawEvent, flags = 0): string {
    const { sequencer } = this;
    const source = this.intake.sourceOf(login);
    const type = this.intake.typeOf(source, event);
    // A lock must not be a reason to loosen the setting that caused it. Only the merge knows of locks, so it answers.
    const isConditional = type === "multi-trigger" && login.role !== "staff";
    sequencer.flags = isConditional ? Flag.Numbered | Flag.UnlessLocked | Flag.Answer : Flag.Numbered | flags;
    if (login.role === "market-maker") sequencer.nameLimit = MARKET_MAKER_NAMES;
    try {
      this.intake.event(source, event);
    } finally {
      sequencer.nameLimit = MAX_NAMES;
      sequencer.flags = Flag.Numbered;
    }
    if (login.role === "staff") {
      const fields = { user: login.user, action: type, ...targetOf(event), note: readNote(event.note) };
      this.reporter.log("info", "staff action", fields);
    }
    return type;
  }

  /**
   * A re-entry counts only once it is in the journal, because its own write may be the first that fails. In that case
   * the records from `start` on are taken back, `reentryBar` is set, and this returns false. They must define no name.
   */
  journalReentry(start: number): boolean {
    if (this.router.storeOrDrop(start)) return true;
    // The journal has recovered once it has written what waits, so something must.
    this.sequencer.record(Kind.Withdrawn, 0, 0);
    return false;
  }

  /** Purges a badge in every class, and keeps its windows. A disconnect sets no block; the other reasons do. */
  purge(badge: number, reason: FeedPurgeReason): void {
    this.sequencer.purge(badge, Id.All, PURGE_REASONS[reason], reason !== "disconnect");
  }

  /** Without `badges`, every badge that is known. */
  purgeBadges(badges: readonly string[] | undefined, reason: FeedPurgeReason): void {
    const { sequencer } = this;
    for (const name of badges ?? sequencer.state.directory.names(Space.Badge)) {
      this.purge(sequencer.name(Space.Badge, name), reason);
    }
  }

  /** Subscribers get it only after it has passed through every stage. */
  heartbeat(): void {
    this.begin(DAEMON_ORIGIN);
    this.sequencer.pulse(this.shards);
    this.sequencer.relay(RelayCode.Heartbeat);
    this.flush();
  }

  private route(): boolean {
    const { router } = this;
    while (router.step() > 0 && router.backlog > 0);
    return router.backlog === 0;
  }

  private async drain(): Promise<void> {
    const startMs = performance.now();
    for (this.bell.listen(); !this.route(); this.bell.listen()) await this.bell.waitAsync();
    this.bell.stopListening();
    this.intake.blindness.wasHeld(performance.now() - startMs);
  }
}

/** A field that its event does not use has not been checked, and may hold anything. */
function targetOf(event: RawEvent): Record<string, string> {
  const given = LOGGED_FIELDS.filter((field) => ["string", "number"].includes(typeof event[field]));
  return Object.fromEntries(given.map((field) => [field, String(event[field]).slice(0, MAX_NAME_LENGTH)]));
}
