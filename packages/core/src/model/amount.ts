import { Decimal } from "decimal.js";
import { badField } from "./input-error.ts";
import { PRICE_SCALE } from "./limits.ts";

/**
 * An amount is an exact whole number too large for one double: `high * 10^13 + low`, in two neighbouring elements of a
 * `Float64Array`. Money is in ten-thousandths of a dollar, so its `high` counts billions of dollars.
 * Amounts are passed as an array and an index, because a double that is passed or returned may be boxed.
 */
export enum Amount {
  High = 0,
  Low = 1,
  Base = 1e13,
  /** As `High`: there is no amount. */
  Absent = -1,
}

export type AmountParts = readonly [high: number, low: number];

export function isPresent(amounts: Float64Array, at: number): boolean {
  return amounts[at + Amount.High] !== Amount.Absent;
}

export function setAbsent(amounts: Float64Array, at: number): void {
  amounts[at + Amount.High] = Amount.Absent;
  amounts[at + Amount.Low] = 0;
}

/** `value` is below 2^31. */
export function setSmall(amounts: Float64Array, at: number, value: number): void {
  amounts[at + Amount.High] = 0;
  amounts[at + Amount.Low] = value;
}

export function copyAmount(from: Float64Array, fromAt: number, to: Float64Array, toAt: number): void {
  to[toAt + Amount.High] = from[fromAt + Amount.High];
  to[toAt + Amount.Low] = from[fromAt + Amount.Low];
}

/** Section 28(a)(1): quantity x limit price x underlying shares. No step reaches 2^53, within the stated limits. */
export function setNotional(to: Float64Array, at: number, quantity: number, price: number, multiplier: number): void {
  const premium = quantity * price;
  const upper = Math.floor(premium / 1e9);
  const upperShares = upper * multiplier;
  const high = Math.floor(upperShares / 1e4);
  const low = (upperShares - high * 1e4) * 1e9 + (premium - upper * 1e9) * multiplier;
  const carry = Math.floor(low / Amount.Base);
  to[at + Amount.High] = high + carry;
  to[at + Amount.Low] = low - carry * Amount.Base;
}

export function setSum(to: Float64Array, at: number, a: Float64Array, aAt: number, b: Float64Array, bAt: number): void {
  const low = a[aAt + Amount.Low] + b[bAt + Amount.Low];
  const carry = low >= Amount.Base ? 1 : 0;
  to[at + Amount.High] = a[aAt + Amount.High] + b[bAt + Amount.High] + carry;
  to[at + Amount.Low] = low - carry * Amount.Base;
}

/** Strictly greater. Nothing exceeds a limit that is absent. */
export function exceeds(values: Float64Array, at: number, limits: Float64Array, limitAt: number): boolean {
  const high = limits[limitAt + Amount.High];
  if (values[at + Amount.High] === high) return values[at + Amount.Low] > limits[limitAt + Amount.Low];
  return high !== Amount.Absent && values[at + Amount.High] > high;
}

export function countParts(count: number): AmountParts {
  return [Math.floor(count / Amount.Base), count % Amount.Base];
}

/** Exact below 2^53. */
export function toCount(amounts: ArrayLike<number>, at: number): number {
  return amounts[at + Amount.High] * Amount.Base + amounts[at + Amount.Low];
}

const Exact = Decimal.clone({ precision: 80 });
const DECIMAL_TEXT = /^(\d{1,30}(\.\d{0,30})?|\.\d{1,30})(e[+-]?\d\d?)?$/i;

/** Dollars, read from their text. */
export function parseMoney(field: string, value: unknown): AmountParts {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  const scaled = DECIMAL_TEXT.test(text) ? new Exact(text).times(PRICE_SCALE) : undefined;
  if (scaled === undefined || !scaled.isInteger() || scaled.isZero() || scaled.greaterThanOrEqualTo("1e28")) {
    throw badField(field, value, "dollars above 0 and below 10^24, with at most four decimals");
  }
  return [scaled.dividedToIntegerBy(Amount.Base).toNumber(), scaled.modulo(Amount.Base).toNumber()];
}

/** Dollars, with two to four decimals. */
export function formatMoney(amounts: ArrayLike<number>, at: number): string {
  const low = String(amounts[at + Amount.Low]);
  const high = amounts[at + Amount.High];
  const digits = high > 0 ? high + low.padStart(13, "0") : low.padStart(5, "0");
  return `${digits.slice(0, -4)}.${digits.slice(-4).replace(/0{1,2}$/, "")}`;
}
