/** The rows in which a shard keeps its state. Word fields index from the row; double fields from `row >> 1`. */

/** A book: the counters, window and block of one badge in one class. */
export enum Book {
  Badge = 0,
  Class = 1,
  /** A `Block`. */
  Block = 4,
  /** A period in milliseconds, or a `Mode`. */
  PeriodMs = 5,
  /** Executions in the window, and how many of their shares were rounded down. */
  Count = 6,
  Inexact = 7,
  Oldest = 8,
  /** Where the next entry goes; 0 before the first. */
  Vacant = 9,
  FirstSeries = 10,
  NextOfBadge = 11,
  Words = 32,
}

export enum BookDouble {
  /** With a contract limit, its counter. */
  Volume = 6,
  /** Signed: the rule takes absolute values only when it tests. */
  Delta = 7,
  Vega = 8,
  /** Long less short shares, in `Share` units. */
  CallShares = 9,
  PutShares = 10,
  /** Infinity where not set. */
  PercentageLimit = 11,
  VolumeLimit = 12,
  DeltaLimit = 13,
  VegaLimit = 14,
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

/** An execution in a window. */
export enum Entry {
  Seconds = 0,
  Nanos = 1,
  /** The `Quoted` row, whose two low bits are free, with `Tag` in them. */
  Tag = 2,
  Quantity = 3,
  Words = 6,
}

export enum EntryDouble {
  Denominator = 2,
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
