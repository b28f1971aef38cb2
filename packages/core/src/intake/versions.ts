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
