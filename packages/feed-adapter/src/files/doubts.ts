import { show } from "@quoteguard/core/model/input-error";
import { defaultClassOf } from "@quoteguard/core/model/series";
import { type Cells, codesIn, columnsLike, textAt } from "./cells.ts";
import { type Column, keyOf } from "./columns.ts";
import type { Fields } from "./format.ts";
import { inYaml, type Reading } from "./reading.ts";
import { count } from "./spellings.ts";
import { osiOf } from "./symbols.ts";

/** Columns that can say that a row is no fill: their titles, the values that say so, and what a fill usually has there. */
const TELLTALES: [title: RegExp, noFill: RegExp, usual: string][] = [
  [
    /^((order|ord|trade|fill|exec|execution)?(status|state)|exectype)$/,
    /cancel|cxl|reject|expired|working|pending|submitted|replaced|bust|void|inactive|unfilled|^(open|new|live|received)$/i,
    "Filled",
  ],
  [/^levelofdetail$/, /order|summary|lot|wash/i, "EXECUTION"],
  [/^(transaction|trade)type$/, /cancel|correct|booktrade|bust/i, "ExchTrade"],
  [/^(is)?(cancell?ed|busted)|^correction$/, /^(true|yes|y|[1-9]\d*)$/i, "0"],
];
const CANCELLED_CODE = /(^|;)Ca(;|$)/;
const MAX_UNDERLYING_WARNINGS = 5;

/** Warns where a fill can be counted as it stands, but the rest of its row suggests that the result will be wrong. */
export class Doubts {
  /** See `RowReader.wordColumns`. */
  readonly wordColumns: number[] | undefined;
  private readonly telltales: { index: number; noFill: RegExp; usual: string; seen?: string }[];
  private readonly filledQuantity: number | undefined;
  private readonly joined = new Set<string>();
  private underlyingWarnings = 0;

  constructor(
    private readonly columns: readonly Column[],
    private readonly reading: Reading,
  ) {
    const { only = {}, columns: named = {} } = reading.settings.input ?? {};
    const filtered = Object.keys(only).map(keyOf);
    const codes = codesIn(columns);
    this.telltales = [
      ...TELLTALES.flatMap(([title, noFill, usual]) =>
        columnsLike(columns, title).map((index) => ({ index, noFill, usual })),
      ),
      ...(codes === undefined ? [] : [{ index: codes, noFill: CANCELLED_CODE, usual: "O" }]),
    ].filter(({ index }) => !filtered.includes(keyOf(columns[index].title)));
    const filled =
      named.quantity === undefined ? columnsLike(columns, /^(filled(qty|quantity)?|(qty|quantity)filled)$/) : [];
    this.filledQuantity = filled.find((index) => !columns[index].known);
    this.wordColumns = this.filledQuantity === undefined ? this.telltales.map(({ index }) => index) : undefined;
  }

  check(fill: Fields, cells: Cells, underlying: string, line: number): void {
    for (const telltale of this.telltales) {
      const value = textAt(cells, telltale.index);
      if (!telltale.noFill.test(value)) {
        if (value !== "") telltale.seen ??= value;
        continue;
      }
      const { title } = this.columns[telltale.index];
      const message =
        `${show(title)} is ${show(value)}, but such rows are counted as fills. To pass them over, add to the configuration:\n` +
        `  input: { only: { ${inYaml(title)}: [${inYaml(telltale.seen ?? telltale.usual)}] } }`;
      this.reading.warnOnce(`status ${title}`, line, message);
    }
    if (this.filledQuantity !== undefined) this.checkQuantity(fill, cells, this.filledQuantity, line);
    if (underlying !== "") this.checkUnderlying(fill, underlying, line);
  }

  private checkQuantity({ quantity }: Fields, cells: Cells, index: number, line: number): void {
    const filled = count(textAt(cells, index).replace(/^-/, ""), "quantity", false);
    if (typeof filled !== "number" || typeof quantity !== "number" || filled === quantity) return;
    const { title } = this.columns[index];
    const message =
      `${show(title)} is ${filled}, but the quantity that is counted is ${quantity}. If that is the order's size, add to the configuration:\n` +
      `  input: { columns: { quantity: ${inYaml(title)} } }`;
    this.reading.warnOnce("filled quantity", line, message);
  }

  /** The thresholds apply to a class, so two roots of one underlying that are counted apart trip late. */
  private checkUnderlying({ series, symbol, root }: Fields, underlying: string, line: number): void {
    const written = series ?? root ?? symbol;
    if (typeof written !== "string" || this.underlyingWarnings === MAX_UNDERLYING_WARNINGS) return;
    const own = osiOf(written)
      .replace(/ *\d{6}[CP]\d{8}$/i, "")
      .toUpperCase();
    if (this.joined.has(`${own} ${underlying}`)) return;
    this.joined.add(`${own} ${underlying}`);
    const ours = this.classOf(own);
    if (keyOf(ours) === keyOf(this.classOf(underlying))) return;
    this.underlyingWarnings++;
    const message =
      `the underlying of ${show(own)} is ${show(underlying)}, but it is counted in a class of its own, ${show(ours)}. To join them, add to the configuration:\n` +
      `  classes: { ${inYaml(underlying)}: [${inYaml(underlying)}, ${inYaml(own)}] }`;
    this.reading.warnOnce(`underlying of ${own}`, line, message);
  }

  private classOf(root: string): string {
    const classes = Object.entries(this.reading.settings.classes ?? {});
    const listing = (name: string): string | undefined =>
      classes.find(([, roots]) => roots.some((listed) => listed.toUpperCase() === name))?.[0];
    return listing(root) ?? listing(defaultClassOf(root)) ?? defaultClassOf(root);
  }
}
