import { COUNTERS } from "@quoteguard/core/model/counters";
import type { RollingThresholds } from "@quoteguard/core/model/events";
import type { ExplainedCounter, ExplainedExecution, WindowExplanation } from "@quoteguard/core/model/explanation";
import { GREEK_SCALE } from "@quoteguard/core/model/limits";
import type { Counters, PurgeReason } from "@quoteguard/core/model/notifications";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { count } from "@quoteguard/core/model/words";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { seriesName } from "@quoteguard/core/records/series-key";
import type { WindowedExecution } from "@quoteguard/core/rules/thresholds/inspect";
import { Rate } from "@quoteguard/core/rules/thresholds/rows";
import { optionalPrice } from "./stored-event.ts";
import { WORKINGS, workOut } from "./workings.ts";

/** What tells the executions of a window apart. Those that are alike in all of it lie in the order of their arrival. */
type Identity = Pick<WindowedExecution, "badge" | "time" | "seriesHigh" | "seriesLow" | "sell" | "quantity">;

/** What a window does not keep of an execution. */
export interface Particulars extends Identity {
  event: number;
  id: string;
  price: number;
  quoteSize: number;
  unknownQuote: boolean;
}

export interface TrippedWindow {
  /** Where the window is a group's. */
  group: string | undefined;
  thresholds: RollingThresholds;
  entries: WindowedExecution[];
  /** In the order of their arrival. There may be more or fewer than entries. */
  particulars: readonly Particulars[];
  /** As the rules announced them. */
  counters: Counters;
  reasons: readonly PurgeReason[];
}

export const MAX_LISTED = 10_000;

export function explainWindow(trip: TrippedWindow, directory: Directory): WindowExplanation {
  const { group, thresholds, entries } = trip;
  const listed = entries.slice(-MAX_LISTED);
  const particulars = match(listed, trip.particulars);
  return {
    periodMs: thresholds.periodMs,
    ...(group !== undefined && { group }),
    ...(thresholds.netting === "every-period" && { netting: thresholds.netting }),
    executions: listed.map((entry, index) => explainExecution(entry, particulars[index], thresholds, directory)),
    omitted: entries.length - listed.length,
    counters: explainCounters(trip),
  };
}

/** A delayed fill lies at its own time, so the order of arrival is not that of the window. */
function match(entries: WindowedExecution[], particulars: readonly Particulars[]): (Particulars | undefined)[] {
  const keyOf = ({ badge, time, seriesHigh, seriesLow, sell, quantity }: Identity): string =>
    `${badge} ${time.seconds} ${time.nanos} ${seriesHigh} ${seriesLow} ${sell} ${quantity}`;
  const keys = entries.map(keyOf);
  const alike = new Map<string, Particulars[]>(keys.map((key) => [key, []]));
  for (const known of particulars) alike.get(keyOf(known))?.push(known);
  return keys
    .toReversed()
    .map((key) => alike.get(key)?.pop())
    .reverse();
}

function explainExecution(
  { badge, time, seriesHigh, seriesLow, sell, quantity, denominator, rates }: WindowedExecution,
  known: Particulars | undefined,
  { modelDelta, modelVega }: RollingThresholds,
  directory: Directory,
): ExplainedExecution {
  const price = known && optionalPrice(known.price);
  return {
    ...(known && { event: known.event }),
    time: formatInstant(time),
    ...(known?.id && { id: known.id }),
    ...(denominator === undefined && { badge: directory.names(Space.Badge)[badge] }),
    series: seriesName(directory, seriesHigh, seriesLow),
    side: sell ? "sell" : "buy",
    quantity,
    ...(price !== undefined && { price }),
    ...(modelDelta !== undefined && { delta: rates[Rate.Delta] / GREEK_SCALE }),
    ...(modelVega !== undefined && { vega: rates[Rate.Vega] / GREEK_SCALE }),
    ...(denominator !== undefined && explainShare(quantity, denominator, known)),
  };
}

function explainShare(quantity: number, denominator: number, known?: Particulars): Partial<ExplainedExecution> {
  return {
    ...(known && { quoteSize: known.quoteSize, alreadyExecuted: denominator - known.quoteSize }),
    ...(known?.unknownQuote && { unknownQuote: true }),
    share: `${quantity}/${denominator}`,
    percentage: Math.round((quantity * 10_000) / denominator) / 100,
  };
}

/** The sums are for the reader to follow. The values, and which of them exceeded, are what the rules decided. */
function explainCounters({ thresholds, entries, counters, reasons }: TrippedWindow): ExplainedCounter[] {
  return COUNTERS.flatMap(({ name, reason, nets }) => {
    const value = counters[name];
    if (value === undefined) return [];
    const everyPeriod = nets === true && thresholds.netting === "every-period";
    const { legs, length } = workOut(WORKINGS[name], entries, everyPeriod);
    return {
      name,
      value,
      ...(thresholds[name] !== undefined && { threshold: thresholds[name] }),
      exceeded: reasons.includes(reason),
      ...(everyPeriod && { overLast: length }),
      formula:
        WORKINGS[name].formula + (length < entries.length ? `, over the last ${count(length, "execution")}` : ""),
      arithmetic: WORKINGS[name].arithmetic(legs),
    };
  });
}
