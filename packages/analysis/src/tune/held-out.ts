import type { HeldOut, HeldOutCheck } from "@quoteguard/console/report/tuning";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import { timeOf } from "@quoteguard/core/records/records";
import type { BookResult } from "./effects.ts";
import { propose } from "./proposal.ts";
import type { Tape } from "./tape.ts";
import type { Trials } from "./trials.ts";

export interface Checked {
  totals: HeldOut;
  books: Map<number, HeldOutCheck>;
}

/** Tunes on the earlier fills alone, and runs what that gives over the later ones. `undefined` if nothing there can be tuned. */
export async function checkOnHeldOut(tape: Tape, budget: number, trials: Trials): Promise<Checked | undefined> {
  const split = splitOf(tape);
  if (split === undefined) return undefined;
  const [earlier, later] = [trials.over({ until: split.at }), trials.over({ from: split.at })];
  const tuned = await propose(tape, budget, earlier);
  if ([...tuned.books.values(), ...tuned.groups].every(({ note }) => note === "thin")) return undefined;
  const [present, proposed] = await Promise.all([later.whole(), later.whole(tuned.plan)]);
  const books = new Map(
    [...tuned.books].map(([book, { thresholds }]): [number, HeldOutCheck] => {
      const [before, after, asAtPresent] = [tuned.run, proposed, present].map(
        ({ books }) => (books.get(book) as BookResult).effect,
      );
      return [book, { thresholds, earlier: before, later: after, presentLater: asAtPresent }];
    }),
  );
  const totals: HeldOut = {
    by: tape.days > 1 ? "days" : "hours",
    from: formatInstant(timeOf(new Int32Array(tape.records), split.at)),
    executions: split.executions,
    earlier: tuned.run.totals,
    later: proposed.totals,
    presentLater: present.totals,
    overBudget: [...books.values()].filter(({ later }) => later.worstDay > budget).length,
  };
  return { totals, books };
}

/** Where the last third of the days begins or, in a single day, the later half of the fills. */
function splitOf(tape: Tape): { at: number; executions: number } | undefined {
  const words = new Int32Array(tape.records);
  const all = tape.books.reduce((sum, { executions }) => sum + executions, 0);
  const earlierDays = tape.days - Math.ceil(tape.days / 3);
  for (let at = 0, seen = 0, days = 0, isNewDay = false, last = 0; at < words.length; at += Size.Words) {
    const kind = kindOf(words[at + Word.Head]);
    isNewDay ||= kind === Kind.NewDay;
    if (kind !== Kind.Execution) continue;
    if (isNewDay) days++;
    // Not in the middle of a second, which would cut a burst in two.
    const isPast = tape.days > 1 ? days > earlierDays : seen * 2 >= all && words[at + Word.Seconds] !== last;
    if (isPast) return { at, executions: all - seen };
    [seen, isNewDay, last] = [seen + 1, false, words[at + Word.Seconds]];
  }
  return undefined;
}
