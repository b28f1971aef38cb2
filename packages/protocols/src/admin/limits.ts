import { z } from "zod";
import { limits, stamp } from "./state.ts";

/** What the admin API says of the limits that events have changed. */

const anyLimits = limits.extend({ triggers: z.number().optional() });

export const changedLimit = z.object({
  badge: z.string().optional().describe("With class, for a set of thresholds"),
  class: z.string().optional().describe("* for the badge's own set"),
  group: z.string().optional().describe("For a Multi-Trigger Threshold"),
  inForce: anyLimits.nullable(),
  file: anyLimits.nullable().describe("What the file alone would put in force there"),
  looser: z.array(z.string()).describe("Each way in which it is looser than that"),
  set: stamp.optional().describe("Absent if that is no longer known"),
});
export type ChangedLimit = z.infer<typeof changedLimit>;

export const limitsInForce = z.array(z.object({ badge: z.string(), class: z.string(), thresholds: limits.nullable() }));
export type LimitsInForce = z.infer<typeof limitsInForce>;
