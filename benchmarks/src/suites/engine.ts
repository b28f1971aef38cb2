import { EXECUTIONS_PER_RUN, objectEngine, ourEngine } from "../engine/contenders.ts";
import { alternate } from "../support/alternate.ts";
import { median, medianRatio, report, sized } from "../support/figures.ts";

const contenders = { ours: ourEngine(), objects: objectEngine(), tenfold: ourEngine({ inWindows: 1_000_000 }) };
const { ours, objects, tenfold } = alternate(contenders, sized(11, 1), sized(250, 10));
if (contenders.ours.trips() !== contenders.objects.trips()) throw new Error("the two engines tripped differently");

const nanosEach = (times: number[]): number => (median(times) * 1e6) / EXECUTIONS_PER_RUN;
report({
  engineVsObjects: medianRatio(objects, ours),
  costAtTenfoldWindow: medianRatio(tenfold, ours),
  engineNs: nanosEach(ours),
  engineAtTenfoldWindowNs: nanosEach(tenfold),
  objectsNs: nanosEach(objects),
});
