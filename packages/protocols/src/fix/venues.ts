import { NONE } from "./message.ts";
import type { VenueName } from "./settings.ts";
import { Tag } from "./tags.ts";

/** What is a venue's own in its drop copy. A tag that it does not use is `undefined`. */
export interface Dialect {
  badgeTag: number;
  /** The PartyRole that holds the badge in place of `badgeTag`, or `NONE`. */
  badgeParty: number;
  /** Tells the kind of a report that has no ExecType. */
  kindTag: number | undefined;
  /** Names a fill better than its ExecID does. */
  idTag: number | undefined;
  /** Is Y on a report that only allocates an earlier fill. */
  allocationTag: number | undefined;
  /** An option's report may carry the venue's own id as its symbol, and no option fields. */
  hasBareSymbols: boolean;
}

const STANDARD: Dialect = {
  badgeTag: Tag.Account,
  badgeParty: NONE,
  kindTag: undefined,
  idTag: undefined,
  allocationTag: undefined,
  hasBareSymbols: false,
};

const EXECUTING_FIRM = 1;

const DIALECTS: Record<VenueName, Partial<Dialect>> = {
  nasdaq: { badgeTag: Tag.ClearingAccount },
  cboe: { badgeTag: Tag.DeliverToCompID, hasBareSymbols: true },
  // A drop that is filtered by clearing number can send one fill twice, and only 9483 is the same in both.
  nyse: { badgeTag: Tag.TargetSubID, idTag: 9483, allocationTag: 30003 },
  memx: { badgeParty: EXECUTING_FIRM },
  miax: { badgeTag: 9946, kindTag: Tag.OrdStatus },
};

export function dialectOf(venue: VenueName | undefined): Dialect {
  return { ...STANDARD, ...(venue && DIALECTS[venue]) };
}
