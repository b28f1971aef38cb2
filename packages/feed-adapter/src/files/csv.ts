import { InputError, show } from "@quoteguard/core/model/input-error";
import { Column } from "./columns.ts";
import { splitCells } from "./csv-cells.ts";
import type { Fields, Format, Warn } from "./format.ts";
import { MAX_LINE_BYTES } from "./lines.ts";

export interface Header {
  separator: string;
  columns: Column[];
}

const SEPARATORS = [",", ";", "\t", "|"];
const OPEN_QUOTE = "a quote opens a cell and none closes it";

/** The line as a header, split in the way that finds most fields. A title or a row of values names fewer than three. */
export function headerIn(text: string): Header | undefined {
  let best: Header | undefined;
  let most = 2;
  for (const separator of SEPARATORS) {
    const columns = titlesIn(text, separator).map((title) => new Column(title, separator !== ","));
    const known = new Set(columns.filter((column) => column.known).map((column) => column.field)).size;
    if (known > most) [best, most] = [{ separator, columns }, known];
  }
  return best;
}

function titlesIn(text: string, separator: string): string[] {
  try {
    return splitCells(text.replace(/^\uFEFF/, ""), separator) ?? [];
  } catch {
    return [];
  }
}

export function hasTime({ columns }: Header): boolean {
  return columns.some(({ field }) => field === "time" || field === "date");
}

/** The rows under a header. */
export class CsvFormat implements Format {
  rowLine = 0;
  private header: Header;
  private readonly warn: Warn;
  /** The lines so far of a row that has a line break inside quotes. */
  private unfinished: string | undefined;
  private warnedOfShortRow = false;

  constructor(header: Header, line: number, warn: Warn) {
    this.header = header;
    this.warn = warn;
    for (const column of header.columns) {
      const doubt = column.misspelling(header.columns);
      if (doubt !== undefined) warn(line, doubt);
    }
  }

  read(text: string, line: number): Fields[] {
    if (this.unfinished === undefined) this.rowLine = line;
    // Every event has a time, so the rare line with no digit is the only one that may be something else.
    if (this.unfinished === undefined && !/\d/.test(text) && this.takeAsHeader(text)) return [];
    const cells = this.cellsOf(text);
    if (cells === undefined || cells.every(isBlank)) return [];

    const { columns } = this.header;
    if (cells.length > columns.length && !cells.slice(columns.length).every(isBlank)) {
      const mark = show(this.header.separator);
      throw new InputError(`${this.cellCount(cells)}; a value with ${mark} in it needs quotes around it`);
    }
    const event: Fields = {};
    for (let i = 0; i < columns.length && i < cells.length; i++) columns[i].put(event, cells[i]);
    if (!/\d/.test(String(event.time ?? event.date))) this.refuseFooter(cells);
    if (cells.length < columns.length) this.warnOfShortRow(cells);
    return [event];
  }

  end(): void {
    if (this.unfinished !== undefined) throw new InputError(OPEN_QUOTE);
  }

  private cellsOf(text: string): string[] | undefined {
    const { separator, columns } = this.header;
    let row = text;
    if (this.unfinished !== undefined) {
      row = `${this.unfinished}\n${text}`;
      // A stray quote must not swallow the rows below it, up to the next stray one.
      const looksLikeRow = text.split('"', 1)[0].split(separator).length >= columns.length;
      if (looksLikeRow || row.length > MAX_LINE_BYTES) throw new InputError(OPEN_QUOTE);
    }
    const cells = splitCells(row, separator);
    this.unfinished = cells === undefined ? row : undefined;
    return cells;
  }

  /** Files joined end to end have a header each. */
  private takeAsHeader(text: string): boolean {
    const header = headerIn(text);
    if (header === undefined || !hasTime(header)) return false;
    this.header = header;
    this.warn(this.rowLine, "another header; the rows below are read by it");
    return true;
  }

  private refuseFooter(cells: string[]): void {
    const first = cells.find((cell) => !isBlank(cell)) ?? "";
    if (/^\s*(grand |sub-?)?(totals?|sum|count|end of)\b/i.test(first) || cells.length === 1) {
      throw new InputError(`${show(first)} is not an event; if it is a total, a footer or a note, remove the line`);
    }
  }

  private warnOfShortRow(cells: string[]): void {
    if (this.warnedOfShortRow || !this.header.columns.slice(cells.length).some((column) => column.known)) return;
    this.warnedOfShortRow = true;
    this.warn(this.rowLine, `${this.cellCount(cells)}; in such rows the last columns are taken as empty`);
  }

  private cellCount(cells: string[]): string {
    return `the row has ${cells.length} cells and the header has ${this.header.columns.length}`;
  }
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}
