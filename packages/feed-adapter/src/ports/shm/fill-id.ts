import type { TextBuffer } from "@quoteguard/core/records/text";

const ZERO = 0x30;
const MOST_DIGITS = 20;
const digits = new Uint8Array(MOST_DIGITS + 1);

/** Writes `count` digits that end before `end`. */
function writeDigits(value: number, end: number, count: number): void {
  for (let at = end - 1, rest = value; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    digits[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
}

/**
 * Sets `id` to the unsigned 64-bit number at `words[at]` in decimal, with no garbage, so that it is the same id as that
 * number is on any other port. 0 is no id.
 */
export function readFillId(words: Int32Array, at: number, id: TextBuffer): void {
  // 2^32 is 4,294 millions and 967,296. Both products stay below 2^53, and so are exact.
  const high = words[at + 1] >>> 0;
  const units = high * 967_296 + (words[at] >>> 0);
  const carried = Math.floor(units / 1e6);
  const millions = high * 4294 + carried;
  const top = Math.floor(millions / 1e7);
  writeDigits(top | 0, 7, 7);
  writeDigits((millions - top * 1e7) | 0, 14, 7);
  writeDigits((units - carried * 1e6) | 0, MOST_DIGITS, 6);
  let start = 0;
  while (digits[start] === ZERO) start++;
  id.setBytes(digits, start, MOST_DIGITS);
}
