import { availableParallelism } from "node:os";
import { LAYOUTS, MAX_RING_CAPACITY, MAX_SHARDS, type ThreadOptions } from "@quoteguard/config/thread-options";
import { readChoice, readWhole } from "@quoteguard/core/intake/fields";
import { badField } from "@quoteguard/core/model/input-error";
import { Size } from "@quoteguard/core/records/layout";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import type { Capacity } from "@quoteguard/core/rules/thresholds/books";
import {
  createDoorbell,
  createRing,
  Doorbell,
  IDLE_STRATEGIES,
  type IdleStrategy,
  type Ring,
} from "@quoteguard/sharedarraybuffer-ring";
import type { ShardRings } from "@quoteguard/threshold-workers/shard-stage";

/** All the shared memory between the stages. It can be posted to a thread as it is. */
export interface Wiring {
  layout: (typeof LAYOUTS)[number];
  idle: IdleStrategy;
  capacity: Capacity | undefined;
  feedBell: SharedArrayBuffer;
  notifierBell: SharedArrayBuffer;
  shards: ShardRings[];
  toShards: Ring[];
  toMerge: Ring;
  firstTicket: number;
  /** The merge's totals. */
  tally: SharedArrayBuffer;
}

/** Tickets and cursors start just short of their wrap, so that every run passes it, and not only a long one. */
const START = 2 ** 31 - 100;

/** Checks the options, and fills in the defaults that depend on the number of cores. */
export function planThreads(options: ThreadOptions): Required<Pick<ThreadOptions, "shards" | "layout" | "idle">> {
  const cores = availableParallelism();
  const shards = readWhole("shards", options.shards ?? Math.min(Math.max(cores - 3, 1), 4), 1, MAX_SHARDS);
  const layout = readChoice("layout", options.layout ?? "separate", LAYOUTS);
  const threads = layout === "compact" ? 2 : shards + 2;
  const idle = readChoice("idle", options.idle ?? (cores > threads ? "backoff" : "park"), IDLE_STRATEGIES);
  return { shards, layout, idle };
}

export function createWiring(options: ThreadOptions = {}): Wiring {
  const { shards: shardCount, layout, idle } = planThreads(options);
  const capacity = readWhole("ringCapacity", options.ringCapacity ?? 4096, 1, MAX_RING_CAPACITY);
  if (!Number.isInteger(Math.log2(capacity))) throw badField("ringCapacity", capacity, "a power of two");

  const feedBell = createDoorbell();
  const notifierBell = createDoorbell();
  const ring = (writerBell: SharedArrayBuffer, readerBell: SharedArrayBuffer, slotBytes: number = Size.Bytes): Ring =>
    createRing({ slotBytes, capacity, writerBell, readerBell, start: START });
  const shards = Array.from({ length: shardCount }, (): ShardRings => {
    const bell = layout === "compact" ? notifierBell : createDoorbell();
    return { input: ring(feedBell, bell), verdicts: ring(bell, notifierBell), wipes: ring(notifierBell, bell, 1) };
  });
  return {
    layout,
    idle,
    capacity: options.capacity,
    feedBell,
    notifierBell,
    shards,
    toShards: shards.map(({ input }) => input),
    toMerge: ring(feedBell, notifierBell),
    firstTicket: START,
    tally: new SharedArrayBuffer(Tally.Length * Float64Array.BYTES_PER_ELEMENT),
  };
}

/** Tells the shards and the notifier to leave these rings once they have no work. */
export function closeBells({ shards, notifierBell }: Wiring): void {
  for (const bell of [...shards.map(({ input }) => input.readerBell), notifierBell]) new Doorbell(bell).close();
}
