import { COUNTERS } from "@quoteguard/core/model/counters";
import type { Thresholds } from "@quoteguard/core/model/events";
import type { CounterName, FurtherCounterName, PurgeReason, ThresholdName } from "@quoteguard/core/model/notifications";

/** All that `quoteguard tune` finds: its JSON output, and what the report is drawn from. */
export interface Tuning {
  /** The name of the file or journal, without its folder. */
  source: string;
  timeZone: string;
  /** The first and last execution, in RFC 3339. Absent if there is none. */
  from?: string;
  to?: string;
  /** Days with an execution. */
  days: number;
  /** When each part of a `Timeline` starts. */
  timelineStarts: string[];
  executions: number;
  contracts: number;
  /** Premium traded: quantity times price times 100. Every figure in dollars is absent if no fill has a price. */
  dollars?: number;
  reenterAfterMs: number;
  /** Purges a day for each badge and class. */
  budget?: number;
  present: RunTotals;
  proposed?: RunTotals;
  /** Absent without a budget, or with too few fills. */
  heldOut?: HeldOut;
  /** Most purges first. */
  classes: TunedClass[];
  groups: TunedGroup[];
  /** What a replay cannot know, and what in this input limits the figures. */
  caveats: string[];
}

/** Of one run over everything, with Multi-Trigger. */
export interface RunTotals {
  /** The `purge` notifications that `replay` prints: the sum of the next three. */
  purges: number;
  /** A group's trip counts once for each of its badges. */
  trips: number;
  multiTriggerPurges: number;
  /** Those that no threshold decides, such as requests and kills. */
  otherPurges: number;
  /** Summed over the classes. */
  outMs: number;
  contractsAvoided: number;
  dollarsAvoided?: number;
}

/** The proposal's method, tried on fills that it has not seen: thresholds are chosen on the earlier ones alone. */
export interface HeldOut {
  /** What was held out: the last third of the days, or the later half of a single day's fills. */
  by: "days" | "hours";
  /** The first of those executions, and how many there are. */
  from: string;
  executions: number;
  /** Those thresholds on the earlier fills and on the later, and the present thresholds on the later. */
  earlier: RunTotals;
  later: RunTotals;
  presentLater: RunTotals;
  /** The classes that exceeded the budget on the later fills. */
  overBudget: number;
}

/** The same for one badge in one class. */
export interface HeldOutCheck {
  thresholds: Thresholds;
  earlier: Effect;
  later: Effect;
  presentLater: Effect;
}

/** What a set of thresholds does to one badge in one class. */
export interface Effect {
  /** Its trips, its group's trips in the class, and the Multi-Trigger purges of its badge. */
  purges: number;
  /** The most purges on any one day. */
  worstDay: number;
  /** Time out of the market after those purges. */
  outMs: number;
  /** Contracts that traded in that time. */
  contractsAvoided: number;
  dollarsAvoided?: number;
}

export interface Scenario extends Effect {
  thresholds: Thresholds;
  /** The parts of the timeline in which there was a purge. */
  purgedIn: number[];
  /** The few that avoided most contracts, most first. */
  largest: NotablePurge[];
}

export interface NotablePurge {
  time: string;
  reasons: PurgeReason[];
  contractsAvoided: number;
}

/** A proposed threshold is raised to this much above the highest reading that it lets pass, where that costs nothing. */
export const MARGIN_PERCENT = 10;

/** How far a set can be trusted. */
export interface Soundness {
  /** The least by which one of its thresholds stands above the highest reading that did not trip. Absent if every fill trips. */
  marginPercent?: number;
  /** Each list has thresholds that were exceeded by the very same fills. */
  actAsOne: Lever[][];
}

export interface Advice extends Soundness {
  thresholds: Thresholds;
  /** The purges a day that it was chosen for: the budget, or fewer where `note` or too few fills say so. */
  tunedFor: number;
  /**
   * `thin`: it has too few fills to tune on, so no threshold was lowered. `coupled`: it was loosened to leave room
   * for Multi-Trigger purges. `shared`: a group and its badges divide the budget. `over-budget`: no thresholds were found
   * that keep to the budget.
   */
  note?: "thin" | "coupled" | "shared" | "over-budget";
}

export interface Proposal extends Scenario, Advice {}

/** A group's thresholds in one class. What its trips avoid is counted with each badge. */
export interface TunedGroup {
  group: string;
  class: string;
  present: { thresholds: Thresholds; trips: number };
  proposed?: Advice & { trips: number };
}

export interface TunedClass {
  badge: string;
  class: string;
  executions: number;
  contracts: number;
  dollars?: number;
  present: Scenario;
  proposed?: Proposal;
  heldOut?: HeldOutCheck;
  /** Shortest period first. */
  peaks: Peaks[];
  timeline: Timeline;
  curves: Curve[];
}

export const RULE_COUNTERS: readonly ThresholdName[] = ["percentage", "volume", "delta", "vega"];

/** The rule's four, and the further ones that the set names. */
export function countersOf(set: Thresholds): CounterName[] {
  return COUNTERS.map(({ name }) => name).filter(
    (name) => RULE_COUNTERS.includes(name as ThresholdName) || valueIn(set, name) !== undefined,
  );
}

/** A threshold that can be tuned. */
export type Lever = CounterName | "contractLimit";

type ByCounter<Value> = Record<ThresholdName, Value> & Partial<Record<FurtherCounterName, Value>>;

/** Each counter's highest reading in each minute with an execution, had nothing tripped. */
export interface Peaks extends ByCounter<Distribution> {
  periodMs: number;
  minutes: number;
}

export const QUANTILES = { p25: 0.25, p50: 0.5, p75: 0.75, p90: 0.9, p99: 0.99, max: 1 } as const;

export type Distribution = Record<keyof typeof QUANTILES, number>;

export const TIMELINE_PARTS = 130;

/** Each counter's highest reading in equal parts of the trading hours, had nothing tripped. */
export interface Timeline extends ByCounter<number[]> {
  periodMs: number;
}

/** The effect of one threshold at many values, without Multi-Trigger or a group's thresholds. */
export interface Curve {
  threshold: Lever;
  points: CurvePoint[];
}

export interface CurvePoint {
  value: number;
  /** As the only threshold, and beside the others as they are at present. */
  alone: Effect;
  withOthers: Effect;
}

export function valueIn(thresholds: Thresholds | undefined, lever: Lever): number | undefined {
  return (thresholds as Partial<Record<Lever, number>> | undefined)?.[lever];
}
