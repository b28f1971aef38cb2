import type { PurgePortSettings } from "@quoteguard/feed-adapter/purge-ports/settings";
import { PurgeTag } from "@quoteguard/protocols/fix/purge-tags";
import { BADGE_LENGTH } from "@quoteguard/protocols/sqf/messages";
import { z } from "zod";
import { byName, wholeNumber } from "./parts.ts";
import { asciiText, checkConnections, fixSessionShape, fixText, SESSION_TAGS, sqfSessionShape } from "./upstream.ts";

const DEFAULT_PURGES_PER_SECOND = 1000;
/** Those that a QuoteCancel has for another purpose. */
const PURGE_TAGS = [55, 117, 295, 298, 301, 311, 711];

/** A list of badges, or each badge's name at the venue by our own. */
function badgesSchema(venueName: z.ZodString): z.ZodType<Record<string, string>> {
  const toMap = (value: unknown): unknown =>
    Array.isArray(value) && value.every((name) => typeof name === "string" || typeof name === "number")
      ? Object.fromEntries(value.map((name) => [name, String(name).trim()]))
      : value;
  return z
    .preprocess(toMap, byName(venueName))
    .refine((badges) => Object.keys(badges).length > 0, "expected at least one badge")
    .refine(
      (badges) => new Set(Object.values(badges)).size === Object.keys(badges).length,
      "expected a different name at the venue for each badge, since a purge of one would pull the other's quotes",
    );
}

const purgesPerSecond = wholeNumber(1, 10_000).default(DEFAULT_PURGES_PER_SECOND);
const fixPortShape = { ...fixSessionShape, badges: badgesSchema(fixText), purgesPerSecond };

const portSchema = z.discriminatedUnion(
  "protocol",
  [
    z.strictObject({
      protocol: z.literal("sqf"),
      ...sqfSessionShape,
      badges: badgesSchema(asciiText(BADGE_LENGTH)),
      purgesPerSecond,
    }),
    z.strictObject({
      protocol: z.literal("cboe-fix"),
      ...fixPortShape,
      lockout: z.boolean().default(false),
      keepGtc: z.boolean().default(false),
    }),
    z.strictObject({
      protocol: z.literal("fix"),
      ...fixPortShape,
      badgeTag: wholeNumber(1, 999_999_999)
        .refine(
          (tag) => !SESSION_TAGS.test(String(tag)) && !PURGE_TAGS.includes(tag),
          "expected a tag that neither the session nor the purge writes itself",
        )
        .default(PurgeTag.OnBehalfOfCompID),
    }),
  ],
  { error: (issue) => (issue.code === "invalid_union" ? "expected sqf, cboe-fix or fix" : undefined) },
);

export interface PurgeSettings {
  purgePorts?: Record<string, PurgePortSettings>;
  /** How long after a purge its fills may still happen. With false, a later one raises no alarm. */
  purgeGraceMs?: number | false;
}

export const purgeShape = {
  purgePorts: byName(portSchema)
    .superRefine((ports, context) => checkConnections(ports, "purge ports", context))
    .optional(),
  purgeGraceMs: z
    .union([z.literal(false), wholeNumber(1, 3_600_000)], { error: "expected 1 to 3,600,000 milliseconds, or false" })
    .optional(),
};
