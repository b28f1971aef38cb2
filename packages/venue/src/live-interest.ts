import type { Interest } from "./book/interest.ts";
import { OrdersById } from "./orders-by-id.ts";

/** Every live order and quote, by who sent it. */
export class LiveInterest {
  private readonly orders = new Map<string, OrdersById>();
  private readonly quotes = new Map<string, Set<Interest>>();

  add(interest: Interest): void {
    const { kind, owner } = interest;
    if (kind === "quote") entryOf(this.quotes, owner, () => new Set()).add(interest);
    else entryOf(this.orders, owner, () => new OrdersById()).add(interest);
  }

  delete(interest: Interest): void {
    const { kind, owner } = interest;
    if (kind === "quote") this.quotes.get(owner)?.delete(interest);
    else this.orders.get(owner)?.delete(interest);
  }

  order(participant: string, id: string): Interest | undefined {
    return this.orders.get(participant)?.get(id);
  }

  /** Oldest first, responses included. */
  ordersOf(participant: string): Interest[] {
    return this.orders.get(participant)?.oldestFirst() ?? [];
  }

  quotesOf(badge: string): Interest[] {
    return [...(this.quotes.get(badge) ?? [])];
  }
}

function entryOf<Value>(map: Map<string, Value>, key: string, create: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}
