import { COUNTERS, type Lever, type Peaks, valueIn } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import { MAX_PERCENTAGE } from "@quoteguard/core/model/limits";

/** A book that traded, with what its tuning starts from. */
export interface Subject {
  book: number;
  group: number;
  present: Thresholds;
  contracts: number;
  /** The most executions on any one day. */
  busiestDay: number;
  /** Over its own period. */
  peaks: Peaks;
}

/** Searches count in steps, the least by which a threshold can change: a contract, or 0.01%. */
export function stepsPerUnit(lever: Lever): number {
  return lever === "percentage" ? 100 : 1;
}

/** The least value that cannot trip while nothing else does, in steps. */
export function ceilingOf({ peaks, contracts }: Subject, lever: Lever): number {
  if (lever === "contractLimit") return contracts;
  if (lever !== "percentage") return Math.max(peaks[lever].max, 1);
  // The reading was rounded to a step, and may have been rounded down.
  return Math.min(Math.max(Math.round(peaks.percentage.max * 100) + 1, 100), MAX_PERCENTAGE * 100);
}

/** All that a set of this kind could have. */
export function leversOf(set: Thresholds): readonly Lever[] {
  return "contractLimit" in set ? ["contractLimit"] : COUNTERS;
}

export function leversInUse(set: Thresholds): Lever[] {
  return leversOf(set).filter((lever) => valueIn(set, lever) !== undefined);
}

/** So many values from `low` to `high`, each a fixed multiple of the one before. */
export function geometric(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => low * (high / low) ** (index / (count - 1)));
}

export function ascending(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}
