import { COUNTERS, NETTINGS } from "@quoteguard/core/model/counters";
import type { CounterName } from "@quoteguard/core/model/notifications";
import { z } from "zod";

/** What the admin API says of quote protection. The routes, their OpenAPI description and the console share these. */

export const time = z.string().describe("RFC 3339 in UTC, with nine decimals");

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ total: z.ZodNumber; offset: z.ZodNumber; items: z.ZodArray<Item> }> {
  return z.object({
    total: z.number().describe("How many match, on all pages"),
    offset: z.number(),
    items: z.array(item),
  });
}

export interface Page<Item> {
  total: number;
  offset: number;
  items: Item[];
}

const everyCounter = z
  .object(Object.fromEntries(COUNTERS.map(({ name }) => [name, z.number()])) as Record<CounterName, z.ZodNumber>)
  .partial();

export const limits = z
  .object({ periodMs: z.number(), ...everyCounter.shape, netting: z.enum(NETTINGS), contractLimit: z.number() })
  .partial()
  .describe("A period with rolling thresholds, or contractLimit alone");
export type Limits = z.infer<typeof limits>;

const counters = everyCounter
  .extend({ percentage: z.number(), volume: z.number(), delta: z.number(), vega: z.number() })
  .describe("Those beyond the rule's four are there only where the set names them");

export const CLASS_STATES = ["live", "blocked", "locked", "no-thresholds"] as const;
export type ClassState = (typeof CLASS_STATES)[number];

export const classCounters = z.object({
  badge: z.string(),
  class: z.string(),
  group: z.string(),
  state: z.enum(CLASS_STATES),
  usage: z.number().nullable().describe("The counter nearest its limit, as a share of it: above 1 is a trip"),
  counters: counters.nullable().describe("Null while the group is locked. Under a contract limit, volume counts"),
  thresholds: limits.nullable(),
});
export type ClassCounters = z.infer<typeof classCounters>;

export const groupCounters = z.object({
  group: z.string(),
  class: z.string(),
  usage: z.number().nullable().describe("The counter nearest its limit, as a share of it: above 1 is a trip"),
  counters: counters.omit({ percentage: true }).nullable().describe("Null while the group is locked"),
  thresholds: limits,
});
export type GroupClassCounters = z.infer<typeof groupCounters>;

export const thresholdSet = z.object({
  badge: z.string().describe("* for the set that any badge falls back on"),
  class: z.string().describe("* for the badge's own set"),
  thresholds: limits,
});
export type ThresholdSet = z.infer<typeof thresholdSet>;

export const stamp = z.object({
  time,
  by: z.string().optional().describe("The login whose event it was"),
  note: z.string().optional(),
});
export type Stamp = z.infer<typeof stamp>;

const cause = stamp
  .extend({
    seq: z.number().describe("Of the purge, for /api/explain"),
    reasons: z.array(z.string()),
    triggers: z.number().optional().describe("The count that exceeded the Multi-Trigger Threshold"),
    groupWindow: z.literal(true).optional().describe("The reasons are those of the group's window, not the badge's"),
  })
  .describe("The purge that set it. Absent if that is no longer known");
export type Cause = z.infer<typeof cause>;

const lockReason = z.enum(["multi-trigger", "kill-switch"]);

export const groupStatus = z.object({
  group: z.string().describe("A badge in no group is a group of one, under its own name"),
  badges: z.array(z.string()),
  clearingFirm: z.string().nullable(),
  multiTrigger: z.object({ periodMs: z.number(), triggers: z.number() }).nullable(),
  triggers: z.number().describe("Within the period that ends now"),
  lock: lockReason.nullable(),
});
export type GroupStatus = z.infer<typeof groupStatus>;

export const block = z.object({
  badge: z.string(),
  class: z.string().describe("* for a hold on every class"),
  needs: z.enum(["reenter", "decrement"]),
  except: z.array(z.string()).optional().describe("Under a hold on every class, those that have re-entered"),
  cause: cause.optional(),
});
export type ClassBlock = z.infer<typeof block>;

export const lock = z.object({
  group: z.string(),
  badges: z.array(z.string()),
  reason: lockReason,
  requested: time.nullable().describe("When one of its badges first asked for re-entry"),
  request: stamp.optional().describe("That request, with who made it"),
  cause: cause.optional(),
});
export type Lock = z.infer<typeof lock>;

export const reentryRequest = z.object({ group: z.string(), badge: z.string(), time });
export type ReentryRequest = z.infer<typeof reentryRequest>;

export const summary = z
  .object({
    live: z.number(),
    blocked: z.number(),
    locked: z.number(),
    "no-thresholds": z.number(),
    near: z.number().describe("Live, with a counter at 75% of its limit or more"),
  })
  .describe("Pairs of a badge and a class, by state");
export type Summary = z.infer<typeof summary>;
