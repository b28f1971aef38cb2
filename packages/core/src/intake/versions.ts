import { foldName } from "../records/directory.ts";

export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export interface Versions<Value> {
  name: string;
  before?: Value;
  after?: Value;
}

/** Pairs the entries of two versions of a table by name. */
export function pairByName<Value>(
  before: Record<string, Value> = {},
  after: Record<string, Value> = {},
): Versions<Value>[] {
  const pairs = new Map<string, Versions<Value>>();
  for (const [name, value] of Object.entries(after)) pairs.set(foldName(name), { name, after: value });
  for (const [name, value] of Object.entries(before)) {
    pairs.set(foldName(name), { name, ...pairs.get(foldName(name)), before: value });
  }
  return [...pairs.values()];
}

/** Of each table that has been searched: its keys, by their folded names. */
const spellings = new WeakMap<object, Map<string, string>>();

function spellingsOf(table: object): Map<string, string> {
  const keys = spellings.get(table) ?? new Map(Object.keys(table).map((key) => [foldName(key), key]));
  spellings.set(table, keys);
  return keys;
}

/** The entry of one of the settings' tables, whatever the letter case. */
export function entryOf<Value>(table: Record<string, Value> | undefined, name: string): Value | undefined {
  const key = table && spellingsOf(table).get(foldName(name));
  return table !== undefined && key !== undefined && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** The spelling under which `table` has this name, or is to have it. `entryOf` finds only keys that were added this way. */
export function claimKey(table: object, name: string): string {
  const keys = spellingsOf(table);
  const key = keys.get(foldName(name)) ?? name;
  keys.set(foldName(name), key);
  return key;
}
