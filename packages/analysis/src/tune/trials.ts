import { setImmediate } from "node:timers/promises";
import type { RollingThresholds, Thresholds } from "@quoteguard/core/model/events";
import { Piscina } from "piscina";
import type { BookResult, RunResult } from "./effects.ts";
import type { Subject } from "./levers.ts";
import type { BookPeaks } from "./peaks.ts";
import type { Span, Trial } from "./player.ts";
import type { Shortlist } from "./search.ts";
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

/** A set for every book that traded, and for every group that has one. */
export type Plan = Required<Pick<Trial, "sets" | "groupSets">>;

/** Runs over one tape, on a pool of threads that share it. */
export class Trials {
  static start(tape: Tape, options: TrialOptions): Trials {
    const { threads } = options;
    const pool = new Piscina({
      filename: options.threadUrl.href,
      workerData: tape,
      minThreads: threads,
      maxThreads: threads,
      execArgv: [],
      recordTiming: false,
    });
    return new Trials(pool, options, {});
  }

  private constructor(
    private readonly pool: Piscina,
    private readonly options: TrialOptions,
    private readonly span: Span,
  ) {}

  /** Runs over a part of the tape, on the same threads. */
  over(span: Span): Trials {
    return new Trials(this.pool, this.options, span);
  }

  /** Everything at once, as `replay` would: under this plan, or else as configured. */
  whole(plan?: Plan): Promise<RunResult> {
    return this.run("effects", { ...plan });
  }

  peaks(sets: Map<number, RollingThresholds>): Promise<Map<number, BookPeaks>> {
    return this.run("peaks", { sets });
  }

  /** The subjects are dealt out to the threads. */
  async search(subjects: Subject[], budget: number): Promise<Shortlist[]> {
    const hands = Math.min(this.options.threads, subjects.length);
    const found = await Promise.all(
      Array.from({ length: hands }, (_, hand) => {
        const dealt = subjects.filter((_, index) => index % hands === hand);
        return this.run<Shortlist[]>("search", { subjects: dealt, budget, among: subjects.length });
      }),
    );
    return subjects.map((_, index) => found[index % hands][Math.floor(index / hands)]);
  }

  /**
   * Only Multi-Trigger and a group's thresholds tie one book to another. So where neither applies to several books, each
   * run can try another set in every book, and calls that come together share their runs.
   */
  apart(multiTriggerOf: number[], giveUpAbove?: number): TryBook {
    let gathering: Round | undefined;
    const open = (): Round => {
      const runs: Map<number, Thresholds>[] = [];
      const results = setImmediate().then(() => {
        gathering = undefined;
        return Promise.all(
          runs.map((sets) =>
            this.run<RunResult>("effects", { sets, multiTriggerOf, giveUpAbove, withoutGroups: true }),
          ),
        );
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

  private async run<Result>(name: "effects" | "peaks" | "search", task: object): Promise<Result> {
    const result = await this.pool.run(
      { ...task, span: this.span, reenterAfterMs: this.options.reenterAfterMs },
      { name },
    );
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
