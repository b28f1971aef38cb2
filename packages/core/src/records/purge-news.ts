import type { Instant } from "../model/time/instant.ts";

/**
 * News goes from the notifier to the purge ports' thread as `Relay` records with these codes, which are never stored. The
 * names of badges, classes and logins go before it, as `Name` records.
 */
export enum NewsCode {
  Purged = 0,
  /** A class of the next `Standing`'s `except`. */
  Except = 1,
  /** A badge that has no id is named by the text before it. */
  Standing = 2,
  Live = 3,
}

export enum PurgedWord {
  ReportedBy = 9,
  /** A double. */
  Seq = 10,
  Blocks = 12,
  BeginsBlock = 13,
  Again = 14,
}

export enum StandingWord {
  IsHeld = 9,
}

/** The news as it is read. Badges are in upper case. */
export type PurgeNews =
  | Purged
  | Standing
  /** A class that the daemon has come to know. */
  | { type: "class"; name: string }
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
