import { formatSeries } from "@quoteguard/core/model/series";
import { seriesOf } from "@quoteguard/core/records/series-key";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { Rules } from "@quoteguard/core/rules/rules";
import type { Contender } from "../support/alternate.ts";
import {
  badgeName,
  CLASSES,
  className,
  EXPIRATION,
  Field,
  PATTERN_LENGTH,
  START_SECONDS,
  THRESHOLDS,
  Workload,
  type WorkloadOptions,
} from "../support/workload.ts";
import { type Execution, ObjectEngine } from "./object-engine.ts";

/** Each engine gets so many executions a run, already read into its own form: records, or objects. */
export const EXECUTIONS_PER_RUN = 4096;

export interface EngineContender extends Contender {
  prepare(): void;
  trips(): number;
}

/** Runs until the windows are full and rolling. */
function warmedUp(contender: EngineContender, { inWindows = 100_000 }: WorkloadOptions): EngineContender {
  for (let done = 0; done < 2 * inWindows; done += EXECUTIONS_PER_RUN) {
    contender.prepare();
    contender.run();
  }
  return contender;
}

export function ourEngine(options: WorkloadOptions = {}): EngineContender {
  const workload = new Workload(options);
  const { batch } = workload.sequencer;
  const rules = new Rules({ notify(): void {} });
  const contender = {
    prepare: (): void => workload.write(EXECUTIONS_PER_RUN),
    run(): void {
      rules.decideAll(batch);
      batch.clear();
    },
    trips: (): number => rules.merge.tally[Tally.Trips],
  };
  return warmedUp(contender, options);
}

export function objectEngine(options: WorkloadOptions = {}): EngineContender {
  const { pattern, stepNs } = new Workload(options);
  // Equal names are one string, whose hash is already known, which is the best case for a Map.
  const strings = new Map<string, string>();
  const intern = (text: string): string => strings.get(text) ?? (strings.set(text, text).get(text) as string);
  const templates = Array.from({ length: PATTERN_LENGTH }, (_, index): Execution => {
    const field = pattern.subarray(index * Field.Words);
    const series = seriesOf(intern(className(field[Field.Class])), EXPIRATION, field[Field.SeriesLow]);
    return {
      time: 0n,
      badge: intern(badgeName(field[Field.Badge])),
      class: series.root,
      series: intern(Buffer.from(formatSeries(series)).toString()),
      put: series.put,
      side: field[Field.Sell] ? "sell" : "buy",
      quantity: field[Field.Quantity],
      available: field[Field.Available],
    };
  });
  const swept = intern(className(CLASSES));
  const engine = new ObjectEngine(THRESHOLDS);
  const executions = templates.slice(0, EXECUTIONS_PER_RUN).map((template) => ({ ...template }));
  let [position, trips, time] = [0, 0, BigInt(START_SECONDS) * 1_000_000_000n];
  const contender = {
    prepare(): void {
      for (const execution of executions) {
        time += BigInt(stepNs);
        Object.assign(execution, templates[position++ % PATTERN_LENGTH]).time = time;
      }
    },
    run(): void {
      for (const execution of executions) {
        if (engine.execution(execution) !== undefined) trips++;
        if (execution.class === swept) engine.reenter(execution.badge, swept);
      }
    },
    trips: (): number => trips,
  };
  return warmedUp(contender, options);
}
