import { Byte } from "@quoteguard/core/intake/plain-bytes";
import { LineEnd } from "./lines.ts";

const QUOTE = 0x22;

/** Finds the cells of a CSV line without copying them, if the line is printable ASCII with no quote inside a cell. */
export class PlainCells {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Where the line's CR or LF is. */
  lineEnd = 0;
  private readonly separator: number;

  constructor(separator: string, count: number) {
    this.separator = separator.charCodeAt(0);
    this.starts = new Int32Array(count);
    this.ends = new Int32Array(count);
  }

  /** Returns false unless the line is plain and has just as many cells as the header. */
  split(bytes: Uint8Array, from: number): boolean {
    const { starts, ends, separator } = this;
    let at = from;
    for (let cell = 0; cell < starts.length; cell++, at++) {
      const isQuoted = bytes[at] === QUOTE;
      const stop = isQuoted ? QUOTE : separator;
      if (isQuoted) at++;
      starts[cell] = at;
      let byte = bytes[at];
      while (byte !== stop && byte >= Byte.Space && byte <= Byte.Tilde && byte !== QUOTE) byte = bytes[++at];
      ends[cell] = at;
      if (isQuoted) {
        if (byte !== QUOTE) return false;
        byte = bytes[++at];
      }
      if (byte === separator) continue;
      this.lineEnd = at;
      return cell === starts.length - 1 && (byte === LineEnd.Lf || byte === LineEnd.Cr);
    }
    return false;
  }

  isEmpty(cell: number): boolean {
    return this.starts[cell] === this.ends[cell];
  }
}
