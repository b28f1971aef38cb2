import { MAX_RATE_PERIOD_MS } from "../../model/limits.ts";
import { Id, Kind, SeriesWord, Word } from "../../records/layout.ts";
import { SettingKey, SettingWord } from "../../records/order-layout.ts";
import type { RecordBatch, Records } from "../../records/records.ts";

/** An amount; for a rate, its period and its limit. */
export type SettingValue = readonly [number, number];

/** Whose setting it is. A series has no class here, so that it keeps its settings if its root changes class. */
export interface Scope {
  participant: number;
  program: number;
  optionsClass: number;
  seriesHigh: number;
  seriesLow: number;
}

export const EXCHANGE: Scope = {
  participant: Id.None,
  program: Id.None,
  optionsClass: Id.None,
  seriesHigh: Id.None,
  seriesLow: Id.None,
};

export interface Setting {
  scope: Scope;
  key: SettingKey;
  /** `undefined` removes it. */
  value: SettingValue | undefined;
}

const REMOVED: SettingValue = [-1, 0];

/** Fills in an `OrderSetting` record. */
export function writeSetting({ words, doubles }: Records, at: number, { scope, key, value }: Setting): void {
  words[at + Word.Owner] = scope.participant;
  words[at + Word.Class] = scope.optionsClass;
  words[at + SeriesWord.High] = scope.seriesHigh;
  words[at + SeriesWord.Low] = scope.seriesLow;
  words[at + SettingWord.Key] = key;
  words[at + SettingWord.Program] = scope.program;
  doubles.set(value ?? REMOVED, (at + SettingWord.Value) >> 1);
}

export function readSetting({ words, doubles }: Records, at: number): Setting {
  const value = (at + SettingWord.Value) >> 1;
  return {
    scope: {
      participant: words[at + Word.Owner],
      program: words[at + SettingWord.Program],
      optionsClass: words[at + Word.Class],
      seriesHigh: words[at + SeriesWord.High],
      seriesLow: words[at + SeriesWord.Low],
    },
    key: words[at + SettingWord.Key],
    value: doubles[value] === REMOVED[0] ? undefined : [doubles[value], doubles[value + 1]],
  };
}

/** The order protections' settings as they stand, built from records. Not for the hot path. */
export class SettingTable {
  private readonly settings = new Map<string, Setting>();

  set(setting: Setting): void {
    const { scope, key, value } = setting;
    if (value !== undefined) {
      this.settings.set(nameOf(scope, key), setting);
      return;
    }
    // A program's rates go with it.
    const keys = key === SettingKey.Program ? [key, SettingKey.OrderRate, SettingKey.ExecutionRate] : [key];
    for (const removed of keys) this.settings.delete(nameOf(scope, removed));
  }

  get(scope: Scope, key: SettingKey): SettingValue | undefined {
    return this.settings.get(nameOf(scope, key))?.value;
  }

  /** A setting that is a price, a flag or another number below 2^31. */
  small(scope: Scope, key: SettingKey): number | undefined {
    const value = this.get(scope, key);
    return value === undefined ? undefined : value[1] | 0;
  }

  hasProgram(participant: number, program: number): boolean {
    return this.get({ ...EXCHANGE, participant, program }, SettingKey.Program) !== undefined;
  }

  /** Section 15(a)(3): the exchange sets the shortest and the longest period. */
  periodBounds(): [minMs: number, maxMs: number] {
    return [
      this.small(EXCHANGE, SettingKey.MinPeriodMs) ?? 1,
      this.small(EXCHANGE, SettingKey.MaxPeriodMs) ?? MAX_RATE_PERIOD_MS,
    ];
  }

  /** In an order that does not depend on how they came to be. */
  all(): Setting[] {
    return [...this.settings].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, setting]) => setting);
  }

  snapshot(out: RecordBatch): void {
    for (const setting of this.all()) {
      const at = out.append(Kind.OrderSetting, 0, 0);
      writeSetting(out.records, at, setting);
    }
    if (this.settings.size > 0) out.append(Kind.OrderSettingsChanged, 0, 0);
  }
}

function nameOf({ participant, program, optionsClass, seriesHigh, seriesLow }: Scope, key: SettingKey): string {
  return `${participant} ${program} ${optionsClass} ${seriesHigh} ${seriesLow} ${key}`;
}
