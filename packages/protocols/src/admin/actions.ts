import { MAX_NOTE_LENGTH } from "@quoteguard/core/model/limits";
import type { Notification } from "@quoteguard/core/model/notifications";
import { z } from "zod";
import { phase } from "./orders.ts";
import { limits, time } from "./state.ts";

/** The bodies of the admin API's actions. Only their shapes are here: the rules check the values, as on every port. */

const badge = z.string().describe("A badge, or a group for all of its badges");
const group = z.string().describe("A group, or a badge that is in none");
const anyClass = z.string().describe("A class, or * for all");
const participant = z.string();
export const note = z
  .string()
  .max(MAX_NOTE_LENGTH)
  .optional()
  .describe("Why. It is journalled and logged with the action");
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
    body: z.strictObject({
      badge,
      class: anyClass,
      note,
      hold: z.boolean().optional().describe("Block until re-entry"),
    }),
  },
  reenter: {
    summary: "Lift a class's block; under a lock, or for a participant, ask staff for re-entry",
    body: z
      .strictObject({ badge, class: anyClass, participant, note })
      .partial()
      .refine((body) => !(body.badge && body.participant), {
        path: ["badge"],
        error: "expected no participant beside it",
      }),
  },
  kill: {
    summary: "Purge and lock a group",
    body: z.strictObject({ group, note }),
  },
  "staff-reenter": {
    summary: "Lift a group's lock, or a participant's block",
    body: z
      .strictObject({ group, participant, note })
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
      note,
    }),
  },
  "multi-trigger": {
    summary: "Set a group's Multi-Trigger Threshold",
    body: z.strictObject({ group, periodMs: z.number(), triggers: z.number(), note }),
  },
  "reset-limits": {
    summary: "Go back to the file's limits: a badge's sets, one of them, or a group's Multi-Trigger Threshold",
    body: z
      .strictObject({
        badge,
        class: z.string().describe("Only this class's set, or with * the badge's own"),
        group,
        note,
      })
      .partial(),
  },
  decrement: {
    summary: "Take contracts off the counter of a contract limit",
    body: z.strictObject({
      badge,
      class: z.string(),
      quantity: z.number().describe("0 resets it and lifts the block"),
      note,
    }),
  },
  phase: {
    summary: "Set the trading phase of a class",
    body: z.strictObject({ class: anyClass, phase, note }),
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
      note,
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
      note,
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
  warnings: z.array(z.string()).optional().describe("Why it may not have had the effect that was meant"),
  unlocked: z.array(z.string()).optional().describe("Of reenter-all: the groups whose locks it lifted"),
  refused: z.array(z.string()).optional().describe("Of an action on several badges or groups: the parts that failed"),
});
export type ActionOutcome = Omit<z.infer<typeof outcome>, "notifications"> & { notifications: Sequenced[] };

export const reloadReport = z.object({
  changes: z.array(z.string()).describe("What is now in force, key by key"),
  needRestart: z.array(z.string()).describe("The keys that differ from those of the start, and take a restart"),
  warnings: z.array(z.string()),
});
export type ReloadReport = z.infer<typeof reloadReport>;
