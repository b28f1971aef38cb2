import { gzipSync } from "node:zlib";
import { Engine } from "@quoteguard/core/engine";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { splitCells } from "../src/files/csv-cells.ts";
import { Lines, MAX_LINE_BYTES, readWholeLines } from "../src/files/lines.ts";
import { read } from "./read-file.ts";

const HEADER = "time,badge,series,side,quantity,price";
const TIME = "2026-03-02T14:30:00.123Z";
const SERIES = "SPY260320C00500500";
const ROW = `${TIME},Zoë€,${SERIES},buy,1000,1.25`;
const CSV = `${HEADER}\n${ROW}\n`;
const time = { seconds: 1772461800, nanos: 123_000_000 };
const FILL = { time, badge: "Zoë€", series: SERIES, side: "buy", quantity: 1000, price: "1.25" };
const JSON_ROW = JSON.stringify({ ...FILL, time: TIME });

describe("the same fill", () => {
  test.each([
    ["no last line end", CSV.trim()],
    ["a mark and CRLF", `\uFEFF${CSV.replaceAll("\n", "\r\n")}`],
    ["CR", CSV.replaceAll("\n", "\r")],
    ["UTF-16", Buffer.from(`\uFEFF${CSV}`, "utf16le")],
    ["UTF-16 big-endian without a mark", Buffer.from(CSV, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(CSV.replace("€", "\x80"), "latin1")],
    ["gzip", gzipSync(CSV)],
    ["gzip in two members, padded", Buffer.concat([gzipSync(`${HEADER}\n`), gzipSync(ROW), Buffer.alloc(40_000)])],
    ["tabs", CSV.replaceAll(",", "\t")],
    ["semicolons and decimal commas", CSV.replaceAll(",", ";").replace("1000;1.25", "1.000,0;1,25")],
    ["titles and blank rows", `Fills, 2 March\n,,,\n\n${HEADER}\n\n,,,,,\n${ROW},,\n \n\x1a`],
    ["quotes and spaces", `"Time", BADGE ,series,side,Qty,Price ($)\n"${TIME}", "Zoë€" ,${SERIES}, B ,"1,000",$1.25`],
    ["exponents", CSV.replace("1000,1.25", "1.000E+03,1.25E+00")],
    ["a formula for text", CSV.replace("1000", '="1000.0"').replace("buy", "Bought")],
    ["two columns that agree", `${HEADER},size\n${ROW},1000.0`],
    ["usual names", CSV.replace("time", "timestamp").replace("series", "symbol").replace("quantity", "size")],
    ["empty cells", `${HEADER},available,id,type\n${ROW},N/A,NULL,`],
    ["JSON Lines", `\uFEFF${JSON_ROW}\r\n\r\n`],
    ["JSON with other names", JSON_ROW.replace('"quantity":1000', '" QTY ":"1,000","id":null').replace("buy", "BUY")],
  ])("%s", async (_, content) => {
    const { events, error } = await read(content);
    expect({ events, error }).toEqual({ events: [FILL], error: undefined });
  });

  test.each([
    ["root,expiration,strike,option_type", "SPY,2026-03-20,500.5,C"],
    ["Symbol,Expiry,Strike Price,Type", "SPY,3/20/26,$500.5000,Call"],
    ["root,expiration,strike,put/call", "SPY,260320,500.50,call"],
  ])("the series as %s, with date and time apart", async (titles, cells) => {
    const { events } = await read(`date,time,${titles}\n2026-03-02,09:30:00.123,${cells}`);
    expect(events).toMatchObject([{ time, series: SERIES }]);
    expect(events[0].type).toBeUndefined();
  });
});

describe("a FIX log", () => {
  const fill = (more) =>
    `8=FIX.4.2|9=1|35=8|1=acct|17=7|${more}150=2|39=2|55=SPY|200=202603|205=20|201=1|202=500.5|54=1|32=4|151=6|10=000|`;
  const AT = "60=20260302-14:30:00.123|";
  const expected = { time, badge: "ACCT", series: SERIES, side: "buy", quantity: 4, available: 10 };

  test.each([
    ["bars", fill(AT)],
    ["SOH", fill(AT).replaceAll("|", "\x01")],
    ["its time in a prefix", `20260302-14:30:00.123 : ${fill("")}`],
  ])("with %s", async (_, content) => {
    expect(await read(content)).toMatchObject({ events: [expected], warnings: [], error: undefined });
  });

  test("maps badges, and counts what is no fill", async () => {
    const log = `8=FIX.4.2|35=0|\n${fill(AT)}${fill(AT)}\n${fill("20=1|19=7|")}\nDisconnected\n8=FIX.4.2|35=0|`;
    const { events, warnings } = await read(log, { settings: { fix: { badges: { ACCT: "MM01" } } } });
    expect(events.map((event) => event.badge)).toEqual(["MM01", "MM01"]);
    expect(warnings).toEqual([
      "f:1: not counted: messages other than execution reports (2, the first here)",
      "f:3: not counted: busts (1, the first here)",
      "f:4: not counted: lines with no FIX message (1, the first here)",
    ]);
  });

  test("refuses half a message", async () => {
    expect((await read(`${fill(AT)}\n${fill(AT).slice(0, 60)}`)).error).toMatch(/^f:2: the FIX message is cut short/);
    expect((await read(`${fill(AT)}\n${fill(AT).slice(60)}`)).error).toMatch(/^f:2: .* expected a whole FIX message/);
  });
});

test("bare JSON numbers keep every digit", async () => {
  const { events } = await read(
    '{"time": 1772461800123456789,"id":12345678901234567891,"price":1.00000000000000001}\n' +
      '{"id":7,"note":"\\":12345678901234567891,","time":1772461800.000000001}',
  );
  expect(events).toEqual([
    { time: { ...time, nanos: 123_456_789 }, id: "12345678901234567891", price: "1.00000000000000001" },
    { time: { ...time, nanos: 1 }, id: "7", note: '":12345678901234567891,' },
  ]);
});

test("other events keep their fields, under names in camelCase", async () => {
  const { events } = await read(
    `time,TYPE,badge,id,symbol,all_or_none,Max Floor,capacity,offset\n${TIME},Order,mm01,aB,AAPL,Y,x,Priority Customer,-0.05\n` +
      `${TIME},Staff Re-enter,,,,,,,`,
  );
  const order = { badge: "MM01", id: "aB", symbol: "AAPL", allOrNone: true, maxFloor: "x", offset: "-0.05" };
  expect(events).toEqual([
    { time, type: "order", capacity: "priority-customer", ...order },
    { time, type: "staff-reenter" },
  ]);
});

test("greeks are decimals, and one whose comma could mark thousands is refused", async () => {
  const rows = [
    "time;type;series;delta;vega",
    `${TIME};greeks;${SERIES};-0,52;1.250`,
    `${TIME};greeks;${SERIES};0;1,250`,
  ];
  const { events, error } = await read(rows.join("\n"));
  expect(events).toMatchObject([{ delta: "-0.52", vega: "1.250" }]);
  expect(error).toMatch(/^f:3: vega "1,250"/);
});

test("line numbers count blank lines and breaks inside quotes", async () => {
  const { lines, events } = await read(`${HEADER},note\n\n${ROW},"a\r\nb, ""c"""\n${ROW},`);
  expect(lines).toEqual([3, 5]);
  expect(events[0].note).toBe('a\nb, "c"');
});

test("a guess at the encoding is said", async () => {
  const { warnings } = await read(Buffer.from(`${CSV}${ROW}`, "latin1"));
  expect(warnings).toEqual(["f: not all of it is UTF-8; the rest is read as Windows-1252"]);
});

test.each(["1.23E+05", "1,5", "1,00,0", "N/A"])("the quantity %s is left for the engine to refuse", async (text) => {
  expect((await read(CSV.replace("1000", `"${text}"`))).events[0].quantity).toBe(text);
});

test("what is passed over is said", async () => {
  const { events, warnings } = await read(`Report\n${HEADER},availble,id\n${ROW}\nprice,qty,time\n2,3,${TIME}`);
  expect(events).toEqual([FILL, { time, price: "2", quantity: 3 }]);
  expect(warnings.sort()).toEqual([
    'f:1: skipped as a title: "Report"',
    'f:2: "availble" is not a known field (did you mean available?)',
    "f:3: the row has 6 cells and the header has 8; in such rows the last columns are taken as empty",
    "f:4: another header; the rows below are read by it",
  ]);
});

test.each([
  [`${CSV}${ROW.replace(TIME, "03/02/2026 09:30:00")}`, 1, /^f:3: time "03\/02\/2026 09:30:00".*dateOrder/],
  [`${CSV}${ROW.replace(TIME, "46083.3958")}`, 1, /^f:3: time "46083.3958".*spreadsheet/],
  [`${CSV}${ROW.replace("1000", "1,000")}`, 1, /^f:3: the row has 7 cells and the header has 6/],
  [`date,${HEADER}\n2026-03-02,${ROW.replace(TIME, "143000100")}`, 0, /^f:2: time "143000100".*time of day/],
  [`{"time":"${TIME}","root":"A","expiry":{"toString":1}}`, 0, /^f:1: expiration an object/],
  [`{"time":"${TIME}","root":"A","expiry":"2026-03-20","strike":[5],"cp":"C"}`, 0, /^f:1: strike a list/],
  [`{"time":"${TIME}","qty":{"toString":1},"size":1}`, 0, /^f:1: quantity is given twice/],
  [`${CSV}Not for clients`, 1, /^f:3: "Not for clients" is not an event/],
  [`${CSV}"${ROW}\n${ROW}\n${ROW}"`, 1, /^f:3: a quote opens a cell and none closes it/],
  [`${CSV}"a"b`, 1, /^f:3: cell 1 goes on after its closing quote/],
  [`${CSV}\0\0\0`, 1, /^f:3: the line holds zero bytes/],
  [`${HEADER},qty\n${ROW},5`, 0, /^f:2: quantity is given twice: 1000, and "5" under "qty"/],
  [`${HEADER},id\n${ROW},1.23457E+17`, 0, /^f:2: id "1.23457E\+17".*scientific/],
  [CSV.replaceAll(",", ";").replace("1000", "1.000"), 0, /^f:2: quantity "1.000".*decimals or thousands/],
  [CSV.replaceAll(",", ";").replace("1.25", "1,250"), 0, /^f:2: price "1,250".*decimals or thousands/],
  [`time,root,expiry,strike,cp\n${TIME},SPY,2026-03-20,500.0001,C`, 0, /^f:2: strike "500.0001"/],
  [`${ROW}\n${CSV}`, 0, /^f:1: .* looks like an event, but no header/],
  [ROW, 0, /^f:1: found .* a CSV header/],
  [CSV.replace("time", "when"), 0, /^f:1: the header has no column named time or timestamp; not known: "when"/],
  [`${JSON_ROW}\n${JSON_ROW.slice(0, 40)}`, 1, /^f:2: not valid JSON \(Unterminated string\)/],
  [`${JSON_ROW}\nnull`, 1, /^f:2: expected a JSON object/],
  [`[\n${JSON_ROW}\n]`, 0, /^f:1: a JSON array/],
  ["PK\x03\x04....", 0, /^f: not a text file: .*Excel/],
  [gzipSync(CSV + ROW).subarray(0, -9), 1, /^f:3: the gzip data is cut short/],
  [Buffer.concat([gzipSync(CSV), Buffer.from(`\0${ROW}`)]), 1, /^f:3: other data follows/],
])("bad file %#", async (content, rowsBefore, message) => {
  const { events, error } = await read(content);
  expect(error).toMatch(message);
  expect(events).toHaveLength(rowsBefore);
});

test("a line may be as long as the limit and no longer", async () => {
  const padded = (length) => `${CSV}${ROW}${" ".repeat(length - Buffer.byteLength(ROW))}\n`;
  expect((await read(padded(MAX_LINE_BYTES))).events).toHaveLength(2);
  expect((await read(padded(MAX_LINE_BYTES + 1))).error).toBe("f:3: the line is longer than 1 MiB, the limit");
});

test("sorting is stable, to the nanosecond", async () => {
  const rows = ["2.000000001", "2", "1", "2", "1"].map((seconds) => `{"time":"${seconds}"}`);
  expect((await read(rows.join("\n"), { sort: true })).lines).toEqual([3, 5, 2, 4, 1]);
});

test("lines do not depend on where chunks end", async () => {
  for (const bytes of [Buffer.from("Zoë€ one\r\n\r\n𝄞\rb\n"), Buffer.from("Zoë€ one\r\n\r\n𝄞\rb\n", "utf16le")]) {
    async function* byteByByte() {
      for (const byte of bytes) yield Buffer.of(byte);
    }
    const lines = [];
    for await (const block of readWholeLines(byteByByte())) {
      for (const reader = new Lines(block, expect.fail); reader.at < block.length; ) lines.push(reader.next());
    }
    expect(lines).toEqual(["Zoë€ one", "", "𝄞", "b"]);
  }
});

test("cells are split as csv-parse splits them", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", " ", ",", '"', "\n"), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(cell, { minLength: 2, maxLength: 5 }), (cells) => {
      const row = cells.map((text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)).join(",");
      expect(splitCells(row, ",")).toEqual(parse(row)[0]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ["CSV", (price) => `${HEADER}\n${TIME},MM01,${SERIES},buy,1,${price}\n`],
  ["JSON Lines", (price) => `${JSON.stringify({ ...FILL, time: TIME, quantity: 1, price: Number(price) })}\n`],
])("the price of a fill in %s is rounded to four decimals", async (_, fileWith) => {
  const reasonsAt = async (price) => {
    const { events, error } = await read(fileWith(price));
    expect([error, events.length]).toEqual([undefined, 1]);
    const engine = new Engine({ thresholds: { periodMs: 1000, volume: 1000, notional: 330 } });
    return engine.submit(events[0]).flatMap(({ reasons }) => reasons);
  };
  expect(await reasonsAt("3.3000000000000003")).toEqual([]);
  expect(await reasonsAt("3.30004")).toEqual([]);
  expect(await reasonsAt("3.30005")).toEqual(["notional"]);
});
