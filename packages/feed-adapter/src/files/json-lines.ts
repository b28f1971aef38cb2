import { InputError, show } from "@quoteguard/core/model/input-error";
import { Column } from "./columns.ts";
import type { Fields, Format, Warn } from "./format.ts";

/** A bare number with more digits than a double is sure to keep. Node 20's `JSON.parse` cannot give its text. */
const LONG_NUMBER = /(?<!\\)("\s*:\s*)(-?\d[\d.]{15,})(?=\s*[,}])/g;
const MAX_REMEMBERED_KEYS = 1024;

/** One JSON object a line. */
export class JsonLinesFormat implements Format {
  private readonly columns = new Map<string, Column>();
  private readonly warn: Warn;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  read(text: string, line: number): Fields[] {
    const json = text.trim();
    if (json === "") return [];
    const object = parseObject(json);
    const event: Fields = {};
    for (const key in object) (this.columns.get(key) ?? this.learn(key, object, line)).put(event, object[key]);
    if (typeof event.id === "number") event.id = String(event.id);
    return [event];
  }

  private learn(key: string, object: Fields, line: number): Column {
    const column = new Column(key, false);
    if (this.columns.size < MAX_REMEMBERED_KEYS) {
      this.columns.set(key, column);
      const doubt = column.misspelling(Object.keys(object).map((other) => new Column(other, false)));
      if (doubt !== undefined) this.warn(line, doubt);
    }
    return column;
  }
}

/** Long bare numbers come back as text, with every digit. */
export function parseObject(json: string): Fields {
  const value = parseExactly(json);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Fields;
  throw new InputError(`expected a JSON object, but the line holds ${show(value)}`);
}

function parseExactly(json: string): unknown {
  try {
    return JSON.parse(json.replace(LONG_NUMBER, '$1"$2"'));
  } catch (error) {
    const cause = /^[^"]*?(?= in JSON|, (\.\.\.)?"|$)/.exec((error as Error).message)?.[0] ?? "";
    const printable = cause.replace(/\p{Cc}/gu, "\uFFFD");
    throw new InputError(`not valid JSON (${printable}) in ${show(json)}; expected one whole object a line`);
  }
}
