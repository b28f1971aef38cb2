import { InputError } from "@quoteguard/core/model/input-error";
import { keyOf } from "./columns.ts";
import { CsvFormat, hasTime, headerIn } from "./csv.ts";
import type { Advise, Fields, Format } from "./format.ts";
import type { Reading } from "./reading.ts";

const ACTIVITY_LINE = /^\uFEFF?"?([A-Z][^",;\t|]*)"?[,;\t|]"?(Header|Data|SubTotal|Total|Notes)"?[,;\t|]"?([^",;\t|]*)/;
const THINKORSWIM_TITLE = /^\uFEFF?"?(Account Statement for |Today's Trade Activity for )/;
const THINKORSWIM_TRADES = /^\uFEFF?"?(Account Trade History|Filled Orders)[",;\s]*$/;
const THINKORSWIM_TIME = /[\d/.-]{6,10} \d\d?:[\d:.]+(?: [AP]M)?/;

/** The format of a broker's statement that starts with this line. It holds many tables, of which one has the trades. */
export function statementFormat(text: string, reading: Reading): Format | undefined {
  if (ACTIVITY_LINE.exec(text)?.[2] === "Header") return new ActivityStatement(reading);
  return THINKORSWIM_TITLE.test(text) || THINKORSWIM_TRADES.test(text) ? new ThinkorswimStatement(reading) : undefined;
}

abstract class Statement implements Format {
  protected trades: CsvFormat | undefined;

  constructor(
    protected readonly reading: Reading,
    private readonly tradesTitle: string,
  ) {}

  abstract read(text: string, line: number): Fields[];

  get advise(): Advise | undefined {
    return this.trades?.advise;
  }

  end(): void {
    if (this.trades === undefined) throw new InputError(`the statement has no ${this.tradesTitle} section`);
    this.trades.end();
  }

  protected begin(text: string, line: number): void {
    const header = headerIn(text, this.reading.settings.input);
    if (header === undefined || !hasTime(header)) {
      throw new InputError(`expected the header of the ${this.tradesTitle} section, with a column for the time`);
    }
    this.trades = new CsvFormat(header, line, this.reading);
  }

  protected passOver(text: string): Fields[] {
    if (/\w/.test(text)) this.reading.passOver("outside the trades");
    return [];
  }
}

/** Interactive Brokers' activity statement. Each line starts with its section and its kind, and only the sign tells the side. */
class ActivityStatement extends Statement {
  private hasOrders = false;

  constructor(reading: Reading) {
    super(reading, "Trades");
  }

  read(text: string, line: number): Fields[] {
    const [, section, kind, level] = ACTIVITY_LINE.exec(text) ?? [];
    if (section !== "Trades") return this.passOver(text);
    if (kind === "Header") {
      this.begin(text, line);
      return [];
    }
    if (kind !== "Data" || /Lot$/.test(level)) return this.passOver(text);
    if (this.trades === undefined) throw new InputError("a trade, but no header stands above it");
    this.refuseDoubleCount(level);
    return this.trades.read(text, line);
  }

  private refuseDoubleCount(level: string): void {
    this.hasOrders ||= level === "Order";
    const filtered = Object.keys(this.reading.settings.input?.only ?? {}).map(keyOf);
    if (level !== "Trade" || !this.hasOrders || filtered.includes("datadiscriminator")) return;
    throw new InputError(
      "the statement lists each order and then its trades, which would count twice. Add to the configuration:\n" +
        "  input: { only: { DataDiscriminator: [Trade] } }",
    );
  }
}

/** A statement of Schwab's thinkorswim. Each section has a title and a header, and ends at a blank line. */
class ThinkorswimStatement extends Statement {
  private place: "outside" | "header" | "trades" = "outside";
  private time: string | undefined;

  constructor(reading: Reading) {
    super(reading, "Account Trade History");
  }

  read(text: string, line: number): Fields[] {
    if (THINKORSWIM_TRADES.test(text)) {
      this.place = "header";
    } else if (!/\w/.test(text)) {
      if (this.place === "trades") this.place = "outside";
    } else if (this.place === "header") {
      this.begin(text, line);
      this.place = "trades";
    } else {
      return this.place === "trades" ? this.readLeg(text, line) : this.passOver(text);
    }
    return [];
  }

  /** Of a spread, only the first leg has the time. */
  private readLeg(text: string, line: number): Fields[] {
    const legs = this.trades?.read(text, line) ?? [];
    // From the text, because the first leg may be in the stock, and passed over.
    this.time = THINKORSWIM_TIME.exec(text)?.[0] ?? this.time;
    for (const leg of legs) leg.time ??= this.time;
    return legs;
  }
}
