import { Decimal } from "decimal.js";
import { badField } from "./input-error.ts";
import { MAX_PRICE, PRICE_SCALE } from "./limits.ts";

const DECIMAL_TEXT = /^(\d{1,30}\.?\d{0,30}|\.\d{1,30})$/;
const Exact = Decimal.clone({ precision: 64 });

/** A day's prices are few and repeat all the time, and decimal.js takes a microsecond for each. */
const known = new Map<unknown, number>();
const formatted = new Map<number, string>();
const MAX_KNOWN = 65_536;

/** Dollars, read from their text, as a whole number of ten-thousandths. */
export function parsePrice(field: string, value: unknown): number {
  if (typeof value === "number") {
    // Division rounds correctly, so this holds just when the number's shortest text has these very digits.
    const scaled = Math.round(value * PRICE_SCALE);
    if (scaled / PRICE_SCALE === value && scaled >= 0 && scaled <= MAX_PRICE) return scaled | 0;
  }
  let price = known.get(value);
  if (price === undefined) {
    const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
    const scaled = DECIMAL_TEXT.test(text) ? new Exact(text).times(PRICE_SCALE) : undefined;
    if (scaled === undefined || !scaled.isInteger() || scaled.greaterThan(MAX_PRICE)) {
      throw badField(field, value, "a price from 0 to 99,999.9999 with at most four decimals");
    }
    price = scaled.toNumber() | 0;
    if (known.size === MAX_KNOWN) known.clear();
    known.set(value, price);
  }
  return price;
}

const ANY_DECIMAL_TEXT = /^(\d{1,30}\.?\d{0,30}|\.\d{1,30})(e[+-]?\d{1,3})?$/i;
const rounded = new Map<unknown, number>();

/** As `parsePrice`, but further decimals are rounded, half up. `undefined` for what is no price. */
export function roundPrice(value: unknown): number | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  let price = rounded.get(value);
  if (price === undefined) {
    const text = String(value).trim();
    if (!ANY_DECIMAL_TEXT.test(text)) return undefined;
    const scaled = new Exact(text).times(PRICE_SCALE).toDecimalPlaces(0, Decimal.ROUND_HALF_UP);
    if (scaled.greaterThan(MAX_PRICE)) return undefined;
    price = scaled.toNumber() | 0;
    if (rounded.size === MAX_KNOWN) rounded.clear();
    rounded.set(value, price);
  }
  return price;
}

/** Ten-thousandths as dollars, with two to four decimals. */
export function formatPrice(price: number): string {
  let text = formatted.get(price);
  if (text === undefined) {
    const dollars = new Exact(price).dividedBy(PRICE_SCALE);
    text = dollars.toFixed(Math.max(2, dollars.decimalPlaces()));
    if (formatted.size === MAX_KNOWN) formatted.clear();
    formatted.set(price, text);
  }
  return text;
}
