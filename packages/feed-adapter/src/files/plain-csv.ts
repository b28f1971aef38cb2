import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Byte, digitsIn, priceIn, timeIn } from "@quoteguard/core/intake/plain-bytes";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { MAX_ID_LENGTH, MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { Flag, Id } from "@quoteguard/core/records/layout";
import type { Header } from "./csv.ts";
import type { Fields } from "./format.ts";
import { KnownWords } from "./known-words.ts";
import type { Lines } from "./lines.ts";
import type { MinuteTimes } from "./minute-times.ts";
import { Cell, PlainCells } from "./plain-cells.ts";
import { HARMLESS_FIELDS, isPlainId, type PlainRows } from "./plain-rows.ts";
import type { RowReader } from "./row-reader.ts";

const SHORTEST_OSI_BYTES = "A260320C00500000".length;
const UNIX_TIME_BYTES = "1772461800".length;
const WRITTEN_TIME_BYTES = "2026-03-02 09:30:00".length;

/** Decodes the fills of a CSV file whose names are defined, and whose words the `RowReader` has read before. */
export class PlainCsv implements PlainRows {
  readonly fill: Fill = new Fill();
  private readonly cells: PlainCells;
  /** A field with no column has a cell that is always empty. */
  private readonly time: Cell;
  private readonly badge: Cell;
  private readonly series: Cell;
  private readonly quantity: Cell;
  private readonly available: Cell;
  private readonly price: Cell;
  private readonly id: Cell;
  private readonly mustBeEmpty: Cell[];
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
    this.cells = new PlainCells(separator, columns.length);
    const { all } = this.cells;
    const used = new Set<Cell>();
    const take = (...fields: string[]): Cell => {
      const cells = fields.map((field) => all[columns.findIndex((column) => column.field === field)]);
      const cell = cells.find((found) => found !== undefined) ?? new Cell();
      used.add(cell);
      return cell;
    };
    this.time = take("time", "date");
    this.badge = take("badge");
    this.series = take("series", "symbol");
    this.quantity = take("quantity");
    this.available = take("available");
    this.price = take("price");
    this.id = take("id");
    this.words = new KnownWords(
      [take("side"), take("type"), ...wordColumns.map((index) => all[index])].filter((cell) => all.includes(cell)),
    );
    this.mustBeEmpty = all.filter(
      (cell, index) => columns[index].known && !used.has(cell) && !HARMLESS_FIELDS.includes(columns[index].field),
    );
    this.series.unseen = SHORTEST_OSI_BYTES;
    this.onlyBadge = Buffer.from(rows.badge ?? "");
  }

  get lineEnd(): number {
    return this.cells.lineEnd;
  }

  decode({ bytes, at }: Lines): Fill | undefined {
    const { cells, fill, words } = this;
    words.forget();
    if (!cells.split(bytes, at)) {
      this.time.unseen = UNIX_TIME_BYTES;
      return undefined;
    }
    for (let index = 0; index < this.mustBeEmpty.length; index++)
      if (!this.mustBeEmpty[index].isEmpty) return undefined;
    if (
      !this.readTime(bytes, fill) ||
      !this.readNames(bytes, fill) ||
      !this.readNumbers(bytes, fill) ||
      !this.readId(bytes, fill)
    )
      return undefined;
    const side = words.find(bytes);
    fill.flags = side | Flag.OwnTime;
    return side === Flag.Sell || (side === 0 && bytes[this.quantity.start] !== Byte.Minus) ? fill : undefined;
  }

  learn({ type = "execution", side }: Fields): void {
    if (type === "execution" && (side === "buy" || side === "sell")) this.words.learn(side === "sell" ? Flag.Sell : 0);
  }

  private readTime(bytes: Uint8Array, fill: Fill): boolean {
    const { start, end } = this.time;
    const isWritten = this.minuteTimes.read(bytes, start, end, fill);
    this.time.unseen = isWritten ? WRITTEN_TIME_BYTES : UNIX_TIME_BYTES;
    return isWritten || timeIn(bytes, start, end, fill);
  }

  private readNames(bytes: Uint8Array, fill: Fill): boolean {
    const { names, badge, series, onlyBadge } = this;
    fill.badge = badge.isEmpty
      ? names.badge(onlyBadge, 0, onlyBadge.length)
      : names.badge(bytes, badge.start, badge.end);
    return fill.badge !== Id.None && names.series(bytes, series.start, series.end, fill);
  }

  private readNumbers(bytes: Uint8Array, fill: Fill): boolean {
    const { quantity, available, price } = this;
    const sign = bytes[quantity.start] === Byte.Minus ? 1 : 0;
    fill.quantity = digitsIn(bytes, quantity.start + sign, quantity.end);
    if (fill.quantity < 1 || fill.quantity > MAX_QUANTITY) return false;
    fill.available = available.isEmpty ? Id.None : digitsIn(bytes, available.start, available.end);
    fill.price = price.isEmpty ? Id.None : priceIn(bytes, price.start, price.end);
    return (available.isEmpty || fill.available >= 0) && (price.isEmpty || fill.price >= 0);
  }

  private readId(bytes: Uint8Array, fill: Fill): boolean {
    const { start, end } = this.id;
    return end - start <= MAX_ID_LENGTH && isPlainId(fill.id.setBytes(bytes, start, end));
  }
}
