import { InputError, show } from "@quoteguard/core/model/input-error";
import { columnsOf } from "./columns.ts";
import type { Advise, Fields, Format } from "./format.ts";
import type { Reading } from "./reading.ts";
import { RowReader } from "./row-reader.ts";

/** A bare number with more digits than a double is sure to keep. Node 20's `JSON.parse` cannot give its text. */
const LONG_NUMBER = /(?<!\\)("\s*:\s*)(-?\d[\d.]{15,})(?=\s*[,}])/;
const TEXT_OR_LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*(?:"(?:\s*:\s*(-?\d[\d.]{15,})(?=\s*[,}]))?|\\?$)/gs;
const MAX_REMEMBERED_SHAPES = 1024;

/** One JSON object a line. */
export class JsonLinesFormat implements Format {
  /** The reader of the latest line. */
  rows: RowReader | undefined;
  /** By the keys of a line, which play the part of a header. */
  private readonly shapes = new Map<string, RowReader>();

  constructor(private readonly reading: Reading) {}

  get advise(): Advise | undefined {
    return this.rows?.advise;
  }

  read(text: string, line: number): Fields[] {
    const json = text.trim();
    if (json === "") return [];
    const object = parseObject(json);
    this.rows = this.readerOf(Object.keys(object), line);
    const event = this.rows.read(Object.values(object), line);
    if (event === undefined) return [];
    if (typeof event.id === "number") event.id = String(event.id);
    return [event];
  }

  private readerOf(keys: string[], line: number): RowReader {
    const shape = JSON.stringify(keys);
    let rows = this.shapes.get(shape);
    if (rows === undefined) {
      if (this.shapes.size === MAX_REMEMBERED_SHAPES) this.shapes.clear();
      rows = new RowReader(columnsOf(keys, false, this.reading.settings.input?.columns), line, this.reading);
      this.shapes.set(shape, rows);
    }
    return rows;
  }
}

/** Long bare numbers come back as text, with every digit. */
export function parseObject(json: string): Fields {
  const value = parseExactly(json);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Fields;
  throw new InputError(`expected a JSON object, but the line holds ${show(value)}`);
}

function quoteNumber(match: string, number: string | undefined): string {
  return number === undefined ? match : `${match.slice(0, -number.length)}"${number}"`;
}

function parseExactly(json: string): unknown {
  try {
    // The pattern can also match inside a text that begins with a colon, so texts are stepped over if it matches at all.
    return JSON.parse(LONG_NUMBER.test(json) ? json.replace(TEXT_OR_LONG_NUMBER, quoteNumber) : json);
  } catch (error) {
    const cause = /^[^"]*?(?= in JSON|, (\.\.\.)?"|$)/.exec((error as Error).message)?.[0] ?? "";
    const printable = cause.replace(/\p{Cc}/gu, "\uFFFD");
    throw new InputError(`not valid JSON (${printable}) in ${show(json)}; expected one whole object a line`);
  }
}
