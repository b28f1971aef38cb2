import { InputError, show } from "@quoteguard/core/model/input-error";
import { CsvFormat, type Header, hasTime, headerIn } from "./csv.ts";
import { FixLogFormat, holdsFix } from "./fix-log.ts";
import type { Advise, Fields, Format } from "./format.ts";
import { JsonLinesFormat } from "./json-lines.ts";
import { inYaml, type Reading } from "./reading.ts";
import { statementFormat } from "./statements.ts";

const MAX_TITLE_LINES = 100;

/** Finds out from the first lines what kind of file this is, whatever its name, and then reads it as that. */
export class AnyFormat implements Format {
  format: Format | undefined;
  /** Lines that are not blank, above the header. */
  private readonly titles: { line: number; text: string }[] = [];
  private headerWithoutTime: { line: number; header: Header } | undefined;
  private faultLine: number | undefined;

  constructor(private readonly reading: Reading) {}

  get advise(): Advise | undefined {
    return this.format?.advise;
  }

  get rowLine(): number | undefined {
    return this.faultLine ?? (this.format?.rowLine || undefined);
  }

  read(text: string, line: number): Fields[] {
    if (text.includes("\0")) {
      this.faultLine = line;
      throw new InputError("the line holds zero bytes: the file is damaged, or is not text");
    }
    // DOS programs end a file with Ctrl-Z.
    if (text === "\x1a") return [];
    return this.format === undefined ? this.detect(text, line) : this.format.read(text, line);
  }

  end(): void {
    if (this.format === undefined && this.titles.length > 0) throw this.noHeader();
    this.format?.end?.();
  }

  private detect(text: string, line: number): Fields[] {
    const { reading } = this;
    if (/^[\s,;"]*$/.test(text)) return [];
    if (/^\s*\[\s*(\{|\]?\s*$)/.test(text)) {
      throw new InputError("a JSON array; expected one object a line, which `jq -c '.[]'` makes of it");
    }
    if (/^\s*\{\s*(["'}]|\w+\s*:|$)/.test(text)) {
      this.begin(new JsonLinesFormat(reading));
      return this.read(text, line);
    }
    if (holdsFix(text)) {
      this.begin(new FixLogFormat(reading));
      return this.read(text, line);
    }
    const statement = statementFormat(text, reading);
    if (statement !== undefined) {
      this.begin(statement);
      return this.read(text, line);
    }
    const header = headerIn(text, reading.settings.input);
    if (header !== undefined && hasTime(header)) {
      this.begin(new CsvFormat(header, line, reading));
      return [];
    }
    if (header !== undefined) this.headerWithoutTime ??= { line, header };
    if (this.titles.push({ line, text }) > MAX_TITLE_LINES) throw this.noHeader();
    return [];
  }

  private begin(format: Format): void {
    const row = this.titles.find(({ text }) => /\d{6}[CP]\d{8}/i.test(text) && text.split(/[,;\t|]/).length >= 5);
    if (row !== undefined) {
      this.faultLine = row.line;
      throw new InputError(`${show(row.text)} looks like an event, but no header stands above it`);
    }
    const [first] = this.titles;
    if (first !== undefined) {
      const others = this.titles.length > 1 ? ` and ${this.titles.length - 1} more` : "";
      this.reading.warn(first.line, `skipped as a title: ${show(first.text.replace(/^\uFEFF/, ""))}${others}`);
    }
    this.format = format;
  }

  private noHeader(): InputError {
    if (this.headerWithoutTime !== undefined) {
      const { line, header } = this.headerWithoutTime;
      this.faultLine = line;
      const others = header.columns.filter((column) => !column.known).map(({ title }) => title);
      const unknown = others.length === 0 ? "" : `; not known: ${others.slice(0, 12).map(show).join(", ")}`;
      const likely = others.find((title) => /time|date|when|stamp/i.test(title)) ?? "TITLE";
      const advice = `Name it in the configuration:\n  input: { columns: { time: ${inYaml(likely)} } }`;
      return new InputError(`the header has no column named time or timestamp${unknown}. ${advice}`, "time");
    }
    const [{ line, text }] = this.titles;
    this.faultLine = line;
    return new InputError(
      `found ${show(text)}; expected JSON Lines, a FIX log, or within ${MAX_TITLE_LINES} lines a CSV header such as time,badge,series,side,quantity. ` +
        "If this is the header, name its columns in the configuration:\n" +
        "  input: { columns: { time: TITLE, symbol: TITLE, side: TITLE, quantity: TITLE } }",
    );
  }
}
