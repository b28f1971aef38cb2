import { Phrase, viewOf } from "@quoteguard/core/intake/phrase";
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
 * Cuts a byte stream into FIX messages, and checks the length and checksum of each. It allocates nothing while the
 * chunks come in one buffer. A message is read where it lies in the chunk. Only one that straddles chunks is copied.
 */
export class FixFramer {
  private readonly message = new FixMessage();
  private chunk: Buffer = EMPTY;
  private chunkWords: DataView = viewOf(EMPTY);
  private position = 0;
  private end = 0;
  /** `held[heldStart..heldEnd)` came in earlier chunks, and stands before the rest of this one. */
  private readonly held: Buffer = Buffer.alloc(2 * MAX_MESSAGE_BYTES);
  private readonly heldWords: DataView = viewOf(this.held);
  private heldStart = 0;
  private heldEnd = 0;
  /** From an error until the next sound message, so that one run of garble is one error. */
  private isHunting = false;
  /** How the last message began, as far as `HEAD` goes. */
  private readonly head = new Phrase();

  /** Takes the first `length` bytes of `chunk`, which must be left alone until `next` has returned undefined. */
  feed(chunk: Buffer, length: number = chunk.length): void {
    if (chunk !== this.chunk) this.chunkWords = viewOf(chunk);
    this.chunk = chunk;
    this.position = 0;
    this.end = length;
  }

  /**
   * The next whole message, which is valid until the next call, or undefined when more bytes are needed.
   * @throws ProtocolError on a garbled message. The next call goes on with the first sound one after its start.
   */
  next(): FixMessage | undefined {
    for (;;) {
      const isHeld = this.heldStart < this.heldEnd;
      const bytes = isHeld ? this.held : this.chunk;
      const words = isHeld ? this.heldWords : this.chunkWords;
      const start = isHeld ? this.heldStart : this.position;
      const end = isHeld ? this.heldEnd : this.end;
      if (start === end) return undefined;
      const size = this.head.isAt(words, start, end)
        ? sizeAfter(bytes, start, start + this.head.length, end)
        : this.learnHead(bytes, words, start, end);
      if (size === Head.Unfinished || start + size > end) {
        if (!this.gather(size === Head.Unfinished ? end - start + 1 : size)) return undefined;
        continue;
      }
      const isSound = size > 0 && endsWell(bytes, words, start, start + size);
      const wasHunting = this.isHunting;
      this.isHunting = !isSound;
      // A wrong length may reach into the next message, so the hunt for that begins at the very next byte.
      if (isHeld) this.heldStart += isSound ? size : 1;
      else this.position += isSound ? size : 1;
      if (isSound) {
        this.message.split(bytes, words, start, start + size);
        return this.message;
      }
      if (!wasHunting) throw size > 0 ? trailerError(bytes, start, start + size) : headError(bytes, start);
    }
  }

  /** As `sizeAt`. */
  private learnHead(bytes: Buffer, words: DataView, start: number, end: number): number {
    const size = sizeAt(bytes, start, end);
    if (size > 0) this.head.set(words, start, bytes.indexOf(Byte.Soh, start) + `${SOH}9=`.length);
    return size;
  }

  /** Takes from the chunk until this many bytes are held, and returns whether there were enough. */
  private gather(wanted: number): boolean {
    const { held } = this;
    const heldBytes = this.heldEnd - this.heldStart;
    if (heldBytes === 0 || this.heldStart + wanted > held.length) {
      copyBytes(held, this.heldStart, held, 0, heldBytes);
      this.heldStart = 0;
      this.heldEnd = heldBytes;
    }
    const length = Math.min(wanted - heldBytes, this.end - this.position);
    copyBytes(this.chunk, this.position, held, this.heldEnd, length);
    this.position += length;
    this.heldEnd += length;
    return heldBytes + length === wanted;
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
  return sizeAfter(bytes, start, at, end);
}

/** As `sizeAt`, where all before the digits of BodyLength is known to be right. */
function sizeAfter(bytes: Buffer, start: number, digitsStart: number, end: number): number {
  let at = digitsStart;
  while (at < end && isDigit(bytes[at]) && at - digitsStart < MAX_LENGTH_DIGITS) at++;
  if (at === end) return Head.Unfinished;
  if (bytes[at] !== Byte.Soh || at === digitsStart) return Head.Garbled;
  const bodyLength = digitsAt(bytes, digitsStart, at);
  return bodyLength > MAX_BODY_LENGTH ? Head.TooLong : at + 1 - start + bodyLength + TRAILER_BYTES;
}

function endsWell(bytes: Buffer, words: DataView, start: number, end: number): boolean {
  const at = end - TRAILER_BYTES;
  const hasTag = bytes[at - 1] === Byte.Soh && digitsAt(bytes, at, at + 2) === 10 && bytes[at + 2] === Byte.Equals;
  return hasTag && bytes[end - 1] === Byte.Soh && digitsAt(bytes, at + 3, end - 1) === checksumOf(words, start, at);
}

/** It quotes only up to the first byte that is wrong, so that it does not depend on where the stream was split. */
function headError(bytes: Buffer, start: number): ProtocolError {
  let end = start;
  while (sizeAt(bytes, start, end) === Head.Unfinished) end++;
  const head = bytes.toString("latin1", start, end);
  return new ProtocolError(
    sizeAt(bytes, start, end) === Head.TooLong
      ? `BodyLength (9) ${head.slice(head.lastIndexOf("=") + 1, -1)}: expected at most ${MAX_BODY_LENGTH}`
      : `a message begins ${quote(head)}: expected BeginString (8) and BodyLength (9)`,
  );
}

function trailerError(bytes: Buffer, start: number, end: number): ProtocolError {
  const at = end - TRAILER_BYTES;
  const found = quote(bytes.toString("latin1", at - 1, end));
  const expected = quote(SOH + trailerFor(checksumOf(viewOf(bytes), start, at)));
  return new ProtocolError(`a message ends ${found}, not ${expected}: wrong BodyLength (9) or CheckSum (10)`);
}
