import { COUNTERS } from "@quoteguard/core/model/counters";
import type { CounterName } from "@quoteguard/core/model/notifications";
import type { Limits } from "@quoteguard/protocols/admin/state";
import { COUNTER_NAMES, limitOf } from "@quoteguard/protocols/admin/usage";
import { type Child, h } from "./dom.ts";
import { COUNTER_LABELS, counterText, period, short } from "./format.ts";
import { gauge } from "./widgets.ts";

/** A badge's counters in a class, or a group's. */
interface Readings {
  counters: Partial<Record<CounterName, number>> | null;
  thresholds: Limits | null;
}

const FURTHER = COUNTERS.map(({ name }) => name).slice(COUNTER_NAMES.length);

/** The rule's four counters, and the period. */
export function counterCells(row: Readings): Child {
  const { periodMs, netting = "trailing" } = row.thresholds ?? {};
  return [
    COUNTER_NAMES.map((counter) => cell(row, counter)),
    h(
      "td",
      { class: "period", title: periodMs && `Netting: ${netting}` },
      periodMs === undefined ? "–" : period(periodMs),
    ),
  ];
}

/** A second line, under the same four columns, if the set names any of the further counters. */
export function furtherLine(key: string, row: Readings): Child {
  const named = FURTHER.filter((counter) => row.thresholds?.[counter] !== undefined);
  if (named.length === 0 || row.counters === null) return undefined;
  return h(
    "tr",
    { key: `${key}\nfurther`, class: "further" },
    h("td", { class: "gap", colspan: 4 }),
    named.map((counter) => cell(row, counter)),
    h("td", { class: "gap", colspan: 2 + COUNTER_NAMES.length - named.length }),
  );
}

function cell(row: Readings, counter: CounterName): HTMLElement {
  return h("td", { class: "counter", "data-label": COUNTER_LABELS[counter] }, reading(row, counter));
}

function reading({ counters, thresholds }: Readings, counter: CounterName): Child {
  const value = counters?.[counter];
  const noWindow = thresholds?.contractLimit !== undefined && counter !== "volume";
  if (value === undefined || thresholds === null || noWindow) return h("span", { class: "unlimited" }, "–");
  const limit = limitOf(thresholds, counter);
  const dollar = counter === "notional" ? "$" : "";
  const shown = dollar + short(counter === "percentage" ? Math.floor(value) : value);
  if (limit === undefined) return h("span", { class: "unlimited" }, `${shown} / none`);
  const inFull = `${counterText(counter, value)} of ${counterText(counter, limit)}`;
  return gauge(shown, `${dollar}${short(limit)}${counter === "percentage" ? "%" : ""}`, value / limit, inFull);
}
