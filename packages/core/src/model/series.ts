import { badField } from "./input-error.ts";

export interface Series {
  root: string;
  /** `(year % 100) << 9 | month << 5 | day`, as SQF packs it. */
  expiration: number;
  put: boolean;
  /** Thousandths of a dollar, as in the symbol. */
  strike: number;
}

const ROOT = "[A-Z0-9][A-Z0-9./-]{0,7}";
const ROOT_ALONE = new RegExp(`^${ROOT}$`, "i");
const OSI_SYMBOL = new RegExp(String.raw`^(${ROOT}) *(\d\d)(\d\d)(\d\d)([CP])(\d{8})$`);
const EXPECTED = "an OSI symbol such as SPY260320C00500000: root, YYMMDD, C or P, and eight digits of strike";

/** Reads an OSI symbol from the right, so that padded and compact forms are one series and a root may end in a digit. */
export function parseSeries(value: unknown): Series {
  const parts = typeof value === "string" ? OSI_SYMBOL.exec(value.trim().toUpperCase()) : null;
  if (parts === null) throw badField("series", value, EXPECTED);
  const year = Number(parts[2]);
  const month = Number(parts[3]);
  const day = Number(parts[4]);
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) {
    throw badField("series", value, "an expiration that is a real date, as YYMMDD");
  }
  return { root: parts[1], expiration: packDate(year, month, day), put: parts[5] === "P", strike: Number(parts[6]) };
}

/** Whether a symbol could have this root. */
export function isRoot(text: string): boolean {
  return ROOT_ALONE.test(text);
}

/** The compact OSI symbol. */
export function formatSeries({ root, expiration, put, strike }: Series): string {
  const date = (expiration >> 9) * 10_000 + ((expiration >> 5) & 15) * 100 + (expiration & 31);
  return `${root}${String(date).padStart(6, "0")}${put ? "P" : "C"}${String(strike).padStart(8, "0")}`;
}

/** Packed dates of one century sort as numbers. */
export function packDate(year: number, month: number, day: number): number {
  return ((year % 100) << 9) | (month << 5) | day;
}

/** The class of a root that the configuration does not list: an adjusted root such as BABA2 belongs to BABA. */
export function defaultClassOf(root: string): string {
  return root.replace(/(?<=\D)\d+$/, "");
}

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function daysIn(year: number, month: number): number {
  return month === 2 && year % 4 === 0 ? 29 : DAYS_IN_MONTH[month - 1];
}
