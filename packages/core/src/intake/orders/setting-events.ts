import type { RawEvent } from "../../model/events.ts";
import { badField, InputError, show } from "../../model/input-error.ts";
import { MAX_RATE_PERIOD_MS } from "../../model/limits.ts";
import { Id } from "../../records/layout.ts";
import { SettingKey } from "../../records/order-layout.ts";
import { EXCHANGE, type Scope, type SettingValue } from "../../rules/orders/setting-table.ts";
import type { EventContext, ReadEvent } from "../event-context.ts";
import { isAbsent, readClass, readName } from "../fields.ts";
import {
  EXCHANGE_FIELDS,
  INSTRUMENT_FIELDS,
  PARTICIPANT_FIELDS,
  RATE_FIELDS,
  type SettingField,
} from "./setting-fields.ts";
import { changeSettings, classScope, participantScope, seriesScope } from "./write-settings.ts";

type Changes = Map<SettingKey, SettingValue | undefined>;

const LIKE_A_SETTING = /^(max|min|mult|default|cancel|period|orders$|contracts$|price.|(order|exec).*rate)/i;

/** The settings that the event gives. Other fields are ignored, as on any event, unless they look like a setting. */
function readChanges(event: RawEvent, fields: readonly SettingField[]): Changes {
  const names = fields.map(({ name }) => name).join(", ");
  const known = fields.flatMap((field) => [field.name, ...columnsOf(field)]);
  for (const [name, value] of Object.entries(event)) {
    if (LIKE_A_SETTING.test(name) && !known.includes(name) && !isAbsent(value)) {
      throw new InputError(`unknown field ${show(name)}: the settings here are ${names}`, name);
    }
  }
  const changes: Changes = new Map();
  for (const field of fields) {
    const value = givenValue(event, field);
    if (isAbsent(value)) continue;
    const isRemoved = typeof value === "string" && value.trim().toLowerCase() === "none";
    changes.set(field.key, isRemoved ? undefined : field.read(field.name, value));
  }
  if (changes.size === 0) throw new InputError(`no setting is given: expected one or more of ${names}`);
  return changes;
}

/** CSV has no nesting, so there a rate is two columns, such as `orderRate.periodMs` and `orderRate.orders`. */
export function columnsOf({ name, unit }: SettingField): string[] {
  return unit === undefined ? [] : [`${name}PeriodMs`, name + unit[0].toUpperCase() + unit.slice(1)];
}

function givenValue(event: RawEvent, field: SettingField): unknown {
  const [periodMs, limit] = columnsOf(field).map((column) => event[column]);
  return isAbsent(periodMs) && isAbsent(limit) ? event[field.name] : { periodMs, [String(field.unit)]: limit };
}

/** Section 15(a)(3): a period lies within the exchange's bounds, as they stand after this event. */
function checkPeriods(reader: EventContext, changes: Changes): void {
  let [minMs, maxMs] = reader.sequencer.state.orderSettings.periodBounds();
  if (changes.has(SettingKey.MinPeriodMs)) minMs = changes.get(SettingKey.MinPeriodMs)?.[1] ?? 1;
  if (changes.has(SettingKey.MaxPeriodMs)) maxMs = changes.get(SettingKey.MaxPeriodMs)?.[1] ?? MAX_RATE_PERIOD_MS;
  if (minMs > maxMs && changes.has(SettingKey.MinPeriodMs)) {
    throw badField("minPeriodMs", minMs, `at most maxPeriodMs, which is ${maxMs}`);
  }
  if (minMs > maxMs && changes.has(SettingKey.MaxPeriodMs)) {
    throw badField("maxPeriodMs", maxMs, `at least minPeriodMs, which is ${minMs}`);
  }
  for (const { name, key } of RATE_FIELDS) {
    const periodMs = changes.get(key)?.[0];
    if (periodMs !== undefined && (periodMs < minMs || periodMs > maxMs)) {
      throw badField(`${name}.periodMs`, periodMs, `${minMs} to ${maxMs}, the exchange's bounds`);
    }
  }
}

function write(reader: EventContext, scope: Scope, changes: Changes): void {
  const settings = [...changes].map(([key, value]) => ({ scope, key, value }));
  if (scope.program !== Id.None) settings.unshift({ scope, key: SettingKey.Program, value: [0, 1] });
  changeSettings(reader.sequencer, settings);
}

export const ORDER_SETTING_EVENTS: Record<string, ReadEvent> = {
  "order-protection"(reader: EventContext, event: RawEvent): void {
    const time = reader.time(event);
    const series = isAbsent(event.series) ? undefined : reader.series(event.series);
    const name = isAbsent(event.class) ? "*" : readClass(event.class);
    if (series !== undefined && name !== "*") throw badField("class", name, "a class or a series, not both");
    const changes = readChanges(event, series === undefined && name === "*" ? EXCHANGE_FIELDS : INSTRUMENT_FIELDS);
    checkPeriods(reader, changes);
    reader.advance(time);
    if (series !== undefined) write(reader, seriesScope(reader.sequencer, series), changes);
    else write(reader, name === "*" ? EXCHANGE : classScope(reader.sequencer, name), changes);
  },
  "participant-limits"(reader: EventContext, event: RawEvent): void {
    const time = reader.time(event);
    const participant = readName("participant", event.participant);
    const program = isAbsent(event.program) ? undefined : readName("program", event.program);
    const changes = readChanges(event, program === undefined ? PARTICIPANT_FIELDS : RATE_FIELDS);
    checkPeriods(reader, changes);
    reader.advance(time);
    write(reader, participantScope(reader.sequencer, participant, program), changes);
  },
};
