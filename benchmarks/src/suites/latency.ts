import type { ThreadOptions } from "@quoteguard/daemon/pipeline/wiring";
import type { Histogram } from "hdr-histogram-js";
import { MessagePath } from "../pipeline/message-path.ts";
import { type Path, purgeLatencyAtRate, sendFlatOut } from "../pipeline/path.ts";
import { RingPath } from "../pipeline/ring-path.ts";
import { inTurn } from "../support/alternate.ts";
import { Disruptor } from "../support/disruptor.ts";
import { type Figures, median, medianRatio, report, sized } from "../support/figures.ts";
import { Workload } from "../support/workload.ts";

const PER_SECOND = 20_000;
const EXECUTIONS = sized(30_000, 1000);
const ROUNDS = sized(5, 1);

/** One execution in four is a sweep, and windows hold what this rate puts in them. */
const workload = (): Workload => new Workload({ inWindows: PER_SECOND, sweepEvery: 4 });

/** Each round has threads of its own, because a spinning one must not run beside its peer. */
async function measure(starting: Promise<Path>): Promise<Histogram> {
  const path = await starting;
  sendFlatOut(path, sized(200_000, 5000));
  purgeLatencyAtRate(path, EXECUTIONS / 2, PER_SECOND);
  const latency = purgeLatencyAtRate(path, EXECUTIONS, PER_SECOND);
  await path.close();
  return latency;
}

const rings = (options: ThreadOptions) => (): Promise<Histogram> =>
  measure(RingPath.start(workload(), { shards: 1, ...options }));
const at = (rounds: Histogram[], percentile: number): number[] =>
  rounds.map((round) => round.getValueAtPercentile(percentile));

function percentiles(name: string, rounds: Histogram[]): Figures {
  const micros = (percentile: number): number => median(at(rounds, percentile)) / 1000;
  return { [`${name}P50Us`]: micros(50), [`${name}P99Us`]: micros(99), [`${name}P999Us`]: micros(99.9) };
}

const { separate, messages } = await inTurn(
  { separate: rings({}), messages: () => measure(MessagePath.start(workload())) },
  ROUNDS,
);

const disruptor = Disruptor.start();
const spinning: Histogram[] = [];
const { compact, hop } = await inTurn(
  {
    async compact(): Promise<number> {
      spinning.unshift(await rings({ layout: "compact", idle: "spin" })());
      return spinning[0].getValueAtPercentile(50);
    },
    hop: async (): Promise<number> => (await disruptor?.oneHopP50Ns(EXECUTIONS, 1e9 / PER_SECOND)) ?? 0,
  },
  ROUNDS,
);
disruptor?.stop();

report({
  p50VsPostMessage: medianRatio(at(separate, 50), at(messages, 50)),
  p99VsPostMessage: medianRatio(at(separate, 99), at(messages, 99)),
  ...(disruptor && { oneHopVsDisruptor: medianRatio(compact, hop), disruptorHopP50Us: median(hop) / 1000 }),
  ...percentiles("separate", separate),
  ...percentiles("postMessage", messages),
  ...percentiles("compactSpinning", spinning.slice(0, ROUNDS)),
});
