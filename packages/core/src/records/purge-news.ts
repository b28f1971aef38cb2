import type { Instant } from "../model/time/instant.ts";

/** What the notifier posts to the purge ports' thread, in batches. Badges are in upper case. */
export type PurgeNews =
  | Purged
  | Standing
  /** Classes that the daemon has come to know. */
  | { type: "classes"; names: string[] }
  /** All before this was read back from the journal. */
  | { type: "live" };

export interface Purged extends Instant {
  type: "purged";
  seq: number;
  badge: string;
  class: string;
  blocks: boolean;
  /** Whether the badge could quote there until now. */
  beginsBlock: boolean;
  /** Who reported a request or a disconnect: a login, or `upstream.NAME`. */
  reportedBy?: string;
  again?: true;
}

/** Which of a badge's earlier blocks still stand: with `isHeld` all but those of `except`, and otherwise only those. */
export interface Standing {
  type: "standing";
  badge: string;
  isHeld: boolean;
  except: string[];
}

/** What the notifier posts to the main thread of a fill that happened long into a block or a lock. */
export interface LateFill {
  badge: string;
  class: string;
  /** Of the purge that began the block, or 0. */
  seq: number;
  afterMs: number;
  /** Whether it is the first such fill in this block. */
  isFirst: boolean;
}
