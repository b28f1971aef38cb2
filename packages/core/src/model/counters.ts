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
}

const CONTRACTS = { least: 1, most: MAX_CONTRACTS, decimals: 0 };
const MODEL_RISK = { least: 0.0001, most: MAX_MODEL_RISK, decimals: 4 };

/**
 * Every counter of a rolling window, in the order in which a purge lists its reasons. The configuration, the events, the
 * records, the notifications and the views all follow this table. Records store a counter's place, so a new one goes last.
 */
export const COUNTERS: readonly CounterTerms[] = [
  { name: "percentage", reason: "percentage", label: "Percentage", least: 1, most: MAX_PERCENTAGE, decimals: 2 },
  { name: "volume", reason: "volume", label: "Volume", ...CONTRACTS },
  { name: "delta", reason: "delta", label: "Delta", ...CONTRACTS },
  { name: "vega", reason: "vega", label: "Vega", ...CONTRACTS },
  { name: "executions", reason: "executions", label: "Executions", least: 1, most: MAX_EXECUTIONS, decimals: 0 },
  { name: "notional", reason: "notional", label: "Notional", least: 0.01, most: MAX_NOTIONAL, decimals: 2 },
  { name: "modelDelta", reason: "model-delta", label: "Model delta", ...MODEL_RISK },
  { name: "modelVega", reason: "model-vega", label: "Model vega", ...MODEL_RISK },
];
