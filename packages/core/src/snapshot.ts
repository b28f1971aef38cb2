import { snapshotCluster } from "./intake/cluster/cluster-snapshot.ts";
import type { SequencerState } from "./intake/sequencer/sequencer-state.ts";
import { RecordBatch } from "./records/records.ts";
import { snapshotMerge } from "./rules/merge/merge-snapshot.ts";
import { snapshotOrders } from "./rules/orders/orders-snapshot.ts";
import type { Rules } from "./rules/rules.ts";
import { snapshotBooks } from "./rules/thresholds/books-snapshot.ts";

/**
 * The whole state as records. To restore it, treat them like a journal's: give each to `SequencerState.observe`, and to
 * `Rules.decide` or to a pipeline with any number of shards. Equal states give equal bytes.
 */
export function snapshot(state: SequencerState, rules: Rules): RecordBatch {
  const out = new RecordBatch();
  const { shard } = rules;
  shard.now.set(state.clock.seconds, state.clock.nanos);
  state.snapshot(out);
  snapshotBooks(shard.books, out);
  snapshotBooks(shard.groupBooks, out);
  shard.greeks.snapshot(out);
  snapshotMerge(rules.merge, state.clock, out);
  snapshotOrders(rules.merge.orders, state.clock, out);
  snapshotCluster(state.cluster, rules.merge.member, out);
  return out;
}
