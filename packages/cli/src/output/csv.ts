/** What a spreadsheet would run as a formula, also after spaces and in full-width forms. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

/** One row of RFC 4180. Text that begins like a formula gets an apostrophe before it, so that it stays text. */
export function csvLine(cells: readonly unknown[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

function csvCell(value: unknown): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet that splits at semicolons or tabs would begin a new cell after one.
  const text = (FORMULA.test(value) ? `'${value}` : value).replace(/(?<=[;\t]\s*)(?=[=+\-@])/g, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
