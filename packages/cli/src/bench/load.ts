import { setImmediate as turn } from "node:timers/promises";
import type { Histogram } from "hdr-histogram-js";
import { Market, type MarketSink } from "./market.ts";

/** What is put under load. */
export interface Target extends MarketSink {
  /** What its latency runs from and to. */
  readonly measures: string;
  /** The events that follow were due at this `performance.now()`. */
  due(ms: number): void;
  /** Sends them. Returns a promise if no more may be written until it resolves. */
  flush(): Promise<unknown> | undefined;
  /** Waits for all that was sent, and returns the latencies since the last call, in nanoseconds. */
  settle(): Promise<Histogram>;
  close(): Promise<void>;
}

export interface Step {
  /** Events a second. */
  offered: number;
  achieved: number;
  /** Whether less than 95% of what was offered could be sent. */
  isSaturated: boolean;
  latency: Histogram;
}

const MAX_EVENTS_PER_FLUSH = 512;
const KEPT_UP = 0.95;

/**
 * An open loop: the schedule is fixed beforehand, and a slow answer puts nothing off. Each event is timed from when it
 * was due, so the time for which it could not even be sent counts too.
 */
export class Load {
  private readonly market: Market;

  constructor(private readonly target: Target) {
    this.market = new Market(target);
  }

  async offer(rate: number, seconds: number): Promise<Step> {
    const { target, market } = this;
    const startMs = performance.now();
    const endMs = startMs + seconds * 1000;
    let sent = 0;
    for (let nowMs = startMs; nowMs < endMs; nowMs = performance.now()) {
      const due = Math.min(((nowMs - startMs) * rate) / 1000, sent + MAX_EVENTS_PER_FLUSH);
      while (sent <= due) {
        target.due(startMs + (sent * 1000) / rate);
        sent += market.next();
      }
      // A timer would be a millisecond late, so the load takes a core to itself.
      await (target.flush() ?? turn());
    }
    const achieved = (sent * 1000) / (performance.now() - startMs);
    return { offered: rate, achieved, isSaturated: achieved < rate * KEPT_UP, latency: await target.settle() };
  }
}
