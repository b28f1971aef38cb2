import { countParts, formatMoney, parseMoney, toCount } from "../../model/amount.ts";
import type { RawEvent } from "../../model/events.ts";
import { badField } from "../../model/input-error.ts";
import { MAX_CONTRACTS, MAX_MULTIPLIER, MAX_RATE, MAX_RATE_PERIOD_MS, PRICE_SCALE } from "../../model/limits.ts";
import { parsePrice } from "../../model/price.ts";
import { SettingKey } from "../../records/order-layout.ts";
import type { SettingValue } from "../../rules/orders/setting-table.ts";
import { readFlag, readWhole } from "../fields.ts";

/** A setting under the name that it has both in the configuration and in staff's events. */
export interface SettingField {
  name: string;
  key: SettingKey;
  /** Throws an `InputError` that names the field. */
  read(field: string, value: unknown): SettingValue;
  /** The reverse of `read`. */
  write(value: SettingValue): unknown;
  /** Of a rate: what it counts, which is the name of its limit. */
  unit?: string;
}

export function parseAllowance(field: string, value: unknown): number {
  const allowance = parsePrice(field, value);
  if (allowance > PRICE_SCALE) throw badField(field, value, "dollars from 0 to 1.00");
  return allowance;
}

function whole(name: string, key: SettingKey, max: number): SettingField {
  return {
    name,
    key,
    read: (field, value) => countParts(readWhole(field, value, 1, max)),
    write: (value) => toCount(value, 0),
  };
}

function flag(name: string, key: SettingKey): SettingField {
  return { name, key, read: (field, value) => [0, Number(readFlag(field, value))], write: ([, value]) => value === 1 };
}

function price(name: string, key: SettingKey, parse: (field: string, value: unknown) => number): SettingField {
  return { name, key, read: (field, value) => [0, parse(field, value)], write: (value) => formatMoney(value, 0) };
}

function money(name: string, key: SettingKey): SettingField {
  return { name, key, read: parseMoney, write: (value) => formatMoney(value, 0) };
}

function rate(name: string, key: SettingKey, unit: string): SettingField {
  const read = (field: string, value: unknown): SettingValue => {
    if (typeof value !== "object" || value === null) throw badField(field, value, `periodMs and ${unit}, or none`);
    const { periodMs, [unit]: limit } = value as RawEvent;
    return [
      readWhole(`${field}.periodMs`, periodMs, 1, MAX_RATE_PERIOD_MS),
      readWhole(`${field}.${unit}`, limit, 1, MAX_RATE),
    ];
  };
  return { name, key, read, write: ([periodMs, limit]) => ({ periodMs, [unit]: limit }), unit };
}

const MAX_MARKET_SPREAD = price("maxMarketSpread", SettingKey.MaxMarketSpread, parsePrice);

export const RATE_FIELDS: readonly SettingField[] = [
  rate("orderRate", SettingKey.OrderRate, "orders"),
  rate("executionRate", SettingKey.ExecutionRate, "contracts"),
];

export const EXCHANGE_FIELDS: readonly SettingField[] = [
  flag("priceProtection", SettingKey.PriceProtection),
  price("priceAllowance", SettingKey.PriceAllowance, parseAllowance),
  MAX_MARKET_SPREAD,
  whole("minPeriodMs", SettingKey.MinPeriodMs, MAX_RATE_PERIOD_MS),
  whole("maxPeriodMs", SettingKey.MaxPeriodMs, MAX_RATE_PERIOD_MS),
  ...RATE_FIELDS,
];

export const INSTRUMENT_FIELDS: readonly SettingField[] = [
  MAX_MARKET_SPREAD,
  whole("multiplier", SettingKey.Multiplier, MAX_MULTIPLIER),
];

export const PARTICIPANT_FIELDS: readonly SettingField[] = [
  ...RATE_FIELDS,
  flag("cancelOnTrigger", SettingKey.CancelOnTrigger),
  whole("maxOrderQuantity", SettingKey.MaxOrderQuantity, MAX_CONTRACTS),
  money("maxOrderNotional", SettingKey.MaxOrderNotional),
  whole("maxDailyQuantity", SettingKey.MaxDailyQuantity, MAX_CONTRACTS),
  money("maxDailyNotional", SettingKey.MaxDailyNotional),
];
