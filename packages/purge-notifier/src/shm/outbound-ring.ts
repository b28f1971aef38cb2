import { RecordBatch, Records } from "@quoteguard/core/records/records";
import { copyBytes } from "@quoteguard/core/records/text";
import { MessageWord, Offset, OutboundType, Slot, TextPiece, TYPE_BITS } from "@quoteguard/protocols/shm/layout";
import { OUTBOUND, prepareRing, SlotWriter } from "@quoteguard/protocols/shm/rings";

const MAX_MESSAGES_PER_STEP = 256;

/** The messages to one client. What its ring will not take yet waits here. A message has the size of a record. */
export class OutboundRing {
  private readonly writer: SlotWriter;
  private readonly piece: Records = new Records(new ArrayBuffer(Slot.Bytes));
  private readonly waiting: RecordBatch = new RecordBatch(16);
  private firstWaiting = 0;
  private hasNews = false;

  constructor(private readonly words: Int32Array) {
    prepareRing(words, OUTBOUND);
    this.writer = new SlotWriter(words, OUTBOUND);
  }

  get backlogBytes(): number {
    return (this.waiting.end - this.firstWaiting) * 4;
  }

  /** Looks at the client's cursor. */
  isDamaged(): boolean {
    this.writer.findRoom();
    return this.writer.isDamaged;
  }

  put(message: Records): void {
    if (this.waiting.end === 0 && this.writer.put(message.words, 0)) this.hasNews = true;
    else this.waiting.appendCopy(message, 0);
  }

  /** The text belongs to the next message. */
  putText(bytes: Uint8Array, length: number): void {
    const { piece } = this;
    for (let from = 0; from < length; from += TextPiece.MaxBytes) {
      const count = Math.min(length - from, TextPiece.MaxBytes);
      piece.words[MessageWord.Head] = OutboundType.Text | (count << TYPE_BITS);
      copyBytes(bytes, from, piece.bytes, TextPiece.ByteOffset, count);
      this.put(piece);
    }
  }

  /** Moves some of what waits into the ring, and returns how many messages that was. */
  flush(): number {
    const { waiting } = this;
    let count = 0;
    while (count < MAX_MESSAGES_PER_STEP && this.firstWaiting < waiting.end) {
      if (!this.writer.put(waiting.records.words, this.firstWaiting)) break;
      this.firstWaiting += Slot.Words;
      count++;
    }
    if (count === 0) return 0;
    this.hasNews = true;
    if (this.firstWaiting * 2 >= waiting.end) {
      waiting.dropBefore(this.firstWaiting);
      this.firstWaiting = 0;
    }
    return count;
  }

  /** Whether the client sleeps although there is news for it. It is then taken to be awake. */
  mustWake(): boolean {
    if (!this.hasNews) return false;
    this.hasNews = false;
    return (
      Atomics.load(this.words, Offset.ClientSleeps / 4) !== 0 &&
      Atomics.exchange(this.words, Offset.ClientSleeps / 4, 0) !== 0
    );
  }
}
