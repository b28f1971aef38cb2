import { nearestName } from "@quoteguard/core/model/nearest-name";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Book } from "@quoteguard/core/rules/thresholds/rows";
import type { MirrorView } from "./mirror-view.ts";
import { type Selection, visibleBadges } from "./selection.ts";

/** An action defines any name that it is given, so a name counts as real here only once it has a quote or a fill. */

/** The badges that have quoted or traded. */
export function activeBadges(view: MirrorView, selection: Selection): string[] {
  const { directory } = view.replica.rules.merge;
  const isVisible = visibleBadges(directory, selection);
  return directory.names(Space.Badge).filter((_, badge) => isVisible(badge) && !activeClasses(view, badge).next().done);
}

/** Nothing if one of the badges has quoted or traded in the class; otherwise the nearest in which one has, if any. */
export function doubtClass(
  view: MirrorView,
  badges: readonly string[],
  name: string,
): { nearest?: string } | undefined {
  const { state } = view.replica;
  const ids = badges.map((badge) => state.directory.find(Space.Badge, badge)).filter((id) => id !== Id.None);
  const known = new Set(ids.flatMap((badge) => [...activeClasses(view, badge)]));
  return known.has(state.classMeant(foldName(name))) ? undefined : { nearest: nearestName(name, known) };
}

function* activeClasses({ replica: { rules } }: MirrorView, badge: number): Generator<string> {
  const { books } = rules.shard;
  for (let book = books.first(badge, Id.All); book !== 0; book = books.next(book, badge, Id.All)) {
    const { words } = books.rows;
    if (words[book + Book.FirstSeries] !== 0) yield rules.merge.directory.className(words[book + Book.Class]);
  }
}
