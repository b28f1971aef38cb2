import { badField } from "../input-error.ts";
import type { Settings } from "../settings.ts";
import { epochDay, isRealDate, readDate } from "./calendar.ts";
import { type Instant, NANOS_PER_MS, NANOS_PER_SECOND } from "./instant.ts";
import { SECONDS_PER_DAY, TimeZone } from "./time-zone.ts";

/** An instant, or else what was expected in its place. */
type Reading = Instant | string;

const MAX_SECONDS = 2 ** 32 - 1;
const ANY_FORM =
  "a time such as 2026-03-02T14:30:00.123Z, 2026-03-02 09:30:00.123, 20260302-14:30:00.123, or Unix seconds, ms, µs or ns";
const IN_RANGE = "a time from 1970 to 2105";

const UNIX = /^(\d{1,19})(?:[.,](\d*))?$/;
const SCIENTIFIC = /^\d(?:[.,]\d+)?e\+?\d+$/i;
const DATE_AND_CLOCK =
  /^(.{6,40}?)(t|,? +(?:at )?|[-_:])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *(?:([ap])\.?m\.?)? *([a-z]{1,3})? *(?:([+-])(\d\d?):?(\d\d)?)?$/;
const CLOCK_ALONE = /^\d\d?:\d\d[\d:.,]*( ?[ap]m)?$/;
/** Hours ahead of UTC, for the names that RFC 2822 knows. */
const NAMED_OFFSETS = new Map(
  Object.entries({ z: 0, utc: 0, gmt: 0, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 }),
);

/** Reads every form of time that an event may carry. Decimals past the nanosecond are dropped. */
export class TimeParser {
  private readonly zone: TimeZone;
  private readonly dateOrder: Settings["dateOrder"];

  constructor(settings: Pick<Settings, "timeZone" | "dateOrder">) {
    this.zone = new TimeZone(settings.timeZone);
    this.dateOrder = settings.dateOrder;
  }

  /** Takes text, a number, a bigint, a `Date` or an `Instant`. Throws an `InputError` that names `field`. */
  parse(value: unknown, field = "time"): Instant {
    const reading = this.read(value);
    if (typeof reading === "string") throw badField(field, value, reading);
    return reading;
  }

  private read(value: unknown): Reading {
    if (typeof value === "string") return this.readRfc3339(value) ?? this.readText(value.trim());
    if (typeof value === "bigint") return readUnix(String(value)) ?? IN_RANGE;
    if (typeof value === "number") {
      if (value > Number.MAX_SAFE_INTEGER) return "text or a bigint: a number this large has lost its last digits";
      return readUnix(String(value)) ?? IN_RANGE;
    }
    if (value instanceof Date) {
      return instantOf(Math.floor(value.getTime() / 1000), (value.getTime() % 1000) * NANOS_PER_MS);
    }
    return isInstant(value) ? value : ANY_FORM;
  }

  /** The everyday form, `2026-03-02T14:30:00.123Z` with an offset, a Z or neither. `readText` explains any fault. */
  private readRfc3339(text: string): Reading | undefined {
    if (text.length < 19 || text[4] !== "-" || text[7] !== "-" || text[13] !== ":" || text[16] !== ":") return;
    if (text[10] !== "T" && text[10] !== " ") return;
    const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
    const month = twoDigits(text, 5);
    const day = twoDigits(text, 8);
    const clock = clockSeconds(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17));
    if (year < 1969 || year > 2106 || clock < 0 || !isRealDate(year, month, day)) return;

    let at = 19;
    let nanos = 0;
    if (text[at] === ".") {
      let unit = NANOS_PER_SECOND;
      for (at++; at < text.length && isDigit(text.charCodeAt(at)); at++) {
        unit = (unit / 10) | 0;
        nanos += (text.charCodeAt(at) - ZERO) * unit;
      }
    }
    const wall = epochDay(year, month, day) * SECONDS_PER_DAY + clock;
    const rest = text.length - at;
    if (rest === 0) return this.inZone(wall, nanos);
    if (rest === 1 && text[at] === "Z") return instantOf(wall, nanos);
    if (rest !== 6 || text[at + 3] !== ":" || (text[at] !== "+" && text[at] !== "-")) return;
    const offset = clockSeconds(twoDigits(text, at + 1), twoDigits(text, at + 4), 0);
    return offset < 0 ? undefined : instantOf(text[at] === "-" ? wall + offset : wall - offset, nanos);
  }

  private readText(written: string): Reading {
    const unix = readUnix(written);
    if (unix !== undefined) return unix;
    const text = written.toLowerCase().replace(/[\u00a0\u202f]/g, " ");
    const parts = DATE_AND_CLOCK.exec(text);
    if (parts === null) return this.whyUnread(text);

    const [, dateText, separator, hourText, minute, second, fraction, half, zoneName, sign, hours, minutes] = parts;
    const date = readDate(dateText, this.dateOrder);
    if (typeof date === "string") return date;
    if (second === undefined) return "a time with its seconds (a spreadsheet drops what the cell's format hides)";
    if (half !== undefined && Number(hourText) > 12) return "an hour from 1 to 12 before AM or PM";
    const hour = half === undefined ? Number(hourText) : (Number(hourText) % 12) + (half === "p" ? 12 : 0);
    const clock = clockSeconds(hour, Number(minute), Number(second));
    if (clock < 0) return "a time of day from 00:00:00 to 23:59:59";

    const wall = epochDay(date.year, date.month, date.day) * SECONDS_PER_DAY + clock;
    const nanos = nanosOf(fraction ?? "");
    if (zoneName !== undefined && !NAMED_OFFSETS.has(zoneName)) return "Z, UTC or an offset such as -05:00 as its zone";
    if (sign !== undefined) {
      const offset = clockSeconds(Number(hours), Number(minutes ?? 0), 0);
      if (offset < 0) return "an offset from -23:59 to +23:59";
      return instantOf(sign === "-" ? wall + offset : wall - offset, nanos);
    }
    if (zoneName !== undefined) return instantOf(wall - (NAMED_OFFSETS.get(zoneName) ?? 0) * 3600, nanos);
    const isFix = separator === "-" && /^\d{8}$/.test(dateText);
    return isFix ? instantOf(wall, nanos) : this.inZone(wall, nanos);
  }

  private whyUnread(text: string): string {
    if (SCIENTIFIC.test(text)) return "every digit: scientific notation, as a spreadsheet saves it, has lost some";
    if (CLOCK_ALONE.test(text)) return "a date too (a spreadsheet drops what the cell's format hides)";
    return typeof readDate(text, this.dateOrder ?? "month-first") === "string" ? ANY_FORM : "a time of day too";
  }

  private inZone(wall: number, nanos: number): Reading {
    if (wall < -SECONDS_PER_DAY || wall > MAX_SECONDS + SECONDS_PER_DAY) return IN_RANGE;
    const seconds = this.zone.toUnix(wall);
    if (typeof seconds === "number") return instantOf(seconds, nanos);
    const cause = seconds === "skipped" ? "skip this time" : "show this time twice";
    return `an offset such as -05:00, or another timeZone: clocks in ${this.zone.name} ${cause} when they change`;
  }
}

/** The unit follows from the count of digits: up to 11 are seconds, then three more for each of ms, µs and ns. */
function readUnix(text: string): Reading | undefined {
  const parts = UNIX.exec(text);
  if (parts === null) return undefined;
  const whole = parts[1];
  const split = whole.length - 3 * Math.max(0, Math.ceil((whole.length - 11) / 3));
  const instant = instantOf(Number(whole.slice(0, split)), nanosOf(whole.slice(split) + (parts[2] ?? "")));
  return typeof instant === "string" ? `Unix seconds, ms, µs or ns of ${IN_RANGE}` : instant;
}

function nanosOf(decimals: string): number {
  return Number(decimals.slice(0, 9).padEnd(9, "0"));
}

/** `| 0` and `>>> 0` turn doubles into the small integers that V8 stores without a box. */
function instantOf(seconds: number, nanos: number): Reading {
  return seconds >= 0 && seconds <= MAX_SECONDS ? { seconds: seconds >>> 0, nanos: nanos | 0 } : IN_RANGE;
}

function isInstant(value: unknown): value is Instant {
  if (typeof value !== "object" || value === null) return false;
  const { seconds, nanos } = value as Partial<Instant>;
  if (typeof seconds !== "number" || typeof nanos !== "number") return false;
  return seconds >>> 0 === seconds && nanos >>> 0 === nanos && nanos < NANOS_PER_SECOND;
}

/** Seconds since midnight, or -1 for a reading that no clock shows. */
function clockSeconds(hour: number, minute: number, second: number): number {
  return hour < 24 && minute < 60 && second < 60 ? hour * 3600 + minute * 60 + second : -1;
}

const ZERO = 48;
/** Beyond the range of every part of a date or time. */
const NOT_DIGITS = 9999;

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at);
  const ones = text.charCodeAt(at + 1);
  return isDigit(tens) && isDigit(ones) ? (tens - ZERO) * 10 + ones - ZERO : NOT_DIGITS;
}
