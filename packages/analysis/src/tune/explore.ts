import type { Forecast, Readings } from "./readings.ts";
import { rankOf } from "./round-figures.ts";

/** A set that was forecast. */
export interface Tried extends Forecast {
  /** By lever: the index of its value among the figures. */
  ranks: number[];
  /** The sum of the least ranks that would do the same. Lower is tighter. */
  looseness: number;
  /** How many sets before it did just the same. */
  repeats: number;
}

/** For each unit of effort, the work that the first count of purges may take. Later ones get less, so that the sum stays small. */
const WORK_PER_EFFORT = 200;
const FEWEST_STEPS = 4;

/**
 * Forecasts sets of these figures, from the loosest down. A step lowers one threshold just far enough to change what
 * happens, so every outcome can be reached, and the best sets are stepped from first. Many sets do the same,
 * so those that only repeat an outcome wait for those that do something new.
 *
 * It takes the counts of purges a day in turn, each for a bounded amount of work. The budget only says where to stop,
 * so a larger one tries all that a smaller one does. It goes one count past the budget, because a trip empties the window,
 * and a lower threshold can therefore give fewer purges.
 */
export function explore(readings: Readings, figures: (readonly number[])[], budget: number, effort: number): Tried[] {
  const tried = new Map<string, Tried>();
  const outcomes = new Map<number, number>();
  /** Not yet stepped from: those within the present count of purges, with the best last, and those beyond it. */
  const open: Tried[] = [];
  let beyond: Tried[] = [];
  let allowed = 0;
  const keep = (set: Tried): void => {
    if (set.worstDay > allowed) beyond.push(set);
    else open.splice(placeAmong(open, set), 0, set);
  };
  const visit = (ranks: number[]): void => {
    const key = String.fromCharCode(...ranks);
    if (tried.has(key)) return;
    const limits = ranks.map((rank, lever) => figures[lever][rank]);
    const { purges, worstDay, contractsAvoided, quiet } = readings.forecast(limits);
    const looseness = quiet.reduce((sum, reading, lever) => sum + rankOf(figures[lever], reading), 0);
    const outcome = (contractsAvoided * 1024 + purges) * 4096 + looseness;
    const repeats = outcomes.get(outcome) ?? 0;
    outcomes.set(outcome, repeats + 1);
    const set = { purges, worstDay, contractsAvoided, quiet, ranks, looseness, repeats };
    tried.set(key, set);
    keep(set);
  };

  visit(figures.map(({ length }) => length - 1));
  for (let before = -1; before <= budget && open.length + beyond.length > 0; ) {
    const workLimit = readings.work + (WORK_PER_EFFORT * effort) / (allowed + 1);
    for (let steps = 0; open.length > 0 && (steps < FEWEST_STEPS || readings.work < workLimit); steps++) {
      const { ranks, quiet } = open.pop() as Tried;
      for (const [lever, reading] of quiet.entries()) {
        const rank = rankOf(figures[lever], reading) - 1;
        if (rank >= 0) visit(ranks.with(lever, rank));
      }
    }
    before = allowed;
    allowed += Math.ceil((allowed + 1) / 8);
    const waiting = beyond;
    beyond = [];
    waiting.forEach(keep);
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
    if ((open[middle].repeats - set.repeats || byMerit(open[middle], set)) > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
