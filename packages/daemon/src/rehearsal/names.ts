/** The badges and series of the made-up sessions. */

export const SERIES_A_CLASS = 20;
/** The last one is a group with a Multi-Trigger Threshold, which is locked now and then. */
export const BADGES: readonly string[] = ["MM01", "MM02", "MM03", "MM04", "MM05", "MM06", "MM07", "MM08", "LOCK"];
export const LOCKED_BADGE: number = BADGES.length - 1;
export const LOCKED_GROUP = "LOCKED";
export const EXPIRATION: number = (99 << 9) | (12 << 5) | 18;

export const rootName = (optionsClass: number): string => `R${optionsClass}X`;
/** In thousandths of a dollar. */
export const strikeOf = (series: number): number => (100 + (series >> 1)) * 1000;
export const isPut = (series: number): boolean => (series & 1) === 1;
