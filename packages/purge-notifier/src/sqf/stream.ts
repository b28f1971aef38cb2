import { copyBytes } from "@quoteguard/core/records/text";
import type { ByteWriter } from "../byte-writer.ts";

/** Many messages that are written only as they are sent, such as a whole directory. */
export interface Run {
  write(index: number, out: ByteWriter): void;
}

enum Entry {
  Length = 0,
  /** Of a run: the index of its first message. */
  Start = 1,
  Count = 2,
  Words = 3,
}

/** Holds the longest sequenced packet, AJ. */
const PACKET_BYTES = 80;

/** A place in a stream. */
export class Cursor {
  entry = 0;
  /** Within the entry. */
  offset = 0;
}

/**
 * The sequenced messages of one login, for live sending and for replay. It keeps the newest `capacity` entries, each a
 * packet or a run. Entries are counted from 0 and messages from 1, for the life of the session.
 */
export class Stream {
  /** The number that the next message will have. */
  next = 1;
  private entryCount = 0;
  private readonly packets: Uint8Array;
  private readonly entries: Int32Array;
  private readonly firstNumbers: Float64Array;
  private readonly runs = new Map<number, Run>();

  constructor(private readonly capacity: number) {
    this.packets = new Uint8Array(capacity * PACKET_BYTES);
    this.entries = new Int32Array(capacity * Entry.Words);
    this.firstNumbers = new Float64Array(capacity);
  }

  /** The number of the oldest message that is kept. */
  get first(): number {
    return this.firstNumbers[this.slotOf(this.oldestEntry)];
  }

  append(packet: Uint8Array, length: number): void {
    const slot = this.open(1);
    this.entries[slot * Entry.Words + Entry.Length] = length;
    copyBytes(packet, 0, this.packets, slot * PACKET_BYTES, length);
  }

  /** Appends `count` messages of the run, from `start`. A part that goes on from the newest entry joins it. */
  appendRun(run: Run, start: number, count: number): void {
    if (count === 0) return;
    const last = this.slotOf(this.entryCount - 1);
    const entry = last * Entry.Words;
    if (
      this.runs.get(last) === run &&
      this.entries[entry + Entry.Start] + this.entries[entry + Entry.Count] === start
    ) {
      this.entries[entry + Entry.Count] += count;
      this.next += count;
      return;
    }
    const slot = this.open(count);
    this.entries[slot * Entry.Words + Entry.Length] = 0;
    this.entries[slot * Entry.Words + Entry.Start] = start;
    this.runs.set(slot, run);
  }

  /** The place of a message from `first` to `next`. The stream is not empty. */
  seek(number: number): Cursor {
    let [low, high] = [this.oldestEntry, this.entryCount - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.firstNumbers[this.slotOf(middle)] <= number) low = middle;
      else high = middle - 1;
    }
    return Object.assign(new Cursor(), { entry: low, offset: (number - this.firstNumbers[this.slotOf(low)]) | 0 });
  }

  /** Whether messages at this place are no longer kept. */
  hasLost(cursor: Cursor): boolean {
    return cursor.entry < this.oldestEntry;
  }

  /** Writes the message at the cursor and moves it on, or returns false if there is none yet. */
  writeNext(cursor: Cursor, out: ByteWriter): boolean {
    // A cursor rests at the end of the newest entry and not after it, since that entry may still grow.
    if (cursor.offset === this.entries[this.slotOf(cursor.entry) * Entry.Words + Entry.Count]) {
      if (cursor.entry + 1 === this.entryCount) return false;
      cursor.entry++;
      cursor.offset = 0;
    }
    const slot = this.slotOf(cursor.entry);
    const length = this.entries[slot * Entry.Words + Entry.Length];
    if (length > 0) out.append(this.packets, slot * PACKET_BYTES, length);
    else this.runs.get(slot)?.write(this.entries[slot * Entry.Words + Entry.Start] + cursor.offset, out);
    cursor.offset++;
    return true;
  }

  private get oldestEntry(): number {
    return Math.max(this.entryCount - this.capacity, 0);
  }

  private slotOf(entry: number): number {
    return (entry % this.capacity) | 0;
  }

  private open(count: number): number {
    const slot = this.slotOf(this.entryCount++);
    this.runs.delete(slot);
    this.entries[slot * Entry.Words + Entry.Count] = count;
    this.firstNumbers[slot] = this.next;
    this.next += count;
    return slot;
  }
}
