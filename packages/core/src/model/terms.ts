/** RFC 3339 text, a `Date`, or Unix seconds, milliseconds, microseconds or nanoseconds (told apart by size). */
export type EventTime = string | number | bigint | Date;

/** Dollars with at most four decimals. A number is read from its shortest decimal text. */
export type Price = string | number;

export type Side = "buy" | "sell";

export interface NotificationHeader {
  /** The position, from 1, of the event that caused it. */
  event: number;
  /** RFC 3339 in UTC, with nine decimals. */
  time: string;
}
