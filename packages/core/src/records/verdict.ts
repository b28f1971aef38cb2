import type { PurgeReason } from "../model/notifications.ts";
import { Kind } from "./layout.ts";

/** What became of an event. A shard's outcome is provisional: the merge overrides it for a locked group. */
export enum Outcome {
  Accepted = 0,
  /** An execution was counted as a full fill, because no quote of that size was known. */
  UnknownQuote = 1,
  /** An execution arrived while its class was blocked or its group locked, or was resent too late to count. */
  Late = 2,
  Duplicate = 3,
  /** A quote, or a decrement of 0, lifted a block. */
  Lifted = 4,
  ReentryRequired = 5,
  /** The contract limit set the block. */
  DecrementRequired = 6,
  StaffReentryRequired = 7,
  NoThresholds = 8,
  NotLocked = 9,
  Overload = 10,
  /** A quote came before the daemon had caught up with its cluster. */
  CatchingUp = 11,
  /** A staff re-entry went to the cluster, and takes effect when it comes back. */
  Forwarded = 12,
  /** A flag beside `Accepted` or `UnknownQuote`; the bits of the exceeded thresholds stand above it. */
  Tripped = 16,
}

/** Bits, in the order in which a purge lists them. */
export enum Reason {
  Percentage = 1,
  Volume = 2,
  Delta = 4,
  Vega = 8,
  ContractLimit = 16,
  Request = 32,
  MultiTrigger = 64,
  KillSwitch = 128,
  NoThresholds = 256,
  Overload = 512,
  Disconnect = 1024,
  FeedLost = 2048,
  Fault = 4096,
  /** Any of the four rolling thresholds. */
  Rolling = 15,
}

/** The name of each bit of `Reason`. */
export const REASON_NAMES: readonly PurgeReason[] = [
  "percentage",
  "volume",
  "delta",
  "vega",
  "contract-limit",
  "request",
  "multi-trigger",
  "kill-switch",
  "no-thresholds",
  "overload",
  "disconnect",
  "feed-lost",
  "fault",
];

/**
 * A verdict is a shard's answer to one record: an `Outcome` in the low five bits, and for a trip its reasons above
 * them.
 */
export enum Verdict {
  OutcomeMask = 31,
  ReasonShift = 5,
}

/** The four doubles that come with a trip. With a contract limit, `Volume` is its counter and `Delta` the limit. */
export enum Counter {
  PercentageHundredths = 0,
  Volume = 1,
  Delta = 2,
  Vega = 3,
  Count = 4,
}

export function hasCounters(kind: Kind, verdict: number): boolean {
  return (verdict & Outcome.Tripped) !== 0 || kind === Kind.Decrement;
}

export function copyCounters(from: Float64Array, fromAt: number, to: Float64Array, toAt: number): void {
  for (let index = 0; index < Counter.Count; index++) to[toAt + index] = from[fromAt + index];
}

export function reasonNames(reasons: number): PurgeReason[] {
  return REASON_NAMES.filter((_, bit) => reasons & (1 << bit));
}
