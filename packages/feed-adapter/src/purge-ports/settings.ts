import type { FixSessionSettings, SqfFeedSettings } from "../upstream/settings.ts";

interface CommonSettings {
  /** Each badge's name at the venue, by our own. */
  badges: Record<string, string>;
  purgesPerSecond: number;
}

export interface SqfPortSettings extends Omit<SqfFeedSettings, "badges">, CommonSettings {}

export interface CboePortSettings extends FixSessionSettings, CommonSettings {
  protocol: "cboe-fix";
  /** Whether a purge that sets a block also locks the badge out at Cboe. */
  lockout: boolean;
  /** Whether orders that are good till cancelled, or till a date, survive. */
  keepGtc: boolean;
}

export interface FixPortSettings extends FixSessionSettings, CommonSettings {
  protocol: "fix";
  badgeTag: number;
}

export type PurgePortSettings = SqfPortSettings | CboePortSettings | FixPortSettings;

export const DEFAULT_PURGE_GRACE_MS = 1000;
