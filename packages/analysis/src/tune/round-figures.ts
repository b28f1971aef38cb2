import type { Lever } from "@quoteguard/console/report/tuning";
import { rangeOf } from "./levers.ts";

/** The leading digits of a round figure. Each is about a tenth above the one before. */
const LEADS = [10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90];

const byLever = new Map<Lever, number[]>();

/** Every value that may be proposed for a threshold, ascending. */
export function roundFigures(lever: Lever): readonly number[] {
  let figures = byLever.get(lever);
  if (figures === undefined) {
    const { least, most, decimals } = rangeOf(lever);
    const all = Array.from({ length: 22 }, (_, power) => LEADS.map((lead) => Number(`${lead}e${power - 5}`))).flat();
    figures = [
      ...all.filter((value) => value >= least && value < most && Number(value.toFixed(decimals)) === value),
      most,
    ];
    byLever.set(lever, figures);
  }
  return figures;
}

/** The index of the least figure that `reading` does not exceed, or else of the last. */
export function rankOf(figures: readonly number[], reading: number): number {
  let [low, high] = [0, figures.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (figures[middle] >= reading) high = middle;
    else low = middle + 1;
  }
  return low;
}
