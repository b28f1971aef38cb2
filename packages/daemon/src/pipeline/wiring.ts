import { availableParallelism } from "node:os";
import {
  type Cpus,
  LAYOUTS,
  MAX_RING_CAPACITY,
  MAX_SHARDS,
  type ThreadOptions,
} from "@quoteguard/config/thread-options";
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
  cpus: Cpus;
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
export function planThreads(
  options: ThreadOptions,
  cpus: Cpus = {},
): Required<Pick<ThreadOptions, "shards" | "layout" | "idle">> {
  const cores = availableParallelism();
  const layout = readChoice("layout", options.layout ?? "separate", LAYOUTS);
  const usualShards = layout === "inline" ? 1 : cpus.shards?.length || Math.min(Math.max(cores - 3, 1), 4);
  const shards = readWhole("shards", options.shards ?? usualShards, 1, MAX_SHARDS);
  const threads = { separate: shards + 2, compact: 2, inline: 1 }[layout];
  const idle = readChoice("idle", options.idle ?? (cores > threads ? "backoff" : "park"), IDLE_STRATEGIES);
  return { shards, layout, idle };
}

export function createWiring(options: ThreadOptions = {}, cpus: Cpus = {}): Wiring {
  const { shards: shardCount, layout, idle } = planThreads(options, cpus);
  const capacity = readWhole("ringCapacity", options.ringCapacity ?? 4096, 1, MAX_RING_CAPACITY);
  if (!Number.isInteger(Math.log2(capacity))) throw badField("ringCapacity", capacity, "a power of two");

  const feedBell = createDoorbell();
  const notifierBell = layout === "inline" ? feedBell : createDoorbell();
  // Each thread has one bell.
  const ring = (writerBell: SharedArrayBuffer, readerBell: SharedArrayBuffer, slotBytes: number = Size.Bytes): Ring =>
    createRing({ slotBytes, capacity, writerBell, readerBell, isLocal: writerBell === readerBell, start: START });
  const shards = Array.from({ length: shardCount }, (): ShardRings => {
    const bell = layout === "separate" ? createDoorbell() : notifierBell;
    return { input: ring(feedBell, bell), verdicts: ring(bell, notifierBell), answers: ring(notifierBell, bell, 1) };
  });
  return {
    layout,
    idle,
    capacity: options.capacity,
    cpus,
    feedBell,
    notifierBell,
    shards,
    toShards: shards.map(({ input }) => input),
    toMerge: ring(feedBell, notifierBell),
    firstTicket: START,
    tally: new SharedArrayBuffer(Tally.Length * Float64Array.BYTES_PER_ELEMENT),
  };
}

/** The cores to which a thread of this layout is pinned. */
export function pinnedCpus({ layout, shards, cpus }: Wiring): number[] {
  const ofShards = layout === "separate" ? (cpus.shards?.slice(0, shards.length) ?? []) : [];
  return [cpus.feed, layout === "inline" ? undefined : cpus.notifier, ...ofShards].filter((cpu) => cpu !== undefined);
}

/** Tells the shards and the notifier to leave these rings once they have no work. */
export function closeBells({ shards, notifierBell }: Wiring): void {
  for (const bell of [...shards.map(({ input }) => input.readerBell), notifierBell]) new Doorbell(bell).close();
}
