export const VENUE_NAMES = ["nasdaq", "cboe", "nyse", "memx", "miax"] as const;
export type VenueName = (typeof VENUE_NAMES)[number];

/** ExecutionReports (35=8), or TradeCaptureReports (35=AE). */
export const REPORT_KINDS = ["execution", "trade-capture"] as const;
export type ReportKind = (typeof REPORT_KINDS)[number];

/** How to read a drop copy, in live feeds and in logs alike. FIX has no tag for a badge, so these say where it is. */
export interface FixSettings {
  /** Whose drop copy it is. That gives the badge's usual place, and the venue's own tags. */
  venue?: VenueName;
  /** The tag that tells badges apart. By default the venue's, or else 1, Account. */
  badgeTag?: number;
  /** The PartyRole (452) whose PartyID (448) tells badges apart, in place of a tag. */
  badgeParty?: number;
  /** The badge for each value found there. With it, other values are not ours. Without it, the value is the badge. */
  badges?: Record<string, string>;
  /** The one kind of report that is counted, since a venue may send each fill as both. `execution` by default. */
  reports?: ReportKind;
}
