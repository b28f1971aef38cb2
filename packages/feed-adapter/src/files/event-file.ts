import { ByteNames } from "@quoteguard/core/intake/byte-names";
import type { OwnTime } from "@quoteguard/core/intake/plain-bytes";
import { Fill, type Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Instant } from "@quoteguard/core/model/time/instant";
import type { Directory } from "@quoteguard/core/records/directory";
import { AnyFormat } from "./any-format.ts";
import { Assembler } from "./assemble.ts";
import { CoarseTimes } from "./coarse-times.ts";
import { CsvFormat } from "./csv.ts";
import { FixLogFormat } from "./fix-log.ts";
import type { Advise, Format } from "./format.ts";
import { JsonLinesFormat } from "./json-lines.ts";
import { Lines } from "./lines.ts";
import { MinuteTimes } from "./minute-times.ts";
import { PlainCsv } from "./plain-csv.ts";
import { PlainFixLog } from "./plain-fix-log.ts";
import { PlainJson } from "./plain-json.ts";
import type { PlainRows } from "./plain-rows.ts";
import type { Reading } from "./reading.ts";
import type { RowReader } from "./row-reader.ts";

export interface Row {
  line: number;
  /** Canonical names and spellings, not yet validated. Its `time` is `instant`. */
  event: RawEvent;
  instant: Instant;
  advise?: Advise;
}

/** Takes the events that were decoded in place. It returns false to get one as a `Row` instead, and keeps none. */
export interface PlainSink {
  /** Where their names are looked up. */
  readonly directory: Directory;
  takeFill(fill: Fill, line: number): boolean;
  takeQuote(quote: Quote, time: OwnTime, line: number): boolean;
}

/** Turns the lines of one file into rows, and hands those fills and quotes that need no row straight to a sink. */
export class EventFile {
  /** The lines that have been begun. */
  line = 0;
  private readonly format: AnyFormat;
  private readonly assembler: Assembler;
  private readonly coarse = new CoarseTimes();
  private plain: PlainRows | undefined;
  /** The format that it was made for, or the header of a CSV file. */
  private plainFor: Format | RowReader | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly sink: PlainSink | undefined,
    private readonly onNotUtf8: () => void,
  ) {
    this.format = new AnyFormat(reading);
    this.assembler = new Assembler(reading.settings);
  }

  /** Where the row began that is being read. */
  get rowLine(): number {
    return this.format.rowLine ?? this.line;
  }

  /** `bytes` are whole lines. Each row must be dealt with before the next is asked for, or the sink's events overtake it. */
  *rowsIn(bytes: Buffer): Generator<Row> {
    const { format } = this;
    const lines = new Lines(bytes, this.onNotUtf8);
    while (!lines.isDone) {
      const plain = this.plainRows();
      if (plain !== undefined) this.takePlain(plain, lines);
      if (lines.isDone) return;
      for (const event of format.read(lines.next(), ++this.line)) {
        const instant = this.assembler.complete(event);
        if ((event.type ?? "execution") === "execution") this.coarse.see(instant.nanos);
        plain?.learn?.(event);
        yield { line: this.rowLine, event, instant, advise: format.advise };
      }
    }
  }

  /** Throws if the file may not end here. */
  end(): void {
    this.format.end();
  }

  /** What only the whole file shows. Returns a warning, or throws where every fill may have been missed. */
  review(): string | undefined {
    if (this.coarse.fills === 0 && this.reading.passedOver.has("not in an option")) {
      const advice = "If another column has the options' symbols, name it:\n  input: { columns: { symbol: TITLE } }";
      throw new InputError(`no row is in an option. ${advice}`);
    }
    return this.coarse.warning(this.reading.settings);
  }

  /** Reads on as far as the first line that the sink does not take. */
  private takePlain(plain: PlainRows, lines: Lines): void {
    const sink = this.sink as PlainSink;
    for (; !lines.isDone; lines.skip(plain.lineEnd), this.line++) {
      const event = plain.decode(lines);
      if (event === undefined) return;
      if (event instanceof Fill) {
        if (!sink.takeFill(event, this.line + 1)) return;
        this.coarse.see(event.ownNanos);
      } else if (!sink.takeQuote(event, plain.fill, this.line + 1)) return;
    }
  }

  private plainRows(): PlainRows | undefined {
    const { format } = this.format;
    const isCsv = format instanceof CsvFormat;
    if (this.sink === undefined || (isCsv && !format.isBetweenRows)) return undefined;
    const plainFor = isCsv ? format.rows : format;
    if (plainFor !== this.plainFor) this.plain = this.plainRowsOf(format, this.sink.directory);
    this.plainFor = plainFor;
    return this.plain;
  }

  private plainRowsOf(format: Format | undefined, directory: Directory): PlainRows | undefined {
    const names = new ByteNames(directory);
    if (format instanceof JsonLinesFormat) return new PlainJson(format, names);
    if (format instanceof FixLogFormat) return new PlainFixLog(format.dropCopy, names, directory);
    if (!(format instanceof CsvFormat)) return undefined;
    return PlainCsv.of(format.header, format.rows, names, new MinuteTimes(this.reading.settings));
  }
}
