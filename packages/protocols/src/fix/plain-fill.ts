/**
 * Reads the everyday spelling of a fill where it lies, with no garbage. Whatever is not taken here may still be right:
 * it is for `DropCopyReader.read`, which gives the same result for all that is taken here.
 */
import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Byte, digitsIn, NOT_PLAIN, nanosIn, type OwnTime } from "@quoteguard/core/intake/plain-bytes";
import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { MAX_ID_LENGTH, MAX_PRICE, MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { packDate } from "@quoteguard/core/model/series";
import { epochDay, isRealDate } from "@quoteguard/core/model/time/calendar";
import { SECONDS_PER_DAY } from "@quoteguard/core/model/time/time-zone";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { seriesHigh, seriesLow } from "@quoteguard/core/records/series-key";
import { type DropCopyReader, hasTwoSides, isResend, MAX_LEAVES_QUANTITY, sideOf, timeTagOf } from "./drop-copy.ts";
import { type Field, type FixMessage, NONE } from "./message.ts";
import { osiTailAt, rightOf, statesItsKind } from "./report-kind.ts";
import { Tag } from "./tags.ts";

/** In thousandths, as in an OSI symbol. */
const MAX_STRIKE = 99_999_999;
const SIDE_SUFFIX_BYTES = 2;
const BOUGHT = 0x42;
const SOLD = 0x53;

/** Sets all of `fill` but its badge, for a message that `reader` does not skip. Returns false if it is not plain. */
export function readPlainFill(message: FixMessage, reader: DropCopyReader, names: ByteNames, fill: Fill): boolean {
  const side = sideOf(message);
  if (side === undefined || !statesItsKind(message, reader.dialect) || hasTwoSides(message)) return false;
  const quantity = message.scaled(Tag.LastShares, 0, MAX_QUANTITY);
  const price = message.scaled(Tag.LastPx, 4, MAX_PRICE);
  if (quantity === NONE || (price === NONE && message.has(Tag.LastPx))) return false;
  const leaves = message.scaled(Tag.LeavesQty, 0, MAX_LEAVES_QUANTITY);
  fill.quantity = quantity;
  fill.available = leaves === NONE ? Id.None : quantity + leaves;
  fill.price = price === NONE ? Id.None : price;
  fill.flags = Flag.OwnTime | (side === "sell" ? Flag.Sell : 0) | (isResend(message) ? Flag.Resend : 0);
  return (
    readTimestamp(message, timeTagOf(message), fill) &&
    readSeries(message, names, fill) &&
    readId(message, reader.idField(message), fill)
  );
}

/** The places in `20260302-14:30:00.123`. */
enum Stamp {
  Hyphen = 8,
  Hour = 9,
  Minute = 12,
  Second = 15,
  Point = 17,
}

/** Every moment of these years fits the 32 bits of a record. */
const FIRST_YEAR = 1970;
const LAST_YEAR = 2105;

/** Reads a UTCTimestamp with up to nine decimals. Returns false if the tag holds anything else, or is absent. */
export function readTimestamp(message: FixMessage, tag: number, into: OwnTime): boolean {
  const field = message.find(tag);
  if (field === undefined) return false;
  const { bytes } = message;
  const { start: at, end } = field;
  const point = at + Stamp.Point;
  if (end < point || bytes[at + Stamp.Hyphen] !== Byte.Minus) return false;
  if (bytes[at + Stamp.Minute - 1] !== Byte.Colon || bytes[at + Stamp.Second - 1] !== Byte.Colon) return false;
  const year = digitsIn(bytes, at, at + 4);
  const month = digitsIn(bytes, at + 4, at + 6);
  const day = digitsIn(bytes, at + 6, at + Stamp.Hyphen);
  const hour = digitsIn(bytes, at + Stamp.Hour, at + Stamp.Hour + 2);
  const minute = digitsIn(bytes, at + Stamp.Minute, at + Stamp.Minute + 2);
  const second = digitsIn(bytes, at + Stamp.Second, point);
  const nanos = end === point ? 0 : bytes[point] === Byte.Point ? nanosIn(bytes, point + 1, end) : NOT_PLAIN;
  if (year < FIRST_YEAR || year > LAST_YEAR || !isRealDate(year, month, day)) return false;
  if ((hour | minute | second | nanos) < 0 || hour > 23 || minute > 59 || second > 59) return false;
  into.ownSeconds = (epochDay(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second) | 0;
  into.ownNanos = nanos;
  into.hasWholeSeconds = end === point;
  return true;
}

function readSeries(message: FixMessage, names: ByteNames, fill: Fill): boolean {
  const symbol = message.find(Tag.Symbol);
  if (symbol === undefined) return false;
  const { start, end } = symbol;
  if (osiTailAt(message) !== NONE) return names.series(message.bytes, start, end, fill);

  const root = names.root(message.bytes, start, end);
  const right = rightOf(message);
  const strike = message.scaled(Tag.StrikePrice, 3, MAX_STRIKE);
  const date = expiryOf(message);
  if (root === Id.None || right === undefined || strike === NONE || date === NOT_PLAIN) return false;
  const year = ((date / 10_000) | 0) % 100;
  const month = ((date / 100) | 0) % 100;
  if (!isRealDate(2000 + year, month, date % 100)) return false;
  fill.seriesHigh = seriesHigh(root, packDate(year, month, date % 100));
  fill.seriesLow = seriesLow(strike, right === "P");
  return true;
}

/** As the number YYYYMMDD. */
function expiryOf(message: FixMessage): number {
  if (message.has(Tag.MaturityDate)) return digitsOf(message, Tag.MaturityDate, 8, 8);
  const month = digitsOf(message, Tag.MaturityMonthYear, 6, 6);
  if (month === NOT_PLAIN) return digitsOf(message, Tag.MaturityMonthYear, 8, 8);
  const day = digitsOf(message, Tag.MaturityDay, 1, 2);
  return day === NOT_PLAIN ? day : month * 100 + day;
}

function digitsOf(message: FixMessage, tag: number, fewest: number, most: number): number {
  const field = message.find(tag);
  if (field === undefined) return NOT_PLAIN;
  const { start, length } = field;
  return length < fewest || length > most ? NOT_PLAIN : digitsIn(message.bytes, start, start + length);
}

function readId(message: FixMessage, field: Field | undefined, { id, flags }: Fill): boolean {
  if (field === undefined) return false;
  const { bytes } = message;
  const { start, length } = field;
  if (length + SIDE_SUFFIX_BYTES > MAX_ID_LENGTH || bytes[start] === Byte.Space) return false;
  id.clear();
  id.reserve(MAX_ID_LENGTH);
  for (let i = 0; i < length; i++) {
    const byte = bytes[start + i];
    if (byte < Byte.Space || byte > Byte.Tilde) return false;
    id.bytes[i] = byte;
  }
  id.bytes[length] = Byte.Minus;
  id.bytes[length + 1] = (flags & Flag.Sell) === 0 ? BOUGHT : SOLD;
  id.length = length + SIDE_SUFFIX_BYTES;
  return true;
}
