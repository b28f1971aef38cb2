import type { Directory } from "../records/directory.ts";
import { FirstKind, Kind, kindOf, Size, Word } from "../records/layout.ts";
import type { RecordBatch, Records } from "../records/records.ts";
import { hasFindings, Outcome } from "../records/verdict.ts";
import { Merge } from "./merge/merge.ts";
import type { NoticeSink } from "./merge/notice.ts";
import type { Capacity } from "./thresholds/books.ts";
import { FEWEST_TO_LOOK_AHEAD, LOOK_AHEAD_RECORDS } from "./thresholds/look-ahead.ts";
import { Shard } from "./thresholds/shard.ts";

/** Sees each record of a run. */
export interface Watcher {
  /** Returns false to have the record passed over. It may decide records of its own first. */
  before(records: Records, at: number): boolean;
  /** Follows the record's notices. */
  after(records: Records, at: number, outcome: Outcome): void;
}

/** One shard and the merge, joined by calls in place of rings. It decides exactly as the threads do. */
export class Rules {
  readonly shard: Shard;
  readonly merge: Merge;
  private hasRootLeftBlock = false;

  constructor(sink: NoticeSink, directory?: Directory, capacity?: Capacity) {
    this.shard = new Shard(capacity);
    this.merge = new Merge(sink, directory);
  }

  decideAll({ records, end }: RecordBatch, watcher?: Watcher): void {
    this.decideBetween(records, 0, end, watcher);
  }

  /** The records whose words lie in `[start, end)`. */
  decideBetween(records: Records, start: number, end: number, watcher?: Watcher): void {
    for (let from = start, to = 0; from < end; from = to) {
      to = Math.min(from + LOOK_AHEAD_RECORDS * Size.Words, end);
      if (to - from >= FEWEST_TO_LOOK_AHEAD * Size.Words) this.shard.expect(records, from, to);
      for (let at = from; at < to; at += Size.Words) {
        if (watcher === undefined) this.decide(records, at);
        else if (watcher.before(records, at)) watcher.after(records, at, this.decide(records, at));
      }
    }
  }

  decide(records: Records, at: number): Outcome {
    const kind = kindOf(records.words[at + Word.Head]);
    if (kind >= FirstKind.ForJournal) return Outcome.Accepted;
    let verdict = 0;
    if (kind === Kind.RootArrives) verdict = this.shard.receiveRoot(records.words, at, this.hasRootLeftBlock);
    else if (kind < FirstKind.ForMerge) verdict = this.shard.decide(records, at);
    if (kind === Kind.RootLeaves) this.hasRootLeftBlock = verdict === Outcome.ReentryRequired;
    if (hasFindings(kind, verdict)) this.merge.findings.set(this.shard.executions.findings);
    const outcome = this.merge.decide(records, at, verdict);
    if (kind === Kind.StaffReenter && outcome === Outcome.Accepted) this.shard.wipe(records.words, at);
    return outcome;
  }
}
