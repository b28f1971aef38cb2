import { ProtocolError } from "../protocol-error.ts";
import { type FixMessage, parseMessage, quote, SOH, TRAILER_BYTES, trailerOf } from "./message.ts";

/** The largest BodyLength that is accepted. An ExecutionReport has a few hundred bytes. */
export const MAX_BODY_LENGTH = 65_536;

const HEAD = new RegExp(`^8=FIXT?\\.\\d\\.\\d${SOH}9=(\\d{1,9})${SOH}`);
const MAX_HEAD_BYTES = 24;

/** Cuts a byte stream into FIX messages, and checks the length and checksum of each. */
export class FixFramer {
  private pending: Buffer = Buffer.alloc(0);

  /** The chunk is kept, not copied. */
  feed(chunk: Buffer): void {
    this.pending = this.pending.length === 0 ? chunk : Buffer.concat([this.pending, chunk]);
  }

  /**
   * The next whole message, or undefined when more bytes are needed.
   * @throws ProtocolError on a garbled message, after which the stream cannot be read on
   */
  next(): FixMessage | undefined {
    const { pending } = this;
    const start = pending.toString("latin1", 0, MAX_HEAD_BYTES);
    const head = HEAD.exec(start);
    if (head === null) {
      if (pending.length < MAX_HEAD_BYTES) return undefined;
      throw new ProtocolError(`a message begins ${quote(start)}: expected BeginString (8) and BodyLength (9)`);
    }
    const bodyLength = Number(head[1]);
    if (bodyLength > MAX_BODY_LENGTH) {
      throw new ProtocolError(`BodyLength (9) ${bodyLength}: expected at most ${MAX_BODY_LENGTH}`);
    }
    const trailerAt = head[0].length + bodyLength;
    const end = trailerAt + TRAILER_BYTES;
    if (pending.length < end) return undefined;

    const text = pending.toString("latin1", 0, end);
    const expected = SOH + trailerOf(pending.subarray(0, trailerAt));
    if (!text.endsWith(expected)) {
      const found = quote(text.slice(-expected.length));
      throw new ProtocolError(`a message ends ${found}, not ${quote(expected)}: wrong BodyLength (9) or CheckSum (10)`);
    }
    this.pending = pending.subarray(end);
    return parseMessage(text);
  }
}
