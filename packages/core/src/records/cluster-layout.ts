/**
 * The payloads of the cluster's records, kinds 81 to 93. The owner is a group. They are stored, so the numbers never
 * change. What decides nothing, such as the node that an entry came from, goes ahead of a record as JSON in a `Note`.
 */

/** Of `ClusterStart`, `ClusterPosition`, `ClusterCaughtUp` and `ClusterState`, as far as each needs them. */
export enum MemberWord {
  /** A double: how many entries of the stream have been taken in. */
  Position = 8,
  IsMember = 10,
  /** Of the latest own entry, in a snapshot. The event is a double. */
  Part = 11,
  Event = 12,
  Revision = 14,
}

/** How a run keeps its state. A stored journal must give the same snapshots again, so each run says which it used. */
export enum Revision {
  First = 0,
  /** Its outbox is thinned, and it remembers which triggers it has taken. */
  Bounded = 1,
}

export enum EntryType {
  Trigger = 0,
  Lock = 1,
  Kill = 2,
  Reenter = 3,
  Setting = 4,
  Reload = 5,
}

/** Of `Unsent`, an own entry that has not come back from the stream. Its time, class and origin are its event's. */
export enum EntryWord {
  /** A double. */
  Event = 8,
  Part = 10,
  Type = 11,
  /** Trigger and setting. */
  PeriodMs = 12,
  Allowed = 13,
  Badge = 14,
  /** Trigger: how long before its event it happened, if a delayed fill revealed it. */
  DelayMicros = 15,
}

export enum LockEntryWord {
  Reason = 12,
  Triggers = 13,
}

export enum ReenterEntryWord {
  /** A double: the position at which it was asked for. */
  Seen = 12,
}

/** Of `ClusterConfirm`, with `EntryWord.Event` and `Part`; and of `ClusterTrigger`. */
export enum SharedTimeWord {
  Seconds = 12,
  Nanos = 13,
}

export enum SharedLockWord {
  Reason = 8,
  Triggers = 9,
  /** 1 after a kill, which sends its purges even to a locked group. */
  IsKill = 10,
}
