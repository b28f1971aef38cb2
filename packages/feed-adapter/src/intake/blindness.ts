import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { ForwardTime } from "@quoteguard/core/model/time/forward-time";
import type { LiveClock } from "../ports/live-clock.ts";
import type { Reporter } from "../ports/reporter.ts";
import { IntakeCount } from "./alarms.ts";
import type { Source } from "./source.ts";

/** What blindness needs of the `Feed`. */
export interface Sight {
  readonly clock: LiveClock;
  readonly reporter: Reporter;
  drained(): Promise<void>;
}

/** Enough for a connection that was made meanwhile to be accepted, to log in and to be read. */
const TURNS_PER_LOOK = 3;
/** A source that gives more than this in a look, in units of `Cost`, still has a backlog. */
const BACKLOG_COST = 256;
/** The time that the rest of a backlog gets to cross the network, or the TLS thread. */
const PAUSE_MS = 25;

/**
 * Notices that no source has been read for longer than `watchdogMs`: the process was stopped, this thread was held up, or a
 * ring stayed full. What the sources sent meanwhile comes all at once, so its time of arrival says nothing about it.
 */
export class Blindness {
  /** Of the latest spell, with any before it whose backlog was still being read. */
  lengthMs = 0;
  readonly end: ForwardTime = new ForwardTime();
  /** Whether some source is still behind. */
  isCatchingUp = false;
  /** The pairs of badge and class for which a fill of this spell without a time has been judged. */
  readonly judged = new Set<number>();
  private readonly looked: ForwardTime = new ForwardTime();
  private limitMs = Infinity;
  private isRelayed = false;

  constructor(
    private readonly sight: Sight,
    private readonly sources: ReadonlyMap<string, Source>,
    private readonly counts: Float64Array,
  ) {}

  /** Until this call nothing is listened to, so nothing can be missed. `isRelayed`: some input comes through TLS. */
  startWatching(limitMs: number, isRelayed: boolean): void {
    this.sight.clock.tick();
    this.looked.moveTo(this.sight.clock.seconds, this.sight.clock.nanos);
    this.limitMs = limitMs;
    this.isRelayed = isRelayed;
  }

  /** Call it whenever the clock has ticked. The heartbeats see to it that this is ten times a second at least. */
  look(): void {
    const { seconds, nanos } = this.sight.clock;
    const gapMs = this.looked.msUntil(seconds, nanos);
    this.looked.moveTo(seconds, nanos);
    if (gapMs > this.limitMs) this.ended(gapMs, "the process was stopped or held up");
  }

  /** A full ring has kept the sources unread for this long, until now. */
  wasHeld(heldMs: number): void {
    if (heldMs <= this.limitMs) return;
    this.sight.clock.tick();
    this.ended(Math.round(heldMs), "a ring was full");
  }

  /** A connection may be let in after its source has caught up. Call this before reading what it sent in the spell. */
  fallBehind(source: Source): void {
    source.isBehind = source.maySendFills;
    if (source.isBehind && !this.isCatchingUp) void this.catchUp();
  }

  /** After a re-entry, a further fill of the backlog must purge again. */
  judgeAgain(): void {
    if (this.judged.size > 0) this.judged.clear();
  }

  /** Whether a fill that is read now may be of the latest spell, although its source's backlog has been read. */
  get isRecent(): boolean {
    return this.lengthMs > 0 && this.end.msUntil(this.sight.clock.seconds, this.sight.clock.nanos) <= this.limitMs;
  }

  private ended(blindMs: number, cause: string): void {
    const { seconds, nanos } = this.sight.clock;
    const sinceLastMs = this.end.msUntil(seconds, nanos);
    this.lengthMs = Math.max(blindMs, this.isCatchingUp ? this.lengthMs + sinceLastMs : 0);
    this.end.moveTo(seconds, nanos);
    this.judgeAgain();
    this.counts[IntakeCount.BlindSeconds] += Math.min(blindMs, sinceLastMs) / 1000;
    this.sight.reporter.log("warn", "the daemon was blind: fills from that time count at their own times", {
      blindMs,
      cause,
    });
    for (const source of this.sources.values()) source.isBehind = source.maySendFills;
    if (!this.isCatchingUp) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.isCatchingUp = true;
    if (this.isRelayed) await sleep(PAUSE_MS);
    while (await this.isAnyBehind()) await sleep(PAUSE_MS);
    this.isCatchingUp = false;
  }

  /** A source has caught up once the event loop goes round and finds next to nothing of it. */
  private async isAnyBehind(): Promise<boolean> {
    const behind = (): Source[] => [...this.sources.values()].filter((source) => source.isBehind);
    const before = new Map(behind().map((source) => [source, source.pace.charged]));
    const { lengthMs } = this;
    for (let turn = 0; turn < TURNS_PER_LOOK; turn++) await this.sight.drained().then(() => nextTurn());
    // Another spell may have begun in this very look.
    this.sight.clock.tick();
    this.look();
    if (this.lengthMs !== lengthMs) return true;
    for (const [source, charged] of before) source.isBehind = ((source.pace.charged - charged) | 0) > BACKLOG_COST;
    return behind().length > 0;
  }
}
