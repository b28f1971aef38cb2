import { COUNTERS } from "./counters.ts";
import type { MultiTrigger, RollingThresholds } from "./events.ts";

/** A set of thresholds of either kind, or a Multi-Trigger Threshold. */
export type AnyLimits = Partial<RollingThresholds & MultiTrigger & { contractLimit: number }>;

/** One way in which new limits would let through what the old ones stop. */
export interface Loosening {
  field: keyof AnyLimits;
  /** Such as `volume 900 is above 500`. */
  words: string;
  /** A limit is removed or at least doubled, or the period is at least halved. */
  isLarge: boolean;
}

const LARGE_FACTOR = 2;
const CEILINGS = [...COUNTERS.map(({ name }) => name), "contractLimit", "triggers"] as const;

/** Neither kind of thresholds can stand in for the other, so a change of kind loosens by the limits that it drops. */
export function loosenings(before: AnyLimits, after: AnyLimits): Loosening[] {
  const found: Loosening[] = [];
  const add = (field: keyof AnyLimits, how: string, isLarge: boolean): void =>
    void found.push({ field, words: `${field} ${how}`, isLarge });
  if (before.periodMs !== undefined && after.periodMs !== undefined && after.periodMs < before.periodMs) {
    add(
      "periodMs",
      `${after.periodMs} is shorter than ${before.periodMs}`,
      after.periodMs * LARGE_FACTOR <= before.periodMs,
    );
  }
  for (const field of CEILINGS) {
    const [was, is] = [before[field], after[field]];
    if (was === undefined) continue;
    if (is === undefined) add(field, `${was} is left out`, true);
    else if (is > was) add(field, `${is} is above ${was}`, is >= was * LARGE_FACTOR);
  }
  const isNetted = COUNTERS.some(({ name, nets }) => nets && before[name] !== undefined);
  if (isNetted && before.netting === "every-period" && after.netting !== "every-period") {
    add("netting", "trailing sees less than every-period", false);
  }
  return found;
}

/** Whether they decide alike, in whatever order their keys were written. */
export function areSameLimits(a: AnyLimits | undefined, b: AnyLimits | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  const isSameNetting = (a.netting ?? "trailing") === (b.netting ?? "trailing");
  return isSameNetting && a.periodMs === b.periodMs && CEILINGS.every((field) => a[field] === b[field]);
}
