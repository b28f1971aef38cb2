import type { Counters, ThresholdName } from "@quoteguard/core/model/notifications";
import type { Side } from "@quoteguard/core/model/terms";

export interface Execution {
  /** Unix nanoseconds. */
  time: bigint;
  badge: string;
  class: string;
  series: string;
  put: boolean;
  side: Side;
  quantity: number;
  available: number;
}

export interface Purge {
  badge: string;
  class: string;
  reasons: ThresholdName[];
  counters: Counters;
}

interface QuoteSide {
  size: number;
  executed: number;
}

interface Counted {
  expires: bigint;
  quote: QuoteSide;
  /** Negative for a sale. */
  contracts: number;
  share: number;
  put: boolean;
  next: Counted | undefined;
}

class Book {
  readonly series = new Map<string, Record<Side, QuoteSide>>();
  oldest: Counted | undefined = undefined;
  newest: Counted | undefined = undefined;
  blocked = false;
  volume = 0;
  delta = 0;
  vega = 0;
  callShares = 0;
  putShares = 0;

  count({ quote, contracts, share, put }: Counted, direction: number): void {
    quote.executed += direction * Math.abs(contracts);
    this.volume += direction * Math.abs(contracts);
    this.vega += direction * contracts;
    this.delta += direction * (put ? -contracts : contracts);
    if (put) this.putShares += direction * share;
    else this.callShares += direction * share;
  }

  expire(now: bigint): void {
    for (; this.oldest !== undefined && this.oldest.expires <= now; this.oldest = this.oldest.next) {
      this.count(this.oldest, -1);
    }
  }
}

/**
 * The peer: the four thresholds as a careful programmer would write them with objects and Maps. It has the engine's
 * algorithm, running sums over a queue, and builds no key strings. It does less than the engine: its percentages are
 * floats, which can misjudge a tie, and it has no groups.
 */
export class ObjectEngine {
  private readonly badges = new Map<string, Map<string, Book>>();
  private readonly limits: Record<"periodMs" | ThresholdName, number>;
  private readonly periodNs: bigint;

  constructor(limits: Record<"periodMs" | ThresholdName, number>) {
    this.limits = limits;
    this.periodNs = BigInt(limits.periodMs) * 1_000_000n;
  }

  execution(execution: Execution): Purge | undefined {
    const { time, series, side, quantity, put } = execution;
    const book = this.book(execution.badge, execution.class);
    if (book.blocked) return undefined;
    book.expire(time);
    let sides = book.series.get(series);
    if (sides === undefined) {
      sides = { buy: { size: 0, executed: 0 }, sell: { size: 0, executed: 0 } };
      book.series.set(series, sides);
    }
    const quote = side === "buy" ? sides.buy : sides.sell;
    const size = Math.max(execution.available, quantity);
    const contracts = side === "buy" ? quantity : -quantity;
    const share = contracts / (size + quote.executed);
    const counted: Counted = { expires: time + this.periodNs, quote, contracts, share, put, next: undefined };
    quote.size = size - quantity;
    if (book.oldest === undefined || book.newest === undefined) book.oldest = counted;
    else book.newest.next = counted;
    book.newest = counted;
    book.count(counted, 1);
    return this.test(book, execution);
  }

  reenter(badge: string, optionsClass: string): void {
    this.book(badge, optionsClass).blocked = false;
  }

  private test(book: Book, execution: Execution): Purge | undefined {
    const { limits } = this;
    const percentage = (Math.abs(book.callShares) + Math.abs(book.putShares)) * 100;
    const { volume } = book;
    const delta = Math.abs(book.delta);
    const vega = Math.abs(book.vega);
    if (percentage <= limits.percentage && volume <= limits.volume && delta <= limits.delta && vega <= limits.vega)
      return undefined;
    const counters = { percentage, volume, delta, vega };
    const reasons = (Object.keys(counters) as ThresholdName[]).filter((name) => counters[name] > limits[name]);
    book.expire(execution.time + this.periodNs);
    book.blocked = true;
    return { badge: execution.badge, class: execution.class, reasons, counters };
  }

  private book(badge: string, optionsClass: string): Book {
    let books = this.badges.get(badge);
    if (books === undefined) {
      books = new Map();
      this.badges.set(badge, books);
    }
    let book = books.get(optionsClass);
    if (book === undefined) {
      book = new Book();
      books.set(optionsClass, book);
    }
    return book;
  }
}
