import { byName, nameSchema, wholeNumber } from "@quoteguard/core/settings/schema";
import { z } from "zod";

/** FIX has no tag for a badge. These say where to find it, in live feeds and in logs alike. */
export interface FixSettings {
  /** The tag that tells badges apart. By default 1, Account. */
  badgeTag?: number;
  /** The badge for each value of that tag. With it, other values are not ours. Without it, the value is the badge. */
  badges?: Record<string, string>;
}

export const fixSettingsShape = {
  badgeTag: wholeNumber(1, 999_999_999).optional(),
  badges: byName(nameSchema)
    .refine((badges) => Object.keys(badges).length > 0, "expected at least one value and its badge")
    .optional(),
};

export const fixSettingsSchema: z.ZodType<FixSettings> = z.strictObject(fixSettingsShape);
