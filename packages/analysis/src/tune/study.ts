import { availableParallelism } from "node:os";
import type { Curve, RunTotals, TunedClass } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import { CURVE_RUNS, traceCurves } from "./curves.ts";
import type { BookResult } from "./effects.ts";
import type { Subject } from "./levers.ts";
import type { BookPeaks } from "./peaks.ts";
import { propose } from "./proposal.ts";
import { SEARCH_RUNS } from "./search.ts";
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
  classes: TunedClass[];
  unknownQuoteExecutions: number;
}

const PERIODS_MS = [100, 500, 1000, 5000, 15_000, 30_000];
/** A contract limit has no period of its own to show the counters over. */
const STAND_IN_PERIOD_MS = 1000;
const MAX_DEFAULT_THREADS = 16;

/** Every run that a report needs. The result does not depend on the number of threads. */
export async function study(tape: Tape, options: StudyOptions): Promise<Study> {
  const { reenterAfterMs, budget, threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS) } = options;
  const expected = PERIODS_MS.length + 2 + CURVE_RUNS + (budget === undefined ? 0 : SEARCH_RUNS);
  let runs = 0;
  const onRun = (): void => options.onProgress?.(++runs, Math.max(expected, runs * 1.05));
  const trials = new Trials(tape, { reenterAfterMs, threads, threadUrl: options.threadUrl, onRun });
  try {
    return await studyWith(trials, tape, budget);
  } finally {
    await trials.close();
  }
}

async function studyWith(trials: Trials, tape: Tape, budget: number | undefined): Promise<Study> {
  const traded = tape.books.flatMap(({ thresholds }, book) => (thresholds ? [{ book, present: thresholds }] : []));
  const peaksOver = (periodOf: (set: Thresholds) => number): Promise<Map<number, BookPeaks>> =>
    trials.peaks(new Map(traded.map(({ book, present }) => [book, periodOf(present)])));
  const [present, own, ...others] = await Promise.all([
    trials.whole(),
    peaksOver((set) => ("periodMs" in set ? set.periodMs : STAND_IN_PERIOD_MS)),
    ...PERIODS_MS.map((periodMs) => peaksOver(() => periodMs)),
  ]);

  const subjects = traded.map(({ book, present: set }): Subject => {
    const { group, contracts, busiestDay } = tape.books[book];
    return { book, group, present: set, contracts, busiestDay, peaks: (own.get(book) as BookPeaks).peaks };
  });
  const tryBook = trials.apart([]);
  const [curves, proposed] = await Promise.all([
    Promise.all(subjects.map((subject): Promise<Curve[]> => traceCurves(subject, tryBook))),
    budget === undefined ? undefined : propose(subjects, budget, trials),
  ]);

  const classes = subjects.map(({ book, present: thresholds, peaks }, index): TunedClass => {
    const { badgeName, className, executions, contracts } = tape.books[book];
    const { effect, details } = present.books.get(book) as BookResult;
    const byPeriod = others.map((run) => (run.get(book) as BookPeaks).peaks);
    return {
      badge: badgeName,
      class: className,
      executions,
      contracts,
      present: { thresholds, ...effect, ...details },
      proposed: proposed?.books.get(book),
      peaks: [peaks, ...byPeriod.filter(({ periodMs }) => periodMs !== peaks.periodMs)].sort(
        (a, b) => a.periodMs - b.periodMs,
      ),
      timeline: (own.get(book) as BookPeaks).timeline,
      curves: curves[index],
    };
  });
  classes.sort((a, b) => b.present.purges - a.present.purges || b.contracts - a.contracts);
  const { totals, unknownQuoteExecutions } = present;
  return { present: totals, proposed: proposed?.totals, classes, unknownQuoteExecutions };
}
