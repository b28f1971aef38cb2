import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import type { GroupClass } from "./messages.ts";

/** A daemon counts a class until this long after it last said so. */
const COUNTED_FOR_MS = 300_000;
/** Of pairs of group and class, for each daemon. */
const MAX_COUNTED = 100_000;
const MAX_NAMED = 20;

/** When each pair was last told, oldest first. */
type Counted = Map<string, number>;

/** Finds a group's classes that another daemon counts too. A window is local, so neither daemon sees the sum. */
export class SplitClasses {
  private readonly own: Counted = new Map();
  private readonly others = new Map<string, { counted: Counted; split: Set<string> }>();

  constructor(private readonly reporter: Reporter) {}

  /** How many pairs both this daemon and `node` count. */
  countWith(node: string): number {
    return this.others.get(node)?.split.size ?? 0;
  }

  noteOwn(pairs: GroupClass[], nowMs: number): void {
    const keys = note(this.own, pairs, nowMs);
    for (const [node, { counted, split }] of this.others) this.compare(node, split, keys, counted);
  }

  noteOther(node: string, pairs: GroupClass[], nowMs: number): void {
    const other = this.others.get(node) ?? { counted: new Map(), split: new Set() };
    this.others.set(node, other);
    this.compare(node, other.split, note(other.counted, pairs, nowMs), this.own);
  }

  forget(node: string): void {
    this.others.delete(node);
  }

  expire(nowMs: number): void {
    const ownExpired = dropExpired(this.own, nowMs);
    for (const { counted, split } of this.others.values()) {
      for (const key of [...ownExpired, ...dropExpired(counted, nowMs)]) split.delete(key);
    }
  }

  private compare(node: string, split: Set<string>, keys: string[], counted: Counted): void {
    const found = keys.filter((key) => counted.has(key) && !split.has(key));
    if (found.length === 0) return;
    for (const key of found) split.add(key);
    this.reporter.log(
      "warn",
      `${node} counts the same group and class as this daemon, so neither sees the group's sum: send a class to one daemon`,
      { count: found.length, classes: found.slice(0, MAX_NAMED).map((key) => JSON.parse(key)) },
    );
  }
}

function note(counted: Counted, pairs: GroupClass[], nowMs: number): string[] {
  const keys = pairs.map(([group, optionsClass]) => JSON.stringify({ group, class: optionsClass }));
  for (const key of keys) {
    counted.delete(key);
    counted.set(key, nowMs);
  }
  return keys;
}

function dropExpired(counted: Counted, nowMs: number): string[] {
  const expired: string[] = [];
  for (const [key, atMs] of counted) {
    if (nowMs - atMs <= COUNTED_FOR_MS && counted.size <= MAX_COUNTED) break;
    counted.delete(key);
    expired.push(key);
  }
  return expired;
}
