import { formatSeries, type Series } from "../model/series.ts";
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

export function seriesOf(rootName: string, high: number, low: number): Series {
  return { root: rootName, expiration: expirationOf(high), put: (low & 1) === 1, strike: low >> 1 };
}

export function seriesName(directory: Directory, high: number, low: number): string {
  return formatSeries(seriesOf(directory.names(Space.Root)[rootOf(high)], high, low));
}
