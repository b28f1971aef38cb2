import { INCREMENT_CATEGORIES, type VenueSection } from "@quoteguard/venue/settings";
import { z } from "zod";
import { byName, nameSchema, wholeNumber } from "./parts.ts";

const EXPECTED_AMOUNT = "expected dollars from 0.01 to 9,999.99, in whole cents";
const amount = z
  .union([z.number(), z.string()], { error: EXPECTED_AMOUNT })
  .refine((value) => /^\d{1,4}(\.\d\d?0*)?$/.test(String(value)) && Number(value) > 0, { error: EXPECTED_AMOUNT });

const increments = z.enum(INCREMENT_CATEGORIES).optional();
const percentage = wholeNumber(0, 100).optional();

export const venueSchema: z.ZodType<VenueSection> = z
  .strictObject({
    increments,
    classes: byName(z.strictObject({ primary: nameSchema.optional(), increments })),
    smallOrderSize: wholeNumber(0, 5),
    preferredPercentages: z.strictObject({ oneOther: percentage, moreOthers: percentage }),
    acceptableTradeRange: z.strictObject({
      amounts: z.strictObject({ penny: amount, "penny-nickel": amount, "nickel-dime": amount }).partial(),
      postingPeriodMs: wholeNumber(1, 1000).optional(),
      iterations: wholeNumber(1, 1000).optional(),
    }),
    auctionMs: wholeNumber(100, 1000),
    cancelInsteadOfReprice: z.array(nameSchema),
  })
  .partial();
