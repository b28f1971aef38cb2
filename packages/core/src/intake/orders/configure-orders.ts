import type { InstrumentLimits } from "../../model/orders.ts";
import { formatSeries, parseSeries } from "../../model/series.ts";
import type { Settings } from "../../model/settings.ts";
import { SettingKey } from "../../records/order-layout.ts";
import { EXCHANGE, type Scope, type Setting, type SettingValue } from "../../rules/orders/setting-table.ts";
import type { Sequencer } from "../sequencer/sequencer.ts";
import { isSame, pairByName, type Versions } from "../versions.ts";
import {
  EXCHANGE_FIELDS,
  INSTRUMENT_FIELDS,
  PARTICIPANT_FIELDS,
  RATE_FIELDS,
  type SettingField,
} from "./setting-fields.ts";
import { changeSettings, classScope, participantScope, seriesScope } from "./write-settings.ts";

/** Writes each setting of the order protections that differs between two configurations. */
export function configureOrders(sequencer: Sequencer, previous: Settings, next: Settings): void {
  const [was, now] = [previous.orderProtection, next.orderProtection];
  const exchange = { before: { ...was, ...was?.defaults }, after: { ...now, ...now?.defaults } };
  const changes = [
    ...differences(EXCHANGE, EXCHANGE_FIELDS, exchange),
    ...pairByName(was?.classes, now?.classes).flatMap((pair) =>
      differences(classScope(sequencer, pair.name), INSTRUMENT_FIELDS, pair),
    ),
    ...pairByName(byCompactSymbol(was?.series), byCompactSymbol(now?.series)).flatMap((pair) =>
      differences(seriesScope(sequencer, parseSeries(pair.name)), INSTRUMENT_FIELDS, pair),
    ),
    ...pairByName(previous.participants, next.participants).flatMap((pair) => [
      ...differences(participantScope(sequencer, pair.name), PARTICIPANT_FIELDS, pair),
      ...pairByName(pair.before?.programs, pair.after?.programs).flatMap((program) =>
        programDifferences(participantScope(sequencer, pair.name, program.name), program),
      ),
    ]),
  ];
  if (changes.length > 0) changeSettings(sequencer, changes);
}

type Pair = Omit<Versions<object>, "name">;

function differences(scope: Scope, fields: readonly SettingField[], { before, after }: Pair): Setting[] {
  return fields.flatMap((field) => {
    const value = valueIn(after, field);
    return isSame(valueIn(before, field), value) ? [] : [{ scope, key: field.key, value }];
  });
}

function programDifferences(scope: Scope, pair: Pair): Setting[] {
  if (pair.after === undefined) return [{ scope, key: SettingKey.Program, value: undefined }];
  const made: Setting[] = pair.before === undefined ? [{ scope, key: SettingKey.Program, value: [0, 1] }] : [];
  return [...made, ...differences(scope, RATE_FIELDS, pair)];
}

function valueIn(section: object | undefined, { name, read }: SettingField): SettingValue | undefined {
  const value: unknown = section && Reflect.get(section, name);
  return value === undefined ? undefined : read(name, value);
}

function byCompactSymbol(series: Record<string, InstrumentLimits> = {}): Record<string, InstrumentLimits> {
  return Object.fromEntries(Object.entries(series).map(([symbol, own]) => [formatSeries(parseSeries(symbol)), own]));
}
