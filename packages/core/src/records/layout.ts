/**
 * The record: the one format that passes between the stages, and that the journal and snapshots store.
 * It is 64 bytes, one cache line, read as sixteen little-endian 32-bit words.
 *
 *   word   0        1        2         3       4       5       6       7        8 ... 15
 *        +--------+--------+---------+-------+-------+-------+-------+--------+----------+
 *        | head   | ticket | seconds | nanos | owner | class | stamp | origin | payload  |
 *        +--------+--------+---------+-------+-------+-------+-------+--------+----------+
 *   head: bits 0-7 kind, 8-17 the shard's verdict, 18-30 flags
 *
 * Stored records outlive releases: a number in this file may be added, but never changed or used again.
 */

export enum Size {
  Bytes = 64,
  Words = 16,
  HeaderWords = 8,
}

export enum Word {
  Head = 0,
  /** The record's place in the pipeline. It wraps at 32 bits, and means nothing once the record is stored. */
  Ticket = 1,
  /** Unix seconds as unsigned bits: subtract two of them and apply `>>> 0`. */
  Seconds = 2,
  Nanos = 3,
  /** A badge or a group, by the kind. */
  Owner = 4,
  Class = 5,
  /** When the record entered the process, for measuring latency. It decides nothing. */
  Stamp = 6,
  /** Who sent it: see `originOf`. It decides nothing. */
  Origin = 7,
  Payload = 8,
}

/** The range in which a kind lies says where its records go. */
export enum Kind {
  // To the shard of the record's class, and from there to the merge. With class `Id.All`, to every shard and the merge.
  Execution = 1,
  Quote = 2,
  Purge = 3,
  Reenter = 4,
  Thresholds = 5,
  Decrement = 6,
  StaffReenter = 7,
  Join = 8,
  NewDay = 9,
  BookState = 10,
  QuoteSizes = 11,
  WindowEntry = 12,
  Greeks = 13,
  /** One of the settings for which the next `Thresholds` or `GroupThresholds` has no room. */
  FurtherSetting = 14,
  /** As `Thresholds`. The owner is a group. */
  GroupThresholds = 15,
  /** From here on the rules keep what delayed fills need. Files have no such fills, and so no such record. */
  KeepHistory = 16,
  /** As `WindowEntry`, in a group's window. */
  GroupEntry = 17,
  /** These three hold up to four of a book's times, each as seconds and then nanoseconds. */
  BookHistory = 18,
  GroupHistory = 19,
  BlockTimes = 20,
  /** From a shard to the merge only: a part of the findings of the verdict that follows. */
  Findings = 24,
  /** Whether the badge is blocked in the class that a root leaves. The answer decides the `RootArrives` that follows. */
  RootLeaves = 26,
  RootArrives = 27,
  /** Passes through a shard to show that it is alive. Not stored. */
  Pulse = 31,

  // Straight to the merge.
  /** A piece of the text that belongs to the next record for the merge. */
  Text = 32,
  Name = 33,
  Duplicate = 34,
  MultiTrigger = 35,
  Kill = 36,
  ClearingFirm = 37,
  Configured = 38,
  LockState = 39,
  Trigger = 40,
  ReentryRequest = 41,
  Tally = 42,
  // The order protections have 43 to 70: see `orders/layout.ts`.
  Order = 43,
  OrderCancel = 44,
  OrderFill = 45,
  Market = 46,
  Phase = 47,
  OrderReenter = 48,
  OrderStaffReenter = 49,
  OrderSetting = 50,
  /** Ends a change of one or more `OrderSetting`s. */
  OrderSettingsChanged = 51,
  DailyTotal = 52,
  RateEntry = 53,
  OrderBlock = 54,
  /** As `Trigger`, for one that is kept for delayed triggers to count with. */
  RecentTrigger = 71,
  /** Ends the records that put the file's limits back in force. It changes nothing itself. */
  LimitsReset = 76,
  /** The owner is an id by which SQF names the series. With `Id.None` as the series' low word, it names none. */
  Instrument = 80,
  // The cluster has 81 to 93: see `cluster/layout.ts`.
  /** A run begins, in a cluster or no longer in one. The `Note` before it is the journal's identity. */
  ClusterStart = 81,
  ClusterPosition = 82,
  /** As `ClusterPosition`. The `Note` before it names the stream, and the `Text` lists the groups that it has locked. */
  ClusterCaughtUp = 83,
  ClusterConfirm = 84,
  ClusterTrigger = 85,
  ClusterRecount = 86,
  ClusterLock = 87,
  ClusterRefusal = 88,
  ClusterState = 89,
  Unsent = 90,
  /** Carried in order to the notifier, unread by the rules. Not stored. */
  Relay = 94,
  /** A piece of the text that belongs to the next `Relay`. Not stored. */
  RelayText = 95,

  // Only stored, for the sequencer to read back.
  /** A piece of the next execution's id, or of the settings of the next `Configured`. */
  Note = 96,
  SeenIds = 97,
  Clock = 98,
  /** The `Note` before it is the id of a fill that could not be counted. The owner is its badge, or `Id.None`. */
  LostFill = 99,
  /** As `SeenIds`, where no fingerprint lacks the series and the side. */
  SeenLegs = 100,
  /** As `SeenIds`, of the day before. */
  EarlierIds = 101,
  /** In a snapshot: how many names of a kind its owner, a login, has defined. */
  NameShare = 102,
  /** The `Note` before it lists sets of thresholds that a large reload changes: see `intake/reload/plan.ts`. */
  SetsConfigured = 111,
  /** In a snapshot: the `Note` before it says who set a limit, a block or a lock, and when. No part of the state. */
  Provenance = 104,
  /** In a snapshot: the `Note` before it is a notification that was sent, as its JSON line. No part of the state. */
  Sent = 112,
  /** Stands where a re-entry was refused because the disk would not take it. No part of the state. */
  Withdrawn = 113,
}

export enum FirstKind {
  ForMerge = 32,
  ForJournal = 96,
}

export enum Flag {
  /** Counts as an event, and so takes the next event number. */
  Numbered = 1 << 18,
  /** The sender waits for the outcome. */
  Answer = 1 << 19,
  /** Execution: the market maker sold. Order: it sells. */
  Sell = 1 << 20,
  /** Execution: it was sent again after a gap. Without `Delayed`, it is late once it is older than its period. */
  Resend = 1 << 21,
  /** Execution: the sender gave a time of its own. */
  OwnTime = 1 << 22,
  /** Quote: it has the re-entry indicator. */
  Reenter = 1 << 23,
  /** Purge: it blocks. */
  Hold = 1 << 24,
  /** Multi-Trigger setting: it is refused while the group is locked. */
  UnlessLocked = 1 << 25,
  /** It came from the cluster's stream. */
  Shared = 1 << 26,
  /** Quote: it came before the daemon had caught up with its cluster. */
  Early = 1 << 27,
  /**
   * Execution: its id is told apart by its series and side. New day: the ids of the day before are kept, for resends.
   * Records of format 1 lack it.
   */
  Legs = 1 << 30,
  /** Execution: it counts at `OwnSeconds` and `OwnNanos`, or at the record's time if that is earlier. */
  Delayed = 1 << 28,
  /** Thresholds: `FurtherSetting` records came just before it. */
  Further = 1 << 29,
}

export enum Id {
  /** Every class; in a `Thresholds` record also every badge. */
  All = -1,
  /** An absent size, price or name. */
  None = -1,
}

/** A series is two words: `root << 16 | expiration` and `strike << 1 | put`. Used by every kind that names one. */
export enum SeriesWord {
  High = 8,
  Low = 9,
}

export enum ExecutionWord {
  Quantity = 10,
  Available = 11,
  Price = 12,
  OwnSeconds = 13,
  OwnNanos = 14,
}

/** Also of `QuoteSizes`. */
export enum QuoteWord {
  BidSize = 10,
  AskSize = 11,
  BidPrice = 12,
  AskPrice = 13,
}

export enum PurgeWord {
  /** One `Reason`. */
  Reason = 8,
}

export enum DecrementWord {
  Quantity = 8,
}

/** Of `RootLeaves` and `RootArrives`. */
export enum RootMoveWord {
  Root = 8,
  OtherClass = 9,
}

export enum JoinWord {
  Group = 8,
}

/** Also of `Clock`. */
export enum NewDayWord {
  /** The Unix second at which the new day ends. */
  End = 8,
  /** Packed like an expiration. */
  Date = 9,
  PreviousDate = 10,
}

/** The owner is the id that is defined. For a root, the class word holds its class. Only a login with a quota is named as the origin. */
export enum NameWord {
  Space = 8,
}

export enum NameShareWord {
  Space = 8,
  Count = 9,
}

export enum InstrumentWord {
  /** What else the directory says of it, as SQF's codec packs that. */
  Terms = 10,
}

export enum MultiTriggerWord {
  /** 0 switches Multi-Trigger off. */
  PeriodMs = 8,
  Triggers = 9,
}

export enum ConfiguredWord {
  /** 1 if its settings leave out the badges' and groups' sets, which stay as they are. */
  KeepsSets = 8,
}

export enum ResetWord {
  Scope = 8,
}

/** What a `LimitsReset` covers. */
export enum ResetScope {
  Set = 0,
  Badge = 1,
  Group = 2,
}

export enum ClearingFirmWord {
  Firm = 8,
}

/** Of `BookState` and `LockState`. */
export enum StateWord {
  State = 8,
  /** One more than the group whose trip the badge has not re-entered from, or 0. */
  TrippedGroup = 9,
  /** A double: the Active Quote Protection counter. */
  Contracts = 10,
}

/** Also of `GroupEntry`, which has the badge in place of the denominator. */
export enum WindowEntryWord {
  /** 0 marks the moment at which the window was emptied. */
  Quantity = 10,
  Price = 11,
  /** A double. */
  Denominator = 12,
  Badge = Denominator,
  Delta = 14,
  Vega = 15,
}

/** In ten-thousandths. */
export enum GreeksWord {
  Delta = 10,
  Vega = 11,
  /** The day on which they were given, packed like an expiration. */
  Date = 12,
}

export enum TallyWord {
  Index = 8,
  /** A double. */
  Value = 10,
}

/** The rest of a `Relay` record is for its sender and the notifier to agree on. */
export enum RelayWord {
  Code = 8,
}

export enum SeenIdsWord {
  Count = 2,
  /** Up to four fingerprints of three words each. */
  First = 4,
}

export enum SentWord {
  /** Who may see it, as the notifier numbers them. */
  Audience = 9,
  /** A double. */
  Seq = 10,
}

export function kindOf(head: number): Kind {
  return head & 0xff;
}

export function verdictOf(head: number): number {
  return (head >> 8) & 0x3ff;
}

export function withVerdict(head: number, verdict: number): number {
  return head | (verdict << 8);
}

export function shardOf(optionsClass: number, shards: number): number {
  return optionsClass % shards;
}

export function isOrderKind(kind: Kind): boolean {
  return kind >= Kind.Order && kind <= Kind.OrderBlock;
}

export function isClusterKind(kind: Kind): boolean {
  return kind >= Kind.ClusterStart && kind <= Kind.Unsent;
}

/** Whether the journal keeps records of this kind. */
export function isStored(kind: Kind): boolean {
  return kind !== Kind.Pulse && kind !== Kind.Relay && kind !== Kind.RelayText;
}

/** `login` is an id in `Space.Login` or `Id.None`. `connection` is up to 15 bits of the sender's choosing. */
export function originOf(login: number, connection: number): number {
  return (connection << 16) | (login + 1);
}

export function loginOf(origin: number): number {
  return (origin & 0xffff) - 1;
}

export function connectionOf(origin: number): number {
  return origin >> 16;
}
