export { createDoorbell, Doorbell } from "./doorbell.ts";
export { followRing } from "./follow.ts";
export { IDLE_STRATEGIES, type IdleStrategy, runStages, type Stage, stepAll } from "./idle.ts";
export { createRing, depthOf, type Ring, readCountOf } from "./ring.ts";
export { RingReader } from "./ring-reader.ts";
export { RingWriter } from "./ring-writer.ts";
export { NANOS_PER_STAMP, stampNow } from "./stamp.ts";
