import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { GroupThresholds, RawEvent, Thresholds } from "@quoteguard/core/model/events";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { Directory, Space } from "@quoteguard/core/records/directory";
import { Flag, Kind, kindOf, Word } from "@quoteguard/core/records/layout";
import { Records, timeOf } from "@quoteguard/core/records/records";
import { type Outcome, reasonNames } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Rules, type Watcher } from "@quoteguard/core/rules/rules";
import { ReenterAfter } from "../history/reenter-after.ts";
import type { Tape } from "./tape.ts";

/** A part of the tape, in words. What comes before `from` still sets quotes and settings, but trades and purges nothing. */
export interface Span {
  from?: number;
  until?: number;
}

/** How one run differs from the configuration. */
export interface Trial {
  reenterAfterMs: number;
  span: Span;
  /** By book, as if the configuration gave each its own set. With this, books that are not in it are left out. */
  sets?: Map<number, Thresholds>;
  /** For each of the tape's `groupBooks`, likewise. */
  groupSets?: Thresholds[];
  /** Whether groups' thresholds are left out. */
  withoutGroups?: boolean;
  /** The groups whose Multi-Trigger applies. All do by default. */
  multiTriggerOf?: number[];
  withoutThresholdEvents?: boolean;
  /** A book with more purges than this on one day has failed, and is played no further. */
  giveUpAbove?: number;
}

export interface Listener {
  /** Each follows the decision. */
  execution(book: number, words: Int32Array, at: number, outcome: Outcome): void;
  notice?(notice: Notice): void;
  /** Any record of the tape but an execution. */
  other?(at: number): void;
}

const END_OF_TIME: Instant = { seconds: 2 ** 33, nanos: 0 };

/** Plays a tape once through the rules, with the re-entries of `replay --reenter-after`. */
export class Player implements Watcher {
  readonly rules: Rules;
  private readonly directory = new Directory();
  /** Writes the records that are not on the tape. */
  private readonly sequencer = new Sequencer();
  private readonly reentries: ReenterAfter;
  private readonly isPlayed: boolean[];
  private listener: Listener | undefined;

  constructor(
    private readonly tape: Tape,
    private readonly trial: Trial,
  ) {
    const notify = (notice: Notice): void => {
      this.follow(notice);
      this.listener?.notice?.(notice);
    };
    this.rules = new Rules({ notify }, this.directory);
    this.reentries = new ReenterAfter(trial.reenterAfterMs);
    this.sequencer.flags = 0;
    this.isPlayed = tape.books.map((_, book) => trial.sets?.has(book) ?? true);
  }

  /** Skips the rest of a book's executions and quotes. */
  leaveOut(book: number): void {
    this.isPlayed[book] = false;
  }

  play(listener: Listener): void {
    const { tape, trial } = this;
    const records = new Records(tape.records);
    this.listener = listener;
    this.rules.decideBetween(records, 0, tape.configured, this);
    for (const [book, set] of trial.sets ?? []) {
      this.sequencer.thresholds(tape.books[book].badge, tape.books[book].optionsClass, set);
    }
    for (const [index, set] of trial.groupSets?.entries() ?? []) {
      const { group, optionsClass } = tape.groupBooks[index];
      this.sequencer.groupThresholds(group, optionsClass, set as GroupThresholds);
    }
    this.decideOwnRecords();
    this.rules.decideBetween(records, tape.configured, trial.span.until ?? records.words.length, this);
    // A purge near the end costs its whole delay too.
    this.reenter(END_OF_TIME);
  }

  before({ words }: Records, at: number): boolean {
    const { trial, reentries } = this;
    const head = words[at + Word.Head];
    const kind = kindOf(head);
    if ((kind === Kind.Execution || kind === Kind.Quote) && !this.isPlayed[words[at + Word.Ticket]]) return false;
    if (at < (trial.span.from ?? 0) && (kind === Kind.Execution || kind === Kind.Purge || kind === Kind.Kill))
      return false;
    if (kind === Kind.MultiTrigger && trial.multiTriggerOf?.includes(words[at + Word.Owner]) === false) return false;
    if (kind === Kind.GroupThresholds && trial.withoutGroups) return false;
    if ((head & Flag.Numbered) === 0) return true;
    if (kind === Kind.Thresholds && trial.withoutThresholdEvents) return false;
    if (reentries.isWaiting) this.reenter(timeOf(words, at));
    if (kind === Kind.Purge) reentries.note({ type: "purge", hold: (head & Flag.Hold) !== 0 }, timeOf(words, at));
    return true;
  }

  after({ words }: Records, at: number, outcome: Outcome): void {
    if (kindOf(words[at + Word.Head]) === Kind.Execution)
      this.listener?.execution(words[at + Word.Ticket], words, at, outcome);
    else this.listener?.other?.(at);
  }

  private follow({ type, badge: id, optionsClass, aboutGroup, group, reasons, seconds, nanos }: Notice): void {
    const { directory, reentries } = this;
    const [badge, name] = [directory.names(Space.Badge)[id], directory.className(optionsClass)];
    if (type === NoticeType.Reentry) reentries.followReentry({ badge, class: name });
    if (type !== NoticeType.Purge) return;
    const ofGroup = aboutGroup ? directory.groupName(group) : undefined;
    reentries.followPurge(
      { badge, class: name, group: ofGroup, reasons: reasonNames(reasons) },
      { seconds: seconds >>> 0, nanos },
    );
  }

  private reenter(now: Instant): void {
    const due = this.reentries.takeDue(now);
    if (due.length === 0) return;
    for (const reentry of due) this.write(reentry);
    this.decideOwnRecords();
  }

  /** The names were given their ids when the tape was made, so this sequencer must not look them up itself. */
  private write(reentry: RawEvent): void {
    const { sequencer, directory } = this;
    const { seconds, nanos } = reentry.time as Instant;
    sequencer.state.clock.moveTo(seconds | 0, nanos);
    if (reentry.type === "staff-reenter") {
      sequencer.staffReenter(directory.findGroup(String(reentry.group)) as number);
      return;
    }
    const badge = directory.find(Space.Badge, String(reentry.badge));
    // `*` is no name, and `Id.None` is also `Id.All`.
    const optionsClass = directory.find(Space.Class, String(reentry.class));
    if (reentry.type === "decrement") sequencer.decrement(badge, optionsClass, 0);
    else sequencer.reenter(badge, optionsClass);
  }

  private decideOwnRecords(): void {
    const { batch } = this.sequencer;
    this.rules.decideAll(batch);
    batch.clear();
  }
}
