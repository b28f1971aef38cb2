import { Byte } from "@quoteguard/core/intake/plain-bytes";
import { LineEnd } from "./lines.ts";

const QUOTE = 0x22;

/** Where one column's cell lies in the latest line. */
export class Cell {
  start = 0;
  end = 0;
  /** How many bytes at its start need no look, because its reader refuses any that a plain cell could not have. */
  unseen = 0;

  get isEmpty(): boolean {
    return this.start === this.end;
  }
}

/** By byte: 1 if it may stand in a plain cell. */
const IS_PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= Byte.Space && byte <= Byte.Tilde && byte !== QUOTE),
);

/** Finds the cells of a CSV line without copying them, if the line is printable ASCII with no quote inside a cell. */
export class PlainCells {
  readonly all: Cell[];
  /** Where the line's CR or LF is. */
  lineEnd = 0;
  private readonly separator: number;

  constructor(separator: string, count: number) {
    this.separator = separator.charCodeAt(0);
    this.all = Array.from({ length: count }, () => new Cell());
  }

  /** Returns false unless the line is plain and has just as many cells as the header. */
  split(bytes: Uint8Array, from: number): boolean {
    const { all, separator } = this;
    let at = from | 0;
    for (let index = 0; index < all.length; index++, at = (at + 1) | 0) {
      const cell = all[index];
      const isQuoted = bytes[at] === QUOTE;
      const stop = isQuoted ? QUOTE : separator;
      cell.start = isQuoted ? at + 1 : at;
      at = (cell.start + cell.unseen) | 0;
      if (at >= bytes.length) return false;
      let byte = bytes[at];
      for (; byte !== stop && IS_PLAIN[byte] === 1; byte = bytes[at]) at = (at + 1) | 0;
      cell.end = at;
      if (isQuoted) {
        if (byte !== QUOTE) return false;
        byte = bytes[++at];
      }
      if (byte === separator) continue;
      this.lineEnd = at;
      return index === all.length - 1 && (byte === LineEnd.Lf || byte === LineEnd.Cr);
    }
    return false;
  }
}
