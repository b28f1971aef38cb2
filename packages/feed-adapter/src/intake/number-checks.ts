import type { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { MAX_PRICE, MAX_QUANTITY, MAX_QUOTE_SIZE } from "@quoteguard/core/model/limits";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { isSeries } from "@quoteguard/core/records/series-key";

/** Checks of the numbers that a binary source hands over. Each returns what is wrong, and otherwise makes no garbage. */

export const SIZES = "a size from 0 to 999,999,999";
const PRICES = "0 to 999,999,999 ten-thousandths";

export function isUpTo(max: number, value: number): boolean {
  return value >= 0 && value <= max;
}

/** Of the fields that every fill needs. */
export function faultOfFill(directory: Directory, fill: Fill): InputError | undefined {
  const { quantity } = fill;
  if (quantity < 1 || quantity > MAX_QUANTITY) return badField("quantity", quantity, "1 to 999,999 contracts");
  return faultOfNames(directory, fill.badge, fill.seriesHigh, fill.seriesLow);
}

export function faultOfQuote(directory: Directory, quote: Quote): InputError | undefined {
  const { bidSize, askSize, bidPrice, askPrice } = quote;
  if (!isUpTo(MAX_QUOTE_SIZE, bidSize)) return badField("bidSize", bidSize, SIZES);
  if (!isUpTo(MAX_QUOTE_SIZE, askSize)) return badField("askSize", askSize, SIZES);
  if (bidPrice !== Id.None && !isUpTo(MAX_PRICE, bidPrice)) return badField("bidPrice", bidPrice, PRICES);
  if (askPrice !== Id.None && !isUpTo(MAX_PRICE, askPrice)) return badField("askPrice", askPrice, PRICES);
  return faultOfNames(directory, quote.badge, quote.seriesHigh, quote.seriesLow);
}

function faultOfNames(directory: Directory, badge: number, high: number, low: number): InputError | undefined {
  if (!isUpTo(directory.names(Space.Badge).length - 1, badge)) return badField("badge", badge, "one that is known");
  return isSeries(directory, high, low) ? undefined : new InputError("series: expected one that is known", "series");
}
