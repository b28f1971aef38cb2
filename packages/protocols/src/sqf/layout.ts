import { HEADER_BYTES, writeHeader } from "../soupbintcp/packets.ts";
import type { Field, FieldType, U16 } from "./fields.ts";

export const TYPE_BYTES = 2;
export const MAX_QUOTES_PER_BLOCK = 200;

/** Fields in wire order. SQF has no padding, so each offset is the sum of the widths before it. */
type Declaration = Record<string, FieldType>;
type Fields<D extends Declaration> = { readonly [Name in keyof D]: ReturnType<D[Name]> };
export type Values<D extends Declaration> = { [Name in keyof D]: ReturnType<ReturnType<D[Name]>["decode"]> };

/** Named fields at fixed offsets, and their conversion to and from objects for use off the hot path. */
class Struct<D extends Declaration> {
  readonly fields: Fields<D>;
  readonly end: number;
  private readonly list: [string, Field][] = [];

  constructor(declaration: D, start: number) {
    this.end = start;
    for (const [name, type] of Object.entries(declaration)) {
      const field = type(this.end);
      this.list.push([name, field]);
      this.end += field.width;
    }
    this.fields = Object.fromEntries(this.list) as Fields<D>;
  }

  /** Fields that lie past `length` are left out. */
  decode(buffer: Buffer, at: number, length: number = this.end): Values<D> {
    const present = this.list.filter(([, field]) => field.offset < length);
    return Object.fromEntries(present.map(([name, field]) => [name, field.decode(buffer, at)])) as Values<D>;
  }

  encode(buffer: Buffer, at: number, values: Partial<Values<D>>): void {
    for (const [name, field] of this.list) {
      if (values[name] === undefined) field.clear(buffer, at);
      else field.encode(buffer, at, values[name]);
    }
  }
}

/** The two type letters of the message at `at`, as one number to compare with a layout's `code`. */
export function messageCode(buffer: Uint8Array, at: number): number {
  return (buffer[at] << 8) | buffer[at + 1];
}

/** A message of fixed length. Its fields are properties: `NE.contracts.read(buffer, at)`. */
export class MessageLayout<D extends Declaration = Declaration> {
  readonly code: number;
  /** With the type letters; for a block, without its entries. */
  readonly length: number;
  /** With the SoupBinTCP header. */
  readonly packetBytes: number;
  protected readonly struct: Struct<D>;

  constructor(
    readonly type: string,
    /** The SoupBinTCP packet that carries it. */
    readonly packetType: number,
    declaration: D,
    private readonly optionalBytes: number,
  ) {
    this.code = messageCode(Buffer.from(type), 0);
    this.struct = new Struct(declaration, TYPE_BYTES);
    this.length = this.struct.end;
    this.packetBytes = HEADER_BYTES + this.length;
    Object.assign(this, this.struct.fields);
  }

  /** Why `length` bytes at `at` cannot be this message, or undefined if they can. */
  lengthProblem(_buffer: Uint8Array, _at: number, length: number): string | undefined {
    if (length === this.length || length === this.length - this.optionalBytes) return undefined;
    return `${this.type} of ${length} bytes: expected ${this.length}`;
  }

  /** Writes the packet's header and the type letters, and returns the `at` for the fields, which must all be written. */
  begin(buffer: Uint8Array, packetAt: number): number {
    return this.beginPacket(buffer, packetAt, this.packetType, this.length);
  }

  /** A whole packet in a new buffer. Numbers that are left out are zero, and text is blank. */
  encode(values: Partial<Values<D>>, packetType: number = this.packetType): Buffer {
    const packet = Buffer.alloc(this.packetBytes);
    this.struct.encode(packet, this.beginPacket(packet, 0, packetType, this.length), values);
    return packet;
  }

  decode(buffer: Buffer, at: number, length: number = this.length): Values<D> {
    return this.struct.decode(buffer, at, length);
  }

  protected beginPacket(buffer: Uint8Array, packetAt: number, packetType: number, length: number): number {
    const at = writeHeader(buffer, packetAt, packetType, length);
    buffer[at] = this.code >>> 8;
    buffer[at + 1] = this.code;
    return at;
  }
}

type BlockHeader = Declaration & { quoteCount: FieldType<U16> };
type BlockValues<D extends Declaration, E extends Declaration> = Values<D> & { entries: Values<E>[] };

/** A quote block or its reply: `QA.entry.bidSize.read(buffer, QA.entryAt(at, index))`. */
export class BlockLayout<D extends BlockHeader, E extends Declaration> extends MessageLayout<D> {
  readonly entry: Fields<E>;
  readonly entryLength: number;
  private readonly entryStruct: Struct<E>;
  private readonly count: U16;

  constructor(
    type: string,
    packetType: number,
    header: D,
    entry: E,
    /** Sources disagree on whether a reply has entries for refused quotes, so replies are read by their length. */
    private readonly isReply: boolean,
  ) {
    super(type, packetType, header, 0);
    this.entryStruct = new Struct(entry, 0);
    this.entry = this.entryStruct.fields;
    this.entryLength = this.entryStruct.end;
    this.count = this.struct.fields.quoteCount;
  }

  entryAt(at: number, index: number): number {
    return at + this.length + index * this.entryLength;
  }

  /** The size of the whole packet, SoupBinTCP header included. */
  packetBytesFor(entries: number): number {
    return this.packetBytes + entries * this.entryLength;
  }

  /** Like `begin`, for a block of so many entries. It also writes `quoteCount`. */
  beginBlock(buffer: Uint8Array, packetAt: number, entries: number): number {
    const at = this.beginPacket(buffer, packetAt, this.packetType, this.entryAt(0, entries));
    this.count.write(buffer, at, entries);
    return at;
  }

  override lengthProblem(buffer: Uint8Array, at: number, length: number): string | undefined {
    if (length < this.length) return `${this.type} of ${length} bytes: expected at least ${this.length}`;
    const count = this.count.read(buffer, at);
    const expected = this.entryAt(0, count);
    if (this.isReply && length <= expected && (length - this.length) % this.entryLength === 0) return undefined;
    if (count < 1 || count > MAX_QUOTES_PER_BLOCK) {
      return `${this.type} of ${count} quotes: expected 1 to ${MAX_QUOTES_PER_BLOCK}`;
    }
    return length === expected
      ? undefined
      : `${this.type} of ${length} bytes: expected ${expected} for ${count} quotes`;
  }

  override encode(values: Partial<Values<D>> & { entries?: Partial<Values<E>>[] }): Buffer {
    const { entries = [] } = values;
    const packet = Buffer.alloc(this.packetBytesFor(entries.length));
    const at = this.beginBlock(packet, 0, entries.length);
    this.struct.encode(packet, at, { quoteCount: entries.length, ...values });
    for (const [index, entry] of entries.entries()) this.entryStruct.encode(packet, this.entryAt(at, index), entry);
    return packet;
  }

  override decode(
    buffer: Buffer,
    at: number,
    length = this.entryAt(0, this.count.read(buffer, at)),
  ): BlockValues<D, E> {
    const entries = Array.from({ length: (length - this.length) / this.entryLength }, (_, index) =>
      this.entryStruct.decode(buffer, this.entryAt(at, index)),
    );
    return { ...this.struct.decode(buffer, at), entries };
  }
}

/** @param optionalBytes how many bytes a sender may leave off the end */
export function message<D extends Declaration>(
  type: string,
  packetType: number,
  declaration: D,
  optionalBytes = 0,
): MessageLayout<D> & Fields<D> {
  return new MessageLayout(type, packetType, declaration, optionalBytes) as MessageLayout<D> & Fields<D>;
}

export function block<D extends BlockHeader, E extends Declaration>(
  type: string,
  packetType: number,
  header: D,
  entry: E,
): BlockLayout<D, E> & Fields<D> {
  const isReply = "validQuoteCount" in header;
  return new BlockLayout(type, packetType, header, entry, isReply) as BlockLayout<D, E> & Fields<D>;
}
