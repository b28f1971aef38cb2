import { InputError } from "@quoteguard/core/model/input-error";

const QUOTE = '"';

/**
 * The cells of one row (RFC 4180), or undefined while a quoted cell is still open.
 * Spaces may stand around the quotes, and so may the `=` with which exports keep a spreadsheet from changing a value.
 */
export function splitCells(text: string, separator: string): string[] | undefined {
  if (!text.includes(QUOTE)) return text.split(separator);
  const cells: string[] = [];
  for (let at = 0; at <= text.length; ) {
    let open = at;
    while (text[open] === " ") open++;
    if (text[open] === "=") open++;
    const close = text[open] === QUOTE ? closingQuote(text, open) : at;
    if (close < 0) return undefined;
    const next = text.indexOf(separator, close);
    const end = next < 0 ? text.length : next;
    if (close === at) {
      cells.push(text.slice(at, end));
    } else if (end > close + 1 && text.slice(close + 1, end).trim() !== "") {
      throw new InputError(`cell ${cells.length + 1} goes on after its closing quote; a quote inside it is written ""`);
    } else {
      cells.push(unquote(text.slice(open + 1, close)));
    }
    at = end + 1;
  }
  return cells;
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf(QUOTE, open + 1);
  while (at >= 0 && text[at + 1] === QUOTE) at = text.indexOf(QUOTE, at + 2);
  return at;
}

function unquote(cell: string): string {
  return cell.includes(QUOTE) ? cell.replaceAll('""', QUOTE).replace(/^="(.*)"$/, "$1") : cell;
}
