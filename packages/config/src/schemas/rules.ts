import { COUNTERS, type CounterTerms, describeThreshold, isThreshold, NETTINGS } from "@quoteguard/core/model/counters";
import type { GroupThresholds, MultiTrigger, Thresholds } from "@quoteguard/core/model/events";
import { MAX_CONTRACTS, MAX_PERIOD_MS, MAX_TRIGGERS } from "@quoteguard/core/model/limits";
import type { CounterName } from "@quoteguard/core/model/notifications";
import { isRoot } from "@quoteguard/core/model/series";
import type { Settings } from "@quoteguard/core/model/settings";
import { EXPECTED_TIME_ZONE, isTimeZone } from "@quoteguard/core/model/time/time-zone";
import { z } from "zod";
import { parseWith } from "../parse-with.ts";
import { checkSettings } from "./cross-checks.ts";
import { orderProtectionSchema, participantsSchema } from "./orders.ts";
import { byName, nameSchema, wholeNumber } from "./parts.ts";

const periodMsSchema = wholeNumber(1, MAX_PERIOD_MS);
const contracts = wholeNumber(1, MAX_CONTRACTS);

function thresholdSchema(counter: CounterTerms): z.ZodNumber {
  const error = `expected ${describeThreshold(counter)}`;
  return z.number({ error }).refine((value) => isThreshold(counter, value), { error });
}

const netting = z.enum(NETTINGS, { error: `expected ${NETTINGS.join(" or ")}` });
const { percentage, ...groupCounters } = Object.fromEntries(
  COUNTERS.map((counter) => [counter.name, thresholdSchema(counter)]),
) as Record<CounterName, z.ZodNumber>;

/** One object and not a union of two, so that an error names a key and not "neither form fits". */
const thresholdsSchema = z
  .strictObject({
    periodMs: periodMsSchema,
    percentage,
    ...groupCounters,
    netting,
    contractLimit: contracts,
  })
  .partial()
  .superRefine(({ contractLimit, ...rolling }, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    if (contractLimit !== undefined) {
      const others = Object.entries(rolling).flatMap(([key, value]) => (value === undefined ? [] : [key]));
      if (others.length > 0) refuse(["contractLimit"], `expected it alone, without ${others.join(", ")}`);
      return;
    }
    if (rolling.periodMs === undefined) {
      refuse(["periodMs"], `expected a whole number from 1 to ${MAX_PERIOD_MS.toLocaleString("en-US")}`);
    }
    if (rolling.percentage === undefined && rolling.volume === undefined) {
      refuse([], "expected percentage or volume, or else contractLimit alone");
    }
  }) as z.ZodType<Thresholds>;

const groupThresholdsSchema = z
  .strictObject({
    periodMs: periodMsSchema,
    ...z.object({ ...groupCounters, netting }).partial().shape,
    percentage: z.never({ error: "expected none: a group has no quote of its own to take a percentage of" }).optional(),
    contractLimit: z.never({ error: "expected none: only a badge can have a contract limit" }).optional(),
  })
  .refine((set) => COUNTERS.some(({ name }) => set[name] !== undefined), {
    error: `expected at least one of ${Object.keys(groupCounters).join(", ")}`,
  }) as z.ZodType<GroupThresholds>;

const multiTriggerSchema: z.ZodType<MultiTrigger> = z.strictObject({
  periodMs: periodMsSchema,
  triggers: wholeNumber(1, MAX_TRIGGERS),
});

const badgeSchema = z.preprocess(
  // `MM01:` with nothing after it lists the badge.
  (badge) => badge ?? {},
  z
    .strictObject({
      thresholds: thresholdsSchema,
      classes: byName(thresholdsSchema),
      account: nameSchema,
      firm: nameSchema,
      antiInternalization: z.enum(["badge", "account", "firm"]),
    })
    .partial()
    .superRefine(({ antiInternalization: selected = "badge", ...badge }, context) => {
      if (selected === "badge" || badge[selected] !== undefined) return;
      context.addIssue({ code: "custom", path: [selected], message: "expected a name: antiInternalization uses it" });
    }),
);

/** `[SPX SPXW]` is one name in YAML. It would match no series, and leave the two roots to be counted apart. */
const root = nameSchema.refine(isRoot, "expected one root of up to 8 letters, digits or dots; commas separate roots");

const groupSchema = z.strictObject({
  badges: z.array(nameSchema).min(1, "expected at least one badge"),
  thresholds: groupThresholdsSchema.optional(),
  classes: byName(groupThresholdsSchema).optional(),
  multiTrigger: multiTriggerSchema.optional(),
  clearingFirm: nameSchema.optional(),
});

/** The keys of `Settings`, to spread into a larger strict object, which then needs `.superRefine(checkSettings)`. */
export const settingsShape = {
  timeZone: z.string().refine(isTimeZone, `expected ${EXPECTED_TIME_ZONE}`).optional(),
  dateOrder: z.enum(["month-first", "day-first"]).optional(),
  classes: byName(z.array(root).min(1, "expected at least one root")).optional(),
  thresholds: thresholdsSchema.optional(),
  badges: byName(badgeSchema).optional(),
  groups: byName(groupSchema).optional(),
  orderProtection: orderProtectionSchema.optional(),
  participants: participantsSchema.optional(),
};

const settingsSchema = z.strictObject(settingsShape).superRefine(checkSettings);

export function parseSettings(raw: unknown): Settings {
  return parseWith(settingsSchema, raw);
}
