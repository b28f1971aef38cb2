import { viewOf } from "@quoteguard/core/intake/phrase";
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

/** In place of a number that is absent or cannot be read. */
export const NONE = -1;

export type FixField = readonly [tag: number, value: string | number | undefined];
export type TextField = readonly [tag: number, value: string];

/** An enum, because the bundler writes its members in place, and a lookup of a known tag then shrinks to one load. */
enum Tags {
  /** Those below this are found in one step. Higher ones are rare, and are searched for. */
  Indexed = 640,
  MaxDigits = 9,
}

const MAX_INTEGER_DIGITS = 15;
const EMPTY: Buffer = Buffer.alloc(0);

/** Where one field lies. It is an object because V8 reads a property with a third of the work of a typed array's element. */
export class Field {
  tag = 0;
  /** Of its value. */
  start = 0;
  length = 0;
  /** The tag and its equals sign, as a word under this mask. It matches nothing if they must be read each time. */
  lead = -1;
  leadMask = 0;
  leadBytes = 0;

  /** @param place among all the fields of the message */
  constructor(readonly place: number) {}

  get end(): number {
    return this.start + this.length;
  }
}

/**
 * The fields of one message, read where they lie. Only the methods that return text allocate. No dictionary is applied,
 * so an exchange's own tags and types are read like any other. A tag means its first field that is not empty.
 *
 * A sender writes the same tags in the same order again and again. So each is first compared with the one that stood in its
 * place in the last message, and the index is made anew only if one differs.
 */
export class FixMessage {
  bytes: Buffer = EMPTY;
  /** A view of `bytes`. */
  words: DataView = viewOf(EMPTY);
  /** Whether some field is of a kind that may hold the delimiter. */
  hasData = false;
  private count = 0;
  private encoding: "latin1" | "utf8" = "latin1";
  /** The first `count` are this message's. All are used again. */
  private readonly all: Field[] = [];
  /** By tag, its first field that is not empty. */
  private readonly firstFields: (Field | undefined)[] = new Array(Tags.Indexed).fill(undefined);
  private readonly indexedTags: number[] = [];
  private indexedCount = 0;
  /** Whether `firstFields` holds for any message with the same tags and the same empty fields. */
  private isIndexed = false;
  /** Whether `firstFields` has every field whose tag is indexed. */
  private isIndexWhole = false;

  /** A message with bytes of its own. */
  static of(fields: readonly TextField[]): FixMessage {
    const message = new FixMessage();
    message.encoding = "utf8";
    message.bytes = Buffer.from(fields.map(([, value]) => value).join(""));
    message.words = viewOf(message.bytes);
    let at = 0;
    for (const [tag, value] of fields) {
      const field = message.addField();
      field.tag = tag;
      field.start = at;
      field.length = Buffer.byteLength(value);
      at += field.length;
    }
    message.index(fields.length);
    return message;
  }

  /**
   * Becomes the message in `bytes[start..end)`, which ends in a CheckSum field. `words` is a view of `bytes`.
   * @throws ProtocolError on a field that is not `tag=value`
   */
  split(bytes: Buffer, words: DataView, start: number, end: number): void {
    const { all } = this;
    this.bytes = bytes;
    this.words = words;
    this.hasData = false;
    let count = 0;
    // `| 0` spares V8 a check for overflow, and tells it that a number is small.
    for (let at = start | 0; at < end; at = (at + 1) | 0, count = (count + 1) | 0) {
      const field = count < all.length ? all[count] : this.addField();
      let from = (at + field.leadBytes) | 0;
      if ((words.getInt32(at, true) & field.leadMask) === field.lead) field.start = from;
      else from = this.readLead(field, at, end) | 0;
      const length = (delimiterFrom(words, from) - field.start) | 0;
      // With a branch here, the processor goes on by the last length without waiting for the search.
      if (length !== field.length) this.resize(field, length);
      at = (field.start + field.length) | 0;
    }
    if (!this.isIndexed || count !== this.count) this.index(count);
  }

  /** The tag's first field. It is valid as long as the message. */
  find(tag: number): Field | undefined {
    return tag < Tags.Indexed ? this.firstFields[tag] : this.search(tag);
  }

  /** The tag's next field after this one, or else from the start, empty or not. */
  findAfter(tag: number, previous: Field | undefined): Field | undefined {
    const from = previous === undefined ? 0 : previous.place + 1;
    if (tag < Tags.Indexed && this.isIndexWhole) {
      const only = this.firstFields[tag];
      return only !== undefined && only.place >= from ? only : undefined;
    }
    for (let place = from; place < this.count; place++) if (this.all[place].tag === tag) return this.all[place];
    return undefined;
  }

  textOf({ start, end }: Field): string {
    return this.bytes.toString(this.encoding, start, end);
  }

  /** The field as a whole number, or `NONE`. */
  integerOf(field: Field | undefined): number {
    if (field === undefined || field.length > MAX_INTEGER_DIGITS) return NONE;
    return digitsAt(this.bytes, field.start, field.end);
  }

  has(tag: number): boolean {
    return this.find(tag) !== undefined;
  }

  /** Whether the tag holds this ASCII text. */
  is(tag: number, text: string): boolean {
    const field = this.find(tag);
    if (field === undefined || field.length !== text.length) return false;
    for (let i = 0; i < text.length; i++) if (this.bytes[field.start + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /** The tag's value if that is one character, which V8 never allocates, and `?` if it is longer. */
  letter(tag: number): string | undefined {
    const field = this.find(tag);
    if (field === undefined) return undefined;
    return field.length === 1 ? String.fromCharCode(this.bytes[field.start]) : "?";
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
    if (field === undefined) return NONE;
    const { bytes } = this;
    const end = field.end;
    let at = field.start;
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
    return field === undefined ? undefined : this.textOf(field);
  }

  get type(): string | undefined {
    return this.get(Tag.MsgType);
  }

  fields(): TextField[] {
    return this.all.slice(0, this.count).map((field) => [field.tag, this.textOf(field)]);
  }

  /** For whoever keeps a message that a framer will use again. */
  copy(): FixMessage {
    return FixMessage.of(this.fields());
  }

  private search(tag: number): Field | undefined {
    let field = this.findAfter(tag, undefined);
    while (field !== undefined && field.length === 0) field = this.findAfter(tag, field);
    return field;
  }

  private resize(field: Field, length: number): void {
    if (length === 0 || field.length === 0) this.isIndexed = false;
    field.length = length;
  }

  private addField(): Field {
    const field = new Field(this.all.length);
    this.all.push(field);
    return field;
  }

  /** Reads the `tag=` at `start`, and returns where the search for the field's delimiter begins. */
  private readLead(field: Field, start: number, end: number): number {
    const { bytes } = this;
    let tag = 0;
    let at = start;
    for (; isDigit(bytes[at]); at++) tag = (Math.imul(tag, 10) + bytes[at] - Byte.Zero) | 0;
    if (bytes[at] !== Byte.Equals || at === start || at - start > Tags.MaxDigits) {
      throw new ProtocolError(`field ${quote(bytes.toString("latin1", start, end))}: expected tag=value`);
    }
    if (tag !== field.tag) this.isIndexed = false;
    field.tag = tag;
    field.start = ++at;
    field.leadBytes = at - start;
    const lengthTag = tag < LENGTH_TAGS.length ? LENGTH_TAGS[tag] : 0;
    const isComparable = lengthTag === 0 && field.leadBytes <= 4;
    field.leadMask = isComparable ? ~(-0x100 << (8 * field.leadBytes - 8)) : 0;
    field.lead = isComparable ? this.words.getInt32(start, true) & field.leadMask : -1;
    if (lengthTag === 0) return at;
    this.hasData = true;
    if (field.place === 0 || this.all[field.place - 1].tag !== lengthTag) return at;
    // A length that cannot be right is not believed.
    const length = this.integerOf(this.all[field.place - 1]);
    return length === NONE || at + length >= end - TRAILER_BYTES ? at : at + length;
  }

  private index(count: number): void {
    const { firstFields, indexedTags } = this;
    while (this.indexedCount > 0) firstFields[indexedTags[--this.indexedCount]] = undefined;
    this.count = count;
    this.isIndexed = true;
    this.isIndexWhole = true;
    for (let place = 0; place < count; place++) {
      const field = this.all[place];
      if (field.length === 0) {
        this.isIndexWhole = false;
      } else if (field.tag < Tags.Indexed && firstFields[field.tag] === undefined) {
        firstFields[field.tag] = field;
        indexedTags[this.indexedCount++] = field.tag;
      } else if (field.tag < Tags.Indexed) {
        this.isIndexWhole = false;
      }
    }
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
  for (const last = end - 16; at <= last; at = (at + 16) | 0) {
    const half = (lanesOf(words.getInt32(at, true)) + lanesOf(words.getInt32((at + 4) | 0, true))) | 0;
    const rest = (lanesOf(words.getInt32((at + 8) | 0, true)) + lanesOf(words.getInt32((at + 12) | 0, true))) | 0;
    lanes = (lanes + half + rest) & 0x00ff00ff;
  }
  for (; at < end - 3; at += 4) lanes = (lanes + lanesOf(words.getInt32(at, true))) | 0;
  let sum = lanes + (lanes >> 16);
  for (; at < end; at++) sum += words.getUint8(at);
  return sum & 0xff;
}

function lanesOf(word: number): number {
  return ((word & 0x00ff00ff) + ((word >> 8) & 0x00ff00ff)) | 0;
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
