import { measureRestart } from "../restart.ts";
import { report, sized } from "../support/figures.ts";

const { events, restartMs, replayMs, emptyMs, ratio, netRatio } = await measureRestart(sized(1e7, 3e5), sized(3, 1));
report({
  restartEvents: events,
  restartMs,
  fullReplayMs: replayMs,
  emptyStartMs: emptyMs,
  restartVsReplay: ratio,
  restoreVsReplay: netRatio,
});
