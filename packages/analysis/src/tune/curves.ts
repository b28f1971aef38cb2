import { type Curve, type Distribution, type Lever, type Peaks, valueIn } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import { leversOf, rangeOf } from "./levers.ts";
import type { TryBook } from "./trials.ts";

const POINTS = 16;
/** Four thresholds, each alone and with the others, at its points and its present value. */
export const CURVE_RUNS = 4 * 2 * (POINTS + 1);

/** A book that traded. */
export interface Traded {
  book: number;
  present: Thresholds;
  contracts: number;
  /** Over its own period. */
  peaks: Peaks;
}

export function traceCurves(traded: Traded, tryBook: TryBook): Promise<Curve[]> {
  const { book, present } = traded;
  const trace = async (threshold: Lever): Promise<Curve> => {
    const points = valuesFor(traded, threshold).map(async (value) => {
      const withOthers = { ...present, [threshold]: value };
      const alone =
        "periodMs" in present
          ? { periodMs: present.periodMs, netting: present.netting, [threshold]: value }
          : withOthers;
      const results = await Promise.all([tryBook(book, alone), tryBook(book, withOthers)]);
      return { value, alone: results[0].effect, withOthers: results[1].effect };
    });
    return { threshold, points: await Promise.all(points) };
  };
  return Promise.all(leversOf(present).map(trace));
}

/** Round figures from about a typical minute's peak up to the value that nothing exceeds, and the present value. */
function valuesFor({ present, contracts, peaks }: Traded, lever: Lever): number[] {
  const { least, most, decimals } = rangeOf(lever);
  const { p50: typical, max } =
    lever === "contractLimit" ? { p50: contracts / 100, max: contracts } : (peaks[lever] as Distribution);
  // A percentage was rounded to its last decimal, and may have been rounded down.
  const high = Math.min(Math.max(least, lever === "percentage" ? (Math.round(max * 100) + 1) / 100 : max), most);
  const low = Math.max(least, Math.min(Math.max(typical, high / 200), high / 8));
  const round = Array.from({ length: POINTS - 1 }, (_, index) => {
    const value = Number((low * (high / low) ** (index / (POINTS - 1))).toPrecision(2));
    return Number(value.toFixed(least < 1 ? decimals : 0));
  });
  const values = [...round.filter((value) => value < high), high, valueIn(present, lever) ?? high];
  return [...new Set(values)].sort((a, b) => a - b);
}
