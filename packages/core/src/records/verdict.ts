import { COUNTERS } from "../model/counters.ts";
import type { Counters, PurgeReason } from "../model/notifications.ts";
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
  /** In a verdict it is a flag beside any other outcome: the badge's thresholds tripped, or its group's, or both. */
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
  /** Each further counter has a bit from here on, in the order of `Counter`. */
  FirstFurther = 8192,
  /** Any counter of a rolling window. */
  Rolling = 0xffe00f,
}

/** The places of the counters in `COUNTERS`. With a contract limit, `Volume` is its counter and `Delta` the limit. */
export enum Counter {
  PercentageHundredths = 0,
  Volume = 1,
  Delta = 2,
  Vega = 3,
  Executions = 4,
  Notional = 5,
  ModelDelta = 6,
  ModelVega = 7,
  Count = 8,
  FirstFurther = Executions,
  /** This one and the next two each need a `Rate` of their executions, in the order of `Rate`. Later ones have none. */
  FirstRated = Notional,
  /** As a value: the set does not have this counter. */
  Absent = -1,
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
  ...COUNTERS.slice(Counter.FirstFurther).map(({ reason }) => reason),
];

/** A verdict is a shard's answer to one record: an `Outcome`, and for an execution these flags above it. */
export enum Verdict {
  OutcomeMask = 15,
  /** It was counted toward a notional without a price, or toward a model counter without greeks. */
  NoPrice = 32,
  NoGreeks = 64,
  /** It was delayed, and revealed a trip that is too old to act on. */
  StaleTrip = 128,
  /** It was delayed, and counted as the newest because its class was too busy to be counted again. */
  Misplaced = 256,
  Warnings = NoPrice | NoGreeks | StaleTrip | Misplaced,
}

/** The doubles that come with a trip or a decrement. The badge's counters are the first, in their smallest units. */
export enum Finding {
  /** This is `Counter.Count`. */
  GroupCounters = 8,
  /** `Reason` bits: the badge's, and its group's. One of them may be 0. */
  Reasons = 2 * GroupCounters,
  GroupReasons = Reasons + 1,
  /** When the first of the two tripped. */
  Seconds = Reasons + 2,
  Nanos = Reasons + 3,
  Count = Reasons + 4,
  /** A `Findings` record has a head and a ticket, and then so many doubles. */
  PerRecord = 7,
}

export function hasFindings(kind: Kind, verdict: number): boolean {
  return (verdict & Outcome.Tripped) !== 0 || kind === Kind.Decrement;
}

export function copyCounters(from: Float64Array, fromAt: number, to: Float64Array, toAt: number): void {
  for (let index = 0; index < Counter.Count; index++) to[toAt + index] = from[fromAt + index];
}

export function reasonOf(counter: Counter): number {
  return counter < Counter.FirstFurther ? 1 << counter : Reason.FirstFurther << (counter - Counter.FirstFurther);
}

/** Counters in their smallest units, as users see them. */
export function toCounters(units: Float64Array): Counters {
  const counters: Partial<Counters> = {};
  COUNTERS.forEach(({ name, decimals }, counter) => {
    if (units[counter] !== Counter.Absent) counters[name] = units[counter] / 10 ** decimals;
  });
  return counters as Counters;
}

export function reasonNames(reasons: number): PurgeReason[] {
  return REASON_NAMES.filter((_, bit) => reasons & (1 << bit));
}
