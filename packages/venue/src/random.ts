/** A small seeded generator (Marsaglia's xorshift), so that one seed always gives one sequence. */
export class Random {
  private state: number;

  constructor(seed: number) {
    // Spreads neighbouring seeds apart, and avoids the one state that xorshift never leaves.
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  /** A whole number from `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  private next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }
}
