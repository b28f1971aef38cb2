import { type Column, keyOf } from "./columns.ts";
import { textOf } from "./spellings.ts";

/** The cells of a CSV row, or the values of a JSON line. */
export type Cells = readonly unknown[];

/** The indexes of the columns whose title, in lower case and without punctuation, matches. */
export function columnsLike(columns: readonly Column[], title: RegExp): number[] {
  return columns.flatMap((column, index) => (title.test(keyOf(column.title)) ? [index] : []));
}

/** The column of Interactive Brokers' codes. In another file `Code` is something else, such as `A` for added liquidity. */
export function codesIn(columns: readonly Column[]): number | undefined {
  const isTheirs = columnsLike(columns, /^(datadiscriminator|clientaccountid|conid|ib[a-z]+)$/).length > 0;
  return columnsLike(columns, isTheirs ? /^(notescodes|code)$/ : /^notescodes$/)[0];
}

/** Empty where there is no such cell. */
export function textAt(cells: Cells, index: number | undefined): string {
  return index === undefined ? "" : textOf(cells[index] ?? "").trim();
}
