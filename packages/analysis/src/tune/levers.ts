import { countersOf, type Lever, valueIn } from "@quoteguard/console/report/tuning";
import { COUNTERS, type CounterTerms } from "@quoteguard/core/model/counters";
import type { Thresholds } from "@quoteguard/core/model/events";

/** The periods that a report shows and a search tries, beside a set's own. */
export const PERIODS_MS = [100, 500, 1000, 5000, 15_000, 30_000];

/** One set of thresholds to tune: a badge's in a class, or a group's over its badges' books there. */
export interface Subject {
  books: number[];
  isGroup: boolean;
  present: Thresholds;
}

export function rangeOf(lever: Lever): Pick<CounterTerms, "least" | "most" | "decimals"> {
  const counter = lever === "contractLimit" ? "volume" : lever;
  return COUNTERS.find(({ name }) => name === counter) as CounterTerms;
}

/** Those that a report shows for this set. */
export function leversOf(set: Thresholds): readonly Lever[] {
  return "contractLimit" in set ? ["contractLimit"] : countersOf(set);
}

export function leversInUse(set: Thresholds): Lever[] {
  return leversOf(set).filter((lever) => valueIn(set, lever) !== undefined);
}

/** A set that counts what this one counts, over `periodMs`, and never trips. */
export function neverTripping(set: Thresholds, periodMs: number): Thresholds {
  const highest = Object.fromEntries(leversInUse(set).map((lever) => [lever, rangeOf(lever).most]));
  return "contractLimit" in set ? { ...set, ...highest } : { ...set, ...highest, periodMs };
}
