import type { Advice } from "@quoteguard/console/report/tuning";
import type { BookResult, RunResult } from "./effects.ts";
import type { Subject } from "./levers.ts";
import type { Candidate, Shortlist } from "./search.ts";
import type { Tape } from "./tape.ts";
import type { Plan, Trials, TryBook } from "./trials.ts";

export interface Proposed {
  plan: Plan;
  /** Of the whole under `plan`. */
  run: RunResult;
  /** By book, and by index in the tape's `groupBooks`. */
  books: Map<number, Advice>;
  groups: Advice[];
}

/** One set while it is being chosen. */
interface Contest extends Shortlist, Subject {
  /** The trips a day that it may cause. */
  allowance: number;
  chosen: Candidate;
  /** Why the allowance is below the budget. */
  note?: "coupled" | "shared";
}

/** In so many rounds only the books that set off a lock give way, since doing without the lock spares all the others. */
const SPARING_ROUNDS = 5;
const CANDIDATES_AT_ONCE = 4;
const MAX_SHARES = 5;

/**
 * Chooses each set by itself, then runs them all together. Where Multi-Trigger takes a book over the budget, books of its
 * group are allowed fewer trips and chosen again. Every figure comes from the last run of the whole.
 */
export async function propose(tape: Tape, budget: number, trials: Trials): Promise<Proposed> {
  const subjects: Subject[] = [
    ...tape.books.flatMap(({ thresholds }, book) =>
      thresholds ? [{ books: [book], isGroup: false, present: thresholds }] : [],
    ),
    ...tape.groupBooks.map(({ books, thresholds }) => ({ books, isGroup: true, present: thresholds })),
  ];
  const shortlists = await trials.search(subjects, budget);
  const contests = subjects.map((subject, index): Contest => {
    const shortlist = shortlists[index];
    return { ...subject, ...shortlist, allowance: budget, chosen: shortlist.asItIs };
  });
  return new Proposer(tape, budget, trials, contests).propose();
}

class Proposer {
  private readonly own: Map<number, Contest>;
  private readonly groups: Contest[];
  private readonly tryBook: TryBook;

  constructor(
    private readonly tape: Tape,
    private readonly budget: number,
    private readonly trials: Trials,
    contests: Contest[],
  ) {
    this.own = new Map(contests.filter(({ isGroup }) => !isGroup).map((contest) => [contest.books[0], contest]));
    this.groups = contests.filter(({ isGroup }) => isGroup);
    const sizes = new Map<number, number>();
    for (const contest of this.own.values())
      sizes.set(this.groupOf(contest), (sizes.get(this.groupOf(contest)) ?? 0) + 1);
    const alone = [...sizes].flatMap(([group, size]) => (size === 1 ? [group] : []));
    this.tryBook = trials.apart(alone, budget);
  }

  async propose(): Promise<Proposed> {
    await this.shareBudget();
    let run: RunResult;
    let unsettled = [...this.own.values(), ...this.groups];
    let round = 0;
    do {
      run = await this.chooseAndRun(unsettled);
      unsettled = this.lowerAllowances(run, round++ < SPARING_ROUNDS);
    } while (unsettled.length > 0);

    const adviceOf = (contest: Contest): Advice => {
      const { thresholds, marginPercent, actAsOne } = contest.chosen;
      const note = this.excessOf(contest, run) > 0 ? "over-budget" : contest.isThin ? "thin" : contest.note;
      return { thresholds, note, tunedFor: Math.min(contest.tunedFor, contest.allowance), marginPercent, actAsOne };
    };
    const books = new Map([...this.own].map(([book, contest]) => [book, adviceOf(contest)]));
    return { plan: this.plan(), run, books, groups: this.groups.map(adviceOf) };
  }

  /** A group's trip purges each of its badges, so the group and they divide one budget. Keeps the division that avoids most. */
  private async shareBudget(): Promise<void> {
    const { groups, budget } = this;
    if (groups.length === 0) return;
    const divide = (group: Contest, share: number): Contest[] => {
      const members = group.books.map((book) => this.own.get(book) as Contest);
      group.allowance = share;
      for (const member of members) member.allowance = member.isThin ? budget : budget - share;
      for (const one of [group, ...members]) one.note = one.allowance < budget ? "shared" : undefined;
      return [group, ...members];
    };
    const best = groups.map(() => ({ share: 0, avoided: -1 }));
    for (const share of new Set(
      Array.from({ length: MAX_SHARES }, (_, step) => Math.round((budget * step) / (MAX_SHARES - 1))),
    )) {
      const run = await this.chooseAndRun(groups.flatMap((group) => divide(group, share)));
      groups.forEach((group, index) => {
        const avoided = group.books.reduce((sum, book) => sum + resultOf(run, book).effect.contractsAvoided, 0);
        if (this.excessOf(group, run) <= 0 && avoided > best[index].avoided) best[index] = { share, avoided };
      });
    }
    for (const [index, group] of groups.entries()) divide(group, best[index].share);
  }

  private async chooseAndRun(contests: Contest[]): Promise<RunResult> {
    await Promise.all(contests.map((contest) => this.choose(contest)));
    return this.trials.whole(this.plan());
  }

  /** Runs a book's candidates until no later one is forecast to do better. A group's are confirmed by the run of the whole. */
  private async choose(contest: Contest): Promise<void> {
    const { books, isGroup, isThin, allowance } = contest;
    const waiting = contest.candidates.filter(({ worstDay }) => worstDay <= allowance);
    if (isGroup) {
      contest.chosen = waiting[0] ?? contest.chosen;
      return;
    }
    let avoided = -1;
    for (let count = 1; waiting.length > 0 && waiting[0].contractsAvoided > avoided; count = CANDIDATES_AT_ONCE) {
      const candidates = waiting.splice(0, count);
      const results = await Promise.all(candidates.map(({ thresholds }) => this.tryBook(books[0], thresholds)));
      for (const [index, { effect }] of results.entries()) {
        if (effect.worstDay > allowance || effect.contractsAvoided <= avoided) continue;
        contest.chosen = candidates[index];
        avoided = effect.contractsAvoided;
        if (isThin) return;
      }
    }
  }

  /** Returns the sets whose allowance it lowered. An allowance never rises or goes below 0, so the rounds end. */
  private lowerAllowances(run: RunResult, sparing: boolean): Contest[] {
    const own = [...this.own.values()];
    const excessOf = (one: Contest): number => this.excessOf(one, run);
    const roomOf = (one: Contest): number =>
      Math.min(one.allowance, one.isGroup ? one.chosen.worstDay : resultOf(run, one.books[0]).worstDayTrips);
    const groupsOf = (contests: Contest[]): Set<number> => new Set(contests.map((one) => this.groupOf(one)));
    const over = own.filter((one) => excessOf(one) > 0);
    // A book with no trips left to give up is over because of the rest of its group.
    const [overGroups, stuckGroups] = [groupsOf(over), groupsOf(over.filter((one) => roomOf(one) === 0))];
    const withRoom = [...own, ...this.groups].filter((one) => roomOf(one) > 0 && overGroups.has(this.groupOf(one)));
    const culprits = sparing
      ? withRoom.filter(({ books }) => books.some((book) => resultOf(run, book).setOffLock))
      : [];
    const chosen =
      culprits.length > 0
        ? culprits
        : withRoom.filter((one) => excessOf(one) > 0 || stuckGroups.has(this.groupOf(one)));
    for (const one of chosen) {
      // By half at most, since fewer trips also mean fewer locks.
      const room = roomOf(one);
      one.allowance = room - Math.min(Math.max(excessOf(one), 1), Math.ceil(room / 2));
      one.note ??= "coupled";
    }
    return chosen;
  }

  private plan(): Plan {
    return {
      sets: new Map([...this.own].map(([book, { chosen }]) => [book, chosen.thresholds])),
      groupSets: this.groups.map(({ chosen }) => chosen.thresholds),
    };
  }

  private excessOf({ books }: Contest, run: RunResult): number {
    return Math.max(...books.map((book) => resultOf(run, book).effect.worstDay)) - this.budget;
  }

  private groupOf({ books }: Contest): number {
    return this.tape.books[books[0]].group;
  }
}

function resultOf(run: RunResult, book: number): BookResult {
  return run.books.get(book) as BookResult;
}
