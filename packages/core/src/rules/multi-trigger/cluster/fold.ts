import type { MultiTrigger } from "../../../model/events.ts";
import { MAX_PERIOD_MS } from "../../../model/limits.ts";
import { type Instant, NANOS_PER_MS, nanosBetween, plusNanos } from "../../../model/time/instant.ts";
import { foldName } from "../../../records/directory.ts";
import { MultiTriggerThreshold } from "../multi-trigger.ts";
import {
  compareKeys,
  type Entry,
  type EntryKey,
  type GroupName,
  type LockReason,
  type Source,
  sourceId,
} from "./entry.ts";

/** Beside all of the longest period, a group keeps so many older triggers for those that arrive late to count with. */
export const KEPT_TRIGGERS = 100;
/** The journals whose latest entry is remembered. */
const KEPT_SOURCES = 1024;

/** Where an entry came from, and `at`, its place among the entries that were taken, from 1. */
export interface Provenance {
  at: number;
  source: string;
  node: string;
  event: number;
  user?: string;
}

export interface SharedTrigger extends Provenance, Instant {
  badge: string;
  class: string;
}

export interface SharedLock extends Provenance {
  reason: LockReason;
  triggers: number;
  /** Where the fold's own count set it: the setting, and the newest triggers of the window. */
  counted?: { setting: MultiTrigger; triggers: SharedTrigger[] };
}

export interface SharedGroup extends GroupName {
  /** Since the last re-entry, in the stream's order. */
  triggers: SharedTrigger[];
  /** The period that was last in force. */
  periodMs: number;
  lock?: SharedLock;
  /** The latest of each. */
  kill?: Provenance;
  reentry?: Provenance;
  setting?: Provenance & MultiTrigger;
  /** The latest entry that changed it, and the latest from any other source. */
  changed: { at: number; source: string; byOtherAt: number };
}

/** Plain data, so that it can be stored as a checkpoint. */
export interface FoldState {
  position: number;
  sources: [string, EntryKey][];
  groups: SharedGroup[];
}

export interface Folded {
  group: SharedGroup;
  /** A staff re-entry that changed nothing. */
  isVoid: boolean;
}

/** The groups as the whole cluster has them. It follows from the entries and their order alone, and reads no clock. */
export class Fold {
  /** How many entries were taken. */
  position: number;
  private readonly sources: Map<string, EntryKey>;
  private readonly byName: Map<string, SharedGroup>;

  constructor({ position, sources, groups }: FoldState = { position: 0, sources: [], groups: [] }) {
    this.position = position;
    this.sources = new Map(sources);
    this.byName = new Map(groups.map((group) => [keyOf(group), group]));
  }

  get state(): FoldState {
    return { position: this.position, sources: [...this.sources], groups: [...this.byName.values()] };
  }

  /** The latest entry of a source. */
  latestOf(source: Source): EntryKey | undefined {
    return this.sources.get(sourceId(source));
  }

  /** Returns `undefined` for a repeat. A source must send an entry only after, or with, all of its earlier ones. */
  take(from: Source, entry: Entry): Folded | undefined {
    const source = sourceId(from);
    const latest = this.sources.get(source);
    if (latest !== undefined && compareKeys(entry, latest) <= 0) return undefined;
    this.remember(source, entry);

    const group = this.groupNamed(entry);
    const by: Provenance = { at: ++this.position, source, node: from.node, event: entry.event, user: entry.user };
    if (entry.type === "staff-reenter" && !mayLift(group, source, entry.seen)) return { group, isVoid: true };
    apply(group, entry, by);
    const { changed } = group;
    group.changed = { at: by.at, source, byOtherAt: changed.source === source ? changed.byOtherAt : changed.at };
    return { group, isVoid: false };
  }

  private remember(source: string, { seconds, nanos, event, part }: EntryKey): void {
    this.sources.delete(source);
    this.sources.set(source, { seconds, nanos, event, part });
    if (this.sources.size > KEPT_SOURCES) this.sources.delete(this.sources.keys().next().value as string);
  }

  private groupNamed({ group, solo }: GroupName): SharedGroup {
    const key = keyOf({ group, solo });
    let shared = this.byName.get(key);
    if (shared === undefined) {
      shared = { group, solo, triggers: [], periodMs: 0, changed: { at: 0, source: "", byOtherAt: 0 } };
      this.byName.set(key, shared);
    }
    return shared;
  }
}

function keyOf({ group, solo }: GroupName): string {
  return `${solo ? "badge" : "group"} ${foldName(group)}`;
}

/** Section 15(c)(2)(E): staff lift what they have seen. Whatever their daemon had not yet heard of keeps the lock. */
function mayLift({ lock, changed }: SharedGroup, source: string, seen: number): boolean {
  return lock !== undefined && (changed.source === source ? changed.byOtherAt : changed.at) <= seen;
}

function apply(group: SharedGroup, entry: Entry, by: Provenance): void {
  switch (entry.type) {
    case "trigger": {
      const { periodMs, triggers } = group.setting ?? entry.setting;
      const { badge, delayMicros = 0 } = entry;
      const { seconds, nanos } = plusNanos(entry, -1000 * delayMicros);
      // A spread would give each trigger a shape of its own, and the searches through thousands would take seconds.
      const { at, source, node, event, user } = by;
      const trigger = { at, source, node, event, user, seconds, nanos, badge, class: entry.class };
      addTrigger(group, trigger, { periodMs, triggers });
      break;
    }
    case "lock":
      group.lock ??= { ...by, reason: entry.reason, triggers: entry.triggers };
      break;
    case "kill":
      group.lock ??= { ...by, reason: "kill-switch", triggers: 0 };
      group.kill = by;
      break;
    case "staff-reenter":
      group.lock = undefined;
      group.triggers = [];
      group.reentry = by;
      break;
    case "multi-trigger":
      changePeriod(group, entry.setting.periodMs, entry);
      group.setting = { ...by, ...entry.setting };
      break;
    case "reload":
      group.setting = undefined;
      break;
  }
}

/** A longer period does not bring back what had expired under the old one. */
function changePeriod(group: SharedGroup, periodMs: number, now: Instant): void {
  if (periodMs > group.periodMs) {
    group.triggers = group.triggers.filter((trigger) => nanosBetween(trigger, now) < group.periodMs * NANOS_PER_MS);
  }
  group.periodMs = periodMs;
}

function addTrigger(group: SharedGroup, trigger: SharedTrigger, setting: MultiTrigger): void {
  const { triggers } = group;
  group.periodMs = setting.periodMs;
  triggers.push(trigger);
  const exceeded = group.lock === undefined ? exceededWindow(triggers, trigger, setting) : undefined;
  if (exceeded !== undefined) {
    const { at, source, node, event } = trigger;
    const counted = { setting, triggers: exceeded.slice(-KEPT_TRIGGERS) };
    group.lock = { at, source, node, event, reason: "multi-trigger", triggers: exceeded.length, counted };
  }
  while (triggers.length > KEPT_TRIGGERS) {
    const stale = triggers.findIndex((other) => nanosBetween(other, trigger) >= MAX_PERIOD_MS * NANOS_PER_MS);
    if (stale < 0) return;
    triggers.splice(stale, 1);
  }
}

/**
 * The first window that holds `added` and too many triggers. Triggers reach the stream out of the order of their times,
 * so those around it are counted again in that order, as one daemon would have counted them.
 */
function exceededWindow(
  triggers: SharedTrigger[],
  added: SharedTrigger,
  setting: MultiTrigger,
): SharedTrigger[] | undefined {
  if (triggers.length <= setting.triggers) return undefined;
  const around = triggers
    .filter((trigger) => Math.abs(nanosBetween(trigger, added)) < setting.periodMs * NANOS_PER_MS)
    .sort((a, b) => nanosBetween(b, a));
  const first = around.indexOf(added);
  const rule = new MultiTriggerThreshold();
  rule.periodMs = setting.periodMs;
  rule.allowedTriggers = setting.triggers;
  const last = around.findIndex(({ seconds, nanos }, index) => rule.count(seconds | 0, nanos) && index >= first);
  return last < 0 ? undefined : around.slice(last + 1 - rule.triggers.total, last + 1);
}
