import { histogramFrom, ShmSweeper } from "@quoteguard/cli/bench/shm-sweeper";
import { compile } from "../support/compile.ts";
import { report } from "../support/figures.ts";
import { percentileRatio } from "../support/percentiles.ts";
import { fastestOrEnd } from "../support/settings.ts";
import { measureRested, restedFigures, type Side, sideOf } from "../wire/rested.ts";
import { CLI } from "../wire/sweeper.ts";
import { openEcho } from "../wire/ways.ts";

const config = fastestOrEnd();
const program = compile("shm-echo");
const nodeEcho = await openEcho();
const ours = await ShmSweeper.start(CLI, config);
/** Its processes last for one sweep, so the one that is woken for its turn is the Node echo, which then sleeps. */
const cEcho: Side = { pid: nodeEcho.pid, sweep: (count, restUs) => histogramFrom(program, [count, restUs]) };
const { shm, echo, limit } = await measureRested({ shm: ours, echo: sideOf(nodeEcho), limit: cEcho });
await Promise.all([ours.close(), nodeEcho.stop()]);

report({
  shmVsEcho: percentileRatio(shm.after1Ms, echo.after1Ms, 50),
  shmP99VsEcho: percentileRatio(shm.after1Ms, echo.after1Ms, 99),
  shmAfter20MsVsEcho: percentileRatio(shm.after20Ms, echo.after20Ms, 50),
  shmVsShmEcho: percentileRatio(shm.after1Ms, limit.after1Ms, 50),
  ...restedFigures("shm", shm),
  ...restedFigures("tcpEcho", echo),
  ...restedFigures("shmEcho", limit),
});
