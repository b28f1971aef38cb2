import { setTimeout as sleep } from "node:timers/promises";
import { readTotals } from "@quoteguard/core/rules/merge/tally";
import type { Wiring } from "@quoteguard/daemon/pipeline/wiring";
import { IntakeCount } from "@quoteguard/feed-adapter/intake/alarms";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import type { Sessions } from "@quoteguard/protocols/admin/sessions";
import { CLASS_STATES } from "@quoteguard/protocols/admin/state";
import type { ClusterMember, ClusterStatus, Overview } from "@quoteguard/protocols/admin/status";
import { depthOf } from "@quoteguard/sharedarraybuffer-ring";
import { Counter, Gauge, Registry, Summary } from "prom-client";
import type { SessionReader } from "./session-reader.ts";
import type { DaemonHealth, StateReader } from "./state-reader.ts";

export interface MeasuredDaemon {
  readonly health: DaemonHealth;
  readonly wiring: Pick<Wiring, "shards" | "toMerge" | "tally">;
  readonly heartbeats: Int32Array;
  /** See `IntakeCount`. */
  readonly intakeCounts: SharedArrayBuffer;
  readonly cluster: { status: ClusterStatus | undefined } | undefined;
  readonly exchanges: { ports: PurgePortStatus[]; lateFillAlarms: number };
}

/** No label holds the name of a badge, a class, a group, a firm or a participant: loopback may read these without a login. */

const STATE_MAX_AGE_MS = 1000;
const STATE_TIMEOUT_MS = 2000;

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

/** One value, or one for each value of a label. */
type Reading = number | boolean | [label: string, values: Record<string, number>];

/** The values of one scrape. The counting is done elsewhere, in shared memory, so each scrape has a registry of its own. */
class Scrape {
  readonly registry: Registry = new Registry();

  counter(name: string, help: string, reading: Reading): void {
    this.add(Counter, `${name}_total`, help, reading);
  }

  gauge(name: string, help: string, reading: Reading): void {
    this.add(Gauge, name, help, reading);
  }

  private add(Type: typeof Counter | typeof Gauge, name: string, help: string, reading: Reading): void {
    const labelNames = Array.isArray(reading) ? [reading[0]] : [];
    const metric = new Type({ name: `quoteguard_${name}`, help, labelNames, registers: [this.registry] });
    if (!Array.isArray(reading)) metric.inc(Number(reading));
    else for (const [label, value] of Object.entries(reading[1])) metric.inc({ [reading[0]]: label }, value);
  }
}

export async function scrape(daemon: MeasuredDaemon, state: StateReader, sessions: SessionReader): Promise<string> {
  const metrics = new Scrape();
  // The rest matters most when the mirror is in trouble, so it does not wait long for it.
  const overview = await Promise.race([
    state.overview({ limit: 0, maxAgeMs: STATE_MAX_AGE_MS }).catch(() => undefined),
    sleep(STATE_TIMEOUT_MS, undefined, { ref: false }),
  ]);
  addHealth(metrics, daemon, state);
  addTotals(metrics, daemon);
  addIntake(metrics, daemon);
  addSessions(metrics, await sessions.read());
  addLatency(metrics, state);
  addExchanges(metrics, daemon);
  if (daemon.cluster?.status !== undefined) addCluster(metrics, daemon.cluster.status);
  metrics.gauge(
    "state_current",
    "1 if the gauges of classes, locks and the journal are up to date",
    overview?.status.stale === false,
  );
  if (overview !== undefined) addState(metrics, overview);
  return metrics.registry.metrics();
}

function addHealth(metrics: Scrape, { health, wiring, heartbeats }: MeasuredDaemon, state: StateReader): void {
  const feeds = { connecting: 0, up: 0, lost: 0 };
  for (const feed of Object.values(health.feeds)) feeds[feed]++;
  const depths = Object.fromEntries([
    ["merge", depthOf(wiring.toMerge)],
    ...wiring.shards.flatMap(({ input, verdicts }, shard) => [
      [`shard-${shard}`, depthOf(input)],
      [`verdicts-${shard}`, depthOf(verdicts)],
    ]),
  ]);
  metrics.gauge("healthy", "1 while /healthz reports no problem", health.isHealthy);
  metrics.gauge("problems", "The problems that /healthz reports, by kind", ["kind", problemsByKind(health.problems)]);
  metrics.gauge("journal_healthy", "1 while the journal is being written", state.isJournalHealthy);
  metrics.gauge("feeds", "Upstream feeds and required feed logins, by state", ["state", feeds]);
  metrics.counter("heartbeats", "Heartbeats that have passed through every stage", Atomics.load(heartbeats, 0) >>> 0);
  metrics.gauge("ring_depth", "Records that wait in a ring", ["ring", depths]);
  metrics.gauge("ring_capacity", "Records that a ring can hold", wiring.toMerge.capacity);
  metrics.gauge("resident_memory_bytes", "Memory of the process", process.memoryUsage.rss());
}

/** What follows the colon in a problem's name may be a badge, so it is left out. */
function problemsByKind(problems: Record<string, string>): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const [kind] of Object.keys(problems).map((name) => name.split(":"))) counts[kind] = (counts[kind] ?? 0) + 1;
  return counts;
}

function addSessions(metrics: Scrape, { total, listeners, withoutFills }: Sessions): void {
  metrics.gauge("sessions", "Connections to the engines' ports that have logged in", total);
  metrics.gauge("listeners", "Sessions that hear purges, and purge ports that are up", listeners);
  metrics.gauge(
    "badges_without_fills",
    "Badges that are quoted while no source of their fills is connected",
    withoutFills.length,
  );
}

function addExchanges(metrics: Scrape, { exchanges: { ports, lateFillAlarms } }: MeasuredDaemon): void {
  metrics.counter("quotes_still_up", "Blocks and locks with a fill more than purgeGraceMs into them", lateFillAlarms);
  if (ports.length === 0) return;
  const each = (read: (port: PurgePortStatus) => number | boolean): Reading => [
    "port",
    Object.fromEntries(ports.map((port) => [port.name, Number(read(port))])),
  ];
  const totals = {
    sent: "Requests written to the purge port, repeats included",
    acknowledged: "Requests that the purge port acknowledged",
    refused: "Requests that the purge port refused",
    expired: "Purges that set no block, and were given up unacknowledged",
  };
  metrics.gauge(
    "purge_port_up",
    "1 while the purge port is logged in",
    each(({ state }) => state === "up"),
  );
  metrics.gauge(
    "purge_port_pending",
    "Purges that it has yet to acknowledge",
    each(({ pending }) => pending),
  );
  for (const name of Object.keys(totals) as (keyof typeof totals)[])
    metrics.counter(
      `purge_port_${name}`,
      totals[name],
      each((port) => port[name]),
    );
}

function addCluster(metrics: Scrape, { state, position, unsent, members }: ClusterStatus): void {
  const each = (read: (member: ClusterMember) => number | boolean): Reading => [
    "node",
    Object.fromEntries(members.map((member) => [member.node, Number(read(member))])),
  ];
  metrics.gauge("cluster_up", "1 while this daemon has caught up and follows the stream", state === "up");
  metrics.gauge("cluster_position", "Entries of the stream that this daemon has taken in", position);
  metrics.gauge("cluster_unsent", "Entries of this daemon that are not yet in the stream", unsent);
  metrics.gauge(
    "cluster_member_up",
    "1 if the member was heard within three seconds",
    each(({ state }) => state === "up"),
  );
  metrics.gauge(
    "cluster_member_lag",
    "Entries that the member had not taken in when last heard",
    each(({ lag }) => lag),
  );
  metrics.gauge(
    "cluster_member_skew_seconds",
    "How far the member's clock is ahead",
    each(({ skewMs }) => skewMs / 1000),
  );
  metrics.gauge(
    "cluster_member_same_settings",
    "1 if the member has the same group settings",
    each(({ sameSettings }) => sameSettings),
  );
}

function addTotals(metrics: Scrape, { wiring }: MeasuredDaemon): void {
  const totals = readTotals(new Float64Array(wiring.tally));
  metrics.counter("events", "Events decided", totals.events);
  metrics.counter("notifications", "Notifications sent", totals.notifications);
  metrics.counter("executions", "Executions, without duplicates", totals.executions);
  metrics.counter("late_executions", "Fills not counted: blocked, locked, or resent too late", totals.lateExecutions);
  metrics.counter("duplicate_executions", "Fills dropped as duplicates", totals.duplicateExecutions);
  metrics.counter("unknown_quote_executions", "Fills of a quote of unknown size", totals.unknownQuoteExecutions);
  metrics.counter("executions_without_price", "Fills that added nothing to a notional", totals.executionsWithoutPrice);
  metrics.counter("executions_without_greeks", "Fills counted without their greeks", totals.executionsWithoutGreeks);
  metrics.counter("quotes", "Quotes, accepted or rejected", totals.quotes);
  metrics.counter("rejected_quotes", "Quotes rejected", totals.rejectedQuotes);
  metrics.counter("trips", "Trips of a threshold or a contract limit", totals.trips);
  metrics.counter("group_trips", "Trips of a group's thresholds", totals.groupTrips);
  metrics.counter("stale_trips", "Trips that delayed fills revealed too late to act on", totals.staleTrips);
  metrics.counter("purges", "Purges by reason; one with several reasons counts under each", ["reason", totals.purges]);
  metrics.counter("locks", "Groups locked by Multi-Trigger or the kill switch", totals.locks);
  metrics.counter("orders", "Orders, accepted or rejected", totals.orders);
  metrics.counter("rejected_orders", "Orders rejected, by reason", ["reason", totals.rejectedOrders]);
  metrics.counter("order_cancels", "Cancels of orders", totals.orderCancels);
  metrics.counter("order_fills", "Fills of orders", totals.orderFills);
  metrics.counter("order_blocks", "Triggers of Market Wide Risk Protection", totals.orderBlocks);
}

function addIntake(metrics: Scrape, { intakeCounts }: MeasuredDaemon): void {
  const counts = new Float64Array(intakeCounts);
  metrics.counter("refusals", "Messages of logins and feeds that were refused", counts[IntakeCount.Refusals]);
  metrics.counter("lost_fills", "Fills that could not be counted, and so purged", counts[IntakeCount.LostFills]);
  metrics.counter("alarms", "Alarms about a feed or a clock", counts[IntakeCount.Alarms]);
  metrics.counter("fix_gap_fills", "FIX gap fills that may have hidden fills", counts[IntakeCount.GapFills]);
  metrics.counter("delayed_fills", "Fills that were taken at their own times", counts[IntakeCount.DelayedFills]);
  metrics.counter(
    "blind_seconds",
    "Time in spells longer than watchdogMs with no input read",
    counts[IntakeCount.BlindSeconds],
  );
  metrics.counter("slowdowns", "Waits of a login that sent faster than its quota", counts[IntakeCount.Slowdowns]);
  metrics.gauge("clock_ahead_seconds", "The daemon's clock less the system's", counts[IntakeCount.ClockAheadSeconds]);
}

function addState(metrics: Scrape, { status, locks, requests, limits }: Omit<Overview, "sessions">): void {
  const classes = Object.fromEntries(CLASS_STATES.map((state) => [state, status.classes[state]]));
  metrics.gauge("classes", "Pairs of a badge and a class, by state", ["state", classes]);
  metrics.gauge("classes_near_limit", "Live pairs with a counter at 75% of its limit or more", status.classes.near);
  metrics.gauge("locked_groups", "Groups that only staff can re-enter", locks.total);
  metrics.gauge(
    "reentry_requests",
    "Badges and participants that await staff re-entry, having asked",
    requests.total + status.orderBlocks.requests,
  );
  metrics.gauge("blocked_participants", "Participants whose orders are blocked", status.orderBlocks.participants);
  metrics.gauge("changed_limits", "Limits in force that differ from the file's", limits.total);
  metrics.gauge(
    "limits_loosened",
    "1 while one of them is looser than the file's",
    limits.items.some(({ looser }) => looser.length > 0),
  );
  metrics.gauge("journal_segments", "Segments of the journal that are kept", status.journal.segments);
  metrics.gauge("journal_bytes", "Size of those segments", status.journal.bytes);
}

/** prom-client's summary works out its own percentiles from single values. Ours come from the notifier's histogram. */
function addLatency({ registry }: Scrape, { latency }: StateReader): void {
  const name = "quoteguard_latency_seconds";
  const help = "From reading an execution to its decision; the quantiles are of the last minute";
  const summary = new Summary<"quantile">({ name, help, registers: [registry] });
  const { count, p50, p99, p999, max } = latency.lastMinute();
  const { totalCount, mean } = latency.sinceStart();
  const quantiles = Object.entries({ "0.5": p50, "0.99": p99, "0.999": p999, "1.0": max });
  const values = [
    ...quantiles.map(([quantile, micros]) => ({ labels: { quantile }, value: count > 0 ? micros / 1e6 : Number.NaN })),
    { metricName: `${name}_sum`, labels: {}, value: (totalCount * mean) / 1e9 },
    { metricName: `${name}_count`, labels: {}, value: totalCount },
  ];
  const blank = summary.get();
  summary.get = async () => ({ ...(await blank), values });
}
