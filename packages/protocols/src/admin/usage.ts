import { COUNTERS } from "@quoteguard/core/model/counters";
import type { CounterName, Counters, ThresholdName } from "@quoteguard/core/model/notifications";
import type { Limits } from "./state.ts";

export const COUNTER_NAMES: readonly ThresholdName[] = ["percentage", "volume", "delta", "vega"];

/** The share of a limit from which a counter is called near it. */
export const NEAR = 0.75;

/** A contract limit is counted in `volume`. */
export function limitOf(limits: Limits, counter: CounterName): number | undefined {
  return counter === "volume" ? (limits.volume ?? limits.contractLimit) : limits[counter];
}

/** The counter that is nearest its limit, as a share of that limit. */
export function usageOf(counters: Partial<Counters>, limits: Limits): number {
  let usage = 0;
  for (const { name } of COUNTERS) usage = Math.max(usage, (counters[name] ?? 0) / (limitOf(limits, name) ?? Infinity));
  return usage;
}
