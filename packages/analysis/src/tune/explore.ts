import type { Forecast, Readings } from "./readings.ts";
import { rankOf } from "./round-figures.ts";

/** A set that was forecast. */
export interface Tried extends Forecast {
  /** By lever: the index of its value among the figures. */
  ranks: number[];
  /** The sum of the least ranks that would do the same. Lower is tighter. */
  looseness: number;
}

/** For each unit of effort, the work that the first count of purges may take. Later ones get less, so that the sum stays small. */
const WORK_PER_EFFORT = 300;
const FEWEST_STEPS = 4;

/**
 * Forecasts sets of these figures, from the loosest down. A step lowers one threshold just far enough to change what
 * happens, so every outcome can be reached, and the best sets are stepped from first.
 *
 * It takes the counts of purges a day in turn, each for a bounded amount of work. The budget only says where to stop,
 * so a larger one tries all that a smaller one does. It goes one count past the budget, because a trip empties the window,
 * and a lower threshold can therefore give fewer purges.
 */
export function explore(readings: Readings, figures: (readonly number[])[], budget: number, effort: number): Tried[] {
  const tried = new Map<string, Tried>();
  /** Not yet stepped from. The best is last. */
  const open: Tried[] = [];
  const visit = (ranks: number[]): void => {
    const key = String.fromCharCode(...ranks);
    if (tried.has(key)) return;
    const forecast = readings.forecast(ranks.map((rank, lever) => figures[lever][rank]));
    const looseness = forecast.quiet.reduce((sum, reading, lever) => sum + rankOf(figures[lever], reading), 0);
    const set = Object.assign(forecast, { ranks, looseness });
    tried.set(key, set);
    open.splice(placeAmong(open, set), 0, set);
  };

  visit(figures.map(({ length }) => length - 1));
  for (let purges = 0, before = -1; before <= budget && open.length > 0; ) {
    const workLimit = readings.work + (WORK_PER_EFFORT * effort) / (purges + 1);
    for (let steps = 0; steps < FEWEST_STEPS || readings.work < workLimit; steps++) {
      const best = open.findLastIndex(({ worstDay }) => worstDay <= purges);
      if (best < 0) break;
      const [{ ranks, quiet }] = open.splice(best, 1);
      for (const [lever, reading] of quiet.entries()) {
        const rank = rankOf(figures[lever], reading) - 1;
        if (rank >= 0) visit(ranks.with(lever, rank));
      }
    }
    before = purges;
    purges += Math.ceil((purges + 1) / 8);
  }
  return [...tried.values()];
}

/** Negative if `a` is the better: it avoids more, or as much and is tighter. */
export function byMerit(a: Tried, b: Tried): number {
  return b.contractsAvoided - a.contractsAvoided || a.looseness - b.looseness;
}

function placeAmong(open: Tried[], set: Tried): number {
  let [low, high] = [0, open.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (byMerit(open[middle], set) > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
