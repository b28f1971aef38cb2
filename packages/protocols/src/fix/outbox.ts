import { encodeMessage, type FixField, formatTimestamp } from "./message.ts";
import { MsgType, Tag } from "./tags.ts";

/** Who speaks to whom in a FIX session. */
export interface FixParties {
  beginString: string;
  senderCompId: string;
  targetCompId: string;
  senderSubId?: string;
  targetSubId?: string;
}

/** Numbers and sends our messages. It keeps none: what was lost is stale by the time that the peer asks for it. */
export class Outbox {
  lastSentMs = 0;

  /**
   * @param next the number of the next message
   * @param moved is told the next number before a message is sent, since a peer refuses a number that it has seen
   */
  constructor(
    private readonly parties: FixParties,
    public next: number,
    private readonly moved: (next: number) => void,
    private readonly write: (bytes: Uint8Array) => void,
    private readonly clockMs: () => number,
  ) {}

  /** Returns the message's number. */
  send(type: string, fields: readonly FixField[] = []): number {
    const number = this.next;
    const bytes = this.encode(type, number, fields);
    this.moved(++this.next);
    this.transmit(bytes);
    return number;
  }

  /** Answers a ResendRequest. */
  fillGap(begin: number, end: number): void {
    if (begin < 1 || begin >= this.next) return;
    this.transmit(
      this.encode(MsgType.SequenceReset, begin, [
        [Tag.PossDupFlag, "Y"],
        [Tag.OrigSendingTime, formatTimestamp(Date.now() - 1)],
        [Tag.GapFillFlag, "Y"],
        [Tag.NewSeqNo, end < begin ? this.next : Math.min(end + 1, this.next)],
      ]),
    );
  }

  private encode(type: string, number: number, fields: readonly FixField[]): Buffer {
    const { beginString, senderCompId, targetCompId, senderSubId, targetSubId } = this.parties;
    return encodeMessage(beginString, [
      [Tag.MsgType, type],
      [Tag.MsgSeqNum, number],
      [Tag.SenderCompID, senderCompId],
      [Tag.SenderSubID, senderSubId],
      [Tag.TargetCompID, targetCompId],
      [Tag.TargetSubID, targetSubId],
      [Tag.SendingTime, formatTimestamp(Date.now())],
      ...fields,
    ]);
  }

  private transmit(bytes: Buffer): void {
    this.write(bytes);
    this.lastSentMs = this.clockMs();
  }
}
