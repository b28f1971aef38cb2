import type { Doorbell } from "./doorbell.ts";

/** A unit of work that never blocks, so that stages can have a thread each, share one, or be stepped by a test. */
export interface Stage {
  /** Does a bounded amount of what can be done now, and returns how much that was. */
  step(): number;
  /** True while it waits for something that rings no bell, such as a full socket. It is then stepped every millisecond. */
  readonly needsPolling?: boolean;
}

/**
 * What a thread does when it has no work. `spin` never sleeps, and takes a whole core; `park` sleeps at once, and costs
 * the next event a wake-up; `backoff` spins for some hundred microseconds first, which carries it through a burst.
 */
export const IDLE_STRATEGIES = ["spin", "backoff", "park"] as const;
export type IdleStrategy = (typeof IDLE_STRATEGIES)[number];

const IDLE_STEPS: Record<IdleStrategy, number> = { spin: 10_000, backoff: 10_000, park: 1 };
const POLL_MS = 1;
const PARK_MS = 1000;

/** Steps the stages until the bell is closed and they have no work. */
export function runStages(stages: readonly Stage[], bell: Doorbell, idle: IdleStrategy): void {
  const idleSteps = IDLE_STEPS[idle];
  while (!bell.isClosed) {
    stepUntilIdle(stages, idleSteps);
    if (idle !== "spin") park(stages, bell);
  }
  stepUntilIdle(stages, 1);
}

function stepUntilIdle(stages: readonly Stage[], idleSteps: number): void {
  for (let idle = 0; idle < idleSteps; ) idle = stepAll(stages) > 0 ? 0 : idle + 1;
}

function park(stages: readonly Stage[], bell: Doorbell): void {
  bell.listen();
  if (stepAll(stages) === 0 && !bell.isClosed) bell.wait(stages.some(needsPolling) ? POLL_MS : PARK_MS);
  bell.stopListening();
}

function needsPolling(stage: Stage): boolean {
  return stage.needsPolling === true;
}

/** One step of each, in order. */
export function stepAll(stages: readonly Stage[]): number {
  let work = 0;
  for (let index = 0; index < stages.length; index++) work += stages[index].step();
  return work;
}
