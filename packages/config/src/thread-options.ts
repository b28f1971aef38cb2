import type { Capacity } from "@quoteguard/core/rules/thresholds/books";
import type { IdleStrategy } from "@quoteguard/sharedarraybuffer-ring";
export const LAYOUTS = ["separate", "compact", "inline"] as const;

export const MAX_SHARDS = 64;

export const MAX_RING_CAPACITY = 2 ** 20;

/** The cores to which a daemon's threads are pinned. */
export interface Cpus {
  feed?: number;
  /** By shard. */
  shards?: number[];
  notifier?: number;
}

/** How the work is spread over threads. None of it changes a decision. */
export interface ThreadOptions {
  /** From 1 to 64. By default the cores less three, from 1 to 4, and 1 in the inline layout. */
  shards?: number;
  /** `separate` gives each shard and the notifier a thread; `compact` runs them all on one; `inline` on the one that feeds them. */
  layout?: (typeof LAYOUTS)[number];
  /** By default `backoff` where every thread can have a core and one is left, else `park`. */
  idle?: IdleStrategy;
  /** Records in each ring: a power of two, 4,096 by default. */
  ringCapacity?: number;
  /** What each shard makes room for at the start, so that it need not pause to grow. */
  capacity?: Capacity;
}
