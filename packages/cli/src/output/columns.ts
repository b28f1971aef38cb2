import { printable } from "./table.ts";

export interface Column<Row> {
  title: string;
  cell(row: Row): string | number | undefined;
  right?: boolean;
}

/** A title line and a line for each row, aligned. A column in which no row has a value is left out. */
export function inColumns<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string[] {
  const filled = columns
    .map(({ title, cell, right }) => ({ title, right, cells: rows.map((row) => printable(String(cell(row) ?? ""))) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""))
    .map(({ title, right, cells }) => {
      const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), title.length);
      return [title, ...cells].map((cell) => (right ? cell.padStart(width) : cell.padEnd(width)));
    });
  return (filled[0] ?? []).map((_, line) =>
    filled
      .map((column) => column[line])
      .join("  ")
      .trimEnd(),
  );
}
