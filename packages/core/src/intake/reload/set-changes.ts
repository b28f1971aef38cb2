import type { Thresholds } from "../../model/events.ts";
import type { Settings } from "../../model/settings.ts";
import { claimKey, isSame, pairByName } from "../versions.ts";

/** The tables of the settings whose entries own sets of thresholds. */
const TABLES = ["badges", "groups"] as const;
type Table = (typeof TABLES)[number];

/** An entry of either table. Only a group has `badges`. */
interface Owner {
  thresholds?: Thresholds;
  classes?: Record<string, Thresholds>;
  badges?: string[];
}

/** A set in a class, or with `*` the owner's own. `null` removes it. With no table, it is a badge's. Stored as JSON. */
export type SetChange = [owner: string, optionsClass: string, set: Thresholds | null, table?: Table];

/**
 * The badges' and groups' sets that differ. No book may pass through a set that is neither its old nor its new one, since
 * it could lose its window there. So apply `added`, which has the narrowest first, then the general set, and then `removed`.
 */
export function compareSets(previous: Settings, next: Settings): { added: SetChange[]; removed: SetChange[] } {
  const added: SetChange[] = [];
  const removed: SetChange[] = [];
  for (const table of TABLES) {
    for (const owner of pairByName(ownersIn(previous, table), ownersIn(next, table))) {
      const own = { name: "*", before: owner.before?.thresholds, after: owner.after?.thresholds };
      const changes = [...pairByName(owner.before?.classes, owner.after?.classes), own]
        .filter(({ before, after }) => !isSame(before, after))
        .map(({ name, after }): SetChange => [owner.name, name, after ?? null, table]);
      for (const change of changes) if (change[2] !== null) added.push(change);
      for (const change of changes.reverse()) if (change[2] === null) removed.push(change);
    }
  }
  return { added, removed };
}

/** Edits the tables in place, since a copy for each step would cost as much as the whole. */
export function applySetChanges(settings: Settings, changes: readonly SetChange[]): void {
  for (const [name, optionsClass, set, table = "badges"] of changes) {
    settings[table] ??= {};
    const owners = ownersIn(settings, table);
    const key = claimKey(owners, name);
    if (!Object.hasOwn(owners, key)) owners[key] = unlisted(table);
    const owner = owners[key];
    if (optionsClass === "*") {
      owner.thresholds = set ?? undefined;
    } else {
      owner.classes ??= {};
      if (set === null) delete owner.classes[claimKey(owner.classes, optionsClass)];
      else owner.classes[claimKey(owner.classes, optionsClass)] = set;
    }
  }
  // A group that the file no longer has was kept only for its sets.
  const { groups = {} } = settings;
  for (const [name, group] of Object.entries(groups)) {
    if (group.badges.length === 0 && countOwnSets(group) === 0) delete groups[name];
  }
}

export function countSets(settings: Settings): number {
  const owners = TABLES.flatMap((table) => Object.values(ownersIn(settings, table)));
  return owners.reduce((sum, owner) => sum + countOwnSets(owner), 0);
}

export function withoutSets(settings: Settings): Settings {
  return withTables(settings, (table) =>
    Object.entries(ownersIn(settings, table)).map(([name, { thresholds, classes, ...rest }]) => [name, rest]),
  );
}

/** `next`, but with the badges' and groups' sets of `previous`. */
export function withSetsOf(previous: Settings, next: Settings): Settings {
  return withTables(next, (table) =>
    pairByName(ownersIn(previous, table), ownersIn(next, table)).flatMap(({ name, before = {}, after }) => {
      const { thresholds, classes } = before;
      if (thresholds === undefined && classes === undefined) return after === undefined ? [] : [[name, after]];
      return [[name, { ...(after ?? unlisted(table)), thresholds, classes }]];
    }),
  );
}

function ownersIn(settings: Settings, table: Table): Record<string, Owner> {
  return (settings[table] ?? {}) as Record<string, Owner>;
}

/** Holds the sets of an owner that the rest of the settings have yet to list, or list no longer. */
function unlisted(table: Table): Owner {
  return table === "groups" ? { badges: [] } : {};
}

function countOwnSets({ thresholds, classes = {} }: { thresholds?: object; classes?: object }): number {
  return Number(thresholds !== undefined) + Object.keys(classes).length;
}

function withTables(settings: Settings, entriesOf: (table: Table) => [string, Owner][]): Settings {
  return { ...settings, ...Object.fromEntries(TABLES.map((table) => [table, Object.fromEntries(entriesOf(table))])) };
}
