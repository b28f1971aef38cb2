import type { Space } from "../../records/directory.ts";
import { Kind, NameShareWord, Word } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";

const SPACES = 256;

/** How many names of each kind every login with a quota has defined. Names are never freed, so neither is its share. */
export class NameShares {
  private readonly counts = new Map<number, number>();

  of(login: number, space: Space): number {
    return this.counts.get(login * SPACES + space) ?? 0;
  }

  add(login: number, space: Space, count: number): void {
    this.counts.set(login * SPACES + space, this.of(login, space) + count);
  }

  snapshot(out: RecordBatch): void {
    for (const [key, count] of [...this.counts].sort(([a], [b]) => a - b)) {
      const at = out.append(Kind.NameShare, Math.floor(key / SPACES), 0);
      out.records.words[at + NameShareWord.Space] = key % SPACES;
      out.records.words[at + NameShareWord.Count] = count;
    }
  }

  restore(record: Int32Array, at: number): void {
    this.add(record[at + Word.Owner], record[at + NameShareWord.Space], record[at + NameShareWord.Count]);
  }
}
