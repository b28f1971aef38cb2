import type { ByteWriter } from "./byte-writer.ts";

enum Ascii {
  Dash = 0x2d,
  Dot = 0x2e,
  Colon = 0x3a,
  T = 0x54,
  Z = 0x5a,
}

/** The days from 1970 to the start of each year until unsigned 32-bit seconds run out, and then of each month in a year. */
const YEAR_STARTS = Int32Array.from({ length: 139 }, (_, year) => Date.UTC(1970 + year) / 86_400_000);
const MONTH_STARTS = Int32Array.from({ length: 13 }, (_, month) => Date.UTC(1970, month) / 86_400_000);
const LEAP_MONTH_STARTS = MONTH_STARTS.map((start, month) => (month >= 2 ? start + 1 : start));

/** RFC 3339 in UTC with nine decimals, from a record's two words. */
export function writeTime(out: ByteWriter, seconds: number, nanos: number): void {
  const days = ((seconds >>> 0) / 86_400) | 0;
  const second = (seconds - Math.imul(days, 86_400)) | 0;
  let year = (days / 366) | 0;
  while (YEAR_STARTS[year + 1] <= days) year++;
  const day = days - YEAR_STARTS[year];
  const starts = YEAR_STARTS[year + 1] - YEAR_STARTS[year] === 366 ? LEAP_MONTH_STARTS : MONTH_STARTS;
  let month = 0;
  while (starts[month + 1] <= day) month++;

  writePart(out, 1970 + year, 4, Ascii.Dash);
  writePart(out, month + 1, 2, Ascii.Dash);
  writePart(out, day - starts[month] + 1, 2, Ascii.T);
  writePart(out, (second / 3600) | 0, 2, Ascii.Colon);
  writePart(out, ((second / 60) | 0) % 60, 2, Ascii.Colon);
  writePart(out, second % 60, 2, Ascii.Dot);
  writePart(out, nanos, 9, Ascii.Z);
}

function writePart(out: ByteWriter, value: number, width: number, after: Ascii): void {
  out.digits(value, width);
  out.byte(after);
}
