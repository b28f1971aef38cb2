import type { Interest } from "./book/interest.ts";

/**
 * One participant's live orders: a hash table with linear probing. A `Map` of ids took a quarter of an order's time on a
 * deep book, because it visits the text of other keys whenever it looks or grows. Here only their hashes are visited.
 */
export class OrdersById {
  /** 0 marks a free slot. The length is a power of two, and at least half the slots are free. */
  private hashes = new Int32Array(16);
  private orders = new Array<Interest | undefined>(16);
  private size = 0;

  get(id: string): Interest | undefined {
    const slot = this.slotOf(id);
    return this.hashes[slot] === 0 ? undefined : this.orders[slot];
  }

  /** No live order has its id. */
  add(order: Interest): void {
    if (++this.size * 2 > this.hashes.length) this.grow();
    this.place(hashOf(order.id), order);
  }

  delete(order: Interest): void {
    let slot = this.slotOf(order.id);
    if (this.orders[slot] !== order) return;
    this.size--;
    this.free(slot);
    // Those that follow may have probed past this slot, so they are placed again.
    for (slot = this.after(slot); this.hashes[slot] !== 0; slot = this.after(slot)) {
      const [hash, follower] = [this.hashes[slot], this.orders[slot]];
      this.free(slot);
      this.place(hash, follower);
    }
  }

  oldestFirst(): Interest[] {
    return this.orders.filter((order) => order !== undefined).sort((a, b) => a.event - b.event);
  }

  /** The slot that holds this id, or else a free one. */
  private slotOf(id: string): number {
    const { hashes, orders } = this;
    const hash = hashOf(id);
    let slot = this.after(hash);
    while (hashes[slot] !== 0 && (hashes[slot] !== hash || orders[slot]?.id !== id)) slot = this.after(slot);
    return slot;
  }

  private place(hash: number, order: Interest | undefined): void {
    let slot = this.after(hash);
    while (this.hashes[slot] !== 0) slot = this.after(slot);
    this.hashes[slot] = hash;
    this.orders[slot] = order;
  }

  private free(slot: number): void {
    this.hashes[slot] = 0;
    this.orders[slot] = undefined;
  }

  private after(slot: number): number {
    return (slot + 1) & (this.hashes.length - 1);
  }

  private grow(): void {
    const { hashes, orders } = this;
    this.hashes = new Int32Array(hashes.length * 2);
    this.orders = new Array(hashes.length * 2);
    for (let slot = 0; slot < hashes.length; slot++) if (hashes[slot] !== 0) this.place(hashes[slot], orders[slot]);
  }
}

/** FNV-1a, and never 0. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return hash || 1;
}
