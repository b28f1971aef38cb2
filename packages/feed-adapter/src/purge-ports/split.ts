import type { Delivery } from "@quoteguard/core/model/delivery";
import type { Standing } from "@quoteguard/core/records/purge-news";

/** Where the whole purge stood in its port's queue. */
export interface Timing {
  sinceMs: number;
  dueMs: number;
  requests: number;
}

/** A purge of every class, while it is turned into one for each class that is still blocked. There may be thousands. */
export class Split {
  readonly heirs: Delivery[] = [];
  /** The classes that have re-entered, or have their heir. */
  private readonly passed = new Set<string>();
  private next = 0;
  private end: number;

  /** Any that are added to `classes` later are left out. */
  constructor(
    readonly whole: Delivery,
    readonly timing: Timing,
    private classes: readonly string[],
  ) {
    this.end = classes.length;
  }

  keepOnly({ isHeld, except }: Standing): void {
    if (isHeld) for (const name of except) this.passed.add(name);
    else [this.classes, this.next, this.end] = [except, 0, except.length];
  }

  /** `undefined` once there are no more. */
  nextHeir(): Delivery | undefined {
    while (this.next < this.end) {
      const name = this.classes[this.next++];
      if (this.passed.has(name)) continue;
      const heir: Delivery = { ...this.whole, class: name };
      this.passed.add(name);
      this.heirs.push(heir);
      return heir;
    }
    return undefined;
  }
}
