import type { KeyedRows } from "../../tables/keyed-rows.ts";
import { Quoted } from "./rows.ts";

/** Names the fields of one badge's quote in one series. A side is 0 for a buy and 1 for a sell. */
export class QuotedRow {
  row = 0;

  constructor(private readonly table: KeyedRows) {}

  at(row: number): this {
    this.row = row;
    return this;
  }

  get book(): number {
    return this.table.words[this.row + Quoted.Book];
  }

  get seriesHigh(): number {
    return this.table.words[this.row + Quoted.High];
  }

  get seriesLow(): number {
    return this.table.words[this.row + Quoted.Low];
  }

  /** What is left of the quote. */
  size(side: number): number {
    return this.table.words[this.row + Quoted.Size + side];
  }

  setSize(side: number, size: number): void {
    this.table.words[this.row + Quoted.Size + side] = size;
  }
}
