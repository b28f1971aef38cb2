import type { RollingThresholds } from "@quoteguard/core/model/events";
import type { ExplainedCounter, ExplainedExecution, WindowExplanation } from "@quoteguard/core/model/explanation";
import type { Counters, PurgeReason, ThresholdName } from "@quoteguard/core/model/notifications";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { figure } from "@quoteguard/core/model/words";
import type { Directory } from "@quoteguard/core/records/directory";
import { seriesName } from "@quoteguard/core/records/series-key";
import type { WindowedExecution } from "@quoteguard/core/rules/thresholds/inspect";
import { optionalPrice } from "./stored-event.ts";

/** What a window does not keep of an execution. */
export interface Particulars {
  event: number;
  id: string;
  price: number;
  quoteSize: number;
  unknownQuote: boolean;
}

export interface TrippedWindow {
  thresholds: RollingThresholds;
  entries: WindowedExecution[];
  /** Of the newest entries, in their order. There may be more or fewer than entries. */
  particulars: readonly Particulars[];
  /** As the rules announced them. */
  counters: Counters;
  reasons: readonly PurgeReason[];
}

export const MAX_LISTED = 10_000;

export function explainWindow(trip: TrippedWindow, directory: Directory): WindowExplanation {
  const { thresholds, entries, particulars } = trip;
  const listed = entries.slice(-MAX_LISTED);
  const offset = particulars.length - listed.length;
  return {
    periodMs: thresholds.periodMs,
    executions: listed.map((entry, index) => explainExecution(entry, particulars[index + offset], directory)),
    omitted: entries.length - listed.length,
    counters: explainCounters(trip),
  };
}

function explainExecution(
  { time, seriesHigh, seriesLow, sell, quantity, denominator }: WindowedExecution,
  known: Particulars | undefined,
  directory: Directory,
): ExplainedExecution {
  const price = known && optionalPrice(known.price);
  return {
    ...(known && { event: known.event }),
    time: formatInstant(time),
    ...(known?.id && { id: known.id }),
    series: seriesName(directory, seriesHigh, seriesLow),
    side: sell ? "sell" : "buy",
    quantity,
    ...(price !== undefined && { price }),
    ...(known && { quoteSize: known.quoteSize, alreadyExecuted: denominator - known.quoteSize }),
    ...(known?.unknownQuote && { unknownQuote: true }),
    share: `${quantity}/${denominator}`,
    percentage: Math.round((quantity * 10_000) / denominator) / 100,
  };
}

/** The sums are for the reader to follow. The values, and which of them exceeded, are what the rules decided. */
function explainCounters({ thresholds, entries, counters, reasons }: TrippedWindow): ExplainedCounter[] {
  const [callsBought, callsSold, putsBought, putsSold] = [0, 1, 2, 3].map((index) =>
    total(entries.filter(({ seriesLow, sell }) => (seriesLow & 1) * 2 + Number(sell) === index)),
  );
  const bought = figure(callsBought.contracts + putsBought.contracts);
  const sold = figure(callsSold.contracts + putsSold.contracts);
  const both = (a: Leg, b: Leg): string => `(${figure(a.contracts)} + ${figure(b.contracts)})`;
  const net = (a: Leg, b: Leg): string => `|${percent(a.percentage)} − ${percent(b.percentage)}|`;
  const workings: [ThresholdName, string, string][] = [
    [
      "percentage",
      "|calls bought − calls sold| + |puts bought − puts sold|, in shares",
      `${net(callsBought, callsSold)} + ${net(putsBought, putsSold)}`,
    ],
    ["volume", "bought + sold", `${bought} + ${sold}`],
    [
      "delta",
      "|(calls bought + puts sold) − (calls sold + puts bought)|",
      `|${both(callsBought, putsSold)} − ${both(callsSold, putsBought)}|`,
    ],
    ["vega", "|bought − sold|", `|${bought} − ${sold}|`],
  ];
  return workings.map(([name, formula, arithmetic]) => ({
    name,
    value: counters[name],
    ...(thresholds[name] !== undefined && { threshold: thresholds[name] }),
    exceeded: reasons.includes(name),
    formula,
    arithmetic,
  }));
}

interface Leg {
  contracts: number;
  percentage: number;
}

function total(entries: WindowedExecution[]): Leg {
  return {
    contracts: entries.reduce((sum, { quantity }) => sum + quantity, 0),
    percentage: entries.reduce((sum, { quantity, denominator }) => sum + (quantity * 100) / denominator, 0),
  };
}

const HUNDREDTHS = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export function percent(value: number): string {
  return `${HUNDREDTHS.format(value)}%`;
}

/** A counter's value or threshold, in its unit. */
export function reading(name: ThresholdName, value: number): string {
  return name === "percentage" ? percent(value) : figure(value);
}
