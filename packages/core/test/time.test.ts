import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatInstant } from "../src/model/time/instant.ts";
import { TimeParser } from "../src/model/time/parse-time.ts";
import { TimeZone } from "../src/model/time/time-zone.ts";

const read = (value, settings = {}) => formatInstant(new TimeParser(settings).parse(value));
const unix = (text) => Date.parse(text) / 1000;

describe("TimeParser", () => {
  test.each([
    "2026-03-16T14:30:00.123Z",
    "2026-03-16t14:30:00.123z",
    " 2026-03-16T14:30:00.123000000999Z ",
    "2026-03-16T10:30:00.123-04:00",
    "2026-03-16 20:00:00.123+0530",
    "2026-03-16 14:30:00.123+00",
    "2026-03-16 14:30:00.123 UTC",
    "2026-03-16 10:30:00.123 EDT",
    "2026-03-16 10:30:00.123",
    "2026-03-16T10:30:00,123",
    "2026/3/16 10:30:00.123",
    "20260316-14:30:00.123",
    "20260316 10:30:00.123",
    "3/16/2026 10:30:00.123 AM",
    "3/16/26 10:30:00.123\u202fam",
    "16.03.2026 10:30:00,123",
    "16-Mar-2026 10:30:00.123",
    "16MAR2026:10:30:00.123",
    "Monday, March 16, 2026 10:30:00.123",
    "Mon, 16 Mar 2026 14:30:00.123 GMT",
    "1773671400.123",
    "1773671400123",
    "1773671400123000",
    "1773671400123000000",
    1773671400.123,
    1773671400123,
    1773671400123000,
    1773671400123000000n,
    new Date("2026-03-16T14:30:00.123Z"),
    { seconds: 1773671400, nanos: 123_000_000 },
  ])("reads %s", (value) => {
    expect(read(value)).toBe("2026-03-16T14:30:00.123000000Z");
  });

  test.each([
    [undefined, "time is missing"],
    ["soon", "a time such as"],
    ["2026-02-30T14:30:00Z", "in the calendar"],
    ["2026-03-02T24:00:00Z", "time of day from"],
    ["2026-03-02T14:3x:00Z", "a time such as"],
    ["2026-03-02 13:30:00 PM", "from 1 to 12"],
    ["2026-03-02 09:30:00 IST", "as its zone"],
    ["1969-12-31T23:59:59Z", "from 1970"],
    ["2107-01-01T00:00:00Z", "from 1970"],
    ["03/02/2026 09:30:00", "dateOrder"],
    ["3/16/2026 9:30", "with its seconds"],
    ["30:00.1", "a date too"],
    ["2026-03-02", "a time of day too"],
    ["1.77E+18", "scientific notation"],
    [1773671400123000000, "lost its last digits"],
    [-1, "from 1970"],
    [new Date(Number.NaN), "from 1970"],
    [{ seconds: 1, nanos: 1e9 }, "a time such as"],
    ["2026-03-08 02:30:00", "skip this time"],
    ["2026-11-01 01:30:00", "show this time twice"],
  ])("refuses %s", (value, cause) => {
    expect(() => read(value)).toThrow(cause);
  });

  test("dateOrder decides a date, and is not overruled by one that contradicts it", () => {
    expect(read("03/02/2026 12:00:00 AM", { dateOrder: "month-first" })).toBe("2026-03-02T05:00:00.000000000Z");
    expect(read("03/02/2026 12:00:00 PM", { dateOrder: "day-first" })).toBe("2026-02-03T17:00:00.000000000Z");
    expect(() => read("16/03/2026 12:00:00", { dateOrder: "month-first" })).toThrow("dateOrder is month-first");
  });

  test("keeps every nanosecond over the whole range", () => {
    const parser = new TimeParser({});
    const instants = fc.record({ seconds: fc.integer({ min: 1e8, max: 2 ** 32 - 1 }), nanos: fc.nat(999_999_999) });
    fc.assert(
      fc.property(instants, ({ seconds, nanos }) => {
        expect(parser.parse(formatInstant({ seconds, nanos }))).toEqual({ seconds, nanos });
        expect(parser.parse(BigInt(seconds) * 1_000_000_000n + BigInt(nanos))).toEqual({ seconds, nanos });
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("TimeZone", () => {
  test.each([
    ["America/New_York", "2026-03-08T05:00Z", "2026-03-09T04:00Z", [2026, 3, 8]],
    ["America/New_York", "2026-11-01T04:00Z", "2026-11-02T05:00Z", [2026, 11, 1]],
    ["America/Sao_Paulo", "2018-11-04T03:00Z", "2018-11-05T02:00Z", [2018, 11, 4]],
    ["America/Sao_Paulo", "2018-02-17T02:00Z", "2018-02-18T03:00Z", [2018, 2, 17]],
    ["Asia/Kolkata", "2025-12-31T18:30Z", "2026-01-01T18:30Z", [2026, 1, 1]],
    ["UTC", "2026-03-02T00:00Z", "2026-03-03T00:00Z", [2026, 3, 2]],
  ])("in %s a day runs from %s to %s", (name, from, to, [year, month, day]) => {
    const zone = new TimeZone(name);
    const expected = { start: unix(from), end: unix(to), year, month, day };
    expect(zone.dayOf(expected.start)).toEqual(expected);
    expect(zone.dayOf(expected.end - 1)).toEqual(expected);
    expect(zone.dayOf(expected.end).start).toBe(expected.end);
  });

  test("knows the edges of the skipped and the repeated hour", () => {
    const zone = new TimeZone();
    const at = (wall) => zone.toUnix(unix(`2026-${wall}Z`));
    expect(["03-08T01:59:59", "03-08T02:00:00", "03-08T02:59:59", "03-08T03:00:00"].map(at)).toEqual([
      unix("2026-03-08T06:59:59Z"),
      "skipped",
      "skipped",
      unix("2026-03-08T07:00:00Z"),
    ]);
    expect(["11-01T00:59:59", "11-01T01:00:00", "11-01T01:59:59", "11-01T02:00:00"].map(at)).toEqual([
      unix("2026-11-01T04:59:59Z"),
      "repeated",
      "repeated",
      unix("2026-11-01T07:00:00Z"),
    ]);
  });
});
