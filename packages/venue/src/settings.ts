import type { BadgeSettings, Settings } from "@quoteguard/core/model/settings";
import type { Price } from "@quoteguard/core/model/terms";

/** Pennies at all prices; 0.01 under 3.00 and 0.05 from there; 0.05 under 3.00 and 0.10 from there. */
export const INCREMENT_CATEGORIES = ["penny", "penny-nickel", "nickel-dime"] as const;
export type IncrementCategory = (typeof INCREMENT_CATEGORIES)[number];

export type AntiInternalization = NonNullable<BadgeSettings["antiInternalization"]>;

/** The `venue` key of the configuration. */
export interface VenueSection {
  /** For any class without its own. `penny` by default. */
  increments?: IncrementCategory;
  /** `primary` is the badge of the class's Primary Market Maker. */
  classes?: Record<string, { primary?: string; increments?: IncrementCategory }>;
  /** The largest order that goes whole to the Primary Market Maker. 5 by default. */
  smallOrderSize?: number;
  /** The Preferred Market Maker's entitlement: by default 60 with one other at the price, and 40 with more. */
  preferredPercentages?: { oneOther?: number; moreOthers?: number };
  /** A category with no amount has no range. By default a Posting Period is 1,000 ms, and there are at most 5. */
  acceptableTradeRange?: {
    amounts: Partial<Record<IncrementCategory, Price>>;
    postingPeriodMs?: number;
    iterations?: number;
  };
  /** The time given for responses to a Block Order. 100 by default. */
  auctionMs?: number;
  /** Badges and participants whose interest is cancelled where it would be re-priced. */
  cancelInsteadOfReprice?: string[];
}

export interface VenueSettings extends Settings {
  venue?: VenueSection;
}
