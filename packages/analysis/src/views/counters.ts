import type { Instant } from "@quoteguard/core/model/time/instant";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import type { Rules } from "@quoteguard/core/rules/rules";
import { viewBook } from "@quoteguard/core/rules/thresholds/inspect";
import type { ClassCounters, ClassState, Page, Summary, ThresholdSet } from "@quoteguard/protocols/admin/state";
import { NEAR, usageOf } from "@quoteguard/protocols/admin/usage";
import { compareNames, paged, type Selection, visibleBadges } from "./selection.ts";

export interface CounterSelection extends Selection {
  badge?: string;
  class?: string;
  state?: ClassState;
}

/** Among equal counters, what needs attention comes first. */
const URGENCY: Readonly<Record<ClassState, number>> = { "no-thresholds": 3, blocked: 2, locked: 1, live: 0 };

/** Each class of these badges, or of all, as of `now`: nearest to a limit first. It changes nothing in `rules`. */
export function rankCounters(rules: Rules, now: Instant, badges?: readonly string[]): ClassCounters[] {
  const { books } = rules.shard;
  const known = badges?.map((name) => rules.merge.directory.find(Space.Badge, name)).filter((id) => id !== Id.None);
  const rows: ClassCounters[] = [];
  for (const badge of new Set(known ?? [Id.All])) {
    for (let book = books.first(badge, Id.All); book !== 0; book = books.next(book, badge, Id.All)) {
      rows.push(countersOf(rules, book, now));
    }
  }
  return rows.sort(
    (a, b) =>
      (b.usage ?? 0) - (a.usage ?? 0) ||
      URGENCY[b.state] - URGENCY[a.state] ||
      compareNames(a.badge, b.badge) ||
      compareNames(a.class, b.class),
  );
}

function countersOf({ shard, merge }: Rules, book: number, now: Instant): ClassCounters {
  const { directory, groups } = merge;
  const { badge, optionsClass, thresholds, blocked, counters } = viewBook(shard, book, now);
  // A shard goes on counting for a locked group, but staff re-entry will wipe it all.
  const locked = groups.locked[badge] === 1;
  return {
    badge: directory.names(Space.Badge)[badge],
    class: directory.className(optionsClass),
    group: directory.groupName(directory.groupOf(badge)),
    state: locked ? "locked" : thresholds === undefined ? "no-thresholds" : blocked ? "blocked" : "live",
    usage: locked || thresholds === undefined ? null : usageOf(counters, thresholds),
    counters: locked ? null : counters,
    thresholds: thresholds ?? null,
  };
}

export function selectCounters(ranking: ClassCounters[], selection: CounterSelection): Page<ClassCounters> {
  const badge = selection.badge && foldName(selection.badge);
  const optionsClass = selection.class && foldName(selection.class);
  const rows = ownRows(ranking, selection).filter(
    (row) =>
      (!selection.state || row.state === selection.state) &&
      (!optionsClass || row.class === optionsClass) &&
      (!badge || foldName(row.badge) === badge),
  );
  return paged(rows, selection, (row) => [row.badge, row.class, row.group]);
}

export function summariseCounters(ranking: ClassCounters[], selection: Selection): Summary {
  const summary = { live: 0, blocked: 0, locked: 0, "no-thresholds": 0, near: 0 };
  for (const { state, usage } of ownRows(ranking, selection)) {
    summary[state]++;
    if (state === "live" && (usage ?? 0) >= NEAR) summary.near++;
  }
  return summary;
}

function ownRows(ranking: ClassCounters[], { badges }: Selection): ClassCounters[] {
  if (badges === undefined) return ranking;
  const own = new Set(badges.map(foldName));
  return ranking.filter((row) => own.has(foldName(row.badge)));
}

/** The sets as they were given, each of which may apply to many classes. */
export function viewThresholds({ shard, merge: { directory } }: Rules, selection: Selection): Page<ThresholdSet> {
  const isVisible = visibleBadges(directory, selection);
  const sets = shard.books.thresholds
    .all()
    .filter(({ badge }) => badge === Id.All || isVisible(badge))
    .map(({ badge, optionsClass, thresholds }) => ({
      badge: badge === Id.All ? "*" : directory.names(Space.Badge)[badge],
      class: directory.className(optionsClass),
      thresholds,
    }));
  return paged(sets, selection, (set) => [set.badge, set.class]);
}
