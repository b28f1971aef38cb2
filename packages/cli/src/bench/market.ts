import type { Settings } from "@quoteguard/core/model/settings";
import { BADGES, LOCKED_BADGE, LOCKED_GROUP, SERIES_A_CLASS } from "@quoteguard/daemon/rehearsal/names";
import { Random } from "@quoteguard/venue/random";

export const CLASSES = 3000;
const HOT_CLASSES = 10;

/** Ordinary fills stay far below these at any rate, and every sweep exceeds the Volume Threshold once. */
export const MARKET_SETTINGS: Settings = {
  thresholds: { periodMs: 100, percentage: 5000, volume: 20_000, delta: 20_000, vega: 20_000 },
  groups: { [LOCKED_GROUP]: { badges: [BADGES[LOCKED_BADGE]], multiTrigger: { periodMs: 1000, triggers: 2 } } },
};
const SWEEP_FILLS = 8;
const SWEEP_FILL_CONTRACTS = 2600;

/** Takes the market's events, as numbers. */
export interface MarketSink {
  quote(badge: number, optionsClass: number, series: number, size: number, reenter: boolean): void;
  fill(badge: number, optionsClass: number, series: number, sell: boolean, quantity: number): void;
  /** The fills just before have tripped this badge. */
  swept(badge: number): void;
  /** The sweeps just before have locked `LOCKED_GROUP`. */
  locked(): void;
}

/**
 * A seeded market of 3,000 classes, ten of which have half of the traffic. About nine events in ten are quotes. Half of
 * the events come in bursts: a chain is requoted, or a sweep trips a class and the market maker re-enters.
 */
export class Market {
  private readonly random: Random = new Random(1);

  constructor(private readonly sink: MarketSink) {}

  /** Sends events that are all due at one moment, and returns how many. */
  next(): number {
    const { random, sink } = this;
    const badge = random.between(0, LOCKED_BADGE - 1);
    const optionsClass = random.between(0, (random.chance(0.5) ? HOT_CLASSES : CLASSES) - 1);
    const series = random.between(0, SERIES_A_CLASS - 1);
    const draw = random.between(0, 1999);
    if (draw === 0) return this.lock();
    if (draw <= 20) return this.sweep(badge, optionsClass);
    if (draw <= 110) return this.requote(badge, optionsClass);
    if (draw <= 310) sink.fill(badge, optionsClass, series, random.chance(0.5), random.between(1, 5));
    else sink.quote(badge, optionsClass, series, random.between(200, 500), false);
    return 1;
  }

  private requote(badge: number, optionsClass: number): number {
    for (let series = 0; series < SERIES_A_CLASS; series++) this.sink.quote(badge, optionsClass, series, 300, false);
    return SERIES_A_CLASS;
  }

  private sweep(badge: number, optionsClass: number): number {
    const { sink } = this;
    for (let series = 0; series < SWEEP_FILLS; series++)
      sink.fill(badge, optionsClass, series, true, SWEEP_FILL_CONTRACTS);
    sink.swept(badge);
    sink.quote(badge, optionsClass, 0, 300, true);
    return SWEEP_FILLS + 1;
  }

  private lock(): number {
    const events = this.sweep(LOCKED_BADGE, 0) + this.sweep(LOCKED_BADGE, 1) + this.sweep(LOCKED_BADGE, 2);
    this.sink.locked();
    return events + 1;
  }
}
