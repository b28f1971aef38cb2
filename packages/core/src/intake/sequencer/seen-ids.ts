import { REMEMBERED_IDS } from "../../model/limits.ts";
import { Kind, SeenIdsWord, Size } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import type { TextBuffer } from "../../records/text.ts";
import { KeyedRows } from "../../tables/keyed-rows.ts";

enum Fingerprint {
  Words = 3,
  RowWords = 4,
}

/**
 * The newest execution ids of the day, each as a 96-bit fingerprint of its badge and text. With a million remembered, a
 * new id is taken for an old one about once in 10^23 executions. Snapshots store fingerprints, so the hash never changes.
 */
export class SeenIds {
  /** Rows are added in order and then used again in order, so the table is also the queue. */
  private readonly rows: KeyedRows = new KeyedRows(Fingerprint.RowWords, 1024);
  private oldest: number = Fingerprint.RowWords;
  private readonly print: Int32Array = new Int32Array(Fingerprint.Words);

  has(badge: number, id: TextBuffer): boolean {
    this.fingerprint(badge, id);
    return this.rows.find(this.print[0], this.print[1], this.print[2]) !== 0;
  }

  /** Returns false, and changes nothing, if the id was there. */
  add(badge: number, id: TextBuffer): boolean {
    if (this.has(badge, id)) return false;
    this.remember(this.print, 0);
    return true;
  }

  clear(): void {
    this.rows.clear();
    this.oldest = Fingerprint.RowWords;
  }

  /** Oldest first. */
  snapshot(out: RecordBatch): void {
    let row = this.oldest;
    for (let left = this.rows.size; left > 0; ) {
      const at = out.append(Kind.SeenIds, 0, 0);
      const words = out.records.words;
      for (let word: number = SeenIdsWord.First; word < Size.Words && left > 0; left--, row = this.after(row)) {
        for (let part = 0; part < Fingerprint.Words; part++) words[at + word++] = this.rows.words[row + part];
        words[at + SeenIdsWord.Count]++;
      }
    }
  }

  restore(record: Int32Array, at: number): void {
    for (let index = 0; index < record[at + SeenIdsWord.Count]; index++) {
      this.remember(record, at + SeenIdsWord.First + index * Fingerprint.Words);
    }
  }

  private remember(words: Int32Array, at: number): void {
    if (this.rows.size === REMEMBERED_IDS) {
      this.rows.remove(this.oldest);
      this.oldest = this.after(this.oldest);
    }
    this.rows.add(words[at], words[at + 1], words[at + 2]);
  }

  private after(row: number): number {
    return row === REMEMBERED_IDS * Fingerprint.RowWords ? Fingerprint.RowWords : row + Fingerprint.RowWords;
  }

  /** A round takes in two bytes, and is a permutation of all 96 bits. */
  private fingerprint(badge: number, { bytes, length }: TextBuffer): void {
    let a = 0x243f6a88;
    let b = 0x13198a2e ^ badge;
    let c = 0x299f31d0 ^ length;
    for (let index = 0; index < length; index += 2) {
      a ^= bytes[index] | (index + 1 < length ? bytes[index + 1] << 8 : 0);
      a = Math.imul(a ^ (a >>> 16), 0x21f0aaad);
      b = Math.imul(b + (a ^ (a >>> 15)), 0x735a2d97);
      c = Math.imul(c + (b ^ (b >>> 15)), 0x2c1b3c6d);
      a = (a + (c ^ (c >>> 16))) | 0;
    }
    this.print[0] = a;
    this.print[1] = b;
    this.print[2] = c;
  }
}
