import { z } from "zod";
import { pageOf, time } from "./state.ts";

/** What the admin API says of the order protections. Dollars are text, so that no digit is lost. */

const rate = z
  .object({
    periodMs: z.number(),
    limit: z.number(),
    count: z.number().describe("As of now; under a block, as it was when the block was set"),
  })
  .nullable();
const rates = { orderRate: rate, executionRate: rate };

const exceeded = z.boolean().describe("Every order is rejected until the limit is raised or the day ends");

export const participantStatus = z.object({
  participant: z.string(),
  block: z
    .object({
      time,
      reason: z.enum(["order-rate", "execution-rate"]),
      program: z.string().nullable(),
      periodMs: z.number(),
      limit: z.number(),
      value: z.number(),
      requested: time.nullable().describe("When the participant first asked for re-entry"),
    })
    .nullable(),
  cancelOnTrigger: z.boolean(),
  ...rates,
  programs: z.array(z.object({ program: z.string(), ...rates })),
  maxOrderQuantity: z.number().nullable(),
  maxOrderNotional: z.string().nullable(),
  dailyQuantity: z.object({ total: z.number(), limit: z.number().nullable(), exceeded }),
  dailyNotional: z.object({ total: z.string(), limit: z.string().nullable(), exceeded }),
});
export type ParticipantStatus = z.infer<typeof participantStatus>;

export const phase = z.enum(["opening", "open", "halted", "closed"]);

export const phases = z.object({
  phase: phase.describe("Of every class that is not listed"),
  classes: pageOf(z.object({ class: z.string(), phase })),
});
export type Phases = z.infer<typeof phases>;

export const orderProtection = z
  .looseObject({ priceProtection: z.boolean().describe("Whether Order Price Protection is switched on") })
  .describe("The other keys are those of orderProtection in the configuration, with the changes that staff have made");
export type OrderProtection = z.infer<typeof orderProtection>;
