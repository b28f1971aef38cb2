import type { Thresholds } from "../model/events.ts";
import type { Records } from "./records.ts";

/** The payload of a `Thresholds` record. A threshold of 0 is not set. */
enum ThresholdsWord {
  /** A period, `CONTRACT_LIMIT` or `REMOVED`. */
  PeriodMs = 8,
  PercentageHundredths = 9,
  /** Doubles. The contract limit takes the place of the volume. */
  Volume = 10,
  Delta = 12,
  Vega = 14,
}

const REMOVED = 0;
const CONTRACT_LIMIT = -1;

/** `undefined` removes a set, so that the next wider one applies. */
export function writeThresholds({ words, doubles }: Records, at: number, set: Thresholds | undefined): void {
  if (set === undefined) return;
  if ("contractLimit" in set) {
    words[at + ThresholdsWord.PeriodMs] = CONTRACT_LIMIT;
    doubles[(at + ThresholdsWord.Volume) >> 1] = set.contractLimit;
    return;
  }
  words[at + ThresholdsWord.PeriodMs] = set.periodMs;
  words[at + ThresholdsWord.PercentageHundredths] = Math.round((set.percentage ?? 0) * 100);
  doubles[(at + ThresholdsWord.Volume) >> 1] = set.volume ?? 0;
  doubles[(at + ThresholdsWord.Delta) >> 1] = set.delta ?? 0;
  doubles[(at + ThresholdsWord.Vega) >> 1] = set.vega ?? 0;
}

export function readThresholds({ words, doubles }: Records, at: number): Thresholds | undefined {
  const periodMs = words[at + ThresholdsWord.PeriodMs];
  if (periodMs === REMOVED) return undefined;
  const volume = doubles[(at + ThresholdsWord.Volume) >> 1];
  if (periodMs === CONTRACT_LIMIT) return { contractLimit: volume };
  const percentage = words[at + ThresholdsWord.PercentageHundredths] / 100;
  const delta = doubles[(at + ThresholdsWord.Delta) >> 1];
  const vega = doubles[(at + ThresholdsWord.Vega) >> 1];
  return {
    periodMs,
    ...(percentage > 0 && { percentage }),
    ...(volume > 0 && { volume }),
    ...(delta > 0 && { delta }),
    ...(vega > 0 && { vega }),
  };
}
