import { Bench } from "tinybench";

export interface Contender {
  /** Comes before each run, and is not timed. */
  prepare?(): void;
  run(): void;
}

/**
 * Times the contenders in turn, round after round, so that a noisy moment falls on all. Returns milliseconds by round,
 * as `now` counts them.
 */
export function alternate<Name extends string>(
  contenders: Record<Name, Contender>,
  rounds: number,
  runsPerRound: number,
  now: () => number = () => performance.now(),
): Record<Name, number[]> {
  const bench = new Bench({ now, iterations: runsPerRound, time: 0, warmup: false, throws: true });
  const times: Record<string, number[]> = {};
  for (const [name, contender] of Object.entries<Contender>(contenders)) {
    bench.add(name, () => contender.run(), { beforeEach: () => contender.prepare?.(), async: false });
    times[name] = [];
  }
  bench.runSync();
  for (let round = 0; round < rounds; round++) {
    bench.reset();
    for (const { name, result } of bench.runSync()) {
      if (result.state !== "completed") throw new Error(`${name} did not complete`);
      // The mean, because a median would leave out the runs in which the collector worked.
      times[name].push(result.latency.mean);
    }
  }
  return times;
}

/** As `alternate`, for contenders that measure themselves. The first round is a warm-up. */
export async function inTurn<Name extends string, Result>(
  contenders: Record<Name, () => Result | Promise<Result>>,
  rounds: number,
): Promise<Record<Name, Result[]>> {
  const results: Record<string, Result[]> = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, measure] of Object.entries<() => Result | Promise<Result>>(contenders)) {
      const result = await measure();
      if (round > 0) results[name].push(result);
    }
  }
  return results;
}
