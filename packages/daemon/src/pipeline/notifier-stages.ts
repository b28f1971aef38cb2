import type { Directory } from "@quoteguard/core/records/directory";
import { Merge } from "@quoteguard/core/rules/merge/merge";
import type { NoticeSink } from "@quoteguard/core/rules/merge/notice";
import type { Stage } from "@quoteguard/sharedarraybuffer-ring";
import { type Downstream, MergeStage } from "@quoteguard/threshold-workers/merge-stage";
import { ShardStage } from "@quoteguard/threshold-workers/shard-stage";
import type { Wiring } from "./wiring.ts";

/** What the notifier's thread runs, in order: the shards in the compact layout, then the merge, the notifier, and `after`. */
export function notifierStages(
  wiring: Wiring,
  directory: Directory,
  notifier: NoticeSink & Downstream & Stage,
  after: (merge: Merge) => Stage[] = () => [],
): Stage[] {
  const shards =
    wiring.layout === "compact" ? wiring.shards.map((rings) => new ShardStage(rings, wiring.capacity)) : [];
  const merge = new Merge(notifier, directory, new Float64Array(wiring.tally));
  return [...shards, new MergeStage(wiring, merge, notifier), notifier, ...after(merge)];
}
