import type { Explanation } from "@quoteguard/core/explain/explanation";
import { readTotals, type Totals } from "@quoteguard/core/merge/tally";
import type { Instant } from "@quoteguard/core/time/instant";
import type { Disk } from "@quoteguard/journal/disk";
import type { Replica } from "@quoteguard/journal/replica";
import { STATE_QUERIES } from "../../admin/views/queries.ts";
import { explainSeq } from "../../explain/by-seq.ts";

/** What a query sees. Snapshots are taken from the same state, so a query must not change it. */
export interface MirrorView {
  /** Has every record that was journalled before the query was asked. */
  replica: Replica;
  /**
   * The daemon's clock as of a moment ago, with unsigned seconds. No record that is still to come is earlier, so windows
   * may be expired up to it, and never past it.
   */
  now: Instant;
  disk: Disk;
}

/** Each runs on the mirror's thread. Arguments and results are cloned, and an `InputError` stays one. */
export const QUERIES = {
  ...STATE_QUERIES,
  explain: ({ disk }: MirrorView, seq: number): Promise<Explanation> => explainSeq(disk, seq),
  totals: ({ replica }: MirrorView): Totals => readTotals(replica.rules.merge.tally),
};

export type Queries = typeof QUERIES;
export type QueryName = keyof Queries;
export type ArgumentsOf<Name extends QueryName> = Queries[Name] extends (
  view: MirrorView,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;
export type ResultOf<Name extends QueryName> = Awaited<ReturnType<Queries[Name]>>;
