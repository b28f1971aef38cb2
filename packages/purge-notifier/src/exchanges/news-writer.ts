import { appendName, type Space } from "@quoteguard/core/records/directory";
import { Id, Kind, RelayWord, Size, Word } from "@quoteguard/core/records/layout";
import { NewsCode, PurgedWord, StandingWord } from "@quoteguard/core/records/purge-news";
import { copyRecord, RecordBatch } from "@quoteguard/core/records/records";
import { appendText } from "@quoteguard/core/records/text";
import { createDoorbell, createRing, type Ring, RingWriter, type Stage } from "@quoteguard/sharedarraybuffer-ring";

/** It is also the most that the ports' thread takes in one turn. */
const CAPACITY = 256;

export function createNewsRing(notifierBell: SharedArrayBuffer): Ring {
  const bells = { writerBell: notifierBell, readerBell: createDoorbell() };
  return createRing({ slotBytes: Size.Bytes, capacity: CAPACITY, ...bells });
}

/** As `Purged`, in numbers. */
export interface PurgedIds {
  seq: number;
  seconds: number;
  nanos: number;
  badge: number;
  optionsClass: number;
  blocks: boolean;
  beginsBlock: boolean;
  again: boolean;
  /** A login, or `Id.None`. */
  reportedBy: number;
}

/** Hands news to the purge ports' thread, in order. What the ring has no room for waits here, and holds nothing up. */
export class NewsWriter implements Stage {
  private readonly waiting: RecordBatch = new RecordBatch();
  /** The index just past those of `waiting` that are in the ring. */
  private handed = 0;
  private readonly writer: RingWriter | undefined;
  private readonly slots: Int32Array;

  /** Without a ring, the news is thrown away. */
  constructor(ring: Ring | undefined) {
    this.writer = ring && new RingWriter(ring);
    this.slots = new Int32Array(ring?.slots ?? new SharedArrayBuffer(0));
  }

  /** In the inline layout nobody hears the ring's bell. */
  get needsPolling(): boolean {
    return this.waiting.end > 0;
  }

  name(space: Space, id: number, name: string): void {
    appendName(this.waiting, space, id, name, 0);
  }

  purged(purged: PurgedIds): void {
    const at = this.append(NewsCode.Purged, purged.badge, purged.optionsClass);
    const { words, doubles } = this.waiting.records;
    words[at + Word.Seconds] = purged.seconds;
    words[at + Word.Nanos] = purged.nanos;
    doubles[(at + PurgedWord.Seq) >> 1] = purged.seq;
    words[at + PurgedWord.Blocks] = purged.blocks ? 1 : 0;
    words[at + PurgedWord.BeginsBlock] = purged.beginsBlock ? 1 : 0;
    words[at + PurgedWord.Again] = purged.again ? 1 : 0;
    words[at + PurgedWord.ReportedBy] = purged.reportedBy;
  }

  /** A class that the next `standing` excepts. */
  except(optionsClass: number): void {
    this.append(NewsCode.Except, Id.None, optionsClass);
  }

  standing(badge: number, isHeld: boolean): void {
    const at = this.append(NewsCode.Standing, badge, Id.All);
    this.waiting.records.words[at + StandingWord.IsHeld] = isHeld ? 1 : 0;
  }

  /** A badge that the journal does not know has no id, and no block. */
  unknownBadge(name: string): void {
    appendText(this.waiting, Kind.Text, name);
    this.standing(Id.None, false);
  }

  live(): void {
    this.append(NewsCode.Live, Id.None, Id.All);
  }

  step(): number {
    const { waiting, writer } = this;
    if (waiting.end === 0) return 0;
    if (writer === undefined) this.handed = waiting.end;
    const done = writer === undefined ? 0 : this.hand(writer);
    // Moving the rest only once it is the smaller half costs constant time for each record.
    if (this.handed * 2 >= waiting.end) {
      waiting.dropBefore(this.handed);
      this.handed = 0;
    }
    return done;
  }

  private hand(writer: RingWriter): number {
    const { waiting } = this;
    let done = 0;
    for (; this.handed < waiting.end && writer.room() > 0; done++) {
      copyRecord(waiting.records.words, this.handed, this.slots, writer.index * Size.Words);
      this.handed += Size.Words;
      writer.advance(1);
    }
    writer.publish();
    return done;
  }

  private append(code: NewsCode, badge: number, optionsClass: number): number {
    const at = this.waiting.append(Kind.Relay, badge, optionsClass);
    this.waiting.records.words[at + RelayWord.Code] = code;
    return at;
  }
}
