import type { Entry } from "./entry.ts";

/** A backlog of unsent entries that reaches this length is thinned, to the latest `KEPT_UNSENT` and those that must stay. */
export const MAX_UNSENT = 10_000;
const KEPT_UNSENT = MAX_UNSENT / 2;

/** With very many groups thinning may leave a backlog long, and it must not then be tried again for every entry. */
export function isDueForThinning(length: number): boolean {
  return length >= MAX_UNSENT && length % KEPT_UNSENT === 0;
}

/**
 * Which entries of a backlog stay, by index. Of the older ones the triggers go, and so does a lock, kill or setting that a
 * later one of its type and group replaces. A staff re-entry stays, because somebody waits for its answer.
 */
export function thin(backlog: readonly { type: Entry["type"]; group: string | number; solo?: boolean }[]): boolean[] {
  const later = new Set<string>();
  const stays: boolean[] = new Array(backlog.length);
  for (let index = backlog.length - 1; index >= 0; index--) {
    const { type, group, solo } = backlog[index];
    const key = `${type} ${solo} ${group}`;
    const isNeeded = type === "staff-reenter" || (type !== "trigger" && !later.has(key));
    stays[index] = isNeeded || index >= backlog.length - KEPT_UNSENT;
    later.add(key);
  }
  return stays;
}
