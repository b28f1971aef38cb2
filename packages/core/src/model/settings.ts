import type { GroupThresholds, MultiTrigger, Thresholds } from "./events.ts";
import type { OrderProtectionSettings, ParticipantSettings } from "./orders.ts";

export interface BadgeSettings {
  thresholds?: Thresholds;
  /** Each replaces the badge's own set whole. */
  classes?: Record<string, Thresholds>;
  /** The exchange account number and the firm, for the venue. */
  account?: string;
  firm?: string;
  /** Which identifier Anti-Internalization compares: Section 15(c)(1). `badge` by default. */
  antiInternalization?: "badge" | "account" | "firm";
}

export interface GroupSettings {
  badges: string[];
  /** Over all its badges, in each class. */
  thresholds?: GroupThresholds;
  /** Each replaces the group's own set whole. */
  classes?: Record<string, GroupThresholds>;
  multiTrigger?: MultiTrigger;
  /** The Clearing Firm that asked to be told of locks and re-entries. */
  clearingFirm?: string;
}

/** The part of the configuration that the rules read. */
export interface Settings {
  /** For times written without a zone, and for the end of the day. America/New_York by default. */
  timeZone?: string;
  /** Decides dates such as 03/02/2026. */
  dateOrder?: "month-first" | "day-first";
  /** Roots that form one class. Any other root belongs to itself less its trailing digits. */
  classes?: Record<string, string[]>;
  /** For any badge without its own, listed or not. */
  thresholds?: Thresholds;
  badges?: Record<string, BadgeSettings>;
  groups?: Record<string, GroupSettings>;
  orderProtection?: OrderProtectionSettings;
  participants?: Record<string, ParticipantSettings>;
}
