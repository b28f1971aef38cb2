import { type Lever, valueIn } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import { ascending, ceilingOf, geometric, leversInUse, type Subject, stepsPerUnit } from "./levers.ts";
import type { TryBook } from "./trials.ts";

const SCALE_STEPS = 1000;
const SCAN_POINTS = 10;
const SPLIT_POINTS = 3;
/** Rarely more than two are needed: a later one finds something only where a lower value gives fewer purges. */
const MAX_ROUNDS = 8;
/** A guess, for the progress bar. */
export const SEARCH_RUNS = 170;

/**
 * The tightest values of the thresholds that the book uses, over its present period, with at most `allowance` purges on
 * any day. All are first lowered together from their peaks, which keeps them in proportion, and then each by itself,
 * until none can go one step lower, or is at its value in `floor`. `undefined` if even the loosest do not keep to it.
 */
export async function tightest(
  subject: Subject,
  allowance: number,
  tryBook: TryBook,
  floor?: Thresholds,
): Promise<Thresholds | undefined> {
  const leastOf = (lever: Lever): number => Math.round(((floor && valueIn(floor, lever)) ?? 1) * stepsPerUnit(lever));
  const levers = leversInUse(subject.present);
  const toSet = (steps: number[]): Thresholds => ({
    ...subject.present,
    ...Object.fromEntries(levers.map((lever, index) => [lever, steps[index] / stepsPerUnit(lever)])),
  });
  const verdicts = new Map<string, Promise<boolean>>();
  const keeps = (steps: number[]): Promise<boolean> => {
    const verdict =
      verdicts.get(steps.join()) ??
      tryBook(subject.book, toSet(steps)).then(({ effect }) => effect.worstDay <= allowance);
    verdicts.set(steps.join(), verdict);
    return verdict;
  };
  const scaled = (scale: number): number[] =>
    levers.map((lever) => Math.max(leastOf(lever), Math.ceil((ceilingOf(subject, lever) * scale) / SCALE_STEPS)));

  if (floor !== undefined && (await keeps(levers.map(leastOf)))) return floor;
  if (!(await keeps(scaled(SCALE_STEPS)))) return undefined;
  let steps = scaled(await least(1, SCALE_STEPS, (scale) => keeps(scaled(scale))));
  for (let round = 0, before = ""; round < MAX_ROUNDS && before !== steps.join(); round++) {
    before = steps.join();
    for (const [index, lever] of levers.entries()) {
      const keepsWith = (value: number): Promise<boolean> => keeps(steps.with(index, value));
      const isSettled = steps[index] === leastOf(lever) || (round > 0 && !(await keepsWith(steps[index] - 1)));
      if (!isSettled) steps = steps.with(index, await least(leastOf(lever), steps[index], keepsWith));
    }
  }
  return toSet(steps);
}

/**
 * A low value in `[low, high]` that `keeps`, where `high` does and the one below the result does not. A trip empties the
 * window, so a lower threshold can mean fewer purges: the whole range is scanned before a gap is narrowed.
 */
async function least(low: number, high: number, keeps: (value: number) => Promise<boolean>): Promise<number> {
  let [fails, holds] = [low - 1, high];
  let points = [...geometric(low, high, SCAN_POINTS), high - 1];
  while (holds - fails > 1) {
    const values = ascending(points.map(Math.round)).filter((value) => value > fails && value < holds);
    const first = (await Promise.all(values.map(keeps))).indexOf(true);
    if (first >= 0) holds = values[first];
    fails = (first >= 0 ? values[first - 1] : values.at(-1)) ?? fails;
    const gap = (holds - fails) / (SPLIT_POINTS + 1);
    points = Array.from({ length: SPLIT_POINTS }, (_, index) => fails + gap * (index + 1));
  }
  return holds;
}
