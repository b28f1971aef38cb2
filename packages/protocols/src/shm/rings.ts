import { MessageWord, Offset, Slot } from "./layout.ts";

/** Not 0, so that memory which was wiped does not pass for an empty ring. */
export const FIRST_NUMBER = 0x10000;

/** Where a ring and its reader's cursor lie, in words. */
interface RingPlace {
  slots: number;
  cursor: number;
}

export const INBOUND: RingPlace = { slots: Offset.Inbound / 4, cursor: Offset.InboundCursor / 4 };
export const OUTBOUND: RingPlace = { slots: Offset.Outbound / 4, cursor: Offset.OutboundCursor / 4 };

/** Makes a ring empty: each slot holds the number that it had one round before. This also brings its pages in. */
export function prepareRing(words: Int32Array, { slots, cursor }: RingPlace): void {
  for (let slot = 0; slot < Slot.Count; slot++) words[slots + slot * Slot.Words] = FIRST_NUMBER - Slot.Count + slot;
  words[cursor] = FIRST_NUMBER;
}

/**
 * Takes messages from another process. The number in a slot says when it is ready, so a message costs one cache line.
 * Its own place is private, and a message is copied before anything in it is believed.
 */
export class SlotReader {
  /** The message that `take` last copied. */
  readonly message: Int32Array = new Int32Array(Slot.Words);
  private number: number = FIRST_NUMBER;
  private readonly slots: number;
  private readonly cursor: number;

  constructor(
    private readonly words: Int32Array,
    place: RingPlace,
  ) {
    this.slots = place.slots;
    this.cursor = place.cursor;
  }

  /** False once the next slot holds anything new, sound or not. */
  get isEmpty(): boolean {
    return (
      Atomics.load(this.words, this.slots + (this.number & (Slot.Count - 1)) * Slot.Words) ===
      ((this.number - Slot.Count) | 0)
    );
  }

  /** Call it unless `isEmpty`. Returns false if the slot is damaged, and the ring is then of no more use. */
  take(): boolean {
    const { words, message, number } = this;
    const at = this.slots + (number & (Slot.Count - 1)) * Slot.Words;
    let sum = 0;
    for (let word = 0; word < Slot.Words; word++) {
      const value = words[at + word];
      message[word] = value;
      sum = (sum + value) | 0;
    }
    this.number = (number + 1) | 0;
    return sum === 0 && message[MessageWord.Number] === number;
  }

  /** Hands the slots that were taken back to the writer. */
  release(): void {
    Atomics.store(this.words, this.cursor, this.number);
  }
}

/** Gives messages to another process. It believes the reader's cursor only where that is possible. */
export class SlotWriter {
  /** Set once the reader's cursor was found where it cannot be. */
  isDamaged = false;
  private number: number = FIRST_NUMBER;
  private room: number = Slot.Count;
  private readonly slots: number;
  private readonly cursor: number;

  constructor(
    private readonly words: Int32Array,
    place: RingPlace,
  ) {
    this.slots = place.slots;
    this.cursor = place.cursor;
  }

  /** Sends the message at `from[at]`, adding its number and its check. Returns false if there is no room. */
  put(from: Int32Array, at: number): boolean {
    if (this.room === 0 && !this.findRoom()) return false;
    const { words, number } = this;
    const to = this.slots + (number & (Slot.Count - 1)) * Slot.Words;
    let sum = number;
    for (let word = MessageWord.Head; word < MessageWord.Check; word++) {
      const value = from[at + word];
      words[to + word] = value;
      sum = (sum + value) | 0;
    }
    words[to + MessageWord.Check] = 0 - sum;
    Atomics.store(words, to + MessageWord.Number, number);
    this.number = (number + 1) | 0;
    this.room--;
    return true;
  }

  /** Reads the reader's cursor, which never goes back and never passes the writer. */
  findRoom(): boolean {
    const room = (Slot.Count - this.number + Atomics.load(this.words, this.cursor)) | 0;
    this.isDamaged ||= room < this.room || room > Slot.Count;
    this.room = this.isDamaged ? 0 : room;
    return this.room > 0;
  }
}
