import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Byte, digitsIn, priceIn, timeIn } from "@quoteguard/core/intake/plain-bytes";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { MAX_ID_LENGTH, MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { Flag, Id } from "@quoteguard/core/records/layout";
import type { Header } from "./csv.ts";
import type { Fields } from "./format.ts";
import { KnownWords } from "./known-words.ts";
import type { MinuteTimes } from "./minute-times.ts";
import { PlainCells } from "./plain-cells.ts";
import { HARMLESS_FIELDS, isPlainId, type PlainRows } from "./plain-rows.ts";
import type { RowReader } from "./row-reader.ts";

const ABSENT = -1;
const SHORTEST_OSI_BYTES = "A260320C00500000".length;
const UNIX_TIME_BYTES = "1772461800".length;
const WRITTEN_TIME_BYTES = "2026-03-02 09:30:00".length;

/** Decodes the fills of a CSV file whose names are defined, and whose words the `RowReader` has read before. */
export class PlainCsv implements PlainRows {
  readonly fill: Fill = new Fill();
  private readonly cells: PlainCells;
  private readonly time: number;
  private readonly badge: number;
  private readonly series: number;
  private readonly quantity: number;
  private readonly available: number;
  private readonly price: number;
  private readonly id: number;
  private readonly mustBeEmpty: number[];
  private readonly words: KnownWords;
  private readonly onlyBadge: Uint8Array;

  /** `undefined` if no row under this header can have the usual shape. */
  static of(header: Header, rows: RowReader, names: ByteNames, minuteTimes: MinuteTimes): PlainCsv | undefined {
    const fields = header.columns.filter(({ known }) => known).map(({ field }) => field);
    const needed = [["time", "date"], ["series", "symbol"], ["side"], ["quantity"]];
    const isUsual =
      new Set(fields).size === fields.length && needed.every((any) => any.some((field) => fields.includes(field)));
    return isUsual && rows.wordColumns ? new PlainCsv(header, rows, rows.wordColumns, names, minuteTimes) : undefined;
  }

  private constructor(
    { columns, separator }: Header,
    rows: RowReader,
    wordColumns: number[],
    private readonly names: ByteNames,
    private readonly minuteTimes: MinuteTimes,
  ) {
    const used = new Set<number>();
    const take = (...fields: string[]): number => {
      const indexes = fields.map((field) => columns.findIndex((column) => column.field === field));
      const index = indexes.find((index) => index !== ABSENT) ?? ABSENT;
      used.add(index);
      return index;
    };
    this.time = take("time", "date");
    this.badge = take("badge");
    this.series = take("series", "symbol");
    this.quantity = take("quantity");
    this.available = take("available");
    this.price = take("price");
    this.id = take("id");
    this.words = new KnownWords([take("side"), take("type"), ...wordColumns].filter((index) => index !== ABSENT));
    this.mustBeEmpty = columns.flatMap(({ known, field }, index) =>
      known && !used.has(index) && !HARMLESS_FIELDS.includes(field) ? [index] : [],
    );
    this.cells = new PlainCells(separator, columns.length);
    this.cells.unseen[this.series] = SHORTEST_OSI_BYTES;
    this.onlyBadge = Buffer.from(rows.badge ?? "");
  }

  decode(bytes: Buffer, start: number, end: number): Fill | undefined {
    const { cells, fill, words } = this;
    words.forget();
    if (!cells.split(bytes, start, end)) {
      cells.unseen[this.time] = UNIX_TIME_BYTES;
      return undefined;
    }
    for (let index = 0; index < this.mustBeEmpty.length; index++)
      if (!cells.isEmpty(this.mustBeEmpty[index])) return undefined;
    if (
      !this.readTime(bytes, fill) ||
      !this.readNames(bytes, fill) ||
      !this.readNumbers(bytes, fill) ||
      !this.readId(bytes, fill)
    )
      return undefined;
    const side = words.find(bytes, cells);
    fill.flags = side | Flag.OwnTime;
    return side === Flag.Sell || (side === 0 && bytes[cells.starts[this.quantity]] !== Byte.Minus) ? fill : undefined;
  }

  learn({ type = "execution", side }: Fields): void {
    if (type === "execution" && (side === "buy" || side === "sell")) this.words.learn(side === "sell" ? Flag.Sell : 0);
  }

  private readTime(bytes: Uint8Array, fill: Fill): boolean {
    const start = this.cells.starts[this.time];
    const end = this.cells.ends[this.time];
    const isWritten = this.minuteTimes.read(bytes, start, end, fill);
    this.cells.unseen[this.time] = isWritten ? WRITTEN_TIME_BYTES : UNIX_TIME_BYTES;
    return isWritten || timeIn(bytes, start, end, fill);
  }

  private readNames(bytes: Uint8Array, fill: Fill): boolean {
    const { names, badge, series, onlyBadge } = this;
    const { starts, ends } = this.cells;
    fill.badge =
      badge === ABSENT ? names.badge(onlyBadge, 0, onlyBadge.length) : names.badge(bytes, starts[badge], ends[badge]);
    return fill.badge !== Id.None && names.series(bytes, starts[series], ends[series], fill);
  }

  private readNumbers(bytes: Uint8Array, fill: Fill): boolean {
    const { cells, quantity, available, price } = this;
    const { starts, ends } = cells;
    const sign = bytes[starts[quantity]] === Byte.Minus ? 1 : 0;
    fill.quantity = digitsIn(bytes, starts[quantity] + sign, ends[quantity]);
    if (fill.quantity < 1 || fill.quantity > MAX_QUANTITY) return false;
    const hasSize = available !== ABSENT && !cells.isEmpty(available);
    const hasPrice = price !== ABSENT && !cells.isEmpty(price);
    fill.available = hasSize ? digitsIn(bytes, starts[available], ends[available]) : Id.None;
    fill.price = hasPrice ? priceIn(bytes, starts[price], ends[price]) : Id.None;
    return (!hasSize || fill.available >= 0) && (!hasPrice || fill.price >= 0);
  }

  private readId(bytes: Uint8Array, fill: Fill): boolean {
    const { cells, id } = this;
    fill.id.clear();
    if (id === ABSENT || cells.isEmpty(id)) return true;
    const start = cells.starts[id];
    const end = cells.ends[id];
    if (end - start > MAX_ID_LENGTH) return false;
    return isPlainId(fill.id.setBytes(bytes, start, end));
  }
}
