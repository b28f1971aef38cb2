import { MAX_NAME_LENGTH } from "@quoteguard/core/model/limits";
import { EntryType, EntryWord } from "@quoteguard/core/records/cluster-layout";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { loginOf, Size, Word } from "@quoteguard/core/records/layout";
import { copyRecord, Records } from "@quoteguard/core/records/records";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import type { Entry } from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import type { Outbox } from "@quoteguard/core/rules/multi-trigger/cluster/outbox";
import { readEntry } from "@quoteguard/core/rules/multi-trigger/cluster/read-entry";
import {
  createDoorbell,
  createRing,
  followRing,
  type Ring,
  RingWriter,
  type Stage,
} from "@quoteguard/sharedarraybuffer-ring";

/**
 * The way of the daemon's own entries from the notifier's thread to the cluster's, which has no directory.
 *
 *   a slot:  | the `Unsent` record | group | user | badge | class |     each name: its length, then UTF-16 units
 */
enum Name {
  Group = 0,
  User = 1,
  Badge = 2,
  Class = 3,
  Count = 4,
}
const NAME_UNITS = MAX_NAME_LENGTH + 2;
const SLOT_BYTES = Size.Bytes + Name.Count * NAME_UNITS * 2;
const SLOT_WORDS = SLOT_BYTES / 4;
const CAPACITY = 256;

export function createEntryRing(notifierBell: SharedArrayBuffer): Ring {
  return createRing({
    slotBytes: SLOT_BYTES,
    capacity: CAPACITY,
    writerBell: notifierBell,
    readerBell: createDoorbell(),
  });
}

function nameAt(slot: number, name: Name): number {
  return (slot * SLOT_BYTES + Size.Bytes) / 2 + name * NAME_UNITS;
}

/** Runs after the notifier, with no garbage. What the ring has no room for waits in the outbox, and holds nothing up. */
export class OutboxStage implements Stage {
  private readonly writer: RingWriter;
  private readonly words: Int32Array;
  private readonly units: Uint16Array;
  private readonly outbox: Outbox;
  private readonly directory: Directory;

  /** @param notifier is not yet live while the journal is read back, which may go on to confirm an entry */
  constructor(
    ring: Ring,
    merge: Merge,
    private readonly notifier: { readonly isLive: boolean },
  ) {
    this.writer = new RingWriter(ring);
    this.words = new Int32Array(ring.slots);
    this.units = new Uint16Array(ring.slots);
    this.outbox = merge.member.outbox;
    this.directory = merge.directory;
  }

  /** In the inline layout nobody hears the ring's bell. */
  get needsPolling(): boolean {
    return this.outbox.handed < this.outbox.entries.end && this.notifier.isLive;
  }

  step(): number {
    const { outbox, writer } = this;
    if (outbox.handed === outbox.entries.end || !this.notifier.isLive) return 0;
    let done = 0;
    for (; outbox.handed < outbox.entries.end && writer.room() > 0; done++) {
      this.write(outbox.entries.records.words, outbox.handed);
      outbox.handed += Size.Words;
      writer.advance(1);
    }
    writer.publish();
    return done;
  }

  private write(entry: Int32Array, at: number): void {
    const { directory } = this;
    const login = loginOf(entry[at + Word.Origin]);
    const isTrigger = entry[at + EntryWord.Type] === EntryType.Trigger;
    copyRecord(entry, at, this.words, this.writer.index * SLOT_WORDS);
    this.writeName(Name.Group, directory.groupName(entry[at + Word.Owner]));
    this.writeName(Name.User, login < 0 ? "" : directory.names(Space.Login)[login]);
    this.writeName(Name.Badge, isTrigger ? directory.names(Space.Badge)[entry[at + EntryWord.Badge]] : "");
    this.writeName(Name.Class, isTrigger ? directory.className(entry[at + Word.Class]) : "");
  }

  private writeName(name: Name, text: string): void {
    const at = nameAt(this.writer.index, name);
    const length = Math.min(text.length, MAX_NAME_LENGTH);
    this.units[at] = length;
    for (let index = 0; index < length; index++) this.units[at + 1 + index] = text.charCodeAt(index);
  }
}

/** Calls `take` with the entries as they come, for as long as the thread lives. */
export function readEntries(ring: Ring, take: (entries: Entry[]) => void): Promise<never> {
  const records = new Records(ring.slots);
  const bytes = Buffer.from(ring.slots);
  return followRing(ring, (reader) => {
    const text = (name: Name): string => {
      const start = nameAt(reader.index, name) * 2;
      return bytes.toString("utf16le", start + 2, start + 2 + bytes.readUInt16LE(start) * 2);
    };
    const entries: Entry[] = [];
    for (; !reader.isEmpty; reader.advance(1)) {
      const names = {
        group: text(Name.Group),
        user: text(Name.User),
        badge: text(Name.Badge),
        class: text(Name.Class),
      };
      entries.push(readEntry(records, reader.index * SLOT_WORDS, names));
    }
    take(entries);
  });
}
