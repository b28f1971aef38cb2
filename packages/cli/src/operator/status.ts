import { COUNTERS, type CounterTerms } from "@quoteguard/core/model/counters";
import { show } from "@quoteguard/core/model/input-error";
import { nearestName } from "@quoteguard/core/model/nearest-name";
import type { CounterName } from "@quoteguard/core/model/notifications";
import { count, figure } from "@quoteguard/core/model/words";
import { foldName } from "@quoteguard/core/records/directory";
import type {
  Cause,
  ClassBlock,
  ClassCounters,
  GroupClassCounters,
  Limits,
  Lock,
  Page,
} from "@quoteguard/protocols/admin/state";
import type { Overview, Status } from "@quoteguard/protocols/admin/status";
import { limitOf } from "@quoteguard/protocols/admin/usage";
import { type Column, inColumns } from "../output/columns.ts";
import { printable } from "../output/table.ts";
import { AdminClient } from "./admin-client.ts";
import { localTime } from "./local-time.ts";
import { type ConnectionFlags, findTarget } from "./target.ts";

const MAX_SESSIONS_SHOWN = 50;
const EXACT = new Intl.NumberFormat("en-US", { maximumFractionDigits: 4 });

/** A badge's counters in a class, or a group's. */
interface Readings {
  usage: number | null;
  counters: Partial<Record<CounterName, number>> | null;
  thresholds: Limits | null;
}

const READING_COLUMNS: Column<Readings>[] = [
  { title: "NEAREST", cell: ({ usage }) => (usage === null ? "" : `${Math.floor(usage * 100 + 1e-9)}%`), right: true },
  ...COUNTERS.map(counterColumn),
];

export interface StatusOptions extends ConnectionFlags {
  badge?: string;
  class?: string;
  limit: number;
}

export async function showStatus({ badge, class: optionsClass, limit, ...flags }: StatusOptions): Promise<void> {
  const target = await findTarget(flags);
  const overview = await new AdminClient(target).get<Overview>("overview", { badge, class: optionsClass, limit });
  const { latency: _chart, status, ...lists } = overview;
  if (badge !== undefined && overview.counters.total === 0) warnOfNoCounters(badge, overview);
  if (flags.json) {
    console.log(JSON.stringify({ ...status, ...lists }));
    return;
  }
  const title = `quoteguard ${status.version} at ${target.url.host}, as ${target.user}`;
  const sections = [[title, ...summaryOf(overview)], ...listsOf(overview)].filter((lines) => lines.length > 0);
  console.log(sections.map((lines) => lines.map(printable).join("\n")).join("\n\n"));
}

function warnOfNoCounters(badge: string, { groups }: Overview): void {
  const nearest = nearestName(
    badge,
    groups.items.flatMap(({ badges }) => badges),
  );
  const hint = nearest === undefined || foldName(nearest) === foldName(badge) ? "" : ` (did you mean ${nearest}?)`;
  console.error(printable(`quoteguard: warning: there are no counters to list for badge ${show(badge)}${hint}`));
}

function summaryOf({ status, sessions, limits }: Overview): string[] {
  const { healthy, problems, stale, journal, feeds, cluster, latency, totals, classes } = status;
  const micros = (value: number): string => `${figure(Math.round(value))} µs`;
  const looser = limits.items.filter((limit) => limit.looser.length > 0).length;
  const rows: [string, string | false | null][] = [
    ["Health", healthy ? "healthy" : "UNHEALTHY"],
    ...problems.map(({ message }): [string, string] => ["Problem", message]),
    ["STALE", stale && "what follows lacks the latest events, which the journal could not take"],
    ["Time", `${timeOfDay(status.time, status)} ${status.timeZone}, up for ${uptimeOf(status)}`],
    [
      "Journal",
      `${journal.healthy ? "writing" : "FAILING"}, ${(journal.bytes / 2 ** 20).toFixed(1)} MiB in ${count(journal.segments, "segment")}`,
    ],
    [
      "Purge ports",
      (status.purgePorts ?? []).map(({ name, state, pending }) => `${name} ${state}, ${pending} pending`).join("; "),
    ],
    ["Feeds", feeds.map(({ name, state }) => `${name} ${state}`).join(", ")],
    [
      "Engines",
      sessions.listeners > 0 ? `${figure(sessions.listeners)} listening for purges` : "NONE is listening for purges",
    ],
    [
      "Warning",
      sessions.withoutFills.length > 0 && `quoted with no source of fills: ${sessions.withoutFills.join(" ")}`,
    ],
    [
      "Limits",
      limits.total > 0 &&
        `${count(limits.total, "set")} in place of the file's${looser > 0 ? ", with LOOSER limits" : ""}: see \`quoteguard limits\``,
    ],
    ["Cluster", cluster && `${cluster.state}, as node ${cluster.node}, at entry ${figure(cluster.position)}`],
    ["Latency", latency.count > 0 && `p50 ${micros(latency.p50)}, p99 ${micros(latency.p99)} in the last minute`],
    [
      "Totals",
      totals &&
        `${count(totals.executions, "execution")} (${figure(totals.lateExecutions)} late), ${count(totals.trips, "trip")}, ${count(totals.orders, "order")}`,
    ],
    [
      "Classes",
      `${figure(classes.live)} live (${figure(classes.near)} near a limit), ${figure(classes.blocked)} blocked, ${figure(classes.locked)} locked`,
    ],
    ["Warning", classes["no-thresholds"] > 0 && `${figure(classes["no-thresholds"])} more without thresholds`],
  ];
  const shown = rows.filter(([, value]) => value);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`);
}

function listsOf({
  status,
  sessions,
  locks,
  blocks,
  blockedParticipants,
  counters,
  groupCounters,
}: Overview): string[][] {
  const asked = (time: string | null | undefined): string => (time ? timeOfDay(time, status) : "not yet");
  const members = status.cluster?.members ?? [];
  const causeColumns: Column<{ cause?: Cause }>[] = [
    { title: "SINCE", cell: ({ cause }) => cause && timeOfDay(cause.time, status) },
    { title: "BY", cell: ({ cause }) => cause?.by },
    { title: "SEQ", cell: ({ cause }) => cause?.seq, right: true },
    { title: "NOTE", cell: ({ cause }) => cause?.note },
  ];
  return [
    list("Connected", { ...sessions, items: sessions.items.slice(0, MAX_SESSIONS_SHOWN) }, [
      { title: "USER", cell: ({ user }) => user },
      { title: "ROLE", cell: ({ role }) => role },
      { title: "PORT", cell: ({ port }) => port },
      { title: "PEER", cell: ({ peer }) => peer },
      { title: "SINCE", cell: ({ since }) => timeOfDay(since, status) },
      { title: "HEARS PURGES", cell: ({ hearsPurges }) => (hearsPurges ? "yes" : "no") },
      { title: "QUOTES", cell: ({ quotes }) => quotes.join(" ") },
    ]),
    list("Members of the cluster", { total: members.length, offset: 0, items: members }, [
      { title: "NODE", cell: ({ node }) => node },
      { title: "STATE", cell: ({ state }) => state },
      { title: "LAG", cell: ({ lag }) => figure(lag), right: true },
      { title: "UNSENT", cell: ({ unsent }) => figure(unsent), right: true },
      { title: "CLOCK", cell: ({ skewMs }) => `${skewMs > 0 ? "+" : ""}${figure(skewMs)} ms`, right: true },
      { title: "GROUP SETTINGS", cell: ({ sameSettings }) => (sameSettings ? "same" : "DIFFERENT") },
      {
        title: "SPLIT CLASSES",
        cell: ({ splitClasses }) => (splitClasses > 0 ? `WARNING: ${figure(splitClasses)}` : "none"),
      },
    ]),
    list<Lock>("Locked until staff re-enter them", locks, [
      { title: "GROUP", cell: (lock) => lock.group },
      { title: "BADGES", cell: (lock) => lock.badges.join(" ") },
      { title: "REASON", cell: (lock) => lock.reason },
      ...causeColumns,
      {
        title: "RE-ENTRY ASKED",
        cell: ({ requested, request }) => `${asked(requested)}${request?.by ? ` by ${request.by}` : ""}`,
      },
    ]),
    list("Orders blocked", blockedParticipants, [
      { title: "PARTICIPANT", cell: ({ participant }) => participant },
      { title: "REASON", cell: ({ block }) => block?.reason },
      {
        title: "COUNT",
        cell: ({ block }) => (block ? `${figure(block.value)} / ${figure(block.limit)}` : ""),
        right: true,
      },
      { title: "RE-ENTRY ASKED", cell: ({ block }) => asked(block?.requested) },
    ]),
    list<ClassBlock>("Blocked", blocks, [
      { title: "BADGE", cell: (block) => block.badge },
      { title: "CLASS", cell: (block) => block.class },
      { title: "NEEDS", cell: (block) => block.needs },
      { title: "EXCEPT", cell: (block) => block.except?.join(" ") },
      {
        title: "WHY",
        cell: ({ cause }) => cause && `${cause.reasons.join(", ")}${cause.groupWindow ? " of the group" : ""}`,
      },
      ...causeColumns,
    ]),
    list<GroupClassCounters>(
      "Groups nearest to a limit",
      { ...groupCounters, items: groupCounters.items.slice(0, counters.items.length) },
      [{ title: "GROUP", cell: (row) => row.group }, { title: "CLASS", cell: (row) => row.class }, ...READING_COLUMNS],
    ),
    list<ClassCounters>("Nearest to a limit", counters, [
      { title: "BADGE", cell: (row) => row.badge },
      { title: "CLASS", cell: (row) => row.class },
      { title: "STATE", cell: (row) => row.state },
      ...READING_COLUMNS,
    ]),
  ];
}

function list<Row>(title: string, { total, items }: Page<Row>, columns: Column<Row>[]): string[] {
  if (items.length === 0) return [];
  const part = total > items.length ? ` (${figure(items.length)} of ${figure(total)})` : "";
  return [title + part, ...inColumns(items, columns).map((line) => `  ${line}`)];
}

function counterColumn({ name, reason }: CounterTerms): Column<Readings> {
  const cell = ({ counters, thresholds }: Readings): string => {
    const [value, limit] = [counters?.[name], thresholds === null ? undefined : limitOf(thresholds, name)];
    return value === undefined || limit === undefined ? "" : `${EXACT.format(value)} / ${EXACT.format(limit)}`;
  };
  return { title: reason.toUpperCase(), cell, right: true };
}

/** With its date, unless that is today's. */
function timeOfDay(time: string, status: Status): string {
  const today = localTime(status.time, status.timeZone).slice(0, 11);
  return localTime(time, status.timeZone).replace(today, "");
}

function uptimeOf({ uptimeMs }: Status): string {
  const minutes = Math.floor(uptimeMs / 60_000);
  if (minutes === 0) return `${Math.floor(uptimeMs / 1000)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
