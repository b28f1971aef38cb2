import { MAX_PRICE, PRICE_SCALE } from "../model/limits.ts";
import { epochDay, isRealDate } from "../model/time/calendar.ts";
import { SECONDS_PER_DAY } from "../model/time/time-zone.ts";

/**
 * Readers of the everyday spelling of a field in `bytes[start..end)`, which make no garbage. Whatever they do not take
 * may still be right: it is for the readers in `fields.ts`, which give the same result for all that these do take.
 */

export enum Byte {
  Space = 0x20,
  Plus = 0x2b,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  C = 0x43,
  P = 0x50,
  T = 0x54,
  Z = 0x5a,
  Tilde = 0x7e,
}

/** What a reader returns for a spelling that it does not take. */
export const NOT_PLAIN = -1;

const MAX_DIGITS = 9;
const PRICE_DECIMALS = 4;
const MAX_PRICE_DECIMALS = 30;
const POWERS_OF_TEN = Int32Array.from({ length: MAX_DIGITS + 1 }, (_, power) => 10 ** power);

/** One to nine digits, as a number. */
export function digitsIn(bytes: Uint8Array, start: number, end: number): number {
  if (end <= start || end - start > MAX_DIGITS) return NOT_PLAIN;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - Byte.Zero;
    if (digit < 0 || digit > 9) return NOT_PLAIN;
    value = (value * 10 + digit) | 0;
  }
  return value;
}

/** Dollars as ten-thousandths. Further decimals are rounded, half up, as for any fill or quote. */
export function priceIn(bytes: Uint8Array, start: number, end: number): number {
  let point = start;
  while (point < end && bytes[point] !== Byte.Point) point++;
  const dollars = digitsIn(bytes, start, point);
  if (dollars < 0 || dollars > MAX_PRICE / PRICE_SCALE) return NOT_PLAIN;
  if (point === end) return (dollars * PRICE_SCALE) | 0;
  const kept = Math.min(end, point + 1 + PRICE_DECIMALS);
  const fraction = digitsIn(bytes, point + 1, kept);
  if (fraction < 0 || end - point > MAX_PRICE_DECIMALS) return NOT_PLAIN;
  for (let at = kept; at < end; at++) if (bytes[at] < Byte.Zero || bytes[at] > Byte.Nine) return NOT_PLAIN;
  const carry = kept < end && bytes[kept] >= Byte.Zero + 5 ? 1 : 0;
  const price = (dollars * PRICE_SCALE + fraction * POWERS_OF_TEN[point + 1 + PRICE_DECIMALS - kept] + carry) | 0;
  return price > MAX_PRICE ? NOT_PLAIN : price;
}

/** The part of a `Fill` that holds its own time. Seconds are as in a record. */
export interface OwnTime {
  ownSeconds: number;
  ownNanos: number;
  hasWholeSeconds: boolean;
}

/** `2026-03-02T14:30:00.123Z` or with an offset; or Unix seconds, ms, µs or ns. Returns false for any other spelling. */
export function timeIn(bytes: Uint8Array, start: number, end: number, into: OwnTime): boolean {
  return bytes[start + 4] === Byte.Minus ? rfc3339In(bytes, start, end, into) : unixIn(bytes, start, end, into);
}

const UNIX_SECONDS_DIGITS = 10;
/** 32 unsigned bits hold every moment of the years before this one. */
const END_YEAR = 2105;

function unixIn(bytes: Uint8Array, start: number, end: number, into: OwnTime): boolean {
  const secondsEnd = start + UNIX_SECONDS_DIGITS;
  if (end < secondsEnd) return false;
  const billions = digitsIn(bytes, start, start + 1);
  const rest = digitsIn(bytes, start + 1, secondsEnd);
  let nanos = 0;
  if (end > secondsEnd && bytes[secondsEnd] === Byte.Point) nanos = nanosIn(bytes, secondsEnd + 1, end);
  else if (end > secondsEnd) nanos = (end - secondsEnd) % 3 === 0 ? nanosIn(bytes, secondsEnd, end) : NOT_PLAIN;
  if (billions < 1 || billions > 3 || rest < 0 || nanos < 0) return false;
  into.ownSeconds = (billions * 1e9 + rest) | 0;
  into.hasWholeSeconds = end === secondsEnd;
  into.ownNanos = nanos;
  return true;
}

function rfc3339In(bytes: Uint8Array, start: number, end: number, into: OwnTime): boolean {
  const isUtc = bytes[end - 1] === Byte.Z;
  const zone = isUtc ? end - 1 : end - "+00:00".length;
  const fraction = start + "2026-03-02T14:30:00".length;
  if (zone < fraction || bytes[start + 7] !== Byte.Minus || bytes[start + 16] !== Byte.Colon) return false;
  if (bytes[start + 10] !== Byte.T && bytes[start + 10] !== Byte.Space) return false;
  const year = digitsIn(bytes, start, start + 4);
  const month = digitsIn(bytes, start + 5, start + 7);
  const day = digitsIn(bytes, start + 8, start + 10);
  const minutes = minutesIn(bytes, start + 11);
  const second = digitsIn(bytes, start + 17, fraction);
  if (year <= 1970 || year >= END_YEAR || !isRealDate(year, month, day)) return false;
  if (minutes < 0 || second < 0 || second > 59) return false;

  const nanos = zone === fraction ? 0 : bytes[fraction] === Byte.Point ? nanosIn(bytes, fraction + 1, zone) : NOT_PLAIN;
  const offset = isUtc ? 0 : minutesIn(bytes, zone + 1);
  if (nanos < 0 || offset < 0 || !(isUtc || bytes[zone] === Byte.Plus || bytes[zone] === Byte.Minus)) return false;
  const utcMinutes = bytes[zone] === Byte.Minus ? minutes + offset : minutes - offset;
  into.ownSeconds = (epochDay(year, month, day) * SECONDS_PER_DAY + utcMinutes * 60 + second) | 0;
  into.hasWholeSeconds = zone === fraction;
  into.ownNanos = nanos;
  return true;
}

/** `HH:MM` at `at`. */
function minutesIn(bytes: Uint8Array, at: number): number {
  const hour = digitsIn(bytes, at, at + 2);
  const minute = digitsIn(bytes, at + 3, at + 5);
  const isReal = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && bytes[at + 2] === Byte.Colon;
  return isReal ? hour * 60 + minute : NOT_PLAIN;
}

/** One to nine decimals of a second, as nanoseconds. */
export function nanosIn(bytes: Uint8Array, start: number, end: number): number {
  const digits = digitsIn(bytes, start, end);
  return digits < 0 ? NOT_PLAIN : Math.imul(digits, POWERS_OF_TEN[MAX_DIGITS - (end - start)]);
}

/** Whether the bytes from `start` to `end` are just this spelling. */
export function isSpelt(spelling: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  if (spelling.length !== end - start) return false;
  for (let at = 0; at < spelling.length; at++) if (spelling[at] !== bytes[start + at]) return false;
  return true;
}
