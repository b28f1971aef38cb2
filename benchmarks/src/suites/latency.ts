import type { ThreadOptions } from "@quoteguard/config/thread-options";
import type { Histogram } from "hdr-histogram-js";
import { MessagePath } from "../pipeline/message-path.ts";
import { type Path, purgeLatencyAtRate, sendFlatOut } from "../pipeline/path.ts";
import { RingPath } from "../pipeline/ring-path.ts";
import { inTurn } from "../support/alternate.ts";
import { Disruptor } from "../support/disruptor.ts";
import { median, medianRatio, report, sized } from "../support/figures.ts";
import { atPercentile, percentileRatio, percentiles } from "../support/percentiles.ts";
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

const { separate, messages } = await inTurn(
  { separate: rings({}), messages: () => measure(MessagePath.start(workload())) },
  ROUNDS,
);

const disruptor = Disruptor.start();
const hops: number[] = [];
const { compact } = await inTurn(
  {
    async compact(): Promise<Histogram> {
      if (disruptor) hops.push(await disruptor.oneHopP50Ns(EXECUTIONS, 1e9 / PER_SECOND));
      return rings({ layout: "compact", idle: "spin" })();
    },
  },
  ROUNDS,
);
// The first was the warm-up round.
hops.shift();
disruptor?.stop();

report({
  p50VsPostMessage: percentileRatio(separate, messages, 50),
  p99VsPostMessage: percentileRatio(separate, messages, 99),
  ...(disruptor && {
    oneHopVsDisruptor: medianRatio(atPercentile(compact, 50), hops),
    disruptorHopP50Us: median(hops) / 1000,
  }),
  ...percentiles("separate", separate),
  ...percentiles("postMessage", messages),
  ...percentiles("compactSpinning", compact),
});
