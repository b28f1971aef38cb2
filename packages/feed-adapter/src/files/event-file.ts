import { ByteNames } from "@quoteguard/core/intake/byte-names";
import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Instant } from "@quoteguard/core/model/time/instant";
import type { Directory } from "@quoteguard/core/records/directory";
import { AnyFormat } from "./any-format.ts";
import { Assembler } from "./assemble.ts";
import { CoarseTimes } from "./coarse-times.ts";
import { CsvFormat } from "./csv.ts";
import type { Advise } from "./format.ts";
import { afterLineEnd, Lines } from "./lines.ts";
import { MinuteTimes } from "./minute-times.ts";
import { PlainFills } from "./plain-fills.ts";
import type { Reading } from "./reading.ts";
import type { RowReader } from "./row-reader.ts";

export interface Row {
  line: number;
  /** Canonical names and spellings, not yet validated. Its `time` is `instant`. */
  event: RawEvent;
  instant: Instant;
  advise?: Advise;
}

/** Takes fills that were decoded in place. */
export interface FillSink {
  /** Where their names are looked up. */
  readonly directory: Directory;
  /** Returns false to get the fill as a `Row` instead. `fill` is used again for the next. */
  take(fill: Fill, line: number): boolean;
}

/** Turns the lines of one file into rows, and hands those fills that need no row straight to a sink. */
export class EventFile {
  /** The lines that have been begun. */
  line = 0;
  private readonly format: AnyFormat;
  private readonly assembler: Assembler;
  private readonly coarse = new CoarseTimes();
  private plain: PlainFills | undefined;
  private plainFor: RowReader | undefined;
  private names: ByteNames | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly sink: FillSink | undefined,
    private readonly onNotUtf8: () => void,
  ) {
    this.format = new AnyFormat(reading);
    this.assembler = new Assembler(reading.settings);
  }

  /** Where the row began that is being read. */
  get rowLine(): number {
    return this.format.rowLine ?? this.line;
  }

  /** `bytes` are whole lines. Each row must be dealt with before the next is asked for, or the sink's fills overtake it. */
  *rowsIn(bytes: Buffer): Generator<Row> {
    const { format } = this;
    const lines = new Lines(bytes, this.onNotUtf8);
    while (lines.at < bytes.length) {
      const plain = this.plainFills();
      if (plain !== undefined) lines.at = this.takeFills(plain, bytes, lines.at);
      if (lines.at === bytes.length) return;
      for (const event of format.read(lines.next(), ++this.line)) {
        const instant = this.assembler.complete(event);
        if ((event.type ?? "execution") === "execution") this.coarse.see(instant.nanos);
        plain?.learn(event);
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

  /** Returns where the first line starts that the sink did not get. */
  private takeFills(plain: PlainFills, bytes: Buffer, from: number): number {
    const sink = this.sink as FillSink;
    let at = from;
    while (at < bytes.length && plain.decode(bytes, at) && sink.take(plain.fill, this.line + 1)) {
      this.line++;
      this.coarse.see(plain.fill.ownNanos);
      at = afterLineEnd(bytes, plain.cells.lineEnd);
    }
    return at;
  }

  private plainFills(): PlainFills | undefined {
    const { format } = this.format;
    if (this.sink === undefined || !(format instanceof CsvFormat) || !format.isBetweenRows) return undefined;
    if (format.rows !== this.plainFor) {
      this.names ??= new ByteNames(this.sink.directory);
      this.plain = PlainFills.of(format.header, format.rows, this.names, new MinuteTimes(this.reading.settings));
      this.plainFor = format.rows;
    }
    return this.plain;
  }
}
