import type { KeyedRows } from "../../tables/keyed-rows.ts";
import { Book, BookDouble, Entry, EntryDouble, Share, Tag } from "./rows.ts";
import type { Windows } from "./windows.ts";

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
 * a quote of 17 is taken in pieces, and only otherwise in BigInts, which allocate.
 */
export class IssuePercentage {
  private readonly books: KeyedRows;
  private readonly windows: Windows;
  private readonly operands: Float64Array = new Float64Array(Operand.Count);

  constructor(books: KeyedRows, windows: Windows) {
    this.books = books;
    this.windows = windows;
  }

  exceedsLimit(book: number): boolean {
    this.operands[Operand.Bound] = this.books.doubles[(book >> 1) + BookDouble.PercentageLimit];
    return this.compareWithBound(book) > 0;
  }

  /** Writes the percentage in hundredths, with a half rounded up. */
  writeHundredths(book: number, into: Float64Array, index: number): void {
    const { words, doubles } = this.books;
    const operands = this.operands;
    const most =
      Math.abs(doubles[(book >> 1) + BookDouble.CallShares]) +
      Math.abs(doubles[(book >> 1) + BookDouble.PutShares]) +
      words[book + Book.Inexact];
    operands[Operand.Hundredths] = Math.floor(most / Share.Hundredth) + 2;
    do {
      operands[Operand.Hundredths]--;
      operands[Operand.Bound] = (operands[Operand.Hundredths] - 0.5) * Share.Hundredth;
    } while (this.compareWithBound(book) < 0);
    into[index] = operands[Operand.Hundredths];
  }

  /** The sign of the true percentage less the bound. */
  private compareWithBound(book: number): number {
    const { words, doubles } = this.books;
    const error = words[book + Book.Inexact];
    const excess =
      Math.abs(doubles[(book >> 1) + BookDouble.CallShares]) +
      Math.abs(doubles[(book >> 1) + BookDouble.PutShares]) -
      this.operands[Operand.Bound];
    if (excess < -error) return -1;
    if (excess > error) return 1;
    return error === 0 ? 0 : this.settleTie(book);
  }

  /** Adds up what rounding dropped, as `calls / common` and `puts / common` units. */
  private settleTie(book: number): number {
    const { pool } = this.windows;
    const { words, doubles } = this.books;
    const count = words[book + Book.Count];
    let common = 1;
    let calls = 0;
    let puts = 0;
    for (let entry = words[book + Book.Oldest], left = count; left > 0; entry = pool.after(entry), left--) {
      const denominator = pool.doubles[(entry >> 1) + EntryDouble.Denominator];
      const units = pool.words[entry + Entry.Quantity] * Share.Whole;
      const dropped = units - Math.floor(units / denominator) * denominator;
      if (dropped === 0) continue;
      this.operands[Operand.GcdA] = common;
      this.operands[Operand.GcdB] = denominator;
      this.reduceToGcd();
      const factor = denominator / this.operands[Operand.GcdA];
      common *= factor;
      if (common * count > 2 ** 51) return this.settleTieInBigInts(book);
      const tag = pool.words[entry + Entry.Tag];
      const part = (tag & Tag.Sell ? -dropped : dropped) * (common / denominator);
      calls = calls * factor + (tag & Tag.Put ? 0 : part);
      puts = puts * factor + (tag & Tag.Put ? part : 0);
    }
    // A product too large to be exact is also too large for the remainders to change its sign.
    const wholeCalls = doubles[(book >> 1) + BookDouble.CallShares];
    const wholePuts = doubles[(book >> 1) + BookDouble.PutShares];
    const callSign = wholeCalls * common + calls < 0 ? -1 : 1;
    const putSign = wholePuts * common + puts < 0 ? -1 : 1;
    const wholeExcess = callSign * wholeCalls + putSign * wholePuts - this.operands[Operand.Bound];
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

  private settleTieInBigInts(book: number): number {
    const { words, doubles } = this.windows.pool;
    const byDenominator = new Map<number, NetShares>();
    for (const entry of this.windows.entries(book)) {
      const denominator = doubles[(entry >> 1) + EntryDouble.Denominator];
      const net = byDenominator.get(denominator) ?? { calls: 0n, puts: 0n, denominator: BigInt(denominator) };
      const tag = words[entry + Entry.Tag];
      net[tag & Tag.Put ? "puts" : "calls"] += BigInt(words[entry + Entry.Quantity]) * (tag & Tag.Sell ? -1n : 1n);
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
