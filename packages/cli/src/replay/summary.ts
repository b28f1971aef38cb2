import { COUNTERS } from "@quoteguard/core/model/counters";
import type { PurgeReason } from "@quoteguard/core/model/notifications";
import { count } from "@quoteguard/core/model/words";
import type { Totals } from "@quoteguard/core/rules/merge/tally";
import type { Latency } from "@quoteguard/purge-notifier/latency";

export interface Run {
  totals: Totals;
  latency: Latency;
  seconds: number;
  shards: number;
  reenterAfter: number | undefined;
  /** Rows of the file that were no events. */
  passedOver: { rows: number; reasons: string } | undefined;
}

const TRIP_REASONS: PurgeReason[] = [...COUNTERS.map(({ reason }) => reason), "contract-limit"];

/** What a replay did, and what in the file may have made that less than the whole story. */
export function summarise({ totals, latency, seconds, shards, reenterAfter, passedOver }: Run): string {
  const { events, executions, lateExecutions: late, duplicateExecutions, unknownQuoteExecutions, purges } = totals;
  const reasons = TRIP_REASONS.filter((reason) => purges[reason] > 0).map((name) => `${name} ${figure(purges[name])}`);
  const speed = `${figure(events / seconds)} events per second on ${shards} shard${shards === 1 ? "" : "s"}`;
  const oddFills = `${figure(late)} late, ${figure(duplicateExecutions)} duplicate`;
  const rows = [
    row("Events", events, `${seconds.toFixed(2)} s, ${speed}`),
    row(
      "Fills",
      executions + duplicateExecutions,
      `${oddFills}, ${figure(unknownQuoteExecutions)} against an unknown quote`,
    ),
    passedOver && `${label("Skipped")}${count(passedOver.rows, "row")} passed over (${passedOver.reasons})`,
    totals.quotes > 0 && row("Quotes", totals.quotes, `${figure(totals.rejectedQuotes)} rejected`),
    row("Trips", totals.trips, reasons.join(", ")),
    totals.groupTrips > 0 && row("By group", totals.groupTrips, "each purges every badge of the group"),
    totals.executionsWithoutPrice > 0 &&
      row("No price", totals.executionsWithoutPrice, "fills that added nothing to a notional"),
    totals.executionsWithoutGreeks > 0 &&
      row("No greeks", totals.executionsWithoutGreeks, "fills that counted with a delta and a vega of 1"),
    purges.overload > 0 && row("Overloads", purges.overload, ""),
    row("Locks", totals.locks, ""),
    totals.orders + totals.orderFills > 0 && row("Orders", totals.orders, describeOrders(totals)),
    latency.count > 0 && `${label("Latency")}${describeLatency(latency)} (queueing included)`,
  ];
  if (late > 0 && reenterAfter === undefined) {
    rows.push(
      `\n${figure(late)} ${late === 1 ? "fill was" : "fills were"} late: under a block or a lock, and so not counted.`,
      "If the file has no re-entries, add --reenter-after MS to lift each after that long.",
    );
  }
  return rows.filter(Boolean).join("\n");
}

function describeOrders({ rejectedOrders, orderBlocks }: Totals): string {
  const rejections = Object.entries(rejectedOrders).filter(([, count]) => count > 0);
  const rejected = rejections.map(([reason, count]) => `${reason} ${figure(count)}`).join(", ") || "none";
  return `rejected: ${rejected}; ${figure(orderBlocks)} block${orderBlocks === 1 ? "" : "s"}`;
}

function describeLatency({ p50, p99, p999 }: Latency): string {
  const time = (micros: number): string =>
    micros < 1000 ? `${figure(micros)} µs` : `${(micros / 1000).toFixed(1)} ms`;
  return `p50 ${time(p50)}, p99 ${time(p99)}, p99.9 ${time(p999)}`;
}

function row(name: string, count: number, detail: string): string {
  return `${label(name)}${figure(count)}${detail && ` (${detail})`}`;
}

function label(name: string): string {
  return name.padEnd(10);
}

function figure(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}
