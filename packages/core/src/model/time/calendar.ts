import type { Settings } from "../settings.ts";

export interface CalendarDate {
  year: number;
  month: number;
  day: number;
}

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const MONTHS = "january february march april may june july august september october november december".split(" ");

export function isRealDate(year: number, month: number, day: number): boolean {
  const leapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  return month >= 1 && month <= 12 && day >= 1 && day <= DAYS_IN_MONTH[month - 1] + leapDay;
}

/** Days since 1 January 1970. Years are counted from March, which puts the leap day last. */
export function epochDay(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = ((years / 4) | 0) - ((years / 100) | 0) + ((years / 400) | 0);
  return years * 365 + leapDays + (((153 * months + 2) / 5) | 0) + day - 719_469;
}

const YEAR_FIRST = /^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3,9})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/;

/** A date as people and spreadsheets write it, or else what was expected in its place. */
export function readDate(written: string, dateOrder: Settings["dateOrder"]): CalendarDate | string {
  const text = written.toLowerCase().replace(WEEKDAY, "");
  let parts = YEAR_FIRST.exec(text);
  if (parts) return dateOf(parts[1], Number(parts[2] ?? parts[4]), Number(parts[3] ?? parts[5]));
  parts = DAY_THEN_NAME.exec(text);
  if (parts) return dateOf(parts[3], monthNamed(parts[2]), Number(parts[1]));
  parts = NAME_THEN_DAY.exec(text);
  if (parts) return dateOf(parts[3], monthNamed(parts[1]), Number(parts[2]));
  parts = YEAR_LAST.exec(text);
  if (parts === null) return "a date such as 2026-03-02";

  const [first, second] = [Number(parts[1]), Number(parts[2])];
  if (dateOrder === undefined && first !== second && first <= 12 && second <= 12) {
    return "a date whose day and month cannot swap; or set dateOrder to month-first or day-first in the configuration";
  }
  const dayFirst = dateOrder === undefined ? first > 12 : dateOrder === "day-first";
  const date = dayFirst ? dateOf(parts[3], second, first) : dateOf(parts[3], first, second);
  return typeof date === "string" && dateOrder !== undefined ? `${date} (dateOrder is ${dateOrder})` : date;
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

function dateOf(yearText: string, month: number, day: number): CalendarDate | string {
  const year = Number(yearText) + (yearText.length === 2 ? 2000 : 0);
  return isRealDate(year, month, day) ? { year, month, day } : "a date that is in the calendar";
}
