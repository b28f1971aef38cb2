import { COUNTERS } from "../model/counters.ts";
import type { RollingThresholds, Thresholds } from "../model/events.ts";
import { Flag, Kind, Word } from "./layout.ts";
import type { RecordBatch, Records } from "./records.ts";
import { Counter } from "./verdict.ts";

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

enum FurtherWord {
  /** Counts the settings of one set, from 0. */
  Ordinal = 8,
  /** A `Counter`, or `EVERY_PERIOD`. */
  Setting = 9,
  /** A double. */
  Threshold = 10,
}

const REMOVED = 0;
const CONTRACT_LIMIT = -1;
const EVERY_PERIOD = -1;

/** Appends one record of the set's scope, and returns its `at`. */
type Append = (kind: Kind) => number;

/**
 * Appends a set as a record of `kind`, after one for each setting that it has no room for. `undefined` removes a set, so
 * that the next wider one applies. Returns the `at` of the last record.
 */
export function appendThresholds(batch: RecordBatch, kind: Kind, set: Thresholds | undefined, append: Append): number {
  const further = set === undefined || "contractLimit" in set ? [] : furtherSettingsOf(set);
  further.forEach(([setting, threshold], ordinal) => {
    const at = append(Kind.FurtherSetting);
    batch.records.words[at + FurtherWord.Ordinal] = ordinal;
    batch.records.words[at + FurtherWord.Setting] = setting;
    batch.records.doubles[(at + FurtherWord.Threshold) >> 1] = threshold;
  });
  const at = append(kind);
  if (further.length > 0) batch.records.words[at + Word.Head] |= Flag.Further;
  writeThresholds(batch.records, at, set);
  return at;
}

/** Reads sets back. It must be given each `FurtherSetting` record, in order. */
export class ThresholdsReader {
  private further: Partial<RollingThresholds> = {};

  collect({ words, doubles }: Records, at: number): void {
    const setting = words[at + FurtherWord.Setting];
    if (words[at + FurtherWord.Ordinal] === 0) this.further = {};
    if (setting === EVERY_PERIOD) this.further.netting = "every-period";
    else this.further[COUNTERS[setting].name] = doubles[(at + FurtherWord.Threshold) >> 1];
  }

  read(records: Records, at: number): Thresholds | undefined {
    const set = readThresholds(records, at);
    return set && records.words[at + Word.Head] & Flag.Further ? { ...set, ...this.further } : set;
  }
}

function furtherSettingsOf(set: RollingThresholds): [setting: number, threshold: number][] {
  const settings = COUNTERS.flatMap(({ name }, counter): [number, number][] =>
    counter < Counter.FirstFurther || set[name] === undefined ? [] : [[counter, set[name]]],
  );
  return set.netting === "every-period" ? [...settings, [EVERY_PERIOD, 0]] : settings;
}

function writeThresholds({ words, doubles }: Records, at: number, set: Thresholds | undefined): void {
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

function readThresholds({ words, doubles }: Records, at: number): Thresholds | undefined {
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
