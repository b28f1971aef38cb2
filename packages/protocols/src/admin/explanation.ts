import { z } from "zod";
import { notification } from "./actions.ts";
import { delivery } from "./purge-ports.ts";
import { time } from "./state.ts";

const execution = z.object({
  time,
  badge: z.string().optional().describe("In a group's window, which has no shares"),
  series: z.string(),
  side: z.string(),
  quantity: z.number(),
  share: z.string().optional().describe("Of the quote, such as 6/17"),
  percentage: z.number().optional(),
});

const counter = z.object({
  name: z.string(),
  value: z.number(),
  threshold: z.number().optional(),
  exceeded: z.boolean(),
  formula: z.string(),
  arithmetic: z.string(),
});

/** The outline of core's `Explanation`, for the OpenAPI description. */
export const explanation = z
  .object({
    seq: z.number(),
    notification,
    cause: z.object({ event: z.number(), time, type: z.string(), sentBy: z.string().optional() }),
    summary: z.string(),
    deliveries: z.array(delivery).optional().describe("What became of it at each purge port"),
    window: z
      .object({
        periodMs: z.number(),
        group: z.string().optional(),
        executions: z.array(execution),
        omitted: z.number(),
        counters: z.array(counter),
      })
      .optional(),
    contractLimit: z
      .object({ limit: z.number(), before: z.number(), quantity: z.number(), contracts: z.number() })
      .optional(),
    multiTrigger: z
      .object({ periodMs: z.number(), allowed: z.number(), triggers: z.array(z.object({ time })) })
      .optional(),
    rate: z
      .object({ periodMs: z.number(), limit: z.number(), counted: z.array(z.object({ time })), omitted: z.number() })
      .optional(),
  })
  .describe("As `quoteguard explain` gives it in JSON");
