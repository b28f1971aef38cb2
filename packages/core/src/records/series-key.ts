import { formatSeries, type Series } from "../model/series.ts";
import { isRealDate } from "../model/time/calendar.ts";
import { type Directory, Space } from "./directory.ts";

/** A series needs no table of names: its root's id and its terms fit two words. */
export function seriesHigh(root: number, expiration: number): number {
  return (root << 16) | expiration;
}

export function seriesLow(strike: number, put: boolean): number {
  return (strike << 1) | (put ? 1 : 0);
}

export function rootOf(high: number): number {
  return high >>> 16;
}

export function expirationOf(high: number): number {
  return high & 0xffff;
}

const MAX_LOW = seriesLow(99_999_999, true);

/** Whether two words from outside name a series: a root as it is now, a real date, and a strike of eight digits. */
export function isSeries(directory: Directory, high: number, low: number): boolean {
  const root = rootOf(high);
  const date = expirationOf(high);
  if (root >= directory.classOfRoot.length || directory.presentRoot(root) !== root) return false;
  return low >= 0 && low <= MAX_LOW && date >> 9 < 100 && isRealDate(2000 + (date >> 9), (date >> 5) & 15, date & 31);
}

export function seriesOf(rootName: string, high: number, low: number): Series {
  return { root: rootName, expiration: expirationOf(high), put: (low & 1) === 1, strike: low >> 1 };
}

export function seriesName(directory: Directory, high: number, low: number): string {
  return formatSeries(seriesOf(directory.names(Space.Root)[rootOf(high)], high, low));
}
