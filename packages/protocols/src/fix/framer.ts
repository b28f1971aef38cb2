import { copyBytes } from "@quoteguard/core/records/text";
import { ProtocolError } from "../protocol-error.ts";
import { Byte, checksumOf, digitsAt, FixMessage, isDigit, quote, SOH, TRAILER_BYTES, trailerFor } from "./message.ts";

/** The largest BodyLength that is accepted. An ExecutionReport has a few hundred bytes. */
export const MAX_BODY_LENGTH = 65_536;

/** How a message begins, where `#` is any digit and the T may be left out. The digits of BodyLength follow. */
const HEAD: Buffer = Buffer.from(`8=FIXT.#.#${SOH}9=`);
const ANY_DIGIT = HEAD[7];
const OPTIONAL_T = HEAD[5];
const MAX_LENGTH_DIGITS = 9;
const MAX_MESSAGE_BYTES = HEAD.length + MAX_LENGTH_DIGITS + 1 + MAX_BODY_LENGTH + TRAILER_BYTES;
const EMPTY: Buffer = Buffer.alloc(0);

/** What `sizeAt` returns in place of a size. */
enum Head {
  Unfinished = 0,
  Garbled = -1,
  TooLong = -2,
}

/**
 * Cuts a byte stream into FIX messages, checks the length and checksum of each, and allocates nothing.
 * A message is read where it lies in the chunk. Only one that straddles chunks is copied.
 */
export class FixFramer {
  private readonly message = new FixMessage();
  private chunk: Buffer = EMPTY;
  private position = 0;
  private end = 0;
  private readonly partial: Buffer = Buffer.alloc(MAX_MESSAGE_BYTES);
  private partialBytes = 0;
  /** From an error until the next head, so that one run of garble is one error. */
  private isHunting = false;

  /** Takes the first `length` bytes of `chunk`, which must be left alone until `next` has returned undefined. */
  feed(chunk: Buffer, length: number = chunk.length): void {
    this.chunk = chunk;
    this.position = 0;
    this.end = length;
  }

  /**
   * The next whole message, which is valid until the next call, or undefined when more bytes are needed.
   * @throws ProtocolError on a garbled message. The next call goes on with the message after it.
   */
  next(): FixMessage | undefined {
    const { chunk, position } = this;
    if (this.partialBytes === 0) {
      if (position === this.end) return undefined;
      const size = sizeAt(chunk, position, this.end);
      if (size > 0 && position + size <= this.end) {
        this.position += size;
        return this.open(chunk, position, position + size);
      }
    }
    const size = this.gatherHead();
    if (size === Head.Unfinished) return undefined;
    const length = Math.min(size - this.partialBytes, this.end - this.position);
    copyBytes(chunk, this.position, this.partial, this.partialBytes, length);
    this.position += length;
    this.partialBytes += length;
    if (this.partialBytes < size) return undefined;
    this.partialBytes = 0;
    return this.open(this.partial, 0, size);
  }

  /** It goes byte by byte, so that an error does not depend on where the stream was split. */
  private gatherHead(): number {
    for (;;) {
      const size = sizeAt(this.partial, 0, this.partialBytes);
      if (size > 0) return size;
      if (size !== Head.Unfinished) this.dropFirstByte(size);
      else if (this.position === this.end) return size;
      else this.partial[this.partialBytes++] = this.chunk[this.position++];
    }
  }

  private dropFirstByte(fault: Head): void {
    const head = this.isHunting ? undefined : this.partial.toString("latin1", 0, this.partialBytes);
    copyBytes(this.partial, 1, this.partial, 0, --this.partialBytes);
    if (head === undefined) return;
    this.isHunting = true;
    throw new ProtocolError(
      fault === Head.TooLong
        ? `BodyLength (9) ${head.slice(head.lastIndexOf("=") + 1, -1)}: expected at most ${MAX_BODY_LENGTH}`
        : `a message begins ${quote(head)}: expected BeginString (8) and BodyLength (9)`,
    );
  }

  private open(bytes: Buffer, start: number, end: number): FixMessage {
    const trailerAt = end - TRAILER_BYTES;
    const checksum = checksumOf(bytes, start, trailerAt);
    this.isHunting = !isTrailer(bytes, trailerAt, checksum);
    if (this.isHunting) {
      const found = quote(bytes.toString("latin1", trailerAt - 1, end));
      const expected = quote(SOH + trailerFor(checksum));
      throw new ProtocolError(`a message ends ${found}, not ${expected}: wrong BodyLength (9) or CheckSum (10)`);
    }
    this.message.split(bytes, start, end);
    return this.message;
  }
}

/** The size of the whole message whose head is at `start`, or else a `Head`. */
function sizeAt(bytes: Buffer, start: number, end: number): number {
  let at = start;
  for (let i = 0; i < HEAD.length; i++) {
    if (at === end) return Head.Unfinished;
    if (HEAD[i] === ANY_DIGIT ? isDigit(bytes[at]) : bytes[at] === HEAD[i]) at++;
    else if (HEAD[i] !== OPTIONAL_T) return Head.Garbled;
  }
  const digitsStart = at;
  while (at < end && isDigit(bytes[at]) && at - digitsStart < MAX_LENGTH_DIGITS) at++;
  if (at === end) return Head.Unfinished;
  if (bytes[at] !== Byte.Soh || at === digitsStart) return Head.Garbled;
  const bodyLength = digitsAt(bytes, digitsStart, at);
  return bodyLength > MAX_BODY_LENGTH ? Head.TooLong : at + 1 - start + bodyLength + TRAILER_BYTES;
}

function isTrailer(bytes: Buffer, at: number, checksum: number): boolean {
  const hasTag = bytes[at - 1] === Byte.Soh && digitsAt(bytes, at, at + 2) === 10 && bytes[at + 2] === Byte.Equals;
  return hasTag && digitsAt(bytes, at + 3, at + 6) === checksum && bytes[at + 6] === Byte.Soh;
}
