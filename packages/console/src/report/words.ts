import type { Thresholds } from "@quoteguard/core/model/events";
import { COUNTERS, type Lever, type Proposal, valueIn } from "./tuning.ts";

export const LEVER_TITLES: Record<Lever, string> = {
  percentage: "Percentage",
  volume: "Volume",
  delta: "Delta",
  vega: "Vega",
  contractLimit: "Contract limit",
};

export const NOTE_LABELS: Record<NonNullable<Proposal["note"]> | "none", string> = {
  none: "",
  thin: "too few fills",
  coupled: "loosened for Multi-Trigger",
  "over-budget": "over budget",
};

const PLAIN = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const SHORT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export function amount(value: number): string {
  return PLAIN.format(value);
}

/** For an axis: `12K`. */
export function short(value: number): string {
  return SHORT.format(value);
}

export function inUnit(lever: Lever, value: number, format: (value: number) => string = amount): string {
  return format(value) + (lever === "percentage" ? "%" : "");
}

export function duration(ms: number): string {
  if (ms === 0) return "0 s";
  if (ms < 1000) return `${amount(ms)} ms`;
  if (ms < 60_000) return `${amount(ms / 1000)} s`;
  const [unitMs, unit] = ms < 3_600_000 ? [60_000, "min"] : [3_600_000, "h"];
  return `${amount(Math.round((ms / unitMs) * 10) / 10)} ${unit}`;
}

export function describeSet(set: Thresholds): string {
  if ("contractLimit" in set) return `contract limit ${amount(set.contractLimit)}`;
  const values = COUNTERS.flatMap((name) => {
    const value = valueIn(set, name);
    return value === undefined ? [] : `${name === "percentage" ? "" : `${name} `}${inUnit(name, value)}`;
  });
  return `${values.join(", ")} in ${duration(set.periodMs)}`;
}

/** Making one takes far longer than using it. */
const TIME_FORMATS = new Map<string, Intl.DateTimeFormat>();

export function timeIn(timeZone: string, ms: number, parts: Intl.DateTimeFormatOptions): string {
  const key = JSON.stringify([timeZone, parts]);
  const format = TIME_FORMATS.get(key) ?? new Intl.DateTimeFormat("en-GB", { timeZone, hourCycle: "h23", ...parts });
  TIME_FORMATS.set(key, format);
  return format.format(ms);
}
