import type { MultiTrigger } from "../../../model/events.ts";
import { type Instant, nanosBetween } from "../../../model/time/instant.ts";

/** Orders the entries of one daemon, and with its `Source` names each. The time keeps them apart after a power loss. */
export interface EntryKey extends Instant {
  event: number;
  /** Counts the entries of one event, from 0. */
  part: number;
}

/** A daemon. `journal` is drawn at random when a journal first joins, since a new journal starts its numbers again. */
export interface Source {
  node: string;
  journal: string;
}

/** Ids differ from daemon to daemon, so the stream has names. */
export interface GroupName {
  group: string;
  /** A badge that is in no group. */
  solo: boolean;
}

export type LockReason = "multi-trigger" | "kill-switch";

export type EntryBody =
  /** `setting` is the one in force where it happened. One that a delayed fill revealed is older than its key says. */
  | { type: "trigger"; badge: string; class: string; setting: MultiTrigger; delayMicros?: number }
  /** The daemon has the group locked, and the others must agree. */
  | { type: "lock"; reason: LockReason; triggers: number }
  | { type: "kill" }
  /** `seen` is how many entries its daemon had taken in. */
  | { type: "staff-reenter"; seen: number }
  | { type: "multi-trigger"; setting: MultiTrigger }
  /** The daemon's file has a new Multi-Trigger setting, which ends the one that an event made. */
  | { type: "reload" };

/** What one daemon tells the others. */
export type Entry = EntryKey & GroupName & EntryBody & { user?: string };

export function compareKeys(a: EntryKey, b: EntryKey): number {
  return nanosBetween(b, a) || a.event - b.event || a.part - b.part;
}

export function sourceId({ node, journal }: Source): string {
  return `${node}/${journal}`;
}
