import { NANOS_PER_MS } from "@quoteguard/core/model/time/instant";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { ExecutionWord, Flag, Id, Word } from "@quoteguard/core/records/layout";
import type { LateFill } from "@quoteguard/core/records/purge-news";
import { KeyedRows } from "@quoteguard/core/tables/keyed-rows";
import { BlockStart } from "../block-start.ts";
import { type BlocksInForce, Needs } from "../blocks-in-force.ts";
import type { Observer } from "../subscriber.ts";

enum Row {
  /** The keys are the badge and the class. */
  Start = 4,
  Words = 8,
}

export interface LateFillOptions {
  directory: Directory;
  blocks: BlocksInForce;
  graceMs: number;
  isLive(): boolean;
  alarm(fill: LateFill): void;
  purgeAgain(badge: number, optionsClass: number, start: BlockStart): void;
}

/** Watches for a fill that happened long into a block or a lock, which suggests that the quotes are still there. */
export class LateFills implements Observer {
  /** The latest block of each badge and class that has had such a fill. */
  private readonly reported: KeyedRows = new KeyedRows(Row.Words, 64);
  private readonly start: BlockStart = new BlockStart();
  private readonly wholeStart: BlockStart = new BlockStart();
  private alarmedSeconds = 0;

  constructor(private readonly options: LateFillOptions) {}

  late(record: Int32Array, at: number): void {
    const { start, options } = this;
    const head = record[at + Word.Head];
    const badge = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    // A resend without a time of its own may have happened at any time.
    if ((head & (Flag.Resend | Flag.Delayed)) === Flag.Resend) return;
    if (!options.blocks.startOf(badge, optionsClass, start)) return;
    if (!this.isPastGrace(record, at + Word.Seconds)) return;
    if (head & Flag.Delayed && !this.isPastGrace(record, at + ExecutionWord.OwnSeconds)) return;
    const isFirst = !this.isReported(badge, optionsClass) && !this.isReported(badge, Id.All);
    if (isFirst) this.report(badge, optionsClass);
    // Further fills keep health red, for which one a second is enough.
    if (options.isLive() && (isFirst || record[at + Word.Seconds] !== this.alarmedSeconds))
      this.alarm(record, at, isFirst);
  }

  /** The seconds are at `timeAt`, and the nanoseconds follow. */
  private isPastGrace(record: Int32Array, timeAt: number): boolean {
    return this.msInto(record, timeAt) > this.options.graceMs;
  }

  private msInto(record: Int32Array, timeAt: number): number {
    return ((record[timeAt] - this.start.seconds) | 0) * 1000 + (record[timeAt + 1] - this.start.nanos) / NANOS_PER_MS;
  }

  private isReported(badge: number, optionsClass: number): boolean {
    const row = this.reported.find(badge, optionsClass, 0);
    return row !== 0 && this.start.isStoredAt(this.reported.words, row + Row.Start);
  }

  private report(badge: number, filled: number): void {
    const { reported, start, options } = this;
    const optionsClass = this.coversEveryClass(badge) ? Id.All : filled;
    const row = reported.find(badge, optionsClass, 0) || reported.add(badge, optionsClass, 0);
    start.write(reported.words, row + Row.Start);
    if (options.isLive()) options.purgeAgain(badge, optionsClass, start);
  }

  /** Once any class has re-entered, a purge of them all would pull fresh quotes. */
  private coversEveryClass(badge: number): boolean {
    const { blocks } = this.options;
    let isWhole = blocks.startOf(badge, Id.All, this.wholeStart) && this.wholeStart.seq === this.start.seq;
    const block = (_badge: number, _class: number, needs: Needs): void => {
      isWhole &&= needs !== Needs.Nothing;
    };
    if (isWhole) blocks.tell(badge, Id.All, { block });
    return isWhole;
  }

  private alarm(record: Int32Array, at: number, isFirst: boolean): void {
    const { directory } = this.options;
    const ownMs = record[at + Word.Head] & Flag.Delayed ? this.msInto(record, at + ExecutionWord.OwnSeconds) : Infinity;
    this.alarmedSeconds = record[at + Word.Seconds];
    this.options.alarm({
      badge: directory.names(Space.Badge)[record[at + Word.Owner]],
      class: directory.className(record[at + Word.Class]),
      seq: this.start.seq,
      afterMs: Math.round(Math.min(ownMs, this.msInto(record, at + Word.Seconds))),
      isFirst,
    });
  }
}
