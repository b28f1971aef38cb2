import { copyBytes, type TextBuffer } from "../../records/text.ts";

enum Slot {
  /** The length, and then the text. */
  Bytes = 64,
  Count = 1024,
}

/**
 * The highest id that each badge has had, by length and then by text. Most senders count upwards, and an id above the highest
 * is known to be new without a search. Badges may share a slot, since the highest of them all proves as much.
 */
export class HighestIds {
  private readonly slots: Uint8Array = new Uint8Array(Slot.Count * Slot.Bytes);

  /** False for an id that is too long to be kept. */
  isAbove(badge: number, { bytes, length }: TextBuffer): boolean {
    const { slots } = this;
    const slot = slotOf(badge);
    if (length >= Slot.Bytes) return false;
    if (length !== slots[slot]) return length > slots[slot];
    for (let at = 0; at < length; at++) if (bytes[at] !== slots[slot + 1 + at]) return bytes[at] > slots[slot + 1 + at];
    return false;
  }

  /** For an id that `isAbove`. */
  raise(badge: number, { bytes, length }: TextBuffer): void {
    this.slots[slotOf(badge)] = length;
    copyBytes(bytes, 0, this.slots, slotOf(badge) + 1, length);
  }

  /** After ids of unknown text have been taken in, none is above them. */
  giveUp(): void {
    if (this.slots[0] === Slot.Bytes) return;
    for (let slot = 0; slot < this.slots.length; slot += Slot.Bytes) this.slots[slot] = Slot.Bytes;
  }
}

function slotOf(badge: number): number {
  return (badge & (Slot.Count - 1)) * Slot.Bytes;
}
