import type { EntryPool } from "./entry-pool.ts";
import type { Moment } from "./moment.ts";
import { Entry, EntryDouble, type Rate, Tag } from "./rows.ts";

/** Names the fields of an execution in a window. */
export class WindowEntry {
  index = 0;

  constructor(private readonly pool: EntryPool) {}

  at(index: number): this {
    this.index = index;
    return this;
  }

  get tag(): number {
    return this.pool.words[this.index + Entry.Tag];
  }

  /** 0 for a buy and 1 for a sell. */
  get side(): number {
    return this.tag & Tag.Sell;
  }

  /** 1 for a buy and -1 for a sell. */
  get long(): number {
    return 1 - 2 * (this.tag & Tag.Sell);
  }

  /** 1 for a put and 0 for a call. Sums are weighted with it, since a branch on it could not be predicted. */
  get put(): number {
    return (this.tag & Tag.Put) >> 1;
  }

  get quantity(): number {
    return this.pool.words[this.index + Entry.Quantity];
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
    return this.pool.rates[this.index + rate];
  }

  time(into: Moment): Moment {
    const { words } = this.pool;
    return into.set(words[this.index + Entry.Seconds], words[this.index + Entry.Nanos]);
  }

  /** An execution counts while its age is less than the Specified Time Period. `now` is not before it. */
  isWithin(periodMs: number, now: Moment): boolean {
    const { words } = this.pool;
    const seconds = (now.seconds - words[this.index + Entry.Seconds]) >>> 0;
    return seconds * 1e9 + (now.nanos - words[this.index + Entry.Nanos]) < periodMs * 1e6;
  }
}
