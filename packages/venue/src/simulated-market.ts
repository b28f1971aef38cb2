import type { QuoteProtectionEvent } from "@quoteguard/core/model/events";
import { badField } from "@quoteguard/core/model/input-error";
import { formatPrice } from "@quoteguard/core/model/price";
import { formatSeries, packDate } from "@quoteguard/core/model/series";
import type { Side } from "@quoteguard/core/model/terms";
import { advance, CENT, SIDES } from "./book/prices.ts";
import type { VenueEvent } from "./events.ts";
import type { VenueNotification } from "./notifications.ts";
import { Random } from "./random.ts";
import type { VenueSettings } from "./settings.ts";
import { Venue } from "./venue.ts";

/** Four makers, of which two form a group, with thresholds that ordinary flow seldom reaches and a sweep does. */
export const SIMULATED_SETTINGS: VenueSettings = {
  badges: {
    MM01: { thresholds: { periodMs: 5000, percentage: 400, volume: 300, delta: 150, vega: 200 } },
    MM02: { thresholds: { periodMs: 5000, percentage: 500, volume: 250 } },
    MM03: { thresholds: { periodMs: 2000, volume: 200, delta: 120 } },
    MM04: { thresholds: { periodMs: 10_000, volume: 600, vega: 350 } },
  },
  groups: {
    ALPHA: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 20_000, triggers: 4 }, clearingFirm: "CLR1" },
  },
  venue: { classes: { ABC: { primary: "MM01" }, QRS: { primary: "MM03" }, XYZ: { primary: "MM04" } } },
};

export interface SimulatedMarketOptions {
  seed?: number;
  /** Unix milliseconds of the first event. */
  startMs?: number;
  /** Every badge that it lists quotes every chain. */
  settings?: VenueSettings;
}

export interface TimedEvent {
  /** The event's time, in milliseconds from the start, for a consumer that plays the market at its own pace. */
  elapsedMs: number;
  event: QuoteProtectionEvent;
}

interface Option {
  readonly series: string;
  readonly put: boolean;
  readonly strike: number;
}

interface Chain {
  readonly root: string;
  readonly anchor: number;
  readonly options: readonly Option[];
  /** In cents, as are all prices here. */
  underlying: number;
}

const UNDERLYINGS = { ABC: 5000, QRS: 10_000, XYZ: 25_000 };
const STRIKE_STEPS = [-2, -1, 0, 1, 2];
const MEAN_GAP_MS = 20;
const SWEEP_GAP_MS = { least: 4000, most: 12_000 };
const REENTRY_MS = 1500;
const STAFF_REENTRY_MS = 6000;

/**
 * An endless market on the venue: makers quote three chains, small orders trade with them, now and then one sweeps a
 * chain, and the makers re-enter after each purge. It yields the quotes, executions and re-entries. One seed, one market.
 */
export function* simulatedMarket(options: SimulatedMarketOptions = {}): Generator<TimedEvent, never> {
  const market = new SimulatedMarket(options);
  for (;;) yield* market.step();
}

class SimulatedMarket {
  private readonly random: Random;
  private readonly venue: Venue;
  private readonly startMs: number;
  private readonly badges: string[];
  private readonly chains: Chain[];
  /** When each purged `badge class`, and each locked group, comes back. */
  private readonly blocked = new Map<string, { atMs: number; badge: string; root: string }>();
  private readonly locked = new Map<string, { atMs: number; badges: string[] }>();
  private made: TimedEvent[] = [];
  private elapsedMs = 0;
  private nextSweepMs: number;
  private orders = 0;

  constructor({
    seed = 1,
    startMs = Date.UTC(2026, 2, 2, 14, 30),
    settings = SIMULATED_SETTINGS,
  }: SimulatedMarketOptions) {
    this.random = new Random(seed);
    this.startMs = startMs;
    this.badges = Object.keys(settings.badges ?? {});
    if (this.badges.length === 0)
      throw badField("badges", undefined, "at least one badge to quote the simulated market");
    this.venue = new Venue(settings, { onEvent: (event) => this.made.push({ elapsedMs: this.elapsedMs, event }) });
    const expiration = packDate(new Date(startMs).getUTCFullYear() + 1, 1, 15);
    this.chains = Object.entries(UNDERLYINGS).map(([root, price]) => chainOf(root, price, expiration));
    this.nextSweepMs = SWEEP_GAP_MS.least;
    for (const chain of this.chains) for (const badge of this.badges) this.quoteChain(badge, chain);
  }

  step(): TimedEvent[] {
    const { random } = this;
    this.elapsedMs += random.between(1, 2 * MEAN_GAP_MS);
    this.reenter();
    const chain = random.pick(this.chains);
    if (this.elapsedMs >= this.nextSweepMs) {
      this.sweep(chain);
      this.nextSweepMs = this.elapsedMs + random.between(SWEEP_GAP_MS.least, SWEEP_GAP_MS.most);
    } else if (random.chance(0.01)) {
      // It drifts back toward where it began, so the strikes stay near the money however long it runs.
      chain.underlying += random.between(-1, 1) + (random.chance(0.2) ? Math.sign(chain.anchor - chain.underlying) : 0);
    } else if (random.chance(0.65)) {
      this.quote(random.pick(this.badges), chain, random.pick(chain.options));
    } else {
      this.order(chain, random.pick(chain.options), random.pick(SIDES), random.between(1, 12));
    }
    const made = this.made;
    this.made = [];
    return made;
  }

  /** Takes one side of every call, or of every put, or buys both. */
  private sweep(chain: Chain): void {
    const kind = this.random.pick(["calls", "puts", "both"]);
    const side = kind === "both" ? "buy" : this.random.pick(SIDES);
    for (const option of chain.options) {
      if (kind !== "both" && option.put !== (kind === "puts")) continue;
      this.elapsedMs += 1;
      this.order(chain, option, side, this.random.between(120, 260));
    }
  }

  private reenter(): void {
    for (const [group, { atMs, badges }] of this.locked) {
      if (atMs > this.elapsedMs) continue;
      this.locked.delete(group);
      this.submit({ type: "staff-reenter", time: this.time, group });
      for (const chain of this.chains) for (const badge of badges) this.quoteChain(badge, chain);
    }
    for (const [key, { atMs, badge, root }] of this.blocked) {
      if (atMs > this.elapsedMs) continue;
      this.blocked.delete(key);
      if (this.isLocked(badge)) continue;
      this.submit({ type: "reenter", time: this.time, badge, class: root });
      for (const chain of this.chains) if (chain.root === root) this.quoteChain(badge, chain);
    }
  }

  private quoteChain(badge: string, chain: Chain): void {
    for (const option of chain.options) this.quote(badge, chain, option);
  }

  private quote(badge: string, chain: Chain, option: Option): void {
    if (this.isLocked(badge) || this.blocked.has(`${badge} ${chain.root}`)) return;
    const value = fairValue(chain, option);
    const halfSpread = this.random.between(3, 4);
    this.submit({
      type: "quote",
      time: this.time,
      badge,
      series: option.series,
      bidPrice: formatPrice((value - halfSpread) * CENT),
      askPrice: formatPrice((value + halfSpread) * CENT),
      bidSize: 10 * this.random.between(2, 6),
      askSize: 10 * this.random.between(2, 6),
    });
  }

  private order(chain: Chain, option: Option, side: Side, quantity: number): void {
    this.submit({
      type: "order",
      time: this.time,
      participant: "FLOW",
      id: String(++this.orders),
      series: option.series,
      side,
      quantity,
      price: formatPrice(advance(side, fairValue(chain, option), 8) * CENT),
      tif: "ioc",
      capacity: quantity <= 12 ? "priority-customer" : "firm",
    });
  }

  private submit(event: VenueEvent): void {
    for (const notification of this.venue.submit(event)) this.notePurge(notification);
  }

  private notePurge(notification: VenueNotification): void {
    if (notification.type !== "purge") return;
    const { badge, class: root, group } = notification;
    if (group === undefined) {
      this.blocked.set(`${badge} ${root}`, { atMs: this.elapsedMs + REENTRY_MS, badge, root });
    } else {
      const badges = [...(this.locked.get(group)?.badges ?? []), badge];
      this.locked.set(group, { atMs: this.elapsedMs + STAFF_REENTRY_MS, badges });
    }
  }

  private isLocked(badge: string): boolean {
    return [...this.locked.values()].some(({ badges }) => badges.includes(badge));
  }

  private get time(): Date {
    return new Date(this.startMs + this.elapsedMs);
  }
}

function chainOf(root: string, underlying: number, expiration: number): Chain {
  const options = STRIKE_STEPS.flatMap((step) => {
    const strike = underlying + (step * underlying) / 50;
    return [false, true].map((put) => ({
      series: formatSeries({ root, expiration, put, strike: strike * 10 }),
      put,
      strike,
    }));
  });
  return { root, anchor: underlying, underlying, options };
}

/** Not a pricing model: just a smooth curve that is near the intrinsic value far from the strike, and above it near. */
function fairValue({ underlying, anchor }: Chain, { put, strike }: Option): number {
  const inTheMoney = put ? strike - underlying : underlying - strike;
  return Math.round((inTheMoney + Math.hypot(inTheMoney, anchor / 16)) / 2);
}
