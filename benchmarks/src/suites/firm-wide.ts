import { type EngineContender, EXECUTIONS_PER_RUN, ourEngine } from "../engine/contenders.ts";
import { alternate } from "../support/alternate.ts";
import { median, medianRatio, report, sized } from "../support/figures.ts";
import { watchGarbage } from "../support/garbage.ts";

const contenders = {
  plain: ourEngine(),
  live: ourEngine({ live: true }),
  all: ourEngine({ firmWide: true }),
  tenfold: ourEngine({ firmWide: true, inWindows: 1_000_000 }),
};
const { plain, live, all, tenfold } = alternate(contenders, sized(11, 1), sized(50, 10));
if (contenders.all.trips() === 0) throw new Error("no sweep tripped");

function bytesPerExecution(contender: EngineContender): number {
  const runs = 500;
  const garbageSoFar = watchGarbage();
  for (let run = 0; run < runs; run++) {
    contender.prepare();
    contender.run();
  }
  return garbageSoFar().bytes / (runs * EXECUTIONS_PER_RUN);
}

const nanosEach = (times: number[]): number => (median(times) * 1e6) / EXECUTIONS_PER_RUN;
bytesPerExecution(contenders.all);
report({
  firmWideVsPlain: medianRatio(all, plain),
  firmWideCostAtTenfoldWindow: medianRatio(tenfold, all),
  firmWideBytesPerExecution: bytesPerExecution(contenders.all),
  historyVsPlain: medianRatio(live, plain),
  historyBytesPerExecution: bytesPerExecution(contenders.live),
  firmWideNs: nanosEach(all),
  historyNs: nanosEach(live),
});
