/** FIX has no tag for a badge. These say where to find it, in live feeds and in logs alike. */
export interface FixSettings {
  /** The tag that tells badges apart. By default 1, Account. */
  badgeTag?: number;
  /** The badge for each value of that tag. With it, other values are not ours. Without it, the value is the badge. */
  badges?: Record<string, string>;
}
