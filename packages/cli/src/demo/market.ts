import type { RawEvent } from "@quoteguard/core/model/events";
import type { Settings } from "@quoteguard/core/model/settings";
import { SIMULATED_SETTINGS, simulatedMarket, type TimedEvent } from "@quoteguard/venue/simulated-market";

/** A simulated market has three classes. Several run side by side, each under names of its own. */
const ROOTS: readonly Record<string, string>[] = [
  { ABC: "ABC", QRS: "QRS", XYZ: "XYZ" },
  { ABC: "DEF", QRS: "KLM", XYZ: "UVW" },
  { ABC: "GHI", QRS: "NOP", XYZ: "RST" },
];
const PARTICIPANTS = ["BRK1", "BRK2", "BRK3"];

export const DEMO_SETTINGS: Settings = {
  badges: {
    MM01: { thresholds: { periodMs: 15_000, percentage: 700, volume: 500, delta: 300, vega: 350 } },
    MM02: { thresholds: { periodMs: 15_000, percentage: 600, volume: 400, delta: 250, vega: 300 } },
    MM03: { thresholds: { periodMs: 10_000, percentage: 600, volume: 450, delta: 250 } },
    MM04: { thresholds: { periodMs: 20_000, percentage: 800, volume: 750, delta: 400, vega: 400 } },
  },
  groups: {
    ALPHA: {
      badges: ["MM01", "MM02"],
      thresholds: { periodMs: 15_000, volume: 800, delta: 450, executions: 120, netting: "every-period" },
      multiTrigger: { periodMs: 30_000, triggers: 11 },
      clearingFirm: "CLR1",
    },
    BETA: { badges: ["MM03"], multiTrigger: { periodMs: 30_000, triggers: 8 } },
  },
  orderProtection: {
    defaults: { orderRate: { periodMs: 5000, orders: 400 }, executionRate: { periodMs: 5000, contracts: 4000 } },
  },
};

/** The quotes and fills of the simulated markets, by the time that has passed. */
export class DemoMarket {
  private readonly markets: { events: Generator<TimedEvent, never>; next: TimedEvent; roots: Record<string, string> }[];
  private fills = 0;

  constructor(seed: number) {
    // Locks are the daemon's affair: only it sees a group across all the markets, and what the operator does.
    const settings = { ...SIMULATED_SETTINGS, badges: DEMO_SETTINGS.badges, groups: undefined };
    this.markets = ROOTS.map((roots, index) => {
      const events = simulatedMarket({ seed: seed * ROOTS.length + index, startMs: Date.now(), settings });
      return { events, next: events.next().value, roots };
    });
  }

  /** Each quote or fill that is due, with its class. Their own times are left off, since the daemon stamps them. */
  *until(elapsedMs: number): Generator<RawEvent> {
    for (const market of this.markets) {
      for (; market.next.elapsedMs <= elapsedMs; market.next = market.events.next().value) {
        const { event } = market.next;
        if (!("series" in event)) continue;
        const root = market.roots[event.series.slice(0, 3)];
        const id = event.type === "quote" ? undefined : `F${++this.fills}`;
        yield { ...event, time: undefined, id, class: root, series: root + event.series.slice(3) };
      }
    }
  }
}

/** The order on the other side of a fill, so that the order protections have something to count. */
export function contraOf({ id, series, side, quantity, price }: RawEvent): RawEvent[] {
  const participant = PARTICIPANTS[Number(quantity) % PARTICIPANTS.length];
  return [
    { type: "order", participant, id, series, side: side === "buy" ? "sell" : "buy", quantity, price },
    { type: "order-fill", participant, quantity },
  ];
}
