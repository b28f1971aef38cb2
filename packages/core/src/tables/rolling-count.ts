import { type Instant, NANOS_PER_MS, nanosBetween } from "../model/time/instant.ts";

enum Item {
  Seconds = 0,
  Nanos = 1,
  Amount = 2,
  Tag = 3,
  Words = 4,
}

/** A sum over a rolling period: an amount counts while its age is less than the period. */
export class RollingCount {
  total = 0;
  /** A ring whose length is a power of two. It doubles when full. */
  private items: Int32Array = new Int32Array(4 * Item.Words);
  private oldest = 0;
  private usedWords = 0;

  /** `tag` is 32 bits that are kept with the amount for the caller. */
  add(seconds: number, nanos: number, amount: number, tag = 0): void {
    if (this.usedWords === this.items.length) this.grow();
    const item = (this.oldest + this.usedWords) & (this.items.length - 1);
    this.items[item + Item.Seconds] = seconds;
    this.items[item + Item.Nanos] = nanos;
    this.items[item + Item.Amount] = amount;
    this.items[item + Item.Tag] = tag;
    this.usedWords += Item.Words;
    this.total += amount;
  }

  /** As `add`, for an amount that may be older than the newest. */
  insert(seconds: number, nanos: number, amount: number): void {
    this.add(seconds, nanos, amount);
    const { items, oldest } = this;
    for (let offset = this.usedWords - Item.Words; offset > 0; offset -= Item.Words) {
      const item = (oldest + offset) & (items.length - 1);
      const before = (item - Item.Words) & (items.length - 1);
      if (((items[before + Item.Seconds] - seconds) | 0 || items[before + Item.Nanos] - nanos) <= 0) return;
      for (let word = 0; word < Item.Words; word++) {
        const value = items[item + word];
        items[item + word] = items[before + word];
        items[before + word] = value;
      }
    }
  }

  expire(seconds: number, nanos: number, periodMs: number): void {
    const items = this.items;
    while (this.usedWords > 0) {
      const item = this.oldest;
      const ageNs = ((seconds - items[item + Item.Seconds]) >>> 0) * 1e9 + (nanos - items[item + Item.Nanos]);
      if (ageNs < periodMs * 1e6) return;
      this.dropOldest();
    }
  }

  /** There must be one. */
  dropOldest(): void {
    this.total -= this.items[this.oldest + Item.Amount];
    this.oldest = (this.oldest + Item.Words) & (this.items.length - 1);
    this.usedWords -= Item.Words;
  }

  /** What the total would be at `now`, without expiring any of it. Not for the hot path. */
  totalAt(now: Instant, periodMs: number): number {
    let total = this.total;
    for (const item of this) {
      if (nanosBetween(item, now) < periodMs * NANOS_PER_MS) break;
      total -= item.amount;
    }
    return total;
  }

  clear(): void {
    this.usedWords = 0;
    this.total = 0;
  }

  /** Oldest first. Not for the hot path. */
  *[Symbol.iterator](): Generator<Instant & { amount: number; tag: number }> {
    const items = this.items;
    for (let offset = 0; offset < this.usedWords; offset += Item.Words) {
      const item = (this.oldest + offset) & (items.length - 1);
      yield {
        seconds: items[item + Item.Seconds] >>> 0,
        nanos: items[item + Item.Nanos],
        amount: items[item + Item.Amount],
        tag: items[item + Item.Tag],
      };
    }
  }

  private grow(): void {
    const items = new Int32Array(this.items.length * 2);
    items.set(this.items.subarray(this.oldest));
    items.set(this.items.subarray(0, this.oldest), this.items.length - this.oldest);
    this.items = items;
    this.oldest = 0;
  }
}
