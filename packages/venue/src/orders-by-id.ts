import type { Interest } from "./book/interest.ts";

/**
 * One participant's live orders. A `Map` keyed by text visits the text of other keys whenever it looks or grows, which
 * on a deep book costs more than matching does. So ids go by a number, and by text only when two share that number.
 */
export class OrdersById {
  private readonly byHash = new Map<number, Interest>();
  private readonly collided = new Map<string, Interest>();

  get(id: string): Interest | undefined {
    const order = this.byHash.get(hashOf(id));
    if (order?.id === id) return order;
    return this.collided.size === 0 ? undefined : this.collided.get(id);
  }

  /** No live order has its id. */
  add(order: Interest): void {
    const hash = hashOf(order.id);
    if (this.byHash.has(hash)) this.collided.set(order.id, order);
    else this.byHash.set(hash, order);
  }

  delete(order: Interest): void {
    const hash = hashOf(order.id);
    if (this.byHash.get(hash) === order) this.byHash.delete(hash);
    else this.collided.delete(order.id);
  }

  oldestFirst(): Interest[] {
    return [...this.byHash.values(), ...this.collided.values()].sort((a, b) => a.event - b.event);
  }
}

/** FNV-1a. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return hash;
}
