/**
 * The rows in which a shard keeps its state. Word fields index from the row; double fields from `row >> 1`. The rules read
 * them through `BookRow`, `QuotedRow` and `WindowEntry`.
 */

/**
 * A book: the counters, window and block of one badge, or of one group, in one class. A row is five cache lines long, and
 * fields that are read together lie together: every fill reads the two lines from `Further` on, the line before them
 * serves history, groups and rates, and the line after them the further counters.
 */
export enum Book {
  /** In a group's book, the group. */
  Badge = 0,
  Class = 1,
  /** Words 4 to 19 are the times of `BookTime`. */
  TrippedGroup = 20,
  GroupBook = 21,
  Kept = 22,
  FirstKept = 23,
  /** One for each `Rate`. */
  Steepest = 24,
  SafeNetVolume = 27,
  Further = 28,
  /** A `Block`. */
  Block = 29,
  /** A period in milliseconds, or a `Mode`. */
  PeriodMs = 30,
  Count = 31,
  Inexact = 32,
  Oldest = 33,
  Vacant = 34,
  Runs = 35,
  RunsGeneration = 36,
  /** See `Sweeper`. */
  Swept = 37,
  SafeVolume = 38,
  HasAllSums = 39,
  /** The doubles of `BookDouble` lie in words 40 to 75, and two links follow them. Each counter takes four more words. */
  Words = 80,
  FirstSeries = Words - 2,
  NextOfBadge = Words - 1,
}

/** The times that a book keeps for delayed fills, each as seconds and then nanoseconds. */
export enum BookTime {
  /** The end of the block that the latest trip or lock set. A fill from before it is late. */
  CountsFrom = 6,
  /** The latest block that was no trip. */
  BlockedFrom = 8,
  BlockedUntil = 10,
  /** When the badge re-entered after its group's latest trip. */
  Rejoined = 12,
  /** When the latest fill arrived that was more than a minute old. */
  StaleFill = 4,
  /** Of the newest execution that had to make room while it could still matter. */
  Forgotten = 14,
  /** When the latest fill or request arrived. */
  Touched = 16,
  /** Of the newest entry. */
  Newest = 18,
}

/** Each `Counter` has a running sum and then its limit, which is Infinity where it is not set. */
export enum BookDouble {
  GrossShares = 20,
  /** The Percentage Threshold needs two sums, and its own place holds that of the calls. */
  PutShares = 21,
  FirstSum = 22,
  FirstLimit = 23,
  PerCounter = 2,
}

export enum Mode {
  NoThresholds = 0,
  ContractLimit = -1,
}

export enum Block {
  None = 0,
  UntilReentry = 1,
  UntilDecrement = 2,
}

/** One badge's quote in one series. Each pair of fields is indexed by side: 0 for a buy, 1 for a sell. */
export enum Quoted {
  Badge = 0,
  High = 1,
  Low = 2,
  Book = 4,
  NextOfBook = 5,
  Size = 6,
  Words = 12,
}

export enum QuotedDouble {
  /** Contracts in the window. */
  Executed = 4,
}

/** An execution in a window. With a quantity of 0, it marks the moment at which the window was emptied. */
export enum Entry {
  Seconds = 0,
  Nanos = 1,
  /** The `Quoted` row, whose two low bits are free, with `Tag` in them. A group's entry has the badge in its place. */
  Tag = 2,
  Quantity = 3,
  /** A group's entry has no share, and keeps its series where the denominator would be. */
  SeriesHigh = 4,
  SeriesLow = 5,
  Words = 6,
}

export enum EntryDouble {
  Denominator = 2,
}

/** What one contract of an entry is worth to a further counter, in ten-thousandths. It is 0 unless the set names that one. */
export enum Rate {
  Price = 0,
  Delta = 1,
  Vega = 2,
  Count = 3,
}

export enum Tag {
  Sell = 1,
  Put = 2,
  Mask = 3,
}

/**
 * Shares are whole numbers of these units, rounded down. A hundredth of a percent is 720,720 units, which every number
 * up to 16 divides, so everyday shares are exact. The largest quantity, or a full window, times `Whole` is below 2^53,
 * so no product or sum is ever rounded.
 */
export enum Share {
  Hundredth = 720_720,
  Whole = 7_207_200_000,
}
