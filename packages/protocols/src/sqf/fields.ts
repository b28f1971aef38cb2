/**
 * The field types of SQF. Integers are big-endian. In every method, `at` is the offset of the message or entry that
 * holds the field. Nothing here checks bounds: check a message's length first. Only `decode` and `encode` may allocate.
 */

const SPACE = 0x20;
const TWO_TO_32 = 2 ** 32;

function readInt32(buffer: Uint8Array, at: number): number {
  return (buffer[at] << 24) | (buffer[at + 1] << 16) | (buffer[at + 2] << 8) | buffer[at + 3];
}

function writeInt32(buffer: Uint8Array, at: number, value: number): void {
  buffer[at] = value >>> 24;
  buffer[at + 1] = value >>> 16;
  buffer[at + 2] = value >>> 8;
  buffer[at + 3] = value;
}

export abstract class Field<Value = unknown> {
  constructor(
    readonly offset: number,
    readonly width: number,
  ) {}

  abstract decode(buffer: Buffer, at: number): Value;

  /** @throws RangeError if the value does not fit */
  abstract encode(buffer: Buffer, at: number, value: Value): void;

  /** Copies the field's bytes from `source`, where they begin at `sourceOffset`. */
  copy(buffer: Uint8Array, at: number, source: Uint8Array, sourceOffset: number): void {
    for (let i = 0; i < this.width; i++) buffer[at + this.offset + i] = source[sourceOffset + i];
  }

  /** Whether the field has the same bytes in two messages. */
  equals(buffer: Uint8Array, at: number, other: Uint8Array, otherAt: number): boolean {
    for (let i = this.offset; i < this.offset + this.width; i++)
      if (buffer[at + i] !== other[otherAt + i]) return false;
    return true;
  }

  /** Fills the field with spaces. */
  blank(buffer: Uint8Array, at: number): void {
    for (let i = 0; i < this.width; i++) buffer[at + this.offset + i] = SPACE;
  }

  /** What the field holds when it is given no value. */
  clear(buffer: Uint8Array, at: number): void {
    this.blank(buffer, at);
  }
}

abstract class IntegerField extends Field<number> {
  decode(buffer: Buffer, at: number): number {
    return buffer.readUIntBE(at + this.offset, this.width);
  }

  encode(buffer: Buffer, at: number, value: number): void {
    buffer.writeUIntBE(value, at + this.offset, this.width);
  }

  override clear(buffer: Uint8Array, at: number): void {
    buffer.fill(0, at + this.offset, at + this.offset + this.width);
  }
}

export class U8 extends IntegerField {
  read(buffer: Uint8Array, at: number): number {
    return buffer[at + this.offset];
  }

  write(buffer: Uint8Array, at: number, value: number): void {
    buffer[at + this.offset] = value;
  }
}

export class U16 extends IntegerField {
  read(buffer: Uint8Array, at: number): number {
    return (buffer[at + this.offset] << 8) | buffer[at + this.offset + 1];
  }

  write(buffer: Uint8Array, at: number, value: number): void {
    buffer[at + this.offset] = value >>> 8;
    buffer[at + this.offset + 1] = value;
  }
}

export class U32 extends IntegerField {
  read(buffer: Uint8Array, at: number): number {
    return readInt32(buffer, at + this.offset) >>> 0;
  }

  write(buffer: Uint8Array, at: number, value: number): void {
    writeInt32(buffer, at + this.offset, value);
  }
}

/** A signed price in ten-thousandths of a dollar. */
export class Price4 extends IntegerField {
  read(buffer: Uint8Array, at: number): number {
    return readInt32(buffer, at + this.offset);
  }

  write(buffer: Uint8Array, at: number, value: number): void {
    writeInt32(buffer, at + this.offset, value);
  }

  override decode(buffer: Buffer, at: number): number {
    return this.read(buffer, at);
  }

  override encode(buffer: Buffer, at: number, value: number): void {
    buffer.writeInt32BE(value, at + this.offset);
  }
}

/** A u64 or an opaque id. Neither fits a double, so the hot path copies it or carries it as two signed halves. */
export class Bits64 extends Field<bigint> {
  readHigh(buffer: Uint8Array, at: number): number {
    return readInt32(buffer, at + this.offset);
  }

  readLow(buffer: Uint8Array, at: number): number {
    return readInt32(buffer, at + this.offset + 4);
  }

  writeHalves(buffer: Uint8Array, at: number, high: number, low: number): void {
    writeInt32(buffer, at + this.offset, high);
    writeInt32(buffer, at + this.offset + 4, low);
  }

  /** Writes a whole number below 2^53. */
  write(buffer: Uint8Array, at: number, value: number): void {
    this.writeHalves(buffer, at, (value / TWO_TO_32) | 0, value | 0);
  }

  decode(buffer: Buffer, at: number): bigint {
    return buffer.readBigUInt64BE(at + this.offset);
  }

  encode(buffer: Buffer, at: number, value: bigint): void {
    buffer.writeBigUInt64BE(value, at + this.offset);
  }

  override clear(buffer: Uint8Array, at: number): void {
    this.writeHalves(buffer, at, 0, 0);
  }
}

/** ASCII with spaces on the right. */
export class Alpha extends Field<string> {
  /** The first four bytes as an integer, by which a badge is looked up without making a string. */
  readKey(buffer: Uint8Array, at: number): number {
    return readInt32(buffer, at + this.offset);
  }

  writeKey(buffer: Uint8Array, at: number, key: number): void {
    writeInt32(buffer, at + this.offset, key);
  }

  /** Writes text that is known to fit. */
  write(buffer: Uint8Array, at: number, text: string): void {
    for (let i = 0; i < this.width; i++) buffer[at + this.offset + i] = i < text.length ? text.charCodeAt(i) : SPACE;
  }

  decode(buffer: Buffer, at: number): string {
    return buffer.toString("latin1", at + this.offset, at + this.offset + this.width).replace(/ +$/, "");
  }

  encode(buffer: Buffer, at: number, text: string): void {
    if (text.length > this.width || /[^ -~]/.test(text)) {
      throw new RangeError(`${JSON.stringify(text)} does not fit an SQF field of ${this.width} ASCII characters`);
    }
    this.write(buffer, at, text);
  }
}

/** One character: a code when read in place, and a string when decoded. */
export class Char extends Field<string> {
  read(buffer: Uint8Array, at: number): number {
    return buffer[at + this.offset];
  }

  write(buffer: Uint8Array, at: number, code: number): void {
    buffer[at + this.offset] = code;
  }

  decode(buffer: Buffer, at: number): string {
    return String.fromCharCode(this.read(buffer, at));
  }

  encode(buffer: Buffer, at: number, text: string): void {
    if (!/^[ -~]$/.test(text)) throw new RangeError(`${JSON.stringify(text)} is not one ASCII character`);
    this.write(buffer, at, text.charCodeAt(0));
  }
}

/** A field that is yet to be given its place in a layout. */
export type FieldType<F extends Field = Field> = (offset: number) => F;

export const u8: FieldType<U8> = (offset) => new U8(offset, 1);
export const u16: FieldType<U16> = (offset) => new U16(offset, 2);
export const u32: FieldType<U32> = (offset) => new U32(offset, 4);
export const u64: FieldType<Bits64> = (offset) => new Bits64(offset, 8);
export const id8 = u64;
export const px4: FieldType<Price4> = (offset) => new Price4(offset, 4);
export const char: FieldType<Char> = (offset) => new Char(offset, 1);

export function alpha(width: number): FieldType<Alpha> {
  return (offset) => new Alpha(offset, width);
}
