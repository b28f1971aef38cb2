/** Every stated limit of the rules. None depends on timing or on the number of shards. */

export const MAX_QUANTITY = 999_999;
export const MAX_QUOTE_SIZE = 999_999_999;
export const MAX_PERIOD_MS = 30_000;
export const MAX_PERCENTAGE = 20_000_000;
/** The largest Volume, Delta or Vega threshold, or contract limit. */
export const MAX_CONTRACTS = 1e15;
/** The largest thresholds of the further counters. In its smallest units, each leaves room below 2^53 for one more fill. */
export const MAX_EXECUTIONS = 1_000_000;
export const MAX_NOTIONAL = 1e12;
export const MAX_MODEL_RISK = 1e10;
/** Of the note that goes with an action. */
export const MAX_NOTE_LENGTH = 500;
export const MAX_TRIGGERS = 1_000_000_000;

/** Prices are whole numbers of ten-thousandths of a dollar. */
export const PRICE_SCALE = 10_000;
export const MAX_PRICE = 999_999_999;

/** Of an order rate or an execution rate: the longest period, which is a day, and the largest limit. */
export const MAX_RATE_PERIOD_MS = 86_400_000;
export const MAX_RATE = 1_000_000_000;
export const MAX_MULTIPLIER = 100_000;

/** Of each kind of name. */
export const MAX_NAMES = 65_535;
/** A market maker may add a root or a class only while there are fewer than this. The rest is kept for fills. */
export const MARKET_MAKER_NAMES = 49_152;
/** One market maker's login may add this many of each. All the US exchanges together list about 6,000 classes. */
export const NAMES_PER_MARKET_MAKER = 8192;
export const MAX_BADGES = MAX_NAMES;
export const MAX_CLASSES = MAX_NAMES;
export const MAX_ROOTS = MAX_NAMES;
export const MAX_NAME_LENGTH = 64;
export const MAX_ID_LENGTH = 128;

/** Executions in the window of one badge and class. One more is a purge with reason `overload`. */
export const MAX_WINDOW_EXECUTIONS = 2 ** 20;
/** The newest execution ids of the day that are kept to recognise duplicates. */
export const REMEMBERED_IDS = 2 ** 20;

/** Greeks are whole numbers of ten-thousandths. The largest, either way from zero, is given in whole units. */
export const GREEK_SCALE = 10_000;
export const MAX_GREEK = 10_000;

/** A trip that delayed fills reveal is only logged if it is older than this. */
export const MAX_TRIP_AGE_MS = 60_000;
/** No older fill or trigger can share a period with such a trip. */
export const HISTORY_MS: number = MAX_TRIP_AGE_MS + MAX_PERIOD_MS;
/** Of each window and each Multi-Trigger count, this many are kept after they expire, for delayed fills to count with. */
export const MAX_KEPT_EXECUTIONS = 1024;
export const MAX_KEPT_TRIGGERS = 1024;
