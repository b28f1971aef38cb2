import { Byte } from "@quoteguard/core/intake/plain-bytes";
import type { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { TextBuffer } from "@quoteguard/core/records/text";
import type { Fields } from "./format.ts";
import type { Lines } from "./lines.ts";

/**
 * Decodes the everyday lines of one kind of file in place, with no object or string for each. Every other line is for the
 * file's `Format`, which gives the same result for all that is decoded here, and alone says what is wrong with a line.
 */
export interface PlainRows {
  /** It holds the time of a quote too. */
  readonly fill: Fill;
  /** Where the line ends that was last decoded. */
  readonly lineEnd: number;
  /** Reads the next line, and does not move on. The result is good until the next call. */
  decode(lines: Lines): Fill | Quote | undefined;
  /** Takes what the `Format` made of the line that `decode` was last given. */
  learn?(event: Fields): void;
}

/** Fields that neither a fill nor a quote uses, and whose spelling is never refused. */
export const HARMLESS_FIELDS: readonly string[] = ["date", "class", "volume", "delta", "vega", "bid", "ask"];

/** With a digit it is no word for "none", and without a plus it is no number that a spreadsheet has rounded. */
export function isPlainId({ bytes, length }: TextBuffer): boolean {
  let hasDigit = false;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at];
    if (byte <= Byte.Plus) return false;
    if (byte <= Byte.Nine && byte >= Byte.Zero) hasDigit = true;
  }
  return hasDigit || length === 0;
}
