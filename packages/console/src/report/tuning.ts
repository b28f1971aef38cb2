import type { Thresholds } from "@quoteguard/core/model/events";
import type { PurgeReason, ThresholdName } from "@quoteguard/core/model/notifications";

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
  reenterAfterMs: number;
  /** Purges a day for each badge and class. */
  budget?: number;
  present: RunTotals;
  proposed?: RunTotals;
  /** Most purges first. */
  classes: TunedClass[];
  /** What a replay cannot know, and what in this input limits the figures. */
  caveats: string[];
}

/** Of one run over everything, with Multi-Trigger. */
export interface RunTotals {
  /** The `purge` notifications that `replay` prints: the sum of the next three. */
  purges: number;
  trips: number;
  multiTriggerPurges: number;
  /** Those that no threshold decides, such as requests and kills. */
  otherPurges: number;
  /** Summed over the classes. */
  outMs: number;
  contractsAvoided: number;
}

/** What a set of thresholds does to one badge in one class. */
export interface Effect {
  /** Its trips, and the Multi-Trigger purges of its badge. */
  purges: number;
  /** The most purges on any one day. */
  worstDay: number;
  /** Time out of the market after those purges. */
  outMs: number;
  /** Contracts that traded in that time. */
  contractsAvoided: number;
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

export interface Proposal extends Scenario {
  /**
   * `thin`: it has too few fills to tune on, so no threshold was lowered. `coupled`: it was loosened to leave room
   * for Multi-Trigger purges. `over-budget`: no thresholds were found that keep to the budget.
   */
  note?: "thin" | "coupled" | "over-budget";
}

export interface TunedClass {
  badge: string;
  class: string;
  executions: number;
  contracts: number;
  present: Scenario;
  proposed?: Proposal;
  /** Shortest period first. */
  peaks: Peaks[];
  timeline: Timeline;
  curves: Curve[];
}

export const COUNTERS: readonly ThresholdName[] = ["percentage", "volume", "delta", "vega"];

/** A threshold that can be tuned. */
export type Lever = ThresholdName | "contractLimit";

/** Each counter's highest reading in each minute with an execution, had nothing tripped. */
export interface Peaks extends Record<ThresholdName, Distribution> {
  periodMs: number;
  minutes: number;
}

export const QUANTILES = { p25: 0.25, p50: 0.5, p75: 0.75, p90: 0.9, p99: 0.99, max: 1 } as const;

export type Distribution = Record<keyof typeof QUANTILES, number>;

export const TIMELINE_PARTS = 130;

/** Each counter's highest reading in equal parts of the trading hours, had nothing tripped. */
export interface Timeline extends Record<ThresholdName, number[]> {
  periodMs: number;
}

/** The effect of one threshold at many values, without Multi-Trigger. */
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
