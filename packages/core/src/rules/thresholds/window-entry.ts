import { type EntryPool, ratesOf } from "./entry-pool.ts";
import type { Moment } from "./moment.ts";
import { Entry, EntryDouble, type Rate, Tag } from "./rows.ts";

/** Names the fields of an execution in a window. `at` reads once those that every counter needs. */
export class WindowEntry {
  index = 0;
  tag = 0;
  quantity = 0;
  /** 1 for a buy and -1 for a sell. */
  long = 0;
  /** 1 for a put and 0 for a call. Sums are weighted with it, since a branch on it could not be predicted. */
  put = 0;

  constructor(private readonly pool: EntryPool) {}

  at(index: number): this {
    const { words } = this.pool;
    const tag = words[index + Entry.Tag];
    this.index = index;
    this.tag = tag;
    this.quantity = words[index + Entry.Quantity];
    this.long = 1 - ((tag & Tag.Sell) << 1);
    this.put = (tag & Tag.Put) >> 1;
    return this;
  }

  /** 0 for a buy and 1 for a sell. */
  get side(): number {
    return this.tag & Tag.Sell;
  }

  /** Whether it is no execution, but the moment at which the window was emptied. */
  get isReset(): boolean {
    return this.quantity === 0;
  }

  /** In a badge's window: its `Quoted` row. */
  get quoted(): number {
    return this.tag & ~Tag.Mask;
  }

  /** In a badge's window: its share is `quantity / denominator`. */
  get denominator(): number {
    return this.pool.doubles[(this.index >> 1) + EntryDouble.Denominator];
  }

  /** These three are only for a group's window. */
  get badge(): number {
    return this.tag >> 2;
  }

  get seriesHigh(): number {
    return this.pool.words[this.index + Entry.SeriesHigh];
  }

  get seriesLow(): number {
    return this.pool.words[this.index + Entry.SeriesLow];
  }

  /** Only where the book has a further counter. */
  rate(rate: Rate): number {
    return this.pool.rates[ratesOf(this.index) + rate];
  }

  time(into: Moment): Moment {
    const { words } = this.pool;
    return into.set(words[this.index + Entry.Seconds], words[this.index + Entry.Nanos]);
  }
}
