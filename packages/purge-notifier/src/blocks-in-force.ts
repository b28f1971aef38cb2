import { MAX_BADGES } from "@quoteguard/core/model/limits";
import type { Directory } from "@quoteguard/core/records/directory";
import { Id, Kind, kindOf, StateWord, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { ThresholdsReader } from "@quoteguard/core/records/thresholds-record";
import { Reason } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Block } from "@quoteguard/core/rules/thresholds/rows";
import { ThresholdSets } from "@quoteguard/core/rules/thresholds/threshold-sets";
import { KeyedRows } from "@quoteguard/core/tables/keyed-rows";
import { BlockStart } from "./block-start.ts";

/** What it takes before a badge may quote in a class. */
export enum Needs {
  Nothing = 0,
  Reentry = 1,
  Decrement = 2,
  StaffReentry = 3,
}

export interface BlockListener {
  /** With `Id.All`, this holds for every class of the badge, but for those that the next calls name. */
  block(badge: number, optionsClass: number, needs: Needs): void;
}

enum Row {
  /** The keys are the badge and the class. */
  Class = 1,
  Needs = 4,
  NextOfBadge = 5,
  /** A `BlockStart`. */
  Start = 8,
  Words = 12,
}

/**
 * The blocks and locks in force, on the notifier's thread, for every port. It follows the notices, and the records of a
 * snapshot, which cause none. A badge and class that it has met before make no garbage.
 */
export class BlocksInForce {
  readonly thresholds: ThresholdSets = new ThresholdSets();
  /** Called after each change, and before any subscriber hears of its cause. `Id.All` stands for any of the classes. */
  onChange: (badge: number, optionsClass: number) => void = () => {};
  /** A row for each badge and class that has ever differed from the badge's other classes. */
  private readonly rows: KeyedRows = new KeyedRows(Row.Words, 1024);
  private readonly firstOfBadge: Int32Array = new Int32Array(MAX_BADGES);
  private readonly rowsOfBadge: Int32Array = new Int32Array(MAX_BADGES);
  /** By badge: what a class without a row needs. It is `Reentry` under a hold on every class. */
  private readonly otherClasses: Uint8Array = new Uint8Array(MAX_BADGES);
  private readonly locks: Int32Array = new Int32Array(MAX_BADGES);
  /** By badge, a `BlockStart` each: of the hold on every class, and of the lock. */
  private readonly holdStarts: Int32Array = new Int32Array(MAX_BADGES * BlockStart.WORDS);
  private readonly lockStarts: Int32Array = new Int32Array(MAX_BADGES * BlockStart.WORDS);
  /** Of any block that the notice or record in hand begins. */
  private readonly cause: BlockStart = new BlockStart();
  private readonly sets: ThresholdsReader = new ThresholdsReader();
  /** Only for these can a change of thresholds change a block. */
  private readonly awaitingDecrement = new Set<number>();

  constructor(private readonly directory: Directory) {}

  /** The `Reason` for which the badge's group is locked, or 0. */
  lockOf(badge: number): number {
    return this.locks[badge];
  }

  /** With `Id.All`, the answer is that for a class which has no block or re-entry of its own. */
  needs(badge: number, optionsClass: number): Needs {
    return this.locks[badge] === 0 ? this.blockOf(badge, optionsClass) : Needs.StaffReentry;
  }

  /** Finds the purge since which the badge has been unable to quote in the class. Returns false if it can. */
  startOf(badge: number, optionsClass: number, start: BlockStart): boolean {
    const isBlocked = this.blockOf(badge, optionsClass) !== Needs.Nothing;
    const row = this.rows.find(badge, optionsClass, 0);
    const at = badge * BlockStart.WORDS;
    if (row === 0) start.read(this.holdStarts, at);
    else start.read(this.rows.words, row + Row.Start);
    if (this.locks[badge] === 0) return isBlocked;
    if (!isBlocked || start.follows(this.lockStarts, at)) start.read(this.lockStarts, at);
    return true;
  }

  /** Tells what one class needs. For `Id.All` it tells what the badge needs, and then of each class that differs. */
  tell(badge: number, optionsClass: number, listener: BlockListener): void {
    const usual = this.needs(badge, optionsClass);
    listener.block(badge, optionsClass, usual);
    if (optionsClass !== Id.All || usual === Needs.StaffReentry) return;
    const { words } = this.rows;
    for (let row = this.firstOfBadge[badge]; row !== 0; row = words[row + Row.NextOfBadge]) {
      if (words[row + Row.Needs] !== usual) listener.block(badge, words[row + Row.Class], words[row + Row.Needs]);
    }
  }

  /** How many entries `tell` looks through for all the classes of a badge. */
  lengthOf(badge: number): number {
    return 1 + this.rowsOfBadge[badge];
  }

  notify({ type, badge, optionsClass, aboutGroup, reasons, blocks, seconds, nanos, seq }: Notice): void {
    // A trip of a group's thresholds names the group too, but only one class.
    const isAboutLock = aboutGroup && optionsClass === Id.All;
    if (type === NoticeType.Purge) {
      this.cause.set(seconds, nanos, seq);
      if (isAboutLock) this.setLock(badge, this.locks[badge] || reasons);
      else if (reasons === Reason.ContractLimit) this.set(badge, optionsClass, Needs.Decrement);
      else if (blocks) this.hold(badge, optionsClass);
    } else if (type === NoticeType.Reentry) {
      if (isAboutLock) this.unlock(badge);
      else if (optionsClass === Id.All) this.setAllButDecrements(badge, Needs.Nothing);
      else this.set(badge, optionsClass, Needs.Nothing);
    }
  }

  observe(records: Records, at: number): void {
    const { words } = records;
    const kind = kindOf(words[at + Word.Head]);
    const owner = words[at + Word.Owner];
    const optionsClass = words[at + Word.Class];
    if (kind === Kind.BookState || kind === Kind.LockState) this.cause.set(Math.ceil(Date.now() / 1000) | 0, 0, 0);
    if (kind === Kind.FurtherSetting) {
      this.sets.collect(records, at);
    } else if (kind === Kind.Thresholds) {
      this.thresholds.set(owner, optionsClass, this.sets.read(records, at));
      this.dropContractLimits(owner);
    } else if (kind === Kind.BookState) {
      this.restore(owner, optionsClass, words[at + StateWord.State]);
    } else if (kind === Kind.LockState) {
      for (const badge of this.directory.badgesOf(owner)) this.setLock(badge, words[at + StateWord.State]);
    }
  }

  private blockOf(badge: number, optionsClass: number): Needs {
    const row = this.rows.find(badge, optionsClass, 0);
    return row === 0 ? this.otherClasses[badge] : this.rows.words[row + Row.Needs];
  }

  private hold(badge: number, optionsClass: number): void {
    if (optionsClass === Id.All) this.setAllButDecrements(badge, Needs.Reentry);
    else if (this.blockOf(badge, optionsClass) === Needs.Nothing) this.set(badge, optionsClass, Needs.Reentry);
  }

  private set(badge: number, optionsClass: number, needs: Needs): void {
    const before = this.blockOf(badge, optionsClass);
    if (before === needs) return;
    const row = this.rows.find(badge, optionsClass, 0) || this.addRow(badge, optionsClass);
    if (before === Needs.Nothing) this.cause.write(this.rows.words, row + Row.Start);
    this.rows.words[row + Row.Needs] = needs;
    if (needs === Needs.Decrement) this.awaitingDecrement.add(badge);
    this.onChange(badge, optionsClass);
  }

  private addRow(badge: number, optionsClass: number): number {
    const row = this.rows.add(badge, optionsClass, 0);
    this.rows.words[row + Row.NextOfBadge] = this.firstOfBadge[badge];
    this.firstOfBadge[badge] = row;
    this.rowsOfBadge[badge]++;
    for (let word = 0; word < BlockStart.WORDS; word++)
      this.rows.words[row + Row.Start + word] = this.holdStarts[badge * BlockStart.WORDS + word];
    return row;
  }

  /** Neither a hold nor a re-entry touches the block of a contract limit. */
  private setAllButDecrements(badge: number, needs: Needs): void {
    const { words } = this.rows;
    let hasChanged = this.otherClasses[badge] !== needs;
    if (hasChanged) this.cause.write(this.holdStarts, badge * BlockStart.WORDS);
    this.otherClasses[badge] = needs;
    for (let row = this.firstOfBadge[badge]; row !== 0; row = words[row + Row.NextOfBadge]) {
      if (words[row + Row.Needs] === Needs.Decrement || words[row + Row.Needs] === needs) continue;
      words[row + Row.Needs] = needs;
      this.cause.write(words, row + Row.Start);
      hasChanged = true;
    }
    if (hasChanged) this.onChange(badge, Id.All);
  }

  private setLock(badge: number, reason: number): void {
    if (this.locks[badge] === reason) return;
    if (this.locks[badge] === 0) this.cause.write(this.lockStarts, badge * BlockStart.WORDS);
    this.locks[badge] = reason;
    this.onChange(badge, Id.All);
  }

  /** Section 15(c)(2)(E): staff re-entry lifts every block with the lock. */
  private unlock(badge: number): void {
    const { words } = this.rows;
    this.otherClasses[badge] = Needs.Nothing;
    for (let row = this.firstOfBadge[badge]; row !== 0; row = words[row + Row.NextOfBadge]) {
      words[row + Row.Needs] = Needs.Nothing;
    }
    this.setLock(badge, 0);
  }

  /** Where a contract limit no longer applies there is nothing to decrement, so a re-entry lifts its block. */
  private dropContractLimits(owner: number): void {
    const { words } = this.rows;
    for (const badge of this.awaitingDecrement) {
      if (owner !== Id.All && owner !== badge) continue;
      let isAwaiting = false;
      for (let row = this.firstOfBadge[badge]; row !== 0; row = words[row + Row.NextOfBadge]) {
        if (words[row + Row.Needs] !== Needs.Decrement) continue;
        if ("contractLimit" in (this.thresholds.applying(badge, words[row + Row.Class]) ?? {})) isAwaiting = true;
        else this.set(badge, words[row + Row.Class], Needs.Reentry);
      }
      if (!isAwaiting) this.awaitingDecrement.delete(badge);
    }
  }

  private restore(badge: number, optionsClass: number, block: Block): void {
    if (optionsClass === Id.All) this.hold(badge, Id.All);
    else if (block === Block.UntilDecrement) this.set(badge, optionsClass, Needs.Decrement);
    else this.set(badge, optionsClass, block === Block.None ? Needs.Nothing : Needs.Reentry);
  }
}
