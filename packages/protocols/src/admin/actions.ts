import type { Notification } from "@quoteguard/core/model/notifications";
import { z } from "zod";
import { phase } from "./orders.ts";
import { limits, time } from "./state.ts";

/** The bodies of the admin API's actions. Only their shapes are here: the rules check the values, as on every port. */

const badge = z.string();
const group = z.string().describe("A group, or a badge that is in none");
const anyClass = z.string().describe("A class, or * for all");
const participant = z.string();
const dollars = z.union([z.string(), z.number()]);

/** A setting that is absent stays as it is. */
function change<Value extends z.ZodType>(value: Value, expected: string): z.ZodType {
  return z.union([z.literal("none"), value], { error: `expected ${expected}, or none to remove it` }).optional();
}

const money = change(dollars, "dollars");
const count = change(z.number(), "a number");
const rates = {
  orderRate: change(z.strictObject({ periodMs: z.number(), orders: z.number() }), "periodMs and orders"),
  executionRate: change(z.strictObject({ periodMs: z.number(), contracts: z.number() }), "periodMs and contracts"),
};

export const ACTIONS = {
  purge: {
    summary: "Pull a badge's quotes in a class",
    body: z.strictObject({ badge, class: anyClass, hold: z.boolean().optional().describe("Block until re-entry") }),
  },
  reenter: {
    summary: "Lift a class's block; under a lock, or for a participant, ask staff for re-entry",
    body: z
      .strictObject({ badge, class: anyClass, participant })
      .partial()
      .refine((body) => !(body.badge && body.participant), {
        path: ["badge"],
        error: "expected no participant beside it",
      }),
  },
  kill: {
    summary: "Purge and lock a group",
    body: z.strictObject({ group }),
  },
  "staff-reenter": {
    summary: "Lift a group's lock, or a participant's block",
    body: z
      .strictObject({ group, participant })
      .partial()
      .refine((body) => !(body.group && body.participant), {
        path: ["group"],
        error: "expected no participant beside it",
      }),
  },
  thresholds: {
    summary: "Replace a set of thresholds",
    body: z.strictObject({
      badge,
      class: z.string().describe("A class, or * for the badge's own set"),
      ...limits.shape,
    }),
  },
  "multi-trigger": {
    summary: "Set a group's Multi-Trigger Threshold",
    body: z.strictObject({ group, periodMs: z.number(), triggers: z.number() }),
  },
  decrement: {
    summary: "Take contracts off the counter of a contract limit",
    body: z.strictObject({
      badge,
      class: z.string(),
      quantity: z.number().describe("0 resets it and lifts the block"),
    }),
  },
  phase: {
    summary: "Set the trading phase of a class",
    body: z.strictObject({ class: anyClass, phase }),
  },
  "order-protection": {
    summary: "Change the exchange's order protections, or those of a class or a series",
    body: z.strictObject({
      class: z.string().optional(),
      series: z.string().optional(),
      priceProtection: z.boolean().optional(),
      priceAllowance: money,
      maxMarketSpread: money,
      multiplier: count,
      minPeriodMs: count,
      maxPeriodMs: count,
      ...rates,
    }),
  },
  "participant-limits": {
    summary: "Change a participant's limits, or the rates of one of its programs",
    body: z.strictObject({
      participant,
      program: z.string().optional(),
      ...rates,
      cancelOnTrigger: z.boolean().optional(),
      maxOrderQuantity: count,
      maxOrderNotional: money,
      maxDailyQuantity: count,
      maxDailyNotional: money,
    }),
  },
};

export type ActionType = keyof typeof ACTIONS;
export const ACTION_TYPES = Object.keys(ACTIONS) as ActionType[];

export type Sequenced = Notification & { seq: number };

export const notification = z
  .object({ seq: z.number().optional(), event: z.number(), time, type: z.string() })
  .describe("With the other fields of its type, as on the JSON Lines port");

export const outcome = z.object({
  notifications: z.array(notification).describe("Those that it caused and that the login may see"),
});
