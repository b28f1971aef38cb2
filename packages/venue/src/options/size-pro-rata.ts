import type { Interest } from "../book/interest.ts";
import type { AllocationRule } from "../notifications.ts";
import { LargestFirst } from "./largest-first.ts";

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

  /** Size Pro-Rata, Section 10(c): the largest first, and of two equal sizes the earlier in `queue`. */
  proRata(queue: readonly Interest[], sizeOf: SizeOf, rule: AllocationRule): void {
    const contracts = this.left;
    if (contracts === 0) return;
    const sizes = new LargestFirst(queue, sizeOf);
    while (this.left > 0) {
      const interest = sizes.next();
      if (interest === undefined) return;
      const size = sizeOf(interest);
      this.give(interest, Math.min(size, proRataShare(contracts, size, sizes.total)), rule);
    }
  }
}
