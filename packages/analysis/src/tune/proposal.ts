import { type Proposal, type RunTotals, valueIn } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import type { BookResult, RunResult } from "./effects.ts";
import { leversInUse, type Subject } from "./levers.ts";
import { tightest } from "./search.ts";
import type { Trials } from "./trials.ts";

export interface Proposed {
  totals: RunTotals;
  books: Map<number, Proposal>;
}

/** In so many rounds only the books that set off a lock give way, since doing without the lock spares all the others. */
const SPARING_ROUNDS = 5;
/** The first purge beyond the budget sets a threshold. With fewer fills for each purge up to it, that is an ordinary trade. */
const FILLS_PER_PURGE = 10;

/**
 * Finds each book's thresholds by itself, then runs them all together. Where Multi-Trigger takes a book over the budget,
 * books of its group are allowed fewer trips and searched again. Every figure comes from the last run of the whole.
 * A book with too few fills to tune on is never tightened.
 */
export async function propose(subjects: Subject[], budget: number, trials: Trials): Promise<Proposed> {
  const groupSizes = new Map<number, number>();
  for (const { group } of subjects) groupSizes.set(group, (groupSizes.get(group) ?? 0) + 1);
  const tryBook = trials.apart(
    [...groupSizes].flatMap(([group, size]) => (size === 1 ? [group] : [])),
    budget,
  );
  const allowances = new Map(subjects.map(({ book }) => [book, budget]));
  const sets = new Map(subjects.map(({ book, present }) => [book, present]));
  const thin = new Set(
    subjects.filter((one) => one.busiestDay < FILLS_PER_PURGE * (budget + 1)).map(({ book }) => book),
  );
  const search = async (subject: Subject): Promise<Thresholds | undefined> => {
    const { book, present } = subject;
    const allowance = allowances.get(book) ?? 0;
    if (!thin.has(book)) {
      const found = await tightest(subject, allowance, tryBook);
      if (found === undefined || !tripsOnAnyTrade(found)) return found;
      thin.add(book);
    }
    return tightest(subject, allowance, tryBook, present);
  };

  let run: RunResult;
  let unsettled = subjects;
  let round = 0;
  do {
    const searches = unsettled.map(async (subject) => {
      const found = await search(subject);
      if (found !== undefined) sets.set(subject.book, found);
    });
    await Promise.all(searches);
    run = await trials.whole(sets);
    unsettled = lowerAllowances(subjects, run, budget, allowances, round++ < SPARING_ROUNDS);
  } while (unsettled.length > 0);

  const books = [...run.books].map(([book, { effect, details }]): [number, Proposal] => {
    const thresholds = sets.get(book) as Thresholds;
    const isLoosened = allowances.get(book) !== budget;
    const note =
      effect.worstDay > budget ? "over-budget" : thin.has(book) ? "thin" : isLoosened ? "coupled" : undefined;
    return [book, { thresholds, ...effect, ...details, note }];
  });
  return { totals: run.totals, books: new Map(books) };
}

/** Where such a set keeps to a budget, the fills came in too few bursts. Beside a count, 1% can be a sound limit on large quotes. */
function tripsOnAnyTrade(set: Thresholds): boolean {
  const levers = leversInUse(set);
  return levers.some((lever) => valueIn(set, lever) === 1 && (lever !== "percentage" || levers.length === 1));
}

/** Returns the books whose allowance it lowered. An allowance never rises or goes below 0, so the rounds end. */
function lowerAllowances(
  subjects: Subject[],
  run: RunResult,
  budget: number,
  allowances: Map<number, number>,
  sparing: boolean,
): Subject[] {
  const resultOf = ({ book }: Subject): BookResult => run.books.get(book) as BookResult;
  const excessOf = (subject: Subject): number => resultOf(subject).effect.worstDay - budget;
  const roomOf = (subject: Subject): number =>
    Math.min(allowances.get(subject.book) ?? 0, resultOf(subject).worstDayTrips);
  // A book with no trips left to give up is over because of the rest of its group.
  const stuckGroups = new Set(
    subjects.filter((one) => excessOf(one) > 0 && roomOf(one) === 0).map(({ group }) => group),
  );
  const overGroups = new Set(subjects.filter((one) => excessOf(one) > 0).map(({ group }) => group));
  const withRoom = subjects.filter((one) => roomOf(one) > 0 && overGroups.has(one.group));
  const culprits = sparing ? withRoom.filter((one) => resultOf(one).setOffLock) : [];
  const chosen =
    culprits.length > 0 ? culprits : withRoom.filter((one) => excessOf(one) > 0 || stuckGroups.has(one.group));
  for (const subject of chosen) {
    // By half at most, since fewer trips also mean fewer locks.
    const room = roomOf(subject);
    allowances.set(subject.book, room - Math.min(Math.max(excessOf(subject), 1), Math.ceil(room / 2)));
  }
  return chosen;
}
