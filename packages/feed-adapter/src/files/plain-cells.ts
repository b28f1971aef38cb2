import { Byte } from "@quoteguard/core/intake/plain-bytes";

const QUOTE = 0x22;

/** Finds the cells of a CSV line without copying them, if the line is printable ASCII with no quote inside a cell. */
export class PlainCells {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** By cell: how many bytes at its start need no look, because its reader refuses any that a plain cell could not have. */
  readonly unseen: Int32Array;
  private readonly separator: number;
  /** By byte: 1 if a cell goes on over it. The second half is for quoted cells. */
  private readonly goesOn: Uint8Array = new Uint8Array(512);

  constructor(separator: string, count: number) {
    this.separator = separator.charCodeAt(0);
    this.starts = new Int32Array(count);
    this.ends = new Int32Array(count);
    this.unseen = new Int32Array(count);
    for (const half of [0, 256]) this.goesOn.fill(1, half + Byte.Space, half + Byte.Tilde + 1)[half + QUOTE] = 0;
    this.goesOn[this.separator] = 0;
  }

  /** Returns false unless the line is plain and has just as many cells as the header. */
  split(bytes: Uint8Array, from: number, end: number): boolean {
    const { starts, ends, unseen, separator, goesOn } = this;
    let at = from;
    for (let cell = 0; cell < starts.length; cell++, at++) {
      const isQuoted = bytes[at] === QUOTE;
      const half = isQuoted ? 256 : 0;
      if (isQuoted) at++;
      starts[cell] = at;
      at += unseen[cell];
      if (at > end) return false;
      while (goesOn[half + bytes[at]] === 1) at++;
      let byte = bytes[at];
      ends[cell] = at;
      if (isQuoted) {
        if (byte !== QUOTE) return false;
        byte = bytes[++at];
      }
      if (byte === separator) continue;
      return cell === starts.length - 1 && at === end;
    }
    return false;
  }

  isEmpty(cell: number): boolean {
    return this.starts[cell] === this.ends[cell];
  }
}
