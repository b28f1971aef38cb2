import { formatPath, isSecret, type KeyPath } from "./parse-with.ts";

const MAX_CHANGES_SHOWN = 100;
const MAX_VALUE_LENGTH = 200;

/** How two configurations differ, a line for each key. No line holds a password. */
export function describeChanges(before: object, after: object): string[] {
  const lines: string[] = [];
  let total = 0;
  const compare = (path: KeyPath, was: unknown, is: unknown): void => {
    if (isTable(was) && isTable(is)) {
      for (const key of new Set([...Object.keys(was), ...Object.keys(is)])) compare([...path, key], was[key], is[key]);
    } else if (was !== is && JSON.stringify(was) !== JSON.stringify(is) && ++total <= MAX_CHANGES_SHOWN) {
      lines.push(`${formatPath(path)}: ${inWords(path, was, is)}`);
    }
  };
  compare([], before, after);
  return total > lines.length ? [...lines, `and ${total - lines.length} more`] : lines;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function inWords(path: KeyPath, was: unknown, is: unknown): string {
  if (is === undefined) return "removed";
  if (isSecret(path.at(-1))) return was === undefined ? "added" : "changed";
  return was === undefined ? `added, ${shown(is)}` : `${shown(was)} -> ${shown(is)}`;
}

/** A broker's address may have a login in it. */
function shown(value: unknown): string {
  const text = JSON.stringify(value, (key, inner) => (isSecret(key) ? "…" : inner)).replace(/\/\/[^/"]*@/g, "//…@");
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}
