import type { Side } from "@quoteguard/core/model/terms";
import type { Interest } from "./interest.ts";
import { bestOf, isAhead } from "./prices.ts";

export interface Level {
  readonly price: number;
  /** Earliest timestamp first. Never empty. */
  readonly queue: Interest[];
}

/** One side of a book, by ranked price. */
export class Ladder {
  private readonly side: Side;
  /** Worst price first, so that the busy end of the book is the cheap end of the array. */
  private readonly levels: Level[] = [];
  private readonly byPrice = new Map<number, Level>();
  private latestTimestamp = 0;

  constructor(side: Side) {
    this.side = side;
  }

  get best(): Level | undefined {
    return this.levels.at(-1);
  }

  add(interest: Interest): void {
    const { price, timestamp } = interest;
    const queue = this.byPrice.get(price)?.queue;
    if (queue === undefined) {
      const level = { price, queue: [interest] };
      this.byPrice.set(price, level);
      this.levels.splice(this.indexOf(price), 0, level);
    } else if (timestamp > this.latestTimestamp) {
      queue.push(interest);
    } else {
      queue.splice(queue.findLastIndex((other) => other.timestamp < timestamp) + 1, 0, interest);
    }
    this.latestTimestamp = Math.max(this.latestTimestamp, timestamp);
  }

  remove(interest: Interest): void {
    const { queue } = this.byPrice.get(interest.price) as Level;
    for (let at = queue.indexOf(interest) + 1; at < queue.length; at++) queue[at - 1] = queue[at];
    queue.pop();
    if (queue.length > 0) return;
    this.byPrice.delete(interest.price);
    this.levels.splice(this.indexOf(interest.price), 1);
  }

  /** Everything ranked at `price` or better, best price first and then by time. */
  atOrBetter(price: number): Interest[] {
    return this.levels
      .slice(this.indexOf(price))
      .reverse()
      .flatMap((level) => level.queue);
  }

  /** The best price shown by the interest that `counts`. Re-priced interest shows behind its rank, never ahead. */
  bestDisplayed(counts?: (interest: Interest) => boolean): number | undefined {
    let best: number | undefined;
    for (let index = this.levels.length - 1; index >= 0; index--) {
      const level = this.levels[index];
      if (best !== undefined && !isAhead(this.side, level.price, best)) break;
      for (const interest of level.queue) {
        if (counts === undefined || counts(interest)) best = bestOf(this.side, best, interest.displayPrice);
        if (best === level.price) return best;
      }
    }
    return best;
  }

  /** The index of the first level at `price` or better. */
  private indexOf(price: number): number {
    let low = 0;
    let high = this.levels.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isAhead(this.side, price, this.levels[middle].price)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
