import { ProtocolError, printable } from "../protocol-error.ts";
import { isDataField, Tag } from "./tags.ts";

export const SOH = "\x01";

export enum Byte {
  Soh = 1,
  Point = 0x2e,
  Zero = 0x30,
  Equals = 0x3d,
}

/** In place of a field that is absent, or of a number that cannot be read. */
export const NONE = -1;

export type FixField = readonly [tag: number, value: string | number | undefined];
export type TextField = readonly [tag: number, value: string];

/** Tags below this are found in one step. Higher ones are rare, and are searched for. */
const INDEXED_TAGS = 640;
const MAX_TAG_DIGITS = 9;
const MAX_INTEGER_DIGITS = 15;
const EMPTY: Buffer = Buffer.alloc(0);

/**
 * The fields of one message, read where they lie. Only the methods that return text allocate. No dictionary is applied,
 * so an exchange's own tags and types are read like any other. A tag means its first field, and an empty one is absent.
 */
export class FixMessage {
  bytes: Buffer = EMPTY;
  private count = 0;
  private encoding: "latin1" | "utf8" = "latin1";
  private readonly tags: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** By tag. It is never cleared: an entry counts only if that field of the present message has the tag. */
  private readonly firstFields: Uint32Array = new Uint32Array(INDEXED_TAGS);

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
   * Becomes the message in `bytes[start..end)`, whose last byte is the delimiter.
   * @throws ProtocolError on a field that is not `tag=value`
   */
  split(bytes: Buffer, start: number, end: number): void {
    this.bytes = bytes;
    this.count = 0;
    for (let at = start, previousTag = 0; at < end; at++) {
      const fieldStart = at;
      let tag = 0;
      for (; isDigit(bytes[at]) && at - fieldStart < MAX_TAG_DIGITS; at++) tag = tag * 10 + bytes[at] - Byte.Zero;
      if (bytes[at] !== Byte.Equals || at === fieldStart) {
        throw new ProtocolError(`field ${quote(bytes.toString("latin1", fieldStart, end))}: expected tag=value`);
      }
      const valueStart = ++at;
      if (isDataField(tag, previousTag)) at += this.dataLength(end - 1 - at);
      while (bytes[at] !== Byte.Soh) at++;
      this.add(tag, valueStart, at);
      previousTag = tag;
    }
  }

  /** The place of the tag's first field among all fields, or `NONE`. */
  find(tag: number): number {
    const field = tag < INDEXED_TAGS ? this.indexed(tag) : this.findAfter(tag, NONE);
    return field !== NONE && this.ends[field] > this.starts[field] ? field : NONE;
  }

  /** The tag's next field after this one, empty or not, or `NONE`. */
  findAfter(tag: number, field: number): number {
    for (let next = field + 1; next < this.count; next++) if (this.tags[next] === tag) return next;
    return NONE;
  }

  startOf(field: number): number {
    return this.starts[field];
  }

  endOf(field: number): number {
    return this.ends[field];
  }

  textOf(field: number): string {
    return this.bytes.toString(this.encoding, this.starts[field], this.ends[field]);
  }

  /** The field as a whole number, or `NONE`. */
  integerOf(field: number): number {
    if (field === NONE || this.ends[field] - this.starts[field] > MAX_INTEGER_DIGITS) return NONE;
    return digitsAt(this.bytes, this.starts[field], this.ends[field]);
  }

  has(tag: number): boolean {
    return this.find(tag) !== NONE;
  }

  /** Whether the tag holds this ASCII text. */
  is(tag: number, text: string): boolean {
    const field = this.find(tag);
    if (field === NONE) return false;
    const start = this.starts[field];
    if (this.ends[field] - start !== text.length) return false;
    for (let i = 0; i < text.length; i++) if (this.bytes[start + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /** The tag's value if that is one character, which V8 never allocates, and `?` if it is longer. */
  letter(tag: number): string | undefined {
    const field = this.find(tag);
    if (field === NONE) return undefined;
    return this.ends[field] - this.starts[field] === 1 ? String.fromCharCode(this.bytes[this.starts[field]]) : "?";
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
    const end = this.ends[field];
    let at = this.starts[field];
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
    return Array.from({ length: this.count }, (_, field) => [this.tags[field], this.textOf(field)]);
  }

  /** For whoever keeps a message that a framer will use again. */
  copy(): FixMessage {
    return FixMessage.of(this.fields());
  }

  private indexed(tag: number): number {
    const field = this.firstFields[tag] | 0;
    return field < this.count && this.tags[field] === tag ? field : NONE;
  }

  private add(tag: number, start: number, end: number): void {
    const field = this.count;
    if (tag < INDEXED_TAGS && this.indexed(tag) === NONE) this.firstFields[tag] = field;
    this.tags[field] = tag;
    this.starts[field] = start;
    this.ends[field] = end;
    this.count++;
  }

  /** What the last field gives as the length of the next. A length that cannot be right is not believed. */
  private dataLength(most: number): number {
    const length = this.integerOf(this.count - 1);
    return length === NONE || length > most ? 0 : length | 0;
  }
}

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Zero + 9;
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
  bytes.write(trailerFor(checksumOf(bytes, 0, trailerAt)), trailerAt, "latin1");
  return bytes;
}

export const TRAILER_BYTES = 7;

export function checksumOf(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) sum = (sum + bytes[at] + bytes[at + 1] + bytes[at + 2] + bytes[at + 3]) | 0;
  for (; at < end; at++) sum = (sum + bytes[at]) | 0;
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
