import type { BookRow } from "./book-row.ts";
import type { EntryPool } from "./entry-pool.ts";
import { type FineShares, SMALL_WINDOW } from "./fine-shares.ts";
import { Share } from "./rows.ts";
import { WindowEntry } from "./window-entry.ts";

/** A double that is passed to a function may be boxed, which is garbage, so operands lie in an array. */
enum Operand {
  Bound = 0,
  GcdA = 1,
  GcdB = 2,
  Hundredths = 3,
  Count = 4,
}

/**
 * Section 15(c)(2)(A)(i): the Issue Percentage, compared exactly.
 *
 * The running sums hold shares rounded down, so they are off by less than one unit for each inexact share. That decides
 * all but near ties. Those are settled from the true fractions: in doubles while a common denominator fits one, as when
 * a quote of 17 is taken in pieces, and only otherwise in BigInts, which allocate. A large window has `FineShares`.
 */
export class ExactPercentage {
  private readonly entry: WindowEntry;
  private readonly operands: Float64Array = new Float64Array(Operand.Count);

  constructor(
    private readonly pool: EntryPool,
    private readonly fine: FineShares,
  ) {
    this.entry = new WindowEntry(pool);
  }

  exceedsLimit(book: BookRow): boolean {
    this.operands[Operand.Bound] = book.percentageLimit;
    return this.compareWithBound(book) > 0;
  }

  /** Writes the percentage in hundredths, with a half rounded up. */
  writeHundredths(book: BookRow, into: Float64Array, index: number): void {
    const operands = this.operands;
    const most = Math.abs(book.callShares) + Math.abs(book.putShares) + book.inexact;
    operands[Operand.Hundredths] = Math.floor(most / Share.Hundredth) + 2;
    do {
      operands[Operand.Hundredths]--;
      operands[Operand.Bound] = (operands[Operand.Hundredths] - 0.5) * Share.Hundredth;
    } while (this.compareWithBound(book) < 0);
    into[index] = operands[Operand.Hundredths];
  }

  /** The sign of the true percentage less the bound. */
  private compareWithBound(book: BookRow): number {
    const error = book.inexact;
    const excess = Math.abs(book.callShares) + Math.abs(book.putShares) - this.operands[Operand.Bound];
    if (excess < -error) return -1;
    if (excess > error) return 1;
    if (error === 0) return 0;
    return this.fine.mayWalk(book) ? this.settleTie(book) : this.fine.compare(book, this.operands[Operand.Bound]);
  }

  /** Adds up what rounding dropped, as `calls / common` and `puts / common` units. */
  private settleTie(book: BookRow): number {
    const { pool, entry } = this;
    const { count } = book;
    let common = 1;
    let calls = 0;
    let puts = 0;
    for (let index = book.oldest, left = count; left > 0; index = pool.after(index), left--) {
      const { denominator, quantity } = entry.at(index);
      const units = quantity * Share.Whole;
      const dropped = units - Math.floor(units / denominator) * denominator;
      if (dropped === 0) continue;
      this.operands[Operand.GcdA] = common;
      this.operands[Operand.GcdB] = denominator;
      this.reduceToGcd();
      const factor = denominator / this.operands[Operand.GcdA];
      common *= factor;
      if (common * count > 2 ** 51) return this.settleTieInBigInts(book);
      const part = entry.long * dropped * (common / denominator);
      calls = calls * factor + (entry.put ? 0 : part);
      puts = puts * factor + (entry.put ? part : 0);
    }
    // A product too large to be exact is also too large for the remainders to change its sign.
    const callSign = book.callShares * common + calls < 0 ? -1 : 1;
    const putSign = book.putShares * common + puts < 0 ? -1 : 1;
    const wholeExcess = callSign * book.callShares + putSign * book.putShares - this.operands[Operand.Bound];
    const excess = wholeExcess * common + callSign * calls + putSign * puts;
    return excess > 0 ? 1 : excess < 0 ? -1 : 0;
  }

  private reduceToGcd(): void {
    const operands = this.operands;
    while (operands[Operand.GcdB] !== 0) {
      const rest = operands[Operand.GcdA] % operands[Operand.GcdB];
      operands[Operand.GcdA] = operands[Operand.GcdB];
      operands[Operand.GcdB] = rest;
    }
  }

  private settleTieInBigInts(book: BookRow): number {
    if (book.count > SMALL_WINDOW) return this.fine.compare(book, this.operands[Operand.Bound]);
    const byDenominator = new Map<number, NetShares>();
    for (const index of this.pool.walk(book.oldest, book.count)) {
      const { denominator, quantity, long, put } = this.entry.at(index);
      const net = byDenominator.get(denominator) ?? { calls: 0n, puts: 0n, denominator: BigInt(denominator) };
      net[put ? "puts" : "calls"] += BigInt(long * quantity);
      byDenominator.set(denominator, net);
    }
    const { calls, puts, denominator } = sumInPairs([...byDenominator.values()]);
    const total = (calls < 0n ? -calls : calls) + (puts < 0n ? -puts : puts);
    const excess = total * BigInt(Share.Whole) - BigInt(this.operands[Operand.Bound]) * denominator;
    return excess > 0n ? 1 : excess < 0n ? -1 : 0;
  }
}

interface NetShares {
  calls: bigint;
  puts: bigint;
  denominator: bigint;
}

/** Halving keeps the operands of each product alike in size; a running sum would take quadratic time. */
function sumInPairs(terms: NetShares[]): NetShares {
  if (terms.length === 1) return terms[0];
  const left = sumInPairs(terms.slice(0, terms.length >> 1));
  const right = sumInPairs(terms.slice(terms.length >> 1));
  return {
    calls: left.calls * right.denominator + right.calls * left.denominator,
    puts: left.puts * right.denominator + right.puts * left.denominator,
    denominator: left.denominator * right.denominator,
  };
}
