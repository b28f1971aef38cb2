import { formatInstant } from "@quoteguard/core/model/time/instant";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { readCatalog } from "@quoteguard/journal/catalog";
import { fileName, Magic } from "@quoteguard/journal/format";
import type { ClassCounters, Page, Summary } from "@quoteguard/protocols/admin/state";
import type { Overview } from "@quoteguard/protocols/admin/status";
import { viewBlocks } from "./blocks.ts";
import { type CounterSelection, rankCounters, selectCounters, summariseCounters, viewThresholds } from "./counters.ts";
import { viewGroupCounters } from "./group-counters.ts";
import { viewGroups, viewLocks, viewRequests } from "./groups.ts";
import { viewChangedLimits, viewLimitsInForce } from "./limits.ts";
import type { MirrorView } from "./mirror-view.ts";
import { activeBadges, doubtClass } from "./names.ts";
import { rankParticipants, selectParticipants, viewOrderProtection, viewPhases } from "./orders.ts";
import type { Selection } from "./selection.ts";

/** The admin API's questions, which run on the mirror's thread. */

export interface StateQuery extends CounterSelection {
  /** How old a ranking of the counters will do. */
  maxAgeMs?: number;
}

/** The mirror's share of a status. */
export interface StateStatus {
  time: string;
  /** The number of the latest event that the mirror has. */
  events: number;
  classes: Summary;
  orderBlocks: { participants: number; requests: number };
  journal: { segments: number; bytes: number };
}

export type StateOverview = Omit<Overview, "status" | "latency" | "sessions"> & { status: StateStatus };

/** Of each list beside the counters in an overview. */
const OVERVIEW_ITEMS = 50;

let ranked: { rows: ClassCounters[]; atMs: number } | undefined;

/** Ranking is the one costly step, so every reader that can bear an old one shares it, whatever it searches for. */
function ranking({ replica, now }: MirrorView, { maxAgeMs = 0, badges }: StateQuery): ClassCounters[] {
  if (maxAgeMs === 0 && badges !== undefined) return rankCounters(replica.rules, now, badges);
  if (ranked === undefined || performance.now() - ranked.atMs >= maxAgeMs) {
    ranked = { rows: rankCounters(replica.rules, now), atMs: performance.now() };
  }
  return ranked.rows;
}

function statusOf({ replica, now, disk }: MirrorView, rows: ClassCounters[], selection: Selection): StateStatus {
  const { segments } = readCatalog(disk);
  const bytes = segments.reduce((sum, segment) => sum + (disk.size(fileName(Magic.Segment, segment)) ?? 0), 0);
  const participants = selection.badges === undefined ? replica.rules.merge.orders.participants : [];
  const blocked = participants.filter(({ isBlocked }) => isBlocked);
  return {
    time: formatInstant(now),
    events: replica.rules.merge.tally[Tally.Events],
    classes: summariseCounters(rows, selection),
    orderBlocks: { participants: blocked.length, requests: blocked.filter(({ block }) => block.requested).length },
    journal: { segments: segments.length, bytes },
  };
}

function counters(view: MirrorView, query: StateQuery): Page<ClassCounters> {
  return selectCounters(ranking(view, query.badge ? { ...query, badges: [query.badge] } : query), query);
}

function overview(view: MirrorView, query: StateQuery): StateOverview {
  const { rules } = view.replica;
  const rows = ranking(view, query);
  // A search narrows the tables, and never hides who is out of the market.
  const all = { badges: query.badges, limit: OVERVIEW_ITEMS };
  const found = { ...all, search: query.search };
  const participants = query.badges === undefined ? rankParticipants(rules.merge, view.now) : [];
  const blocked = participants.filter(({ block }) => block !== null);
  return {
    status: statusOf(view, rows, all),
    counters: selectCounters(rows, query),
    groupCounters: viewGroupCounters(rules, view.now, found),
    groups: viewGroups(rules.merge, view.now, found),
    blocks: viewBlocks(rules, all, view.provenance),
    locks: viewLocks(rules.merge, all, view.provenance),
    requests: viewRequests(rules.merge, all),
    participants: selectParticipants(participants, found),
    blockedParticipants: selectParticipants(blocked, all),
    phases: viewPhases(rules.merge, all),
    limits: viewChangedLimits(view, all),
  };
}

function query<Result>(
  run: (view: MirrorView, query: StateQuery) => Result,
): (view: MirrorView, query: StateQuery) => Result {
  return run;
}

export const STATE_QUERIES = {
  overview,
  status: query((view, wanted) => statusOf(view, ranking(view, wanted), wanted)),
  counters,
  groupCounters: query(({ replica, now }, wanted) => viewGroupCounters(replica.rules, now, wanted)),
  thresholds: query(({ replica }, wanted) => viewThresholds(replica.rules, wanted)),
  groups: query(({ replica, now }, wanted) => viewGroups(replica.rules.merge, now, wanted)),
  blocks: query(({ replica, provenance }, wanted) => viewBlocks(replica.rules, wanted, provenance)),
  locks: query(({ replica, provenance }, wanted) => viewLocks(replica.rules.merge, wanted, provenance)),
  requests: query(({ replica }, wanted) => viewRequests(replica.rules.merge, wanted)),
  participants: query(({ replica, now }, wanted) =>
    selectParticipants(rankParticipants(replica.rules.merge, now), wanted),
  ),
  phases: query(({ replica }, wanted) => viewPhases(replica.rules.merge, wanted)),
  limits: viewChangedLimits,
  limitsInForce: viewLimitsInForce,
  activeBadges,
  doubtClass,
  orderProtection: query(({ replica }) => viewOrderProtection(replica.rules.merge)),
};
