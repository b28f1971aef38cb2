import type { Side } from "@quoteguard/core/model/terms";
import { byTimestamp, type Interest, remainingOf } from "../book/interest.ts";
import { isAhead } from "../book/prices.ts";
import type { AllocationRule } from "../notifications.ts";
import type { ClassRules } from "../rules.ts";
import { type Claims, entitlement } from "./entitlements.ts";
import { Allocation, type Fill } from "./size-pro-rata.ts";

const rivalSize = (interest: Interest): number => (interest.isPriorityCustomer ? 0 : interest.displayed);
const reserveSize = (interest: Interest): number => interest.remaining - interest.displayed;

/** Who gets what at one price in continuous trading: MRX Options 3, Section 10(c). `queue` is in time order. */
export function allocateLevel(
  contracts: number,
  queue: readonly Interest[],
  claims: Claims,
  rules: ClassRules,
): Fill[] {
  const allocation = new Allocation(contracts);
  for (const interest of queue) {
    if (interest.isPriorityCustomer) allocation.give(interest, interest.displayed, "priority-customer");
  }
  const entitled = entitlement(claims, allocation.left, queue, rules);
  if (entitled !== undefined) allocation.give(entitled.interest, entitled.quantity, entitled.rule);
  const others = entitled === undefined ? queue : queue.filter((interest) => interest !== entitled.interest);
  allocation.proRata(others, rivalSize, "size-pro-rata");
  allocation.proRata(queue, reserveSize, "non-displayed");
  return allocation.fills;
}

/**
 * Who gets what on one side of an execution at a single price: the better ranked in full, and at each rank customers
 * in time order, then the rest by their whole size. BX Options 3, Section 11(a)(2); the opening uses it too.
 */
export function allocateSinglePrice(
  contracts: number,
  side: Side,
  eligible: readonly Interest[],
  rule: AllocationRule,
): Fill[] {
  const ranks = new Map<number, Interest[]>();
  for (const interest of eligible.toSorted(byTimestamp)) {
    const rank = interest.resting ? interest.price : interest.limit;
    const queue = ranks.get(rank);
    if (queue === undefined) ranks.set(rank, [interest]);
    else queue.push(interest);
  }
  const allocation = new Allocation(contracts);
  for (const [, queue] of [...ranks].sort(([a], [b]) => (isAhead(side, a, b) ? -1 : 1))) {
    const others = queue.filter((interest) => !interest.isPriorityCustomer);
    for (const interest of queue) if (interest.isPriorityCustomer) allocation.give(interest, interest.remaining, rule);
    allocation.proRata(others, remainingOf, rule);
  }
  return allocation.fills;
}
