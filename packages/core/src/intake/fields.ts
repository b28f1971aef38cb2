import { COUNTERS, type CounterTerms, describeThreshold, isThreshold, NETTINGS } from "../model/counters.ts";
import type { MultiTrigger, RawEvent, Thresholds } from "../model/events.ts";
import { badField, InputError, show } from "../model/input-error.ts";
import {
  GREEK_SCALE,
  MAX_CONTRACTS,
  MAX_GREEK,
  MAX_ID_LENGTH,
  MAX_NAME_LENGTH,
  MAX_PERIOD_MS,
  MAX_TRIGGERS,
} from "../model/limits.ts";
import { parsePrice, roundPrice } from "../model/price.ts";
import type { Side } from "../model/terms.ts";
import { figure } from "../model/words.ts";
import { Id } from "../records/layout.ts";

/** Readers of an event's fields. Each takes the value or its text, and throws an error that names the field. */

export function isAbsent(value: unknown): value is undefined | null | "" {
  return value === undefined || value === null || value === "";
}

const WHOLE_NUMBER = /^\s*\d+(\.0*)?\s*$/;

export function readWhole(field: string, value: unknown, min: number, max: number): number {
  const number = typeof value === "string" && WHOLE_NUMBER.test(value) ? Number(value) : value;
  if (typeof number === "number" && Number.isInteger(number) && number >= min && number <= max) return number;
  throw badField(field, value, `a whole number from ${min.toLocaleString("en-US")} to ${max.toLocaleString("en-US")}`);
}

export function readFlag(field: string, value: unknown): boolean {
  if (value === true || value === "true") return true;
  if (value === false || value === "false" || isAbsent(value)) return false;
  throw badField(field, value, "true or false");
}

export function readChoice<Choice extends string>(field: string, value: unknown, choices: readonly Choice[]): Choice {
  const text = typeof value === "string" && !choices.includes(value as Choice) ? value.trim().toLowerCase() : value;
  if (choices.includes(text as Choice)) return text as Choice;
  throw badField(field, value, `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`);
}

const SIDES: readonly Side[] = ["buy", "sell"];

export function readSide(value: unknown): Side {
  return readChoice("side", value, SIDES);
}

/** `Id.None` where there is none. */
export function readOptionalPrice(field: string, value: unknown): number {
  return isAbsent(value) ? Id.None : parsePrice(field, value);
}

/** For the price of a fill or a quote, which floating-point arithmetic may have left with more than four decimals. */
export function readRoundedPrice(field: string, value: unknown): number {
  if (isAbsent(value)) return Id.None;
  const price = roundPrice(value);
  if (price === undefined) throw badField(field, value, "a price from 0 to 99,999.9999");
  return price;
}

/** A live fill is counted whatever its price holds. */
export function priceIfAny(value: unknown): number {
  return roundPrice(value) ?? Id.None;
}

/** As `readFlag`, for a field that must not cost its fill: whatever is not plainly false is true. */
export function isSet(value: unknown): boolean {
  return (
    !isAbsent(value) &&
    !["false", "0", "n", "no"].includes(typeof value === "object" ? "" : String(value).toLowerCase())
  );
}

/** Control characters, and halves of a surrogate pair, which UTF-8 cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u;

function readText(field: string, value: unknown, maxLength: number): string {
  const isNumber = typeof value === "bigint" || Number.isSafeInteger(value);
  const text = typeof value === "string" ? value.trim() : isNumber ? String(value) : "";
  if (text.length > 0 && text.length <= maxLength && !UNPRINTABLE.test(text)) return text;
  throw badField(field, value, `text of 1 to ${maxLength} characters, none of them a control character`);
}

export function readName(field: string, value: unknown): string {
  const name = readText(field, value, MAX_NAME_LENGTH);
  if (name === "*") throw badField(field, value, `the name of one ${field}`);
  return name;
}

/** A class, or `*`. */
export function readClass(value: unknown): string {
  if (isAbsent(value)) throw badField("class", value, "a class, or * for all");
  return readText("class", value, MAX_NAME_LENGTH);
}

export function readId(value: unknown): string {
  return readText("id", value, MAX_ID_LENGTH);
}

/** An id only has to tell one fill from another, so a live fill's may be any value. A long one is cut, with a hash of it all. */
export function anyId(value: unknown): string | undefined {
  if (isAbsent(value)) return undefined;
  const text = typeof value === "object" ? textOfObject(value) : String(value).trim();
  if (text.length <= MAX_ID_LENGTH && !UNPRINTABLE.test(text)) return text || undefined;
  let [high, low] = [0x243f6a88, 0x13198a2e];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ (low >>> 15) ^ text.charCodeAt(at), 0x2c1b3c6d);
    high = Math.imul((high ^ (high >>> 13)) + low, 0x735a2d97);
  }
  const start = text.slice(0, MAX_ID_LENGTH / 2).replace(/[\p{Cc}\p{Cs}]/gu, "?");
  return `${start}#${(high >>> 0).toString(36)}-${(low >>> 0).toString(36)}`;
}

/** One that is nested too deeply to be written out is no id. */
function textOfObject(value: object): string {
  try {
    return JSON.stringify(value);
  } catch {
    return "";
  }
}

export function readMultiTrigger(event: RawEvent): MultiTrigger {
  return {
    periodMs: readWhole("periodMs", event.periodMs, 1, MAX_PERIOD_MS),
    triggers: readWhole("triggers", event.triggers, 1, MAX_TRIGGERS),
  };
}

const ROLLING_FIELDS = ["periodMs", ...COUNTERS.map(({ name }) => name), "netting"];
const LIKE_A_THRESHOLD = /^(per|pct|vol|del|veg|contract|exec|notion|model|nett)/i;

export function readThresholdSet(event: RawEvent): Thresholds {
  // Other fields are ignored, as on any event, but a misspelt threshold would be no threshold.
  for (const [field, value] of Object.entries(event)) {
    if (
      LIKE_A_THRESHOLD.test(field) &&
      !ROLLING_FIELDS.includes(field) &&
      field !== "contractLimit" &&
      !isAbsent(value)
    ) {
      throw new InputError(
        `unknown field ${show(field)}: expected ${ROLLING_FIELDS.join(", ")} or contractLimit`,
        field,
      );
    }
  }
  if (!isAbsent(event.contractLimit)) {
    const extra = ROLLING_FIELDS.find((field) => !isAbsent(event[field]));
    if (extra !== undefined) throw badField(extra, event[extra], "contractLimit alone, which has no window");
    return { contractLimit: readWhole("contractLimit", event.contractLimit, 1, MAX_CONTRACTS) };
  }
  const set: Thresholds = { periodMs: readWhole("periodMs", event.periodMs, 1, MAX_PERIOD_MS) };
  for (const counter of COUNTERS) {
    if (!isAbsent(event[counter.name])) set[counter.name] = readThreshold(counter, event[counter.name]);
  }
  if (!isAbsent(event.netting)) set.netting = readChoice("netting", event.netting, NETTINGS);
  // Section 15(c)(2)(F).
  if (set.percentage === undefined && set.volume === undefined) {
    throw new InputError("percentage and volume are both missing: a set of thresholds needs one of them", "volume");
  }
  return set;
}

function readThreshold(counter: CounterTerms, value: unknown): number {
  const threshold = typeof value === "string" && /^\s*\d+(\.\d*)?\s*$/.test(value) ? Number(value) : value;
  if (typeof threshold === "number" && isThreshold(counter, threshold)) return threshold;
  throw badField(counter.name, value, describeThreshold(counter));
}

/** In ten-thousandths, with a half rounded away from zero. */
export function readGreek(field: string, value: unknown): number {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  const size = roundPrice(text.replace(/^[+-]/, ""));
  if (size !== undefined && size <= MAX_GREEK * GREEK_SCALE) return text.startsWith("-") ? 0 - size : size;
  throw badField(field, value, `a number from -${figure(MAX_GREEK)} to ${figure(MAX_GREEK)}`);
}
