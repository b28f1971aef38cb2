import { setImmediate } from "node:timers/promises";
import type { Thresholds } from "@quoteguard/core/model/events";
import { Piscina } from "piscina";
import type { BookResult, RunResult } from "./effects.ts";
import type { BookPeaks } from "./peaks.ts";
import type { Tape } from "./tape.ts";

export interface TrialOptions {
  reenterAfterMs: number;
  threads: number;
  /** Where `tune.thread.ts` was built to. */
  threadUrl: URL;
  /** After each run over the tape. */
  onRun(): void;
}

/** What one book does under a set of thresholds. */
export type TryBook = (book: number, set: Thresholds) => Promise<BookResult>;

/** Runs over one tape, on a pool of threads that share it. */
export class Trials {
  private readonly pool: Piscina;

  constructor(
    tape: Tape,
    private readonly options: TrialOptions,
  ) {
    const { threads } = options;
    this.pool = new Piscina({
      filename: options.threadUrl.href,
      workerData: tape,
      minThreads: threads,
      maxThreads: threads,
      execArgv: [],
      recordTiming: false,
    });
  }

  /** Everything at once, as `replay` would: with these sets, or else as configured. */
  whole(sets?: Map<number, Thresholds>): Promise<RunResult> {
    return this.run("effects", { sets });
  }

  peaks(periods: Map<number, number>): Promise<Map<number, BookPeaks>> {
    return this.run("peaks", { periods });
  }

  /**
   * Only Multi-Trigger ties one book to another. So where it applies to no group of several books, each run can try
   * another set in every book, and calls that come together share their runs.
   */
  apart(multiTriggerOf: number[], giveUpAbove?: number): TryBook {
    let gathering: Round | undefined;
    const open = (): Round => {
      const runs: Map<number, Thresholds>[] = [];
      const results = setImmediate().then(() => {
        gathering = undefined;
        return Promise.all(runs.map((sets) => this.run<RunResult>("effects", { sets, multiTriggerOf, giveUpAbove })));
      });
      return { runs, results, taken: new Map() };
    };
    return async (book, set) => {
      gathering ??= open();
      const { runs, results, taken } = gathering;
      const run = taken.get(book) ?? 0;
      taken.set(book, run + 1);
      runs[run] = (runs[run] ?? new Map()).set(book, set);
      return (await results)[run].books.get(book) as BookResult;
    };
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private async run<Result>(name: "effects" | "peaks", task: object): Promise<Result> {
    const result = await this.pool.run({ ...task, reenterAfterMs: this.options.reenterAfterMs }, { name });
    this.options.onRun();
    return result;
  }
}

interface Round {
  runs: Map<number, Thresholds>[];
  results: Promise<RunResult[]>;
  /** By book: how many of the runs it is in. */
  taken: Map<number, number>;
}
