import { Flag, Kind, SeenIdsWord } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import type { TextBuffer } from "../../records/text.ts";
import { Fingerprints, PRINT_WORDS } from "./fingerprints.ts";
import { HighestIds } from "./highest-ids.ts";

/** The fingerprints of one day. */
class Prints extends Fingerprints {
  /** Whether some may be of a badge and an id alone, as format 1 made them. */
  holdsBareIds = false;
  readonly highest = new HighestIds();
}

/** A fill's series and side as one word, beside the series' lasting high word. No strike reaches this bit. */
export function legOf(seriesLow: number, flags: number): number {
  return flags & Flag.Sell ? seriesLow | (1 << 30) : seriesLow;
}

/** These stand for the leg of an id that has none. */
export enum NoLeg {
  /** That of a record of format 1. */
  Bare = -1,
  /** That of a fill that could not be counted. */
  Lost = -2,
}

/**
 * The newest execution ids of today and of the day before, each as a 96-bit fingerprint of its badge, text, series and
 * side. With a million remembered, a new id is taken for an old one about once in 10^23 executions. Snapshots store
 * fingerprints, so the hash never changes.
 */
export class SeenIds {
  private today: Prints = new Prints();
  private earlier: Prints = new Prints();
  /** Of the badge and the text alone, and then of all four. */
  private readonly bare: Int32Array = new Int32Array(PRINT_WORDS);
  private readonly print: Int32Array = new Int32Array(PRINT_WORDS);

  get mayHaveForgotten(): boolean {
    return this.today.isFull;
  }

  /** Senders number their fills afresh each day, so those of the day before match only a resend. */
  has(badge: number, id: TextBuffer, high: number, leg: number, isResend: boolean): boolean {
    if (!isResend && this.today.highest.isAbove(badge, id)) return false;
    this.fingerprint(badge, id, high, leg);
    return this.isIn(this.today) || (isResend && this.isIn(this.earlier));
  }

  /** Returns false, and changes nothing, if the id was there. */
  add(badge: number, id: TextBuffer, high: number, leg: number, isResend: boolean): boolean {
    const isHighest = this.today.highest.isAbove(badge, id);
    this.fingerprint(badge, id, high, leg);
    if ((!isHighest && this.isIn(this.today)) || (isResend && this.isIn(this.earlier))) return false;
    if (isHighest) this.today.highest.raise(badge, id);
    this.today.add(leg === NoLeg.Bare ? this.bare : this.print, 0);
    if (leg === NoLeg.Bare) this.today.holdsBareIds = true;
    return true;
  }

  /** It does no work for each id: the old table is left to the garbage collector. */
  startDay(keepsEarlier: boolean): void {
    this.earlier = keepsEarlier ? this.today : new Prints();
    this.earlier.holdsBareIds = true;
    this.today = new Prints();
  }

  snapshot(out: RecordBatch): void {
    this.today.snapshot(out, this.today.holdsBareIds ? Kind.SeenIds : Kind.SeenLegs);
    this.earlier.snapshot(out, Kind.EarlierIds);
  }

  restore(kind: Kind, record: Int32Array, at: number): void {
    const prints = kind === Kind.EarlierIds ? this.earlier : this.today;
    prints.highest.giveUp();
    if (kind !== Kind.SeenLegs) prints.holdsBareIds = true;
    for (let index = 0; index < record[at + SeenIdsWord.Count]; index++) {
      prints.add(record, at + SeenIdsWord.First + index * PRINT_WORDS);
    }
  }

  private isIn(prints: Prints): boolean {
    return prints.has(this.print) || (prints.holdsBareIds && prints.has(this.bare));
  }

  /** A round takes in two bytes, and is a permutation of all 96 bits. */
  private fingerprint(badge: number, { bytes, length }: TextBuffer, high: number, leg: number): void {
    let a = 0x243f6a88;
    let b = 0x13198a2e ^ badge;
    let c = 0x299f31d0 ^ length;
    for (let index = 0; index < length; index += 2) {
      a ^= bytes[index] | (index + 1 < length ? bytes[index + 1] << 8 : 0);
      a = Math.imul(a ^ (a >>> 16), 0x21f0aaad);
      b = Math.imul(b + (a ^ (a >>> 15)), 0x735a2d97);
      c = Math.imul(c + (b ^ (b >>> 15)), 0x2c1b3c6d);
      a = (a + (c ^ (c >>> 16))) | 0;
    }
    this.bare[0] = a;
    this.bare[1] = b;
    this.bare[2] = c;
    this.print[0] = a ^ high;
    this.print[1] = b ^ leg;
    this.print[2] = ~c;
  }
}
