import type { Counters, ThresholdName } from "@quoteguard/core/model/notifications";
import type { Limits } from "./state.ts";

export const COUNTER_NAMES: readonly ThresholdName[] = ["percentage", "volume", "delta", "vega"];

/** The share of a limit from which a counter is called near it. */
export const NEAR = 0.75;

/** A contract limit is counted in `volume`. */
export function limitOf(limits: Limits, counter: ThresholdName): number | undefined {
  return counter === "volume" ? (limits.volume ?? limits.contractLimit) : limits[counter];
}

/** The counter that is nearest its limit, as a share of that limit. */
export function usageOf(counters: Counters, limits: Limits): number {
  let usage = 0;
  for (const name of COUNTER_NAMES) usage = Math.max(usage, counters[name] / (limitOf(limits, name) ?? Infinity));
  return usage;
}
