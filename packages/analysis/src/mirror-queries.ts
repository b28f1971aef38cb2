import type { Explanation } from "@quoteguard/core/model/explanation";
import { readTotals, type Totals } from "@quoteguard/core/rules/merge/tally";
import { explainSeq } from "./explain/by-seq.ts";
import type { MirrorView } from "./views/mirror-view.ts";
import { STATE_QUERIES } from "./views/queries.ts";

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
