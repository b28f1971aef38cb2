import { type FixSettings, REPORT_KINDS, VENUE_NAMES } from "@quoteguard/protocols/fix/settings";
import { Tag } from "@quoteguard/protocols/fix/tags";
import { z } from "zod";
import { byName, nameSchema, wholeNumber } from "./parts.ts";

const MAX_TAG = 999_999_999;

export const fixSettingsSchema: z.ZodType<FixSettings> = z
  .strictObject({
    venue: z.enum(VENUE_NAMES).optional(),
    badgeTag: wholeNumber(1, MAX_TAG).optional(),
    badgeParty: wholeNumber(1, MAX_TAG).optional(),
    badges: byName(nameSchema)
      .refine((badges) => Object.keys(badges).length > 0, "expected at least one value and its badge")
      .optional(),
    reports: z.enum(REPORT_KINDS).optional(),
  })
  .refine(({ badgeTag = Tag.PartyID, badgeParty }) => badgeParty === undefined || badgeTag === Tag.PartyID, {
    path: ["badgeTag"],
    error: "expected badgeTag or badgeParty, not both: a party's badge is in its PartyID (448)",
  });
