import { isSpelt } from "@quoteguard/core/intake/plain-bytes";
import type { Cell } from "./plain-cells.ts";

const UNKNOWN = -1;
const MAX_COMBINATIONS = 32;
const MAX_WORD_BYTES = 64;

/** The combinations of words that fills have had in some columns, such as the side and the status, and what each meant. */
export class KnownWords {
  private readonly known: { words: Uint8Array[]; meaning: number }[] = [];
  /** The bytes of the latest row, if its words were new. */
  private unknownIn: Uint8Array | undefined = undefined;

  constructor(private readonly cells: Cell[]) {}

  /** The meaning of this row's words, or a negative number if they are new. */
  find(bytes: Uint8Array): number {
    const { known } = this;
    for (let index = 0; index < known.length; index++) {
      if (this.areIn(known[index].words, bytes)) return known[index].meaning;
    }
    this.unknownIn = bytes;
    return UNKNOWN;
  }

  /** Gives a meaning to the words that `find` did not know, unless `forget` has been called since. */
  learn(meaning: number): void {
    const { unknownIn, cells, known } = this;
    if (unknownIn === undefined || known.length === MAX_COMBINATIONS) return;
    if (cells.some(({ start, end }) => end - start > MAX_WORD_BYTES)) return;
    known.push({ words: cells.map(({ start, end }) => Uint8Array.from(unknownIn.subarray(start, end))), meaning });
  }

  forget(): void {
    this.unknownIn = undefined;
  }

  private areIn(words: Uint8Array[], bytes: Uint8Array): boolean {
    for (let index = 0; index < words.length; index++) {
      const { start, end } = this.cells[index];
      if (!isSpelt(words[index], bytes, start, end)) return false;
    }
    return true;
  }
}
