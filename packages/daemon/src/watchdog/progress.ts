import { depthOf, type Ring, readCountOf } from "@quoteguard/sharedarraybuffer-ring";
import type { Wiring } from "../pipeline/wiring.ts";

/** The progress of all the stages as one. Heartbeats give each of them work, and every record ends at the merge. */
export function pipelineProgress({ shards, toMerge }: Wiring): number | undefined {
  const toNotifier = [toMerge, ...shards.map(({ verdicts }) => verdicts)];
  const isIdle = [...toNotifier, ...shards.map(({ input }) => input)].every((ring) => depthOf(ring) === 0);
  return isIdle ? undefined : toNotifier.reduce((sum: number, ring: Ring) => sum + readCountOf(ring), 0);
}

/** Which thread holds a stalled pipeline up. A shard may be waiting for room, or for the merge to catch up. */
export function stalledStage({ shards, layout }: Wiring): string {
  if (layout === "inline") return "feed";
  const stuck = shards.findIndex(({ input, verdicts }) => depthOf(input) > 0 && depthOf(verdicts) === 0);
  return stuck < 0 || layout === "compact" ? "notifier" : `shard ${stuck}`;
}
