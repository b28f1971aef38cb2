import type { KeyedRows } from "../../tables/keyed-rows.ts";
import { Queue } from "../../tables/queue.ts";
import { BookRow } from "./book-row.ts";
import type { EntryPool } from "./entry-pool.ts";
import { Share } from "./rows.ts";
import { WindowEntry } from "./window-entry.ts";

/** A tie in a window of at most this many executions is settled by adding up their fractions, each time anew. */
export const SMALL_WINDOW = 32;

/** Binary places below a `Share` unit. */
const PLACES = 256n;

/** So is a tie in a larger window, this many times. Most books never meet more, and so make no garbage. */
const FREE_WALKS = 8;

/** |calls| + |puts| is the greatest of these four sums: each pair is the sign of the calls and that of the puts. */
const SIGNS = [
  [1n, 1n],
  [1n, -1n],
  [-1n, 1n],
  [-1n, -1n],
] as const;

/** The sums of all shares up to some execution. */
interface Sums {
  calls: bigint;
  puts: bigint;
}

/** One book's window, as the running sums before each execution and after the newest. */
class FineWindow {
  /** Executions since it was last asked for. */
  unasked = 0;
  private readonly sums = new Queue<Sums>();
  /** For each of `SIGNS`, the places at which the greatest run may yet start. The best is first. */
  private readonly starts = SIGNS.map(() => new Queue<{ sums: Sums; net: bigint }>());

  constructor(readonly followsRuns: boolean) {
    this.sums.push({ calls: 0n, puts: 0n });
  }

  add({ quantity, denominator, long, put }: WindowEntry): void {
    const before = this.sums.at(-1);
    const share = (BigInt(long * quantity * Share.Whole) << PLACES) / BigInt(denominator);
    this.sums.push(
      put ? { calls: before.calls, puts: before.puts + share } : { calls: before.calls + share, puts: before.puts },
    );
    if (!this.followsRuns) return;
    for (const [index, starts] of this.starts.entries()) {
      const net = netOf(before, index);
      while (starts.length > 0 && starts.at(-1).net >= net) starts.pop();
      starts.push({ sums: before, net });
    }
  }

  dropOldest(): void {
    for (const starts of this.starts) if (starts.length > 0 && starts.at(0).sums === this.sums.at(0)) starts.shift();
    this.sums.shift();
  }

  /** The Issue Percentage of the newest so many executions. */
  ofLast(count: number): bigint {
    const [before, now] = [this.sums.at(-1 - count), this.sums.at(-1)];
    return abs(now.calls - before.calls) + abs(now.puts - before.puts);
  }

  /** The greatest of those. */
  greatest(): bigint {
    const runs = this.starts.map((starts, index) => netOf(this.sums.at(-1), index) - starts.at(0).net);
    let greatest = 0n;
    for (const run of runs) if (run > greatest) greatest = run;
    return greatest;
  }
}

/**
 * Settles ties in large windows in constant time, so that a book which keeps returning to its threshold holds up no
 * other. It follows such a book's shares to 256 binary places. That is exact while their common denominator is below
 * 2^230, and beyond that takes a difference of less than 10^-70 of a percent for none. It allocates, and is no state: it
 * can be made anew from the window at any time.
 */
export class FineShares {
  /** Whether `count` must be told of changes. */
  isFollowing = false;
  /** By book: its window, or how many more of its ties may be settled without one. */
  private readonly followed = new Map<number, FineWindow | number>();
  private readonly book: BookRow;
  private readonly entry: WindowEntry;

  constructor(
    books: KeyedRows,
    private readonly pool: EntryPool,
  ) {
    this.book = new BookRow(books);
    this.entry = new WindowEntry(pool);
  }

  /** Whether this tie may still be settled by a walk through the window. */
  mayWalk(run: BookRow): boolean {
    if (run.count <= SMALL_WINDOW) return true;
    const left = this.followed.get(run.bookRow) ?? FREE_WALKS;
    if (typeof left !== "number" || left === 0) return false;
    this.follow(run.bookRow, left - 1);
    return true;
  }

  /** The sign of the percentage less `bound`, for a book or for a copy that holds the newer part of its window. */
  compare(run: BookRow, bound: number): number {
    return signOfExcess(this.windowOf(run).ofLast(run.count), bound, run.count);
  }

  exceedsInAnyRun(book: BookRow): boolean {
    return signOfExcess(this.windowOf(book).greatest(), book.percentageLimit, book.count) > 0;
  }

  /** The book has taken `entry` as its newest (`direction` 1), or has lost its oldest (-1). */
  count(book: BookRow, entry: WindowEntry, direction: number): void {
    const window = this.followed.get(book.row);
    if (window === undefined) return;
    if (book.count === 0 || (typeof window !== "number" && window.unasked++ > 4 * book.count)) this.forget(book.row);
    else if (typeof window === "number") return;
    else if (direction === 1) window.add(entry);
    else window.dropOldest();
  }

  private windowOf(run: BookRow): FineWindow {
    const book = this.book.at(run.bookRow);
    const followsRuns = book.runs !== 0;
    let window = this.followed.get(book.row);
    if (typeof window !== "object" || window.followsRuns !== followsRuns) {
      window = new FineWindow(followsRuns);
      for (const index of this.pool.walk(book.oldest, book.count)) window.add(this.entry.at(index));
      this.follow(book.row, window);
    }
    window.unasked = 0;
    return window;
  }

  private follow(book: number, window: FineWindow | number): void {
    this.followed.set(book, window);
    this.isFollowing = true;
  }

  private forget(book: number): void {
    this.followed.delete(book);
    this.isFollowing = this.followed.size > 0;
  }
}

function netOf({ calls, puts }: Sums, signs: number): bigint {
  return SIGNS[signs][0] * calls + SIGNS[signs][1] * puts;
}

/** Each of `count` shares is off by less than one in its last place. */
function signOfExcess(percentage: bigint, bound: number, count: number): number {
  const excess = percentage - (BigInt(bound) << PLACES);
  return excess > count ? 1 : excess < -count ? -1 : 0;
}

function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}
