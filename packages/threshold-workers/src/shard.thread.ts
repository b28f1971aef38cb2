import type { Capacity } from "@quoteguard/core/rules/thresholds/books";
import { Doorbell, type IdleStrategy, runStages } from "@quoteguard/sharedarraybuffer-ring";
import { pinThisThread } from "@quoteguard/system/affinity";
import { type ShardRings, ShardStage } from "./shard-stage.ts";

export interface ShardTask {
  rings: ShardRings;
  idle: IdleStrategy;
  capacity?: Capacity;
  cpu?: number;
  /** Rings to serve first, until their bell is closed, with a spare state. Under `spin` they go on to keep the code warm. */
  rehearsal?: ShardRings;
}

/** A shard's one piscina task. It lasts until the shard's bell is closed; everything else passes through shared memory. */
export default function runShard({ rings, idle, capacity, cpu, rehearsal }: ShardTask): void {
  pinThisThread(cpu);
  const spare = rehearsal ? [new ShardStage(rehearsal)] : [];
  if (rehearsal) runStages(spare, new Doorbell(rehearsal.input.readerBell), "park");
  runStages(
    [new ShardStage(rings, capacity), ...(idle === "spin" ? spare : [])],
    new Doorbell(rings.input.readerBell),
    idle,
  );
}
