import { BrokerRows } from "./broker-rows.ts";
import { type Cells, columnsLike, textAt } from "./cells.ts";
import { type Column, keyOf } from "./columns.ts";
import { Doubts } from "./doubts.ts";
import type { Advise, Fields } from "./format.ts";
import { inYaml, type Reading } from "./reading.ts";
import { name } from "./spellings.ts";

/** For each field that a fill needs: the fields that can supply it, and what the title of its column may look like. */
const NEEDED: Record<string, [suppliedBy: string[], likely: RegExp]> = {
  time: [["time", "date"], /time|date/i],
  badge: [["badge"], /account|acct|trader|mpid|firm|user/i],
  series: [["series", "symbol", "strike"], /symbol|contract|instrument|security|option|description/i],
  side: [["side"], /side|action|direction|buy|aggress/i],
  quantity: [["quantity"], /qty|quantity|size|volume|contracts|shares|lots/i],
};

/** Other events do without a badge, and one would change them: an order with a badge is a Market Maker's. */
function isOfABadge({ type, group }: Fields): boolean {
  if (type === "reset-limits") return group === undefined;
  return ["quote", "purge", "reenter", "thresholds", "decrement"].includes(type as string);
}

/** Makes events of the rows under one header, as the `input` section and brokers' conventions say. */
export class RowReader {
  /**
   * The columns, other than our fields, whose words decide what becomes of a fill or what is said of it. It is `undefined`
   * where more than such words is read, so that two rows with the same words may not fare alike.
   */
  readonly wordColumns: number[] | undefined;
  /** For a file with no column for it. */
  readonly badge: string | undefined;
  private readonly filters: { index: number; kept: string[] }[];
  private readonly broker: BrokerRows;
  private readonly doubts: Doubts;

  constructor(
    readonly columns: readonly Column[],
    line: number,
    private readonly reading: Reading,
  ) {
    const { only = {}, badge } = reading.settings.input ?? {};
    // This column marks an activity statement of Interactive Brokers, which never has a side.
    const sideFromSign = reading.settings.input?.sideFromSign ?? columnsLike(columns, /^datadiscriminator$/).length > 0;
    this.filters = Object.entries(only).map(([title, values]) => ({
      index: columns.findIndex((column) => keyOf(column.title) === keyOf(title)),
      kept: values.map((value) => value.trim().toLowerCase()),
    }));
    this.badge = badge === undefined || this.has("badge") ? undefined : name(badge);
    this.broker = new BrokerRows(columns, sideFromSign && !this.has("side"));
    this.doubts = new Doubts(columns, reading);
    const [ofBroker, ofDoubts] = [this.broker.wordColumns, this.doubts.wordColumns];
    this.wordColumns = ofBroker && ofDoubts && [...this.filters.map(({ index }) => index), ...ofBroker, ...ofDoubts];
    for (const column of columns) {
      const doubt = column.misspelling(columns);
      if (doubt !== undefined) reading.warnOnce(doubt, line, doubt);
    }
  }

  /** Returns nothing for a row that is passed over. */
  read(cells: Cells, line: number): Fields | undefined {
    const { columns, broker } = this;
    if (!this.filters.every(({ index, kept }) => kept.includes(textAt(cells, index).toLowerCase()))) {
      this.reading.passOver("left out by input.only");
      return undefined;
    }
    const event: Fields = {};
    for (let i = 0; i < columns.length && i < cells.length; i++) columns[i].put(event, cells[i]);
    if (event.type === "greeks") for (const [index, column] of columns.entries()) column.putGreek(event, cells[index]);
    if (broker.isOtherEvent(event)) {
      if (isOfABadge(event)) this.giveBadge(event);
      return event;
    }
    const reason = broker.whyNoFill(event, cells);
    if (reason !== undefined) {
      this.reading.passOver(reason);
      return undefined;
    }
    this.giveBadge(event);
    broker.mend(event, cells);
    this.doubts.check(event, cells, broker.underlyingIn(cells), line);
    return event;
  }

  readonly advise: Advise = (field) => {
    if (!Object.hasOwn(NEEDED, field)) return undefined;
    const [suppliedBy, likely] = NEEDED[field];
    if (suppliedBy.some((other) => this.has(other)) || (field === "badge" && this.badge !== undefined))
      return undefined;
    const title = this.columns.find((column) => !column.known && likely.test(column.title))?.title ?? "TITLE";
    const lines = [
      "The file has no column that is known to hold it. Name one in the configuration:",
      `  input: { columns: { ${field === "series" ? "symbol" : field}: ${inYaml(title)} } }`,
    ];
    if (field === "badge") lines.push("or give every row one badge, with --badge MM01 or:", "  input: { badge: MM01 }");
    if (field === "side") lines.push("or, if sales have a negative quantity:", "  input: { sideFromSign: true }");
    return lines.join("\n");
  };

  private giveBadge(event: Fields): void {
    if (this.badge === undefined) return;
    event.badge = this.badge;
    this.reading.usedBadge = true;
  }

  private has(field: string): boolean {
    return this.columns.some((column) => column.field === field);
  }
}
