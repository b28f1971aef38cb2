import { InputError, show } from "@quoteguard/core/model/input-error";
import { type Column, columnsOf, keyOf } from "./columns.ts";
import { splitCells } from "./csv-cells.ts";
import type { Advise, Fields, Format } from "./format.ts";
import { MAX_LINE_BYTES } from "./lines.ts";
import type { Reading } from "./reading.ts";
import { RowReader } from "./row-reader.ts";
import type { InputSettings } from "./settings.ts";

export interface Header {
  separator: string;
  columns: Column[];
}

const SEPARATORS = [",", ";", "\t", "|"];
const OPEN_QUOTE = "a quote opens a cell and none closes it";
const TOTAL = /^\s*(?:(?:grand|sub|transactions|account)[ -]?)?(?:totals?|sum|count|end of)\b/i;
const LIKE_A_TIME = /\d[-:/]\d|\d{6}/;

/** The line as a header, split in the way that finds most fields. A title or a row of values names fewer than three. */
export function headerIn(text: string, input: InputSettings | undefined): Header | undefined {
  let best: Header | undefined;
  let most = 2;
  for (const separator of SEPARATORS) {
    const columns = columnsOf(titlesIn(text, separator), separator !== ",", input?.columns);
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
  return columns.some(isTime);
}

function isTime({ field }: Column): boolean {
  return field === "time" || field === "date";
}

/** The rows under a header. */
export class CsvFormat implements Format {
  rowLine = 0;
  header: Header;
  rows: RowReader;
  /** The lines so far of a row that has a line break inside quotes. */
  private unfinished: string | undefined;

  constructor(
    header: Header,
    line: number,
    private readonly reading: Reading,
  ) {
    this.header = header;
    this.rows = this.readerOf(header, line);
  }

  get advise(): Advise {
    return this.rows.advise;
  }

  get isBetweenRows(): boolean {
    return this.unfinished === undefined;
  }

  read(text: string, line: number): Fields[] {
    if (this.unfinished === undefined) this.rowLine = line;
    // Every event has a time, so the rare line with no digit is the only one that may be something else.
    if (this.unfinished === undefined && !/\d/.test(text) && this.takeAsHeader(text)) return [];
    const cells = this.cellsOf(text);
    if (cells === undefined || cells.every(isBlank) || this.passOverTotal(cells)) return [];

    const { columns, separator } = this.header;
    if (cells.length > columns.length && !cells.slice(columns.length).every(isBlank)) {
      throw new InputError(`${this.cellCount(cells)}; a value with ${show(separator)} in it needs quotes around it`);
    }
    if (cells.length < columns.length) this.warnOfShortRow(cells);
    const event = this.rows.read(cells, this.rowLine);
    return event === undefined ? [] : [event];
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
    const header = headerIn(text, this.reading.settings.input);
    if (header === undefined || !hasTime(header)) return false;
    this.header = header;
    this.rows = this.readerOf(header, this.rowLine);
    this.reading.warn(this.rowLine, "another header; the rows below are read by it");
    return true;
  }

  /** A filter that has no column to work on would let every row through, or none. */
  private readerOf({ columns }: Header, line: number): RowReader {
    const { only = {}, columns: named = {} } = this.reading.settings.input ?? {};
    const lacks = (title: string): boolean => !columns.some((column) => keyOf(column.title) === keyOf(title));
    const unmet = Object.keys(only).find(lacks);
    if (unmet !== undefined) throw new InputError(`input.only names ${show(unmet)}, but the header has no such column`);
    for (const [field, title] of Object.entries(named).filter(([, title]) => lacks(title))) {
      this.reading.warn(line, `input.columns.${field} is ${show(title)}, but the header has no such column`);
    }
    return new RowReader(columns, line, this.reading);
  }

  /** A total has no time. It says what it is, or else has only sums, none of them in the first column. */
  private passOverTotal(cells: string[]): boolean {
    const { columns } = this.header;
    if (columns.some((column, index) => isTime(column) && LIKE_A_TIME.test(cells[index] ?? ""))) return false;
    const filled = cells.filter((cell) => !isBlank(cell));
    const isTotal =
      TOTAL.test(filled[0]) || (isBlank(cells[0]) && filled.every((cell) => /^[-+$(\d\s.,')]+$/.test(cell)));
    if (isTotal) {
      this.reading.passOver("total");
      this.reading.warnOnce("total", this.rowLine, `passed over as a total: ${show(filled.join(" "))}`);
    } else if (cells.length === 1 && !/\d/.test(isTime(columns[0]) ? cells[0] : "")) {
      throw new InputError(`${show(filled[0])} is not an event; if it is a footer or a note, remove the line`);
    }
    return isTotal;
  }

  private warnOfShortRow(cells: string[]): void {
    if (!this.header.columns.slice(cells.length).some((column) => column.known)) return;
    const message = `${this.cellCount(cells)}; in such rows the last columns are taken as empty`;
    this.reading.warnOnce("short row", this.rowLine, message);
  }

  private cellCount(cells: string[]): string {
    return `the row has ${cells.length} cells and the header has ${this.header.columns.length}`;
  }
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}
