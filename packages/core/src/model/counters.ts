import type { Netting } from "./events.ts";
import { MAX_CONTRACTS, MAX_EXECUTIONS, MAX_MODEL_RISK, MAX_NOTIONAL, MAX_PERCENTAGE } from "./limits.ts";
import type { CounterName, PurgeReason } from "./notifications.ts";

export interface CounterTerms {
  /** Its key in a set of thresholds, and in a purge's `counters`. */
  name: CounterName;
  reason: PurgeReason;
  label: string;
  /** The range of its threshold, and how many decimals that may have. The counter is exact to as many. */
  least: number;
  most: number;
  decimals: number;
  /** Whether one execution can offset another in it. Netting changes no other counter. */
  nets?: true;
}

const CONTRACTS = { least: 1, most: MAX_CONTRACTS, decimals: 0 };
const MODEL_RISK = { least: 0.0001, most: MAX_MODEL_RISK, decimals: 4, nets: true } as const;

/**
 * Every counter of a rolling window, in the order in which a purge lists its reasons. The configuration, the events, the
 * records, the notifications and the views all follow this table. Records store a counter's place, so a new one goes last.
 */
export const COUNTERS: readonly CounterTerms[] = [
  {
    name: "percentage",
    reason: "percentage",
    label: "Percentage",
    least: 1,
    most: MAX_PERCENTAGE,
    decimals: 2,
    nets: true,
  },
  { name: "volume", reason: "volume", label: "Volume", ...CONTRACTS },
  { name: "delta", reason: "delta", label: "Delta", ...CONTRACTS, nets: true },
  { name: "vega", reason: "vega", label: "Vega", ...CONTRACTS, nets: true },
  { name: "executions", reason: "executions", label: "Executions", least: 1, most: MAX_EXECUTIONS, decimals: 0 },
  { name: "notional", reason: "notional", label: "Notional", least: 0.01, most: MAX_NOTIONAL, decimals: 2 },
  { name: "modelDelta", reason: "model-delta", label: "Model delta", ...MODEL_RISK },
  { name: "modelVega", reason: "model-vega", label: "Model vega", ...MODEL_RISK },
];

export const NETTINGS: readonly Netting[] = ["trailing", "every-period"];

/** A threshold as a whole number of the counter's smallest units. */
export function unitsOf({ decimals }: CounterTerms, threshold: number): number {
  return Math.round(threshold * 10 ** decimals);
}

export function isThreshold({ least, most, decimals }: CounterTerms, value: number): boolean {
  return value >= least && value <= most && Number(value.toFixed(decimals)) === value;
}

/** What `isThreshold` accepts, for an error message. */
export function describeThreshold({ least, most, decimals }: CounterTerms): string {
  const range = `from ${least} to ${most.toLocaleString("en-US")}`;
  if (decimals === 0) return `a whole number ${range}`;
  return `a number ${range} with at most ${["one", "two", "three", "four"][decimals - 1]} decimals`;
}
