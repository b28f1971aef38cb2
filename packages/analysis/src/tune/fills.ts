import { NANOS_PER_MS, NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { ExecutionWord, Flag, Id, Kind, kindOf, SeriesWord, Word } from "@quoteguard/core/records/layout";
import { Outcome } from "@quoteguard/core/records/verdict";
import { viewQuoteSize } from "@quoteguard/core/rules/thresholds/inspect";
import { Rate } from "@quoteguard/core/rules/thresholds/rows";
import type { Subject } from "./levers.ts";
import { Player, type Span } from "./player.ts";
import type { Tape } from "./tape.ts";

/** The executions of one subject, each with what is needed to count it apart from the rest of the tape. */
export class Fills {
  /** Where each lies on the tape. */
  readonly at: number[] = [];
  /** The size of the quote that it met. */
  readonly available: number[] = [];
  /** Its series' delta and vega, one after the other. Empty unless `withGreeks`. */
  readonly greeks: number[] = [];
  /** Days are counted from 0. */
  readonly day: number[] = [];
  /** The contracts of all before it, and at the end of all. */
  readonly contractsBefore: number[] = [0];
  /** By fill: where the requests and decrements lie that came since the one before. */
  readonly resets = new Map<number, number[]>();
  /** The fills that follow a re-entry of the input's own. */
  readonly afterReentry = new Set<number>();

  constructor(
    readonly words: Int32Array,
    readonly withGreeks: boolean,
  ) {}

  get length(): number {
    return this.at.length;
  }

  add(at: number, available: number, day: number): void {
    this.contractsBefore.push(this.contractsBefore[this.length] + this.words[at + ExecutionWord.Quantity]);
    this.at.push(at);
    this.available.push(available);
    this.day.push(day);
  }

  /** The first fill that comes at least `ms` after this one and is a later one, or else `length`. */
  firstAfter(fill: number, ms: number): number {
    const { words, at } = this;
    let [low, high] = [fill + 1, at.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const seconds = (words[at[middle] + Word.Seconds] - words[at[fill] + Word.Seconds]) >>> 0;
      const nanos = seconds * NANOS_PER_SECOND + (words[at[middle] + Word.Nanos] - words[at[fill] + Word.Nanos]);
      if (nanos >= ms * NANOS_PER_MS) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** For each fill, the first that would count again had it tripped. */
  reentries(reenterAfterMs: number): Int32Array {
    const back = new Int32Array(this.length);
    for (let fill = this.length - 1, lifted = this.length; fill >= 0; fill--) {
      back[fill] = Math.min(this.firstAfter(fill, reenterAfterMs), lifted);
      if (this.afterReentry.has(fill)) lifted = fill;
    }
    return back;
  }
}

/** Sorts the executions by subject, in one run in which nothing trips. Those under a hold or a kill are left out. */
export function gatherFills(tape: Tape, subjects: Subject[], reenterAfterMs: number, span: Span): Fills[] {
  const words = new Int32Array(tape.records);
  const gathered = subjects.map(({ present }) => new Fills(words, "modelDelta" in present || "modelVega" in present));
  const ofBook = new Map<number, Fills[]>();
  /** By badge. A group's window outlasts a badge's requests, so these are only the books that are a subject alone. */
  const ownOfBadge = new Map<number, { optionsClass: number; fills: Fills }[]>();
  subjects.forEach(({ books, isGroup }, index) => {
    for (const book of books) ofBook.set(book, [...(ofBook.get(book) ?? []), gathered[index]]);
    if (isGroup) return;
    const { badge, optionsClass } = tape.books[books[0]];
    const own = ownOfBadge.get(badge) ?? [];
    own.push({ optionsClass, fills: gathered[index] });
    ownOfBadge.set(badge, own);
  });

  const sets = new Map([...ofBook.keys()].map((book) => [book, { periodMs: 1 }]));
  const player = new Player(tape, { reenterAfterMs, span, sets, withoutThresholdEvents: true, withoutGroups: true });
  let day = 0;
  player.play({
    execution(book: number, _: Int32Array, at: number, outcome: Outcome): void {
      if (outcome === Outcome.Late) return;
      const [high, low] = [words[at + SeriesWord.High], words[at + SeriesWord.Low]];
      const sell = (words[at + Word.Head] & Flag.Sell) !== 0;
      const { shard } = player.rules;
      const left = viewQuoteSize(shard, words[at + Word.Owner], high, low, sell);
      for (const fills of ofBook.get(book) ?? []) {
        fills.add(at, left + words[at + ExecutionWord.Quantity], day);
        if (!fills.withGreeks) continue;
        const { fill } = shard.executions;
        shard.greeks.rate(fill);
        fills.greeks.push(fill.rates[Rate.Delta], fill.rates[Rate.Vega]);
      }
    },
    other(at: number): void {
      const head = words[at + Word.Head];
      const kind = kindOf(head);
      if (kind === Kind.NewDay) day++;
      const lifts = kind === Kind.Reenter || kind === Kind.Decrement || (kind === Kind.Quote && head & Flag.Reenter);
      const resets = kind === Kind.Purge || kind === Kind.Decrement;
      if (!lifts && !resets) return;
      for (const { optionsClass, fills } of ownOfBadge.get(words[at + Word.Owner]) ?? []) {
        if (words[at + Word.Class] !== Id.All && words[at + Word.Class] !== optionsClass) continue;
        if (lifts) fills.afterReentry.add(fills.length);
        if (resets) fills.resets.set(fills.length, [...(fills.resets.get(fills.length) ?? []), at]);
      }
    },
  });
  return gathered;
}
