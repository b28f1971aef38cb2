import type { PlainCells } from "./plain-cells.ts";

const UNKNOWN = -1;
const MAX_COMBINATIONS = 32;
const MAX_BYTES = 256;

/** The combinations of words that fills have had in some columns, such as the side and the status, and what each meant. */
export class KnownWords {
  private readonly known: { bytes: Uint8Array; meaning: number }[] = [];
  /** The words of the latest row, each followed by a zero. */
  private readonly latest: Uint8Array = new Uint8Array(MAX_BYTES);
  private latestLength = 0;

  constructor(private readonly columns: number[]) {}

  /** The meaning of this row's words, or a negative number if they are new. */
  find(bytes: Uint8Array, { starts, ends }: PlainCells): number {
    const { columns, known, latest } = this;
    let length = 0;
    for (let index = 0; index < columns.length; index++) {
      const end = ends[columns[index]];
      if (length + end - starts[columns[index]] >= MAX_BYTES) return UNKNOWN;
      for (let at = starts[columns[index]]; at < end; at++) latest[length++] = bytes[at];
      latest[length++] = 0;
    }
    for (let index = 0; index < known.length; index++) {
      const words = known[index].bytes;
      if (words.length !== length) continue;
      let at = 0;
      while (at < length && words[at] === latest[at]) at++;
      if (at === length) return known[index].meaning;
    }
    this.latestLength = length;
    return UNKNOWN;
  }

  /** Gives a meaning to the words that `find` did not know, unless `forget` has been called since. */
  learn(meaning: number): void {
    if (this.latestLength === 0 || this.known.length === MAX_COMBINATIONS) return;
    this.known.push({ bytes: this.latest.slice(0, this.latestLength), meaning });
  }

  forget(): void {
    this.latestLength = 0;
  }
}
