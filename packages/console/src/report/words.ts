import { COUNTERS } from "@quoteguard/core/model/counters";
import type { Thresholds } from "@quoteguard/core/model/events";
import { count } from "@quoteguard/core/model/words";
import { type HeldOut, type Lever, type Proposal, type RunTotals, type Soundness, valueIn } from "./tuning.ts";

export const LEVER_TITLES = {
  ...Object.fromEntries(COUNTERS.map(({ name, label }) => [name, label])),
  contractLimit: "Contract limit",
} as Record<Lever, string>;

export const NOTE_LABELS: Record<NonNullable<Proposal["note"]> | "none", string> = {
  none: "",
  thin: "too few fills",
  coupled: "loosened for Multi-Trigger",
  shared: "shares the budget",
  "over-budget": "over budget",
};

const PLAIN = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const FINE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 4 });
const SHORT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export function amount(value: number): string {
  return PLAIN.format(value);
}

/** For an axis: `12K`. */
export function short(value: number): string {
  return SHORT.format(value);
}

export function inUnit(lever: Lever, value: number, format: (value: number) => string = amount): string {
  const text = format === amount && lever.startsWith("model") ? FINE.format(value) : format(value);
  return lever === "percentage" ? `${text}%` : lever === "notional" ? `$${text}` : text;
}

export function dollars(value: number | undefined): string {
  return value === undefined ? "" : `$${amount(value)}`;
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
  const values = COUNTERS.flatMap(({ name, label }) => {
    const value = valueIn(set, name);
    return value === undefined ? [] : `${name === "percentage" ? "" : `${label.toLowerCase()} `}${inUnit(name, value)}`;
  });
  return `${values.join(", ")} in ${duration(set.periodMs)}`;
}

export function describeMargin({ marginPercent }: Soundness): string {
  return marginPercent === undefined ? "" : `${amount(marginPercent)}%`;
}

export function describeAsOne(actAsOne: Lever[][]): string {
  const lists = actAsOne.map((levers) =>
    new Intl.ListFormat("en-GB").format(levers.map((lever) => LEVER_TITLES[lever])),
  );
  return `${lists.map((list) => `${list} act as one`).join(", and ")}: the same fills exceed them, so the data cannot say which of them is needed.`;
}

export function describeAvoided({ contractsAvoided, dollarsAvoided }: RunTotals): string {
  return count(contractsAvoided, "contract") + (dollarsAvoided === undefined ? "" : ` (${dollars(dollarsAvoided)})`);
}

const FEW_DAYS = 5;

/** Nothing where there are days enough. */
export function thinDataWarning(days: number): string | undefined {
  if (days >= FEW_DAYS) return undefined;
  return `The data are too thin to rely on: the proposal is fitted to ${count(days, "day")}, and another day may exceed the budget or avoid far less. Tune on ${FEW_DAYS} days or more, busy ones among them.`;
}

/** Which fills were held out. */
export function describeHeldOut({ by, from, executions }: HeldOut, timeZone: string): string {
  const start = timeIn(timeZone, Date.parse(from), by === "days" ? { dateStyle: "medium" } : { timeStyle: "medium" });
  return `the ${count(executions, "fill")} from ${start} on`;
}

/** What the check on held-out fills says of the proposal, and whether that is good. */
export function verdictOn(
  { later, presentLater, overBudget }: HeldOut,
  classes: number,
): { text: string; isGood: boolean } {
  if (overBudget > 0) {
    const where = classes > 1 ? ` in ${amount(overBudget)} of the classes` : "";
    return { text: `They exceeded the budget there${where}, so expect the proposal to exceed it too.`, isGood: false };
  }
  if (later.contractsAvoided === 0) {
    return {
      text: "They kept to the budget there, but avoided nothing, so do not count on what the proposal avoids.",
      isGood: false,
    };
  }
  const less =
    later.contractsAvoided < presentLater.contractsAvoided ? ", and avoided less than the present thresholds" : "";
  return { text: `They kept to the budget there${less}.`, isGood: true };
}

/** Making one takes far longer than using it. */
const TIME_FORMATS = new Map<string, Intl.DateTimeFormat>();

export function timeIn(timeZone: string, ms: number, parts: Intl.DateTimeFormatOptions): string {
  const key = JSON.stringify([timeZone, parts]);
  const format = TIME_FORMATS.get(key) ?? new Intl.DateTimeFormat("en-GB", { timeZone, hourCycle: "h23", ...parts });
  TIME_FORMATS.set(key, format);
  return format.format(ms);
}
