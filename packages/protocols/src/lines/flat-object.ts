import { Phrase, viewOf } from "@quoteguard/core/intake/phrase";
import { Byte, isSpelt } from "@quoteguard/core/intake/plain-bytes";

enum Char {
  Tab = 0x09,
  Return = 0x0d,
  Quote = 0x22,
  Comma = 0x2c,
  Backslash = 0x5c,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

/** The kind of a member's value. `null` counts as absent. */
export enum Value {
  Absent,
  Text,
  Number,
  True,
  False,
}

const WORDS = [Buffer.from("null"), Buffer.from("true"), Buffer.from("false")];
const WORD_VALUES = [Value.Absent, Value.True, Value.False];
/** With one more for all further keys, their bits make a number that V8 stores without a box. */
const MAX_KEYS = 29;
const MAX_KEY_BYTES = 64;
const UNREAD = -1;
/** By byte: 1 if it stands for itself inside a text. */
const IS_TEXT = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= Byte.Space && byte <= Byte.Tilde && byte !== Char.Quote && byte !== Char.Backslash),
);

/** A key, and the value that it has in the latest object. A text's span leaves out its quotes. */
export class Member {
  value: Value = Value.Absent;
  start = 0;
  end = 0;
  /** What led from its value to the next one last time, such as `,"side":`, and whose that was. */
  readonly lead: Phrase = new Phrase();
  next: Member = this;

  constructor(
    readonly key: Uint8Array,
    readonly bit: number,
  ) {}
}

/**
 * Finds the members of a JSON object where they lie, with no garbage once its keys have been seen. It reads only flat objects
 * in printable ASCII, with no escape or exponent. All that it reads is valid JSON, and means to it what it means to
 * `JSON.parse`. A sender writes the same keys again and again, so each is first compared with what stood there last time.
 */
export class FlatObject {
  /** The bits of the keys that the latest object has, whatever their values. */
  private keyBits = 0;
  /** The bits of the members that may still hold a value from an earlier object. */
  private staleBits = 0;
  private readonly members: Member[] = [];
  /** It stands before the first member. */
  private readonly opening: Member = new Member(new Uint8Array(0), 0);
  /** It stands for every key for which there is no room. */
  private readonly surplus: Member = new Member(new Uint8Array(0), 1 << MAX_KEYS);
  private readonly views = new WeakMap<Uint8Array, DataView>();
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = viewOf(this.bytes);

  /** Call it before the first `read`, once for each key whose value is wanted. */
  member(key: string): Member {
    return this.addMember(new TextEncoder().encode(key));
  }

  /** A number that two objects share only if they have the same keys, or `undefined` if there were too many to tell. */
  get shape(): number | undefined {
    return this.keyBits & this.surplus.bit ? undefined : this.keyBits;
  }

  /** Returns false if `bytes[start..end)` is anything but such an object. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes !== this.bytes) this.lookAt(bytes);
    const { view } = this;
    this.staleBits |= this.keyBits;
    this.keyBits = 0;
    for (let member = this.opening, at = start | 0; ; ) {
      if (member.lead.isAt(view, at, end)) {
        at = (at + member.lead.length) | 0;
      } else {
        const mark = skipBlanks(bytes, at, end);
        if (mark === end) return false;
        if (at > start && bytes[mark] === Char.CloseBrace) return this.finish(mark + 1, end);
        if (bytes[mark] !== (at === start ? Char.OpenBrace : Char.Comma)) return false;
        at = this.readLead(member, at, mark + 1, end) | 0;
        if (at === UNREAD) return false;
      }
      member = member.next;
      this.keyBits |= member.bit;
      at = readValue(member, bytes, skipBlanks(bytes, at, end), end) | 0;
      if (at === UNREAD) return false;
    }
  }

  /** Whether a member holds exactly this text. */
  holds({ value, start, end }: Member, text: Phrase): boolean {
    return value === Value.Text && text.fills(this.view, start, end);
  }

  private lookAt(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = this.views.get(bytes) ?? viewOf(bytes);
    this.views.set(bytes, this.view);
  }

  private finish(afterBrace: number, end: number): boolean {
    for (let gone = this.staleBits & ~this.keyBits & ~this.surplus.bit; gone !== 0; gone &= gone - 1) {
      this.members[31 - Math.clz32(gone & -gone)].value = Value.Absent;
    }
    this.staleBits = 0;
    return skipBlanks(this.bytes, afterBrace, end) === end;
  }

  /** Reads a key and its colon from `from` on, and returns where they end. Their lead began at `start`. */
  private readLead(before: Member, start: number, from: number, end: number): number {
    const { bytes } = this;
    const key = skipBlanks(bytes, from, end) + 1;
    const keyEnd = bytes[key - 1] === Char.Quote ? endOfText(bytes, key, end) : UNREAD;
    if (keyEnd === UNREAD) return UNREAD;
    const colon = skipBlanks(bytes, keyEnd + 1, end);
    if (colon === end || bytes[colon] !== Byte.Colon) return UNREAD;
    before.next = this.memberAt(key, keyEnd);
    before.lead.set(this.view, start, colon + 1);
    return colon + 1;
  }

  private memberAt(start: number, end: number): Member {
    const { bytes, members } = this;
    for (let index = 0; index < members.length; index++) {
      if (isSpelt(members[index].key, bytes, start, end)) return members[index];
    }
    const hasRoom = members.length < MAX_KEYS && end - start <= MAX_KEY_BYTES;
    return hasRoom ? this.addMember(Uint8Array.from(bytes.subarray(start, end))) : this.surplus;
  }

  private addMember(key: Uint8Array): Member {
    const member = new Member(key, 1 << this.members.length);
    this.members.push(member);
    return member;
  }
}

/** Returns where the value ends. */
function readValue(member: Member, bytes: Uint8Array, start: number, end: number): number {
  if (start === end) return UNREAD;
  const first = bytes[start];
  if (first === Char.Quote) {
    member.value = Value.Text;
    member.start = start + 1;
    member.end = endOfText(bytes, start + 1, end);
    return member.end === UNREAD ? UNREAD : member.end + 1;
  }
  if (first <= Byte.Nine) {
    member.value = Value.Number;
    member.start = start;
    member.end = endOfNumber(bytes, start, end);
    return member.end;
  }
  for (let word = 0; word < WORDS.length; word++) {
    const wordEnd = start + WORDS[word].length;
    if (wordEnd > end || !isSpelt(WORDS[word], bytes, start, wordEnd)) continue;
    member.value = WORD_VALUES[word];
    return wordEnd;
  }
  return UNREAD;
}

function skipBlanks(bytes: Uint8Array, start: number, end: number): number {
  if (start < end && bytes[start] > Byte.Space) return start;
  let at = start;
  while (at < end && (bytes[at] === Byte.Space || bytes[at] === Char.Return || bytes[at] === Char.Tab)) at++;
  return at;
}

/** The place of the closing quote. */
function endOfText(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && IS_TEXT[bytes[at]] === 1) at++;
  return at < end && bytes[at] === Char.Quote ? at : UNREAD;
}

function endOfNumber(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === Byte.Minus ? start + 1 : start;
  const point = endOfDigits(bytes, first, end);
  if (point === UNREAD || (bytes[first] === Byte.Zero && point > first + 1)) return UNREAD;
  return point < end && bytes[point] === Byte.Point ? endOfDigits(bytes, point + 1, end) : point;
}

function endOfDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] >= Byte.Zero && bytes[at] <= Byte.Nine) at++;
  return at === start ? UNREAD : at;
}
