/** More than the length of any queue, and small enough that a size times it is exact. */
const PLACES = 2 ** 32;

/**
 * Gives out items by size, the earlier of two equal ones first, and none of size 0. It is a binary heap and not a sort,
 * because rounding up means that a small order reaches only the first few of a long queue.
 */
export class LargestFirst<Item> {
  readonly total: number;
  private readonly items: readonly Item[];
  /** Each is `size * PLACES - index`, so one comparison settles both size and time. One that is given out becomes 0. */
  private readonly keys: number[];

  constructor(items: readonly Item[], sizeOf: (item: Item) => number) {
    const keys = new Array<number>(items.length);
    let total = 0;
    for (let index = 0; index < items.length; index++) {
      const size = sizeOf(items[index]);
      keys[index] = size * PLACES - index;
      total += size;
    }
    this.total = total;
    this.items = items;
    this.keys = keys;
    for (let at = (keys.length >> 1) - 1; at >= 0; at--) this.sink(at, keys[at]);
  }

  next(): Item | undefined {
    const largest = this.keys[0] ?? 0;
    if (largest <= 0) return undefined;
    this.sink(0, 0);
    return this.items[Math.ceil(largest / PLACES) * PLACES - largest];
  }

  private sink(from: number, key: number): void {
    const { keys } = this;
    let at = from;
    for (let child = 2 * at + 1; child < keys.length; child = 2 * at + 1) {
      if (child + 1 < keys.length && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= key) break;
      keys[at] = keys[child];
      at = child;
    }
    keys[at] = key;
  }
}
