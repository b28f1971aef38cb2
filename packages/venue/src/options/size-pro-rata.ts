import { type Interest, totalOf } from "../book/interest.ts";
import type { AllocationRule } from "../notifications.ts";

export interface Fill {
  readonly interest: Interest;
  readonly quantity: number;
  readonly rule: AllocationRule;
}

type SizeOf = (interest: Interest) => number;

/** A share of `contracts`, rounded up as MRX Options 3, Section 10(c) requires. */
export function proRataShare(contracts: number, size: number, totalSize: number): number {
  return Math.ceil((contracts * size) / totalSize);
}

/** Hands out a number of contracts, step by step. It changes no interest. */
export class Allocation {
  readonly fills: Fill[] = [];
  left: number;

  constructor(contracts: number) {
    this.left = contracts;
  }

  /** Gives `quantity`, or as much of it as is left. */
  give(interest: Interest, quantity: number, rule: AllocationRule): void {
    const given = Math.min(quantity, this.left);
    if (given === 0) return;
    this.fills.push({ interest, quantity: given, rule });
    this.left -= given;
  }

  inTimeOrder(queue: readonly Interest[], sizeOf: SizeOf, rule: AllocationRule): void {
    for (const interest of queue) this.give(interest, sizeOf(interest), rule);
  }

  /** Size Pro-Rata, Section 10(c): the largest first, and of two equal sizes the earlier in `queue`. */
  proRata(queue: readonly Interest[], sizeOf: SizeOf, rule: AllocationRule): void {
    const contracts = this.left;
    const totalSize = contracts === 0 ? 0 : totalOf(queue, sizeOf);
    if (totalSize === 0) return;
    for (const interest of largestFirst(queue, sizeOf)) {
      if (this.left === 0) return;
      const size = sizeOf(interest);
      this.give(interest, Math.min(size, proRataShare(contracts, size, totalSize)), rule);
    }
  }
}

/** Up to this length, which is the usual case, sorting by insertion is several times as fast as the built-in sort. */
const SHORT_QUEUE = 64;

/** Equal sizes keep their order. */
function largestFirst(queue: readonly Interest[], sizeOf: SizeOf): Interest[] {
  if (queue.length > SHORT_QUEUE) return queue.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const sorted = queue.slice();
  for (let next = 1; next < sorted.length; next++) {
    const size = sizeOf(queue[next]);
    let place = next;
    for (; place > 0 && sizeOf(sorted[place - 1]) < size; place--) sorted[place] = sorted[place - 1];
    sorted[place] = queue[next];
  }
  return sorted;
}
