/**
 * The memory that the daemon shares with one client, as `docs/shared-memory.md` describes it. `clients/c/quoteguard.h`
 * has the same numbers, and a change to any of them needs a new version.
 */
export const SHM_VERSION = 1;

/** Its name in the port's folder. */
export const SOCKET_NAME = "socket";
/** On the socket, an empty line only wakes the other side. */
export const WAKE = 0x0a;

export enum Slot {
  Bytes = 64,
  Words = 16,
  /** In each ring. */
  Count = 4096,
}

/** Byte offsets. What one side writes often has a cache line, and the one beside it, to itself. */
export enum Offset {
  /** A `PortState`. */
  State = 0,
  /** 64 bits: the monotonic clock, in nanoseconds, when a heartbeat last came through every stage. */
  Heartbeat = 8,
  /** 1 while the daemon must be woken after a message. Whoever sends the wake-up sets it to 0. */
  DaemonSleeps = 128,
  /** The number of the next message that the daemon will take. */
  InboundCursor = 256,
  OutboundCursor = 384,
  /** The client changes it to show that it is alive. */
  ClientBeat = 388,
  ClientSleeps = 512,
  Inbound = 4096,
  Outbound = 4096 + 64 * 4096,
  /** 16 bits for each root: its present class. */
  ClassOfRoot = 4096 + 128 * 4096,
  /** A row for each badge that the client has resolved, with a bit for each class: 1 where it may quote. */
  MayQuote = 4096 + 160 * 4096,
}

export const ROW_BYTES = 8192;
export const MAX_ROWS = 4096;
export const MEMORY_BYTES: number = Offset.MayQuote + MAX_ROWS * ROW_BYTES;

export enum PortState {
  Open = 1,
  /** Nothing more is read, and no badge may quote. */
  Closing = 2,
  /** The last message is in the ring. */
  Closed = 3,
}

/** The words that every message has. */
export enum MessageWord {
  Number = 0,
  /** The type in the low 16 bits, and flags or a length above them. */
  Head = 1,
  Badge = 2,
  /** Makes the sum of all sixteen words 0. */
  Check = 15,
}

export const TYPE_MASK = 0xffff;
export const TYPE_BITS = 16;

export enum InboundType {
  Fill = 1,
  Quote = 2,
  Purge = 3,
  Reenter = 4,
  Decrement = 5,
  Sync = 6,
}

export enum InboundFlag {
  Buy = 1 << 16,
  Sell = 1 << 17,
  Resend = 1 << 18,
  Reenter = 1 << 19,
  Hold = 1 << 20,
}

export enum InboundWord {
  Class = 3,
  /** A message names either a class or a series. */
  SeriesHigh = Class,
  SeriesLow = 4,
  Quantity = 5,
  Available = 6,
  Price = 7,
  /** 64 bits: a fill's id, or the token of a sync. */
  Id = 10,
  Seconds = 12,
  Nanos = 13,
}

/** A quote has these in the place of a fill's numbers. */
export enum InboundQuoteWord {
  BidSize = 5,
  AskSize = 6,
  BidPrice = 7,
  AskPrice = 8,
}

export enum OutboundType {
  Purge = 1,
  Reentry = 2,
  Reject = 3,
  Synced = 4,
  NotSynced = 5,
  Error = 6,
  /** Any other notification. Its text is its JSON. */
  Other = 7,
  /** A piece of the text of the next message that is no such piece. */
  Text = 8,
}

export enum OutboundFlag {
  Blocks = 1 << 16,
  ForGroup = 1 << 17,
}

export enum OutboundWord {
  Class = 3,
  /** A purge's `Reason` bits, or a reject's `Outcome`. */
  Reasons = 4,
  /** These three have 64 bits. */
  Seq = 6,
  Event = 8,
  Id = 10,
  Seconds = 12,
  Nanos = 13,
}

export enum TextPiece {
  ByteOffset = 8,
  MaxBytes = 52,
}
