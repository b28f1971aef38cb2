import { EXECUTIONS_PER_RUN, ourEngine } from "../engine/contenders.ts";
import { MessagePath } from "../pipeline/message-path.ts";
import { executionsPerSecond } from "../pipeline/path.ts";
import { RingPath } from "../pipeline/ring-path.ts";
import { alternate, inTurn } from "../support/alternate.ts";
import { median, medianRatio, report, sized } from "../support/figures.ts";
import { Workload } from "../support/workload.ts";

const EXECUTIONS = sized(5_000_000, 100_000);

const engine = ourEngine();
const paths = {
  one: await RingPath.start(new Workload(), { shards: 1 }),
  two: await RingPath.start(new Workload(), { shards: 2 }),
  four: await RingPath.start(new Workload(), { shards: 4 }),
  compact: await RingPath.start(new Workload(), { shards: 1, layout: "compact" }),
  messages: await MessagePath.start(new Workload()),
};
const rates = await inTurn(
  {
    engine: () => (EXECUTIONS_PER_RUN * 1000) / alternate({ engine }, 1, sized(500, 10)).engine[0],
    one: () => executionsPerSecond(paths.one, EXECUTIONS),
    messages: () => executionsPerSecond(paths.messages, EXECUTIONS / 25),
    two: () => executionsPerSecond(paths.two, EXECUTIONS),
    four: () => executionsPerSecond(paths.four, EXECUTIONS),
    compact: () => executionsPerSecond(paths.compact, EXECUTIONS),
  },
  sized(7, 1),
);
await Promise.all(Object.values(paths).map((path) => path.close()));
report({
  pipelineVsPostMessage: medianRatio(rates.one, rates.messages),
  pipelineVsEngine: medianRatio(rates.one, rates.engine),
  pipelinePerSecond: median(rates.one),
  twoShardsPerSecond: median(rates.two),
  fourShardsPerSecond: median(rates.four),
  compactPerSecond: median(rates.compact),
  postMessagePerSecond: median(rates.messages),
});
