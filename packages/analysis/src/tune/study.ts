import { availableParallelism } from "node:os";
import type { Advice, HeldOut, RunTotals, TunedClass, TunedGroup } from "@quoteguard/console/report/tuning";
import type { RollingThresholds, Thresholds } from "@quoteguard/core/model/events";
import { CURVE_RUNS, traceCurves } from "./curves.ts";
import type { BookResult, RunResult } from "./effects.ts";
import { checkOnHeldOut } from "./held-out.ts";
import { neverTripping, PERIODS_MS } from "./levers.ts";
import type { BookPeaks } from "./peaks.ts";
import { propose } from "./proposal.ts";
import type { Tape } from "./tape.ts";
import { Trials } from "./trials.ts";

export interface StudyOptions {
  reenterAfterMs: number;
  budget?: number;
  threads?: number;
  /** Where `tune.thread.ts` was built to. */
  threadUrl: URL;
  onProgress?(runs: number, expected: number): void;
}

export interface Study {
  present: RunTotals;
  proposed?: RunTotals;
  heldOut?: HeldOut;
  classes: TunedClass[];
  groups: TunedGroup[];
  unknownQuoteExecutions: number;
}

/** A guess, for the progress bar. */
const SEARCH_RUNS = 20;
/** A contract limit has no period of its own to show the counters over. */
const STAND_IN_PERIOD_MS = 1000;
const MAX_DEFAULT_THREADS = 16;

/** Every run that a report needs. The result does not depend on the number of threads. */
export async function study(tape: Tape, options: StudyOptions): Promise<Study> {
  const { reenterAfterMs, budget, threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS) } = options;
  const expected = PERIODS_MS.length + 2 + CURVE_RUNS + (budget === undefined ? 0 : SEARCH_RUNS);
  let runs = 0;
  const onRun = (): void => options.onProgress?.(++runs, Math.max(expected, runs * 1.05));
  const trials = Trials.start(tape, { reenterAfterMs, threads, threadUrl: options.threadUrl, onRun });
  try {
    return await studyWith(trials, tape, budget);
  } finally {
    await trials.close();
  }
}

async function studyWith(trials: Trials, tape: Tape, budget: number | undefined): Promise<Study> {
  // The searches are the longest tasks, so they start first, and the other runs fill the threads that they leave.
  const [proposed, heldOut, present, surveyed] = await Promise.all([
    budget === undefined ? undefined : propose(tape, budget, trials),
    budget === undefined ? undefined : checkOnHeldOut(tape, budget, trials),
    trials.whole(),
    survey(trials, tape),
  ]);
  const classes = surveyed.map(({ book, thresholds, ...plots }): TunedClass => {
    const { badgeName, className, executions, contracts, dollars } = tape.books[book];
    return {
      badge: badgeName,
      class: className,
      executions,
      contracts,
      dollars: tape.pricedExecutions > 0 ? Math.round(dollars) : undefined,
      present: { thresholds, ...effectIn(present, book) },
      proposed: proposed && { ...(proposed.books.get(book) as Advice), ...effectIn(proposed.run, book) },
      heldOut: heldOut?.books.get(book),
      ...plots,
    };
  });
  classes.sort((a, b) => b.present.purges - a.present.purges || b.contracts - a.contracts);
  const groups = tape.groupBooks.map(
    ({ groupName, className, thresholds }, index): TunedGroup => ({
      group: groupName,
      class: className,
      present: { thresholds, trips: present.groupTrips[index] },
      proposed: proposed && { ...proposed.groups[index], trips: proposed.run.groupTrips[index] },
    }),
  );
  const { totals, unknownQuoteExecutions } = present;
  return {
    present: totals,
    proposed: proposed?.run.totals,
    heldOut: heldOut?.totals,
    classes,
    groups,
    unknownQuoteExecutions,
  };
}

function effectIn(run: RunResult, book: number): BookResult["effect"] & BookResult["details"] {
  const { effect, details } = run.books.get(book) as BookResult;
  return { ...effect, ...details };
}

type Surveyed = Pick<TunedClass, "peaks" | "timeline" | "curves"> & { book: number; thresholds: Thresholds };

/** What is plotted for each book that traded. */
async function survey(trials: Trials, tape: Tape): Promise<Surveyed[]> {
  const traded = tape.books.flatMap(({ thresholds, contracts }, book) =>
    thresholds ? [{ book, present: thresholds, contracts }] : [],
  );
  const counting = (set: Thresholds, periodMs: number | undefined): RollingThresholds =>
    "periodMs" in set
      ? (neverTripping(set, periodMs ?? set.periodMs) as RollingThresholds)
      : { periodMs: periodMs ?? STAND_IN_PERIOD_MS };
  const [own, ...others] = await Promise.all(
    [undefined, ...PERIODS_MS].map((periodMs) =>
      trials.peaks(new Map(traded.map(({ book, present }) => [book, counting(present, periodMs)]))),
    ),
  );
  const tryBook = trials.apart([]);
  const surveys = traded.map(async (one): Promise<Surveyed> => {
    const { peaks, timeline } = own.get(one.book) as BookPeaks;
    const byPeriod = others.map((run) => (run.get(one.book) as BookPeaks).peaks);
    const all = [peaks, ...byPeriod.filter(({ periodMs }) => periodMs !== peaks.periodMs)];
    return {
      book: one.book,
      thresholds: one.present,
      peaks: all.sort((a, b) => a.periodMs - b.periodMs),
      timeline,
      curves: await traceCurves({ ...one, peaks }, tryBook),
    };
  });
  return Promise.all(surveys);
}
