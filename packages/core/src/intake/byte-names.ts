import { MAX_NAME_LENGTH } from "../model/limits.ts";
import { packDate } from "../model/series.ts";
import { isRealDate } from "../model/time/calendar.ts";
import { type Directory, Space } from "../records/directory.ts";
import { Id } from "../records/layout.ts";
import { seriesHigh, seriesLow } from "../records/series-key.ts";
import { copyBytes, TextBuffer } from "../records/text.ts";
import { Byte, digitsIn } from "./plain-bytes.ts";

/** The part of a `Fill` or a `Quote` that names its series. */
export interface SeriesWords {
  seriesHigh: number;
  seriesLow: number;
}

/** What follows the root in an OSI symbol: YYMMDD, C or P, and eight digits of strike. */
enum Terms {
  Right = 6,
  Strike = 7,
  Bytes = 15,
}

enum Slot {
  /** 0 in a slot that is free. */
  Length = 0,
  Start = 1,
  Id = 2,
  Words = 3,
}

const FIRST_SLOT_BITS = 8;
const MAX_SLOT_BITS = 17;

/** The ids of one kind of name, by the bytes in which they have been spelt. Its table starts small, to stay in the cache. */
class Spellings {
  private slotBits = FIRST_SLOT_BITS;
  private slots: Int32Array = new Int32Array(Slot.Words << FIRST_SLOT_BITS);
  private readonly text: TextBuffer = new TextBuffer();
  private size = 0;

  constructor(
    private readonly directory: Directory,
    private readonly space: Space,
  ) {}

  find(bytes: Uint8Array, start: number, end: number): number {
    const length = end - start;
    if (length < 1 || length > MAX_NAME_LENGTH) return Id.None;
    const { slots, slotBits } = this;
    const known = this.text.bytes;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x2c1b3c6d);
    for (let index = hash >>> (32 - slotBits); ; index = (index + 1) & ((1 << slotBits) - 1)) {
      const slot = index * Slot.Words;
      if (slots[slot + Slot.Length] === 0) return this.learn(slot, bytes, start, end);
      if (slots[slot + Slot.Length] !== length) continue;
      const shift = slots[slot + Slot.Start] - start;
      let at = start;
      while (at < end && bytes[at] === known[at + shift]) at++;
      if (at === end) return slots[slot + Slot.Id];
    }
  }

  private learn(slot: number, bytes: Uint8Array, start: number, end: number): number {
    const { slots, text } = this;
    let name = "";
    for (let at = start; at < end; at++) {
      if (bytes[at] < Byte.Space || bytes[at] > Byte.Tilde) return Id.None;
      name += String.fromCharCode(bytes[at]);
    }
    const id = this.directory.find(this.space, name);
    if (id === Id.None) return id;
    if (++this.size > this.capacity) {
      this.startAfresh();
      return id;
    }
    slots[slot + Slot.Length] = end - start;
    slots[slot + Slot.Start] = text.length;
    slots[slot + Slot.Id] = id;
    text.reserve(end - start);
    copyBytes(bytes, start, text.bytes, text.length, end - start);
    text.length += end - start;
    return id;
  }

  /** A table that can still grow is kept sparse. */
  private get capacity(): number {
    return (this.slotBits === MAX_SLOT_BITS ? 3 : 1) << (this.slotBits - 2);
  }

  /** Spellings are learnt again as they come, so that none has to be moved. */
  private startAfresh(): void {
    this.slotBits = Math.min(this.slotBits + 3, MAX_SLOT_BITS);
    this.slots = new Int32Array(Slot.Words << this.slotBits);
    this.text.clear();
    this.size = 0;
  }
}

/**
 * Finds badges and series in `bytes[start..end)`, with no garbage once a spelling has been seen. It knows only names that
 * are defined and in plain ASCII. All others are for the `EventReader`, which defines them or says what is wrong.
 */
export class ByteNames {
  private readonly badges: Spellings;
  private readonly roots: Spellings;

  constructor(private readonly directory: Directory) {
    this.badges = new Spellings(directory, Space.Badge);
    this.roots = new Spellings(directory, Space.Root);
  }

  /** Its id, or `Id.None`. */
  badge(bytes: Uint8Array, start: number, end: number): number {
    return this.badges.find(bytes, start, end);
  }

  /** The id that an option root has now, or `Id.None`. */
  root(bytes: Uint8Array, start: number, end: number): number {
    const root = this.roots.find(bytes, start, end);
    return root === Id.None ? root : this.directory.presentRoot(root);
  }

  /** Reads an OSI symbol, padded or compact, into `into`. Returns false if it is not plain, or its root is new. */
  series(bytes: Uint8Array, start: number, end: number, into: SeriesWords): boolean {
    const terms = end - Terms.Bytes;
    let rootEnd = terms;
    while (rootEnd > start && bytes[rootEnd - 1] === Byte.Space) rootEnd--;
    const root = this.root(bytes, start, rootEnd);
    if (root === Id.None) return false;
    const date = digitsIn(bytes, terms, terms + Terms.Right);
    const right = bytes[terms + Terms.Right];
    const strike = digitsIn(bytes, terms + Terms.Strike, end);
    if (date < 0 || strike < 0 || (right !== Byte.C && right !== Byte.P)) return false;
    const year = (date / 10_000) | 0;
    const month = ((date / 100) | 0) % 100;
    if (!isRealDate(2000 + year, month, date % 100)) return false;
    into.seriesHigh = seriesHigh(root, packDate(year, month, date % 100));
    into.seriesLow = seriesLow(strike, right === Byte.P);
    return true;
  }
}
