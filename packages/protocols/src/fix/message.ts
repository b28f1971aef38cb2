import { ProtocolError, printable } from "../protocol-error.ts";
import { LENGTH_TAGS, Tag } from "./tags.ts";

export const SOH = "\x01";

export enum Byte {
  Soh = 1,
  Point = 0x2e,
  Zero = 0x30,
  Nine = 0x39,
  Equals = 0x3d,
}

/** In place of a field that is absent, or of a number that cannot be read. */
export const NONE = -1;

export type FixField = readonly [tag: number, value: string | number | undefined];
export type TextField = readonly [tag: number, value: string];

/** An enum, because the bundler writes its members in place, and a lookup of a known tag then shrinks to one load. */
enum Tags {
  /** Those below this are found in one step. Higher ones are rare, and are searched for. */
  Indexed = 640,
  MaxDigits = 9,
}

const USUAL_FIELDS = 64;
const MAX_BASE = 2 ** 29;
const MAX_INTEGER_DIGITS = 15;
const EMPTY: Buffer = Buffer.alloc(0);

enum Row {
  Tag = 0,
  Start = 1,
  End = 2,
  Words = 4,
}

/**
 * The fields of one message, read where they lie. Only the methods that return text allocate. No dictionary is applied,
 * so an exchange's own tags and types are read like any other. A tag means its first field that is not empty.
 */
export class FixMessage {
  bytes: Buffer = EMPTY;
  private count = 0;
  private encoding: "latin1" | "utf8" = "latin1";
  /** A row for each field, in their order. */
  private rows: Int32Array = new Int32Array(USUAL_FIELDS * Row.Words);
  /** By tag, its first field plus `base`. That rises with each message, so the entries of earlier ones need no clearing. */
  private readonly firstFields: Int32Array = new Int32Array(Tags.Indexed);
  private base = 1;

  /** A message with bytes of its own. */
  static of(fields: readonly TextField[]): FixMessage {
    const message = new FixMessage();
    message.encoding = "utf8";
    message.bytes = Buffer.from(fields.map(([, value]) => value).join(""));
    let at = 0;
    for (const [tag, value] of fields) {
      const end = at + Buffer.byteLength(value);
      message.add(tag, at, end);
      at = end;
    }
    return message;
  }

  /**
   * Becomes the message in `bytes[start..end)`, which ends in a CheckSum field. `words` is a view of `bytes`.
   * @throws ProtocolError on a field that is not `tag=value`
   */
  split(bytes: Buffer, words: DataView, start: number, end: number): void {
    this.bytes = bytes;
    this.clear();
    const lengthTags = LENGTH_TAGS;
    // `| 0` spares V8 a check for overflow at every byte.
    for (let at = start, previousTag = NONE; at < end; at = (at + 1) | 0) {
      const fieldStart = at;
      let tag = 0;
      let byte = bytes[at];
      for (; byte >= Byte.Zero && byte <= Byte.Nine; byte = bytes[at]) {
        tag = (Math.imul(tag, 10) + byte - Byte.Zero) | 0;
        at = (at + 1) | 0;
      }
      if (byte !== Byte.Equals || at === fieldStart || at - fieldStart > Tags.MaxDigits) {
        throw new ProtocolError(`field ${quote(bytes.toString("latin1", fieldStart, end))}: expected tag=value`);
      }
      at = (at + 1) | 0;
      const valueStart = at;
      if (tag < lengthTags.length && lengthTags[tag] === previousTag)
        at = (at + this.dataLength(end - TRAILER_BYTES - 1 - at)) | 0;
      at = delimiterFrom(words, at);
      this.add(tag, valueStart, at);
      previousTag = tag === 0 ? NONE : tag;
    }
  }

  /** The place of the tag's first field among all fields, or `NONE`. */
  find(tag: number): number {
    return tag < Tags.Indexed ? Math.max(this.firstFields[tag] - this.base, NONE) : this.search(tag);
  }

  /** The tag's next field after this one, empty or not, or `NONE`. */
  findAfter(tag: number, field: number): number {
    for (let next = field + 1; next < this.count; next++) if (this.tagOf(next) === tag) return next;
    return NONE;
  }

  startOf(field: number): number {
    return this.rows[field * Row.Words + Row.Start];
  }

  endOf(field: number): number {
    return this.rows[field * Row.Words + Row.End];
  }

  textOf(field: number): string {
    return this.bytes.toString(this.encoding, this.startOf(field), this.endOf(field));
  }

  /** The field as a whole number, or `NONE`. */
  integerOf(field: number): number {
    if (field === NONE || this.endOf(field) - this.startOf(field) > MAX_INTEGER_DIGITS) return NONE;
    return digitsAt(this.bytes, this.startOf(field), this.endOf(field));
  }

  has(tag: number): boolean {
    return this.find(tag) !== NONE;
  }

  /** Whether the tag holds this ASCII text. */
  is(tag: number, text: string): boolean {
    const field = this.find(tag);
    if (field === NONE) return false;
    const start = this.startOf(field);
    if (this.endOf(field) - start !== text.length) return false;
    for (let i = 0; i < text.length; i++) if (this.bytes[start + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /** The tag's value if that is one character, which V8 never allocates, and `?` if it is longer. */
  letter(tag: number): string | undefined {
    const field = this.find(tag);
    if (field === NONE) return undefined;
    return this.endOf(field) - this.startOf(field) === 1 ? String.fromCharCode(this.bytes[this.startOf(field)]) : "?";
  }

  flag(tag: number): boolean {
    return this.letter(tag) === "Y";
  }

  /** @throws ProtocolError unless the tag holds a whole number */
  integer(tag: number): number {
    const value = this.integerOf(this.find(tag));
    if (value === NONE) throw new ProtocolError(`tag ${tag} ${quote(this.get(tag) ?? "")}: expected a whole number`);
    return value;
  }

  /** A plain decimal in units of `10 ** -decimals`, or `NONE` if it is no whole number of them up to `max`. */
  scaled(tag: number, decimals: number, max: number): number {
    const field = this.find(tag);
    if (field === NONE) return NONE;
    const { bytes } = this;
    const end = this.endOf(field);
    let at = this.startOf(field);
    if (!isDigit(bytes[at])) return NONE;
    let value = 0;
    for (; at < end && isDigit(bytes[at]) && value <= max; at++) value = value * 10 + bytes[at] - Byte.Zero;
    if (at < end && bytes[at++] !== Byte.Point) return NONE;
    for (let place = 0; place < decimals; place++) {
      value = value * 10 + (at < end && isDigit(bytes[at]) ? bytes[at++] - Byte.Zero : 0);
    }
    while (at < end && bytes[at] === Byte.Zero) at++;
    return at === end && value <= max ? value | 0 : NONE;
  }

  get(tag: number): string | undefined {
    const field = this.find(tag);
    return field === NONE ? undefined : this.textOf(field);
  }

  get type(): string | undefined {
    return this.get(Tag.MsgType);
  }

  fields(): TextField[] {
    return Array.from({ length: this.count }, (_, field) => [this.tagOf(field), this.textOf(field)]);
  }

  /** For whoever keeps a message that a framer will use again. */
  copy(): FixMessage {
    return FixMessage.of(this.fields());
  }

  private search(tag: number): number {
    let field = this.findAfter(tag, NONE);
    while (field !== NONE && this.endOf(field) === this.startOf(field)) field = this.findAfter(tag, field);
    return field;
  }

  private clear(): void {
    this.base += this.count;
    this.count = 0;
    if (this.base < MAX_BASE) return;
    this.firstFields.fill(0);
    this.base = 1;
  }

  private add(tag: number, start: number, end: number): void {
    const field = this.count;
    const row = field * Row.Words;
    if (row === this.rows.length) this.grow();
    const { rows, firstFields, base } = this;
    if (tag < Tags.Indexed && end > start && firstFields[tag] < base) firstFields[tag] = base + field;
    rows[row + Row.Tag] = tag;
    rows[row + Row.Start] = start;
    rows[row + Row.End] = end;
    this.count = field + 1;
  }

  private grow(): void {
    const rows = new Int32Array(2 * this.rows.length);
    rows.set(this.rows);
    this.rows = rows;
  }

  private tagOf(field: number): number {
    return this.rows[field * Row.Words + Row.Tag];
  }

  /** What the last field gives as the length of the next. A length that cannot be right is not believed. */
  private dataLength(most: number): number {
    const length = this.integerOf(this.count - 1);
    return length === NONE || length > most ? 0 : length | 0;
  }
}

/** The place of the first delimiter from `start` on. Four bytes are tested at once, and a trailer must lie ahead. */
function delimiterFrom(words: DataView, start: number): number {
  for (let at = start; ; at = (at + 4) | 0) {
    const word = words.getInt32(at) ^ 0x01010101;
    // The top bit of each byte of `word` that is zero.
    const zeros = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f);
    if (zeros !== 0) return (at + (Math.clz32(zeros) >> 3)) | 0;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Nine;
}

/** The number that `bytes[start..end)` spell, or `NONE` unless they are one digit or more. */
export function digitsAt(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    if (!isDigit(bytes[at])) return NONE;
    value = value * 10 + bytes[at] - Byte.Zero;
  }
  return start < end ? value : NONE;
}

/** Wraps fields, which begin with MsgType, in BeginString, BodyLength and CheckSum. Undefined values are left out. */
export function encodeMessage(beginString: string, fields: readonly FixField[]): Buffer {
  let body = "";
  for (const [tag, value] of fields) {
    if (value === undefined) continue;
    if (String(value).includes(SOH)) throw new RangeError(`the value of tag ${tag} holds the delimiter`);
    body += `${tag}=${value}${SOH}`;
  }
  const bytes = Buffer.from(`8=${beginString}${SOH}9=${body.length}${SOH}${body}10=000${SOH}`, "latin1");
  const trailerAt = bytes.length - TRAILER_BYTES;
  bytes.write(trailerFor(checksumOf(viewOf(bytes), 0, trailerAt)), trailerAt, "latin1");
  return bytes;
}

export const TRAILER_BYTES = 7;

/** Adds four bytes at a time, in two lanes of 16 bits. Only the low byte of each lane matters, so no carry may leave it. */
export function checksumOf(words: DataView, start: number, end: number): number {
  let lanes = 0;
  let at = start;
  for (; at < end - 3; at = (at + 4) | 0) {
    const word = words.getInt32(at, true);
    lanes = (lanes + (word & 0x00ff00ff) + ((word >> 8) & 0x00ff00ff)) & 0x00ff00ff;
  }
  let sum = lanes + (lanes >> 16);
  for (; at < end; at++) sum += words.getUint8(at);
  return sum & 0xff;
}

export function trailerFor(checksum: number): string {
  return `10=${String(checksum).padStart(3, "0")}${SOH}`;
}

/** Such as `20260302-14:30:00.123`, in UTC. */
export function formatTimestamp(unixMs: number): string {
  return new Date(unixMs).toISOString().replaceAll("-", "").replace("T", "-").slice(0, -1);
}

/** The start of a peer's text, for an error message. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, 40).replaceAll(SOH, "|"))}"`;
}

/** Why the peer refuses something, fit for a log. */
export function reasonIn(message: FixMessage): string {
  return printable(message.get(Tag.Text)?.slice(0, 200) ?? "no reason given");
}
