import { DELIVERY_STATES, type DeliveryState } from "@quoteguard/core/model/delivery";
import { z } from "zod";
import { time } from "./state.ts";

/** What the admin API says of the purge ports. */

export const purgePortStatus = z.object({
  name: z.string(),
  protocol: z.enum(["sqf", "cboe-fix", "fix"]),
  state: z.enum(["connecting", "up", "lost"]),
  pending: z.number().describe("Pairs of a badge and a class whose purge it has yet to acknowledge"),
  sent: z.number().describe("Requests since the start, repeats included"),
  acknowledged: z.number(),
  refused: z.number(),
  expired: z.number().describe("Purges that set no block, and were given up"),
});
export type PurgePortStatus = z.infer<typeof purgePortStatus>;

export const delivery = z.object({
  port: z.string(),
  class: z.string(),
  state: z.enum(Object.keys(DELIVERY_STATES) as DeliveryState[]),
  again: z.literal(true).optional().describe("It was sent once more, because a fill came long into its block"),
  sent: time.optional(),
  acknowledged: time.optional(),
  attempts: z.number(),
  refusal: z.string().optional(),
});
