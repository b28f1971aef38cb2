import { Directory } from "@quoteguard/core/records/directory";
import { Merge } from "@quoteguard/core/rules/merge/merge";
import type { NoticeSink } from "@quoteguard/core/rules/merge/notice";
import { LineNotifier, type LineOutput } from "@quoteguard/purge-notifier/line-notifier";
import type { Stage } from "@quoteguard/sharedarraybuffer-ring";
import { type Downstream, MergeStage } from "@quoteguard/threshold-workers/merge-stage";
import { ShardStage } from "@quoteguard/threshold-workers/shard-stage";
import type { Wiring } from "./wiring.ts";

/** What the notifier's thread runs, in order: the shards unless they have threads, then the merge, the notifier, and `after`. */
export function notifierStages(
  wiring: Wiring,
  directory: Directory,
  notifier: NoticeSink & Downstream & Stage,
  after: (merge: Merge) => Stage[] = () => [],
): Stage[] {
  const shards =
    wiring.layout === "separate" ? [] : wiring.shards.map((rings) => new ShardStage(rings, wiring.capacity));
  const merge = new Merge(notifier, directory, new Float64Array(wiring.tally));
  return [...shards, new MergeStage(wiring, merge, notifier), notifier, ...after(merge)];
}

/** As `notifierStages`, with the notifier of `replay` and the library. */
export function lineStages(wiring: Wiring, output: LineOutput): Stage[] {
  const directory = new Directory();
  return notifierStages(wiring, directory, new LineNotifier(output, directory));
}
