interface Slot<Item> {
  item: Item;
  atMs: number;
  /** Of two with the same time, the one that was set first comes first. */
  order: number;
  place: number;
}

/** Items by their times, as a binary heap, so that no call walks them all. */
export class Timetable<Item> {
  private readonly heap: Slot<Item>[] = [];
  private readonly slots = new Map<Item, Slot<Item>>();
  private order = 0;

  get size(): number {
    return this.heap.length;
  }

  /** `Infinity` if it is empty. */
  get firstMs(): number {
    return this.heap.length === 0 ? Infinity : this.heap[0].atMs;
  }

  /** It must not be empty. */
  get first(): Item {
    return this.heap[0].item;
  }

  has(item: Item): boolean {
    return this.slots.has(item);
  }

  /** Adds an item, or moves it. */
  set(item: Item, atMs: number): void {
    const slot = { item, atMs, order: this.order++, place: this.slots.get(item)?.place ?? this.heap.length };
    this.slots.set(item, slot);
    this.sift(slot, slot.place);
  }

  delete(item: Item): void {
    const slot = this.slots.get(item);
    if (slot === undefined) return;
    this.slots.delete(item);
    const last = this.heap.pop() as Slot<Item>;
    if (last !== slot) this.sift(last, slot.place);
  }

  /** Puts a slot at the place that its time calls for, above or below `place`. */
  private sift(slot: Slot<Item>, place: number): void {
    const { heap } = this;
    let at = place;
    while (at > 0 && precedes(slot, heap[(at - 1) >> 1])) at = this.move(heap[(at - 1) >> 1], at);
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], slot)) break;
      at = this.move(heap[child], at);
    }
    this.move(slot, at);
  }

  /** Returns the place that it has left. */
  private move(slot: Slot<Item>, to: number): number {
    const from = slot.place;
    this.heap[to] = slot;
    slot.place = to;
    return from;
  }
}

function precedes<Item>(one: Slot<Item>, other: Slot<Item>): boolean {
  return one.atMs === other.atMs ? one.order < other.order : one.atMs < other.atMs;
}
