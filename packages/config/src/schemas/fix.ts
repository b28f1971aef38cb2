import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import { z } from "zod";
import { byName, nameSchema, wholeNumber } from "./parts.ts";
export const fixSettingsShape = {
  badgeTag: wholeNumber(1, 999_999_999).optional(),
  badges: byName(nameSchema)
    .refine((badges) => Object.keys(badges).length > 0, "expected at least one value and its badge")
    .optional(),
};

export const fixSettingsSchema: z.ZodType<FixSettings> = z.strictObject(fixSettingsShape);
