import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import type { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { Flag } from "@quoteguard/core/records/layout";
import { PLAIN_KEYS, Plain, PlainLines } from "@quoteguard/protocols/lines/plain-lines";
import type { Column } from "./columns.ts";
import type { JsonLinesFormat } from "./json-lines.ts";
import type { Lines } from "./lines.ts";
import { HARMLESS_FIELDS, isPlainId, type PlainRows } from "./plain-rows.ts";
import type { RowReader } from "./row-reader.ts";

const MAX_SHAPES = 1024;

/**
 * Decodes a JSON Lines file as the live port does. A file's keys may be a broker's, or be renamed by `input`, so it takes only
 * lines with a set of keys in which the `RowReader` has found nothing of that kind.
 */
export class PlainJson implements PlainRows {
  readonly fill: Fill;
  lineEnd = 0;
  private readonly lines: PlainLines;
  private readonly shapes = new Set<number | undefined>();
  /** Of the latest line, if it was held back only because its keys are new. */
  private newShape: number | undefined = undefined;

  constructor(
    private readonly format: JsonLinesFormat,
    names: ByteNames,
  ) {
    this.lines = new PlainLines(names);
    this.fill = this.lines.fill;
  }

  decode({ bytes, at: start, end }: Lines): Fill | Quote | undefined {
    this.lineEnd = end;
    const { lines, fill } = this;
    const kind = lines.decode(bytes, start, end);
    this.newShape = undefined;
    if (kind !== Plain.Fill && kind !== Plain.Quote) return undefined;
    if ((fill.flags & Flag.OwnTime) === 0 || !isPlainId(fill.id)) return undefined;
    if (this.shapes.has(lines.shape)) return kind === Plain.Fill ? fill : lines.quote;
    this.newShape = lines.shape;
    return undefined;
  }

  learn(): void {
    const { newShape, shapes } = this;
    if (newShape === undefined || shapes.size === MAX_SHAPES) return;
    const { wordColumns, columns } = this.format.rows as RowReader;
    if (wordColumns?.length === 0 && columns.every(meansTheSameLive)) shapes.add(newShape);
  }
}

function meansTheSameLive({ key, field, known }: Column): boolean {
  return PLAIN_KEYS.some((plain) => plain === key) ? field === key : !known || HARMLESS_FIELDS.includes(field);
}
