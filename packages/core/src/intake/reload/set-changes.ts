import type { Thresholds } from "../../model/events.ts";
import type { BadgeSettings, Settings } from "../../model/settings.ts";
import { foldName } from "../../records/directory.ts";
import { isSame, pairByName } from "../versions.ts";

/** A badge's set in a class, or with `*` its own. `null` removes it. Stored as JSON. */
export type SetChange = [badge: string, optionsClass: string, set: Thresholds | null];

type Badges = NonNullable<Settings["badges"]>;

/**
 * The badges' sets that differ. No book may pass through a set that is neither its old nor its new one, since it could
 * lose its window there. So apply `added`, which has the narrowest first, then the general set, and then `removed`.
 */
export function compareSets(previous?: Badges, next?: Badges): { added: SetChange[]; removed: SetChange[] } {
  const added: SetChange[] = [];
  const removed: SetChange[] = [];
  for (const badge of pairByName(previous, next)) {
    const own = { name: "*", before: badge.before?.thresholds, after: badge.after?.thresholds };
    const changes = [...pairByName(badge.before?.classes, badge.after?.classes), own]
      .filter(({ before, after }) => !isSame(before, after))
      .map(({ name, after }): SetChange => [badge.name, name, after ?? null]);
    for (const change of changes) if (change[2] !== null) added.push(change);
    for (const change of changes.reverse()) if (change[2] === null) removed.push(change);
  }
  return { added, removed };
}

/** Edits `badges` in place, since a copy for each step would cost as much as the whole. */
export function applySetChanges(badges: Badges, changes: readonly SetChange[]): void {
  for (const [badge, optionsClass, set] of changes) {
    const key = keyIn(badges, badge);
    if (!Object.hasOwn(badges, key)) badges[key] = {};
    const own = badges[key];
    if (optionsClass === "*") {
      own.thresholds = set ?? undefined;
    } else {
      own.classes ??= {};
      if (set === null) delete own.classes[keyIn(own.classes, optionsClass)];
      else own.classes[keyIn(own.classes, optionsClass)] = set;
    }
  }
}

export function withoutSets(badges: Badges = {}): Badges {
  return Object.fromEntries(Object.entries(badges).map(([name, { thresholds, classes, ...rest }]) => [name, rest]));
}

/** The badges of `next`, and the sets of `previous`. */
export function withSetsOf(previous: Badges = {}, next: Badges = {}): Badges {
  const entries = pairByName(previous, next).map(({ name, before, after }): [string, BadgeSettings | undefined] => {
    const hasSets = before?.thresholds !== undefined || before?.classes !== undefined;
    return [name, hasSets ? { ...after, thresholds: before.thresholds, classes: before.classes } : after];
  });
  return Object.fromEntries(entries.filter((entry): entry is [string, BadgeSettings] => entry[1] !== undefined));
}

const keysByFoldedName = new WeakMap<object, Map<string, string>>();

/** The spelling under which `table` has this name, or is to have it. */
function keyIn(table: object, name: string): string {
  const keys = keysByFoldedName.get(table) ?? new Map(Object.keys(table).map((key) => [foldName(key), key]));
  const key = keys.get(foldName(name)) ?? name;
  keysByFoldedName.set(table, keys.set(foldName(name), key));
  return key;
}
