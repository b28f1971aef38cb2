import { Byte } from "@quoteguard/core/intake/plain-bytes";
import { Leads, NO_MATCH } from "./leads.ts";

enum Char {
  Tab = 0x09,
  Return = 0x0d,
  Quote = 0x22,
  Comma = 0x2c,
  Backslash = 0x5c,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

/** The kind of a field's value. `null` counts as absent. */
export enum Value {
  Absent,
  Text,
  Number,
  True,
  False,
}

const WORDS = [Buffer.from("null"), Buffer.from("true"), Buffer.from("false")];
const WORD_VALUES = [Value.Absent, Value.True, Value.False];
const NO_KEYS: readonly number[] = [];
const UNREAD = -1;
/** By byte: 1 if it stands for itself inside a text. */
const IS_TEXT = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= Byte.Space && byte <= Byte.Tilde && byte !== Char.Quote && byte !== Char.Backslash),
);

/**
 * Finds the fields of a JSON object where they lie, with no garbage. It reads only flat objects in printable ASCII, with no
 * escape or exponent. All that it reads is valid JSON, and means to it what it means to `JSON.parse`.
 */
export class FlatObject {
  /** By a field's place among the names that it was given. A text's span leaves out its quotes. */
  readonly values: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly keys: Buffer[];
  private readonly leads: Leads;
  private readonly keysByLength: number[][] = [];

  /** Fields with other names are passed over. */
  constructor(names: readonly string[]) {
    this.keys = names.map((name) => Buffer.from(name));
    for (let length = 0; length <= Math.max(...names.map((name) => name.length)); length++) {
      this.keysByLength.push([...names.keys()].filter((field) => names[field].length === length));
    }
    // A lead follows a field, one that is passed over, or the start of the line.
    this.leads = new Leads(names.length + 2);
    // The last place takes the fields that are passed over.
    this.values = new Uint8Array(names.length + 1);
    this.starts = new Int32Array(names.length + 1);
    this.ends = new Int32Array(names.length + 1);
  }

  /** Returns false if `bytes[start..end)` is anything but such an object. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    const { values, leads } = this;
    for (let field = 0; field < values.length; field++) values[field] = Value.Absent;
    leads.lookAt(bytes);
    let before = this.keys.length + 1;
    let at = start;
    for (;;) {
      let value = leads.match(before, at, end);
      if (value === NO_MATCH) {
        const mark = skipBlanks(bytes, at, end);
        if (mark === end) return false;
        if (at > start && bytes[mark] === Char.CloseBrace) return skipBlanks(bytes, mark + 1, end) === end;
        if (bytes[mark] !== (at === start ? Char.OpenBrace : Char.Comma)) return false;
        value = this.readLead(before, bytes, at, mark + 1, end);
        if (value === UNREAD) return false;
      }
      before = leads.field;
      at = this.readValue(before, bytes, skipBlanks(bytes, value, end), end);
      if (at === UNREAD) return false;
    }
  }

  /** Whether a field holds exactly this text. */
  holds(field: number, bytes: Uint8Array, text: Uint8Array): boolean {
    const start = this.starts[field];
    return this.values[field] === Value.Text && this.ends[field] - start === text.length && isAt(bytes, start, text);
  }

  /** Reads a key and its colon from `from` on, and returns where they end. Their lead began at `start`. */
  private readLead(before: number, bytes: Uint8Array, start: number, from: number, end: number): number {
    const key = skipBlanks(bytes, from, end) + 1;
    const keyEnd = bytes[key - 1] === Char.Quote ? endOfText(bytes, key, end) : UNREAD;
    if (keyEnd === UNREAD) return UNREAD;
    const colon = skipBlanks(bytes, keyEnd + 1, end);
    if (colon === end || bytes[colon] !== Byte.Colon) return UNREAD;
    this.leads.learn(before, this.fieldOf(bytes, key, keyEnd), start, colon + 1);
    return colon + 1;
  }

  private fieldOf(bytes: Uint8Array, start: number, end: number): number {
    const candidates = end - start < this.keysByLength.length ? this.keysByLength[end - start] : NO_KEYS;
    for (let index = 0; index < candidates.length; index++) {
      if (isAt(bytes, start, this.keys[candidates[index]])) return candidates[index];
    }
    return this.keys.length;
  }

  /** Returns where the value ends. */
  private readValue(field: number, bytes: Uint8Array, start: number, end: number): number {
    if (start === end) return UNREAD;
    if (bytes[start] === Char.Quote) {
      const textEnd = endOfText(bytes, start + 1, end);
      this.put(field, Value.Text, start + 1, textEnd);
      return textEnd === UNREAD ? UNREAD : textEnd + 1;
    }
    if (bytes[start] <= Byte.Nine) {
      const numberEnd = endOfNumber(bytes, start, end);
      this.put(field, Value.Number, start, numberEnd);
      return numberEnd;
    }
    for (let word = 0; word < WORDS.length; word++) {
      if (start + WORDS[word].length > end || !isAt(bytes, start, WORDS[word])) continue;
      this.values[field] = WORD_VALUES[word];
      return start + WORDS[word].length;
    }
    return UNREAD;
  }

  private put(field: number, value: Value, start: number, end: number): void {
    this.values[field] = value;
    this.starts[field] = start;
    this.ends[field] = end;
  }
}

function isAt(bytes: Uint8Array, start: number, text: Uint8Array): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[start + index] !== text[index]) return false;
  return true;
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
