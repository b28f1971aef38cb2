import type { Instant } from "@quoteguard/core/model/time/instant";
import { Id } from "@quoteguard/core/records/layout";
import type { Rules } from "@quoteguard/core/rules/rules";
import { viewGroupBook } from "@quoteguard/core/rules/thresholds/inspect";
import type { GroupClassCounters, Page } from "@quoteguard/protocols/admin/state";
import { usageOf } from "@quoteguard/protocols/admin/usage";
import { compareNames, paged, type Selection, visibleBadges } from "./selection.ts";

/** Each class with thresholds, of the groups that hold a badge of the reader's: nearest to a limit first. */
export function viewGroupCounters(
  { shard, merge }: Rules,
  now: Instant,
  selection: Selection,
): Page<GroupClassCounters> {
  const { directory, groups } = merge;
  const { groupBooks: books } = shard;
  const isVisible = visibleBadges(directory, selection);
  const rows: GroupClassCounters[] = [];
  for (const group of directory.groups().filter((id) => id >= 0 && directory.badgesOf(id).some(isVisible))) {
    // A shard goes on counting for a locked group, but staff re-entry will wipe it all.
    const isLocked = groups.state(group).lock !== 0;
    for (let book = books.first(group, Id.All); book !== 0; book = books.next(book, group, Id.All)) {
      const { optionsClass, thresholds, counters } = viewGroupBook(shard, book, now);
      if (thresholds === undefined) continue;
      rows.push({
        group: directory.groupName(group),
        class: directory.className(optionsClass),
        usage: isLocked ? null : usageOf(counters, thresholds),
        counters: isLocked ? null : counters,
        thresholds,
      });
    }
  }
  rows.sort(
    (a, b) => (b.usage ?? 0) - (a.usage ?? 0) || compareNames(a.group, b.group) || compareNames(a.class, b.class),
  );
  return paged(rows, selection, (row) => [row.group, row.class]);
}
