import { Intake } from "@quoteguard/core/intake/intake";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { ThresholdName } from "@quoteguard/core/model/notifications";
import { packDate } from "@quoteguard/core/model/series";
import type { Settings } from "@quoteguard/core/model/settings";
import { Space } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { seriesHigh, seriesLow } from "@quoteguard/core/records/series-key";
import { Random } from "@quoteguard/venue/random";

const BADGES = 16;
export const CLASSES = 256;
const STRIKES = 4;
export const EXPIRATION: number = packDate(2026, 3, 20);
export const START_SECONDS: number = Date.UTC(2026, 2, 2, 14, 30) / 1000;
export const THRESHOLDS: Record<"periodMs" | ThresholdName, number> = {
  periodMs: 1000,
  percentage: 1000,
  volume: 40_000,
  delta: 20_000,
  vega: 20_000,
};
const SWEEP_CONTRACTS = 50_000;
/** The executions repeat after so many, at later times. */
export const PATTERN_LENGTH = 2 ** 17;

/** One execution of the pattern. */
export enum Field {
  Badge = 0,
  Class = 1,
  /** Strike and put or call, as in a record. */
  SeriesLow = 2,
  Sell = 3,
  Quantity = 4,
  Available = 5,
  /** 1 for a sweep, which trips and is followed by a re-entry. */
  Sweep = 6,
  Words = 8,
}

export const badgeName = (badge: number): string => `MM${badge}`;
export const className = (optionsClass: number): string => `C${optionsClass}X`;

/**
 * Executions spread evenly at random over 4,096 books of eight series each, with all four thresholds set and quote sizes
 * from 50 to 500, so that most shares are inexact. Sweeps fall in one further class, so that they empty no other window.
 */
export function executionPattern(sweepEvery: number): Int32Array {
  const random = new Random(1);
  const pattern = new Int32Array(PATTERN_LENGTH * Field.Words);
  for (let index = 0; index < PATTERN_LENGTH; index++) {
    const at = index * Field.Words;
    const isSweep = index % sweepEvery === sweepEvery - 1;
    pattern[at + Field.Badge] = random.between(0, BADGES - 1);
    pattern[at + Field.Class] = isSweep ? CLASSES : random.between(0, CLASSES - 1);
    pattern[at + Field.SeriesLow] = seriesLow(random.between(1, STRIKES) * 5000, random.between(0, 1) === 1);
    pattern[at + Field.Sell] = random.between(0, 1);
    pattern[at + Field.Quantity] = isSweep ? SWEEP_CONTRACTS : random.between(1, 20);
    pattern[at + Field.Available] = isSweep ? SWEEP_CONTRACTS + 17 : random.between(50, 500);
    pattern[at + Field.Sweep] = Number(isSweep);
  }
  return pattern;
}

const GROUP_SIZE = 4;

function firmWideSettings(): Settings {
  const further = {
    executions: 10_000,
    notional: 1e8,
    modelDelta: 20_000,
    modelVega: 20_000,
    netting: "every-period",
  } as const;
  const { percentage, ...ofGroup } = { ...THRESHOLDS, ...further };
  const groups = Array.from({ length: BADGES / GROUP_SIZE }, (_, group) => {
    const badges = Array.from({ length: GROUP_SIZE }, (_, index) => badgeName(group * GROUP_SIZE + index));
    return [`G${group}`, { badges, thresholds: ofGroup }];
  });
  return { thresholds: { percentage, ...ofGroup }, groups: Object.fromEntries(groups) };
}

export interface WorkloadOptions {
  /** The executions in open windows, once a period has passed. It sets how fast event time moves. */
  inWindows?: number;
  sweepEvery?: number;
  /** Every counter and every period's netting, for each badge and for groups of four, with prices and greeks. */
  firmWide?: boolean;
  /** Keeps what delayed fills need, as a daemon does. */
  live?: boolean;
}

/** Writes the pattern to a sequencer as numbers, as the SQF port does. */
export class Workload {
  readonly sequencer: Sequencer;
  readonly pattern: Int32Array;
  readonly stepNs: number;
  private readonly fill: Fill = new Fill();
  /** How many badges a sweep blocks. */
  private readonly swept: number;
  private position = 0;
  private seconds: number = START_SECONDS | 0;
  private nanos = 0;

  constructor({ inWindows = 100_000, sweepEvery = 1024, firmWide = false, live = false }: WorkloadOptions = {}) {
    this.sequencer = new Intake(firmWide ? firmWideSettings() : { thresholds: THRESHOLDS }).sequencer;
    this.swept = firmWide ? GROUP_SIZE : 1;
    this.pattern = executionPattern(sweepEvery);
    this.stepNs = ((THRESHOLDS.periodMs * 1e6) / inWindows) | 0;
    // Names get their ids in order, so the pattern's numbers are the ids.
    for (let badge = 0; badge < BADGES; badge++) this.sequencer.name(Space.Badge, badgeName(badge));
    for (let root = 0; root <= CLASSES; root++) this.sequencer.root(className(root));
    if (firmWide) this.priceEverySeries();
    if (live) this.sequencer.expectDelays();
    this.sequencer.flags = Flag.Numbered;
  }

  write(executions: number): void {
    for (let left = executions; left > 0; left--) this.writeOne();
  }

  private priceEverySeries(): void {
    this.fill.price = 12_500;
    for (let root = 0; root <= CLASSES; root++) {
      for (let index = 0; index < STRIKES * 2; index++) {
        const [strike, put] = [1 + (index >> 1), index % 2 === 1];
        const delta = (put ? -2000 : 2000) * strike;
        this.sequencer.greeks(seriesHigh(root, EXPIRATION), seriesLow(strike * 5000, put), delta, 1234 * strike);
      }
    }
  }

  private writeOne(): void {
    const { pattern, fill, sequencer } = this;
    const at = this.position * Field.Words;
    this.position = (this.position + 1) & (PATTERN_LENGTH - 1);
    this.nanos += this.stepNs;
    if (this.nanos >= 1e9) {
      this.nanos -= 1e9;
      this.seconds++;
    }
    sequencer.advance(this.seconds, this.nanos);
    fill.badge = pattern[at + Field.Badge];
    fill.seriesHigh = seriesHigh(pattern[at + Field.Class], EXPIRATION);
    fill.seriesLow = pattern[at + Field.SeriesLow];
    fill.flags = pattern[at + Field.Sell] * Flag.Sell;
    fill.quantity = pattern[at + Field.Quantity];
    fill.available = pattern[at + Field.Available];
    sequencer.execution(fill);
    if (pattern[at + Field.Sweep] === 0) return;
    const first = fill.badge - (fill.badge % this.swept);
    for (let badge = first; badge < first + this.swept; badge++) sequencer.reenter(badge, CLASSES);
  }
}
