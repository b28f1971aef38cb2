import { Phrase, viewOf } from "@quoteguard/core/intake/phrase";
import { ProtocolError } from "../protocol-error.ts";
import { Byte, digitsAt, FixMessage, isDigit, NONE, SOH, TRAILER_BYTES } from "./message.ts";
import { Tag } from "./tags.ts";

const BEGIN = Phrase.of("8=FIX");
const VERSIONS = ["8=FIX.4.2", "8=FIX.4.4", "8=FIXT.1.1"].map(Phrase.of);
const TRAILER = Phrase.of(`${SOH}10=`);
const MAX_LINE_BYTES = 4096;

enum Char {
  Space = 0x20,
  X = 0x58,
  Bar = 0x7c,
  Tilde = 0x7e,
}

/**
 * Reads the everyday line of a FIX log with no garbage: any prefix, and then one whole message in printable ASCII, with SOH
 * or `|` between fields that have no space around them. `parseLogLine` finds the same fields in all that is read here.
 */
export class PlainLogLines {
  private readonly message = new FixMessage();
  /** The line, with SOH as its delimiter. */
  private readonly copy: Buffer = Buffer.alloc(MAX_LINE_BYTES);
  private readonly words: DataView = viewOf(this.copy);

  /** The message is valid until the next call. */
  read(bytes: Uint8Array, lineStart: number, lineEnd: number): FixMessage | undefined {
    const { message, copy, words } = this;
    const end = lineEnd - lineStart;
    const delimiter = bytes[lineEnd - 1];
    if (end <= TRAILER_BYTES || end > MAX_LINE_BYTES || (delimiter !== Byte.Soh && delimiter !== Char.Bar))
      return undefined;
    const start = this.copyLine(bytes, lineStart, end, delimiter);
    const trailer = end - TRAILER_BYTES - 1;
    if (start === NONE || !this.beginsWell(start, end) || !TRAILER.isAt(words, trailer, end)) return undefined;
    if (digitsAt(copy, trailer + TRAILER.length, end - 1) === NONE) return undefined;
    try {
      message.split(copy, words, start, end);
    } catch (error) {
      if (error instanceof ProtocolError) return undefined;
      throw error;
    }
    return !message.hasData && message.findAfter(Tag.CheckSum, undefined)?.end === end - 1 ? message : undefined;
  }

  /** Returns where its only message starts, or `NONE` if the line is not plain. */
  private copyLine(bytes: Uint8Array, from: number, length: number, delimiter: number): number {
    const { copy } = this;
    let start = NONE;
    for (let at = 0, previous = 0; at < length; at++) {
      const byte = bytes[from + at];
      if (byte === delimiter) {
        if (previous === Char.Space && start !== NONE) return NONE;
      } else if (byte <= Char.Space || byte > Char.Tilde) {
        if (byte !== Char.Space || (previous === Byte.Equals && start !== NONE)) return NONE;
      }
      copy[at] = byte === delimiter ? Byte.Soh : byte;
      previous = byte;
      if (byte !== Char.X || at < BEGIN.length - 1 || !BEGIN.isAt(this.words, at + 1 - BEGIN.length, length)) continue;
      if (start !== NONE) return NONE;
      start = at + 1 - BEGIN.length;
    }
    return start;
  }

  private beginsWell(start: number, end: number): boolean {
    const { copy, words } = this;
    if (start > 0 && isDigit(copy[start - 1])) return false;
    for (let index = 0; index < VERSIONS.length; index++) {
      if (VERSIONS[index].isAt(words, start, end)) return copy[start + VERSIONS[index].length] === Byte.Soh;
    }
    return false;
  }
}
