import { formatInstant } from "@quoteguard/core/model/time/instant";
import { expect, test } from "vitest";
import { read } from "./read-file.ts";

/** Each fill in one line, such as `14:05:00 sell 2 SPY260515C00500000 1.25`. */
async function fillsOf(lines, settings = {}) {
  const { events, warnings, error } = await read(lines.join("\n"), { settings });
  const fills = events.map(({ type = "execution", time, side, quantity, series, price }) =>
    [
      type === "execution" ? formatInstant(time).slice(11, 19) : type,
      side,
      quantity,
      series?.replaceAll(" ", ""),
      price,
    ]
      .filter((part) => part !== undefined)
      .join(" "),
  );
  return { fills, warnings, error };
}

const CALL = "SPY260515C00500000";
const TIME = "2026-04-14 10:05:00.100";

test.each([
  "O:SPY260515P00500500",
  ".SPY260515P500.5",
  "-SPY260515P500.50",
  "SPY 260515P500.5",
  "SPY_051526P500.5",
  "SPY 05/15/2026 500.50 P",
  "SPY US 5/15/26 P500.5 Equity",
  "SPY 15MAY26 500.5 P",
  "SPY May15'26 500.5 PUT",
])("the symbol %s", async (symbol) => {
  expect((await read(`time,symbol,qty\n${TIME},${symbol},1`)).events[0].series).toBe("SPY260515P00500500");
});

test.each(["SPY260515P0050050", "SPY 260515P05005", "SPY 02/30/2026 500 P"])("%s is not guessed at", async (symbol) => {
  expect((await read(`time,symbol,qty\n${TIME},${symbol},1`)).events[0].series).toBe(symbol);
});

test.each([
  ["20260414;100500", "14:05:00"],
  ["20260414100500", "14:05:00"],
  ["20260414T100500Z", "10:05:00"],
  ["2026-04-14;10:05:00 EDT", "14:05:00"],
  ["2026-04-14, 10:05:00", "14:05:00"],
  ["04/14/2026;100500", "14:05:00"],
  ["20260414 10:05:00 US/Central", "15:05:00"],
  ["20260414-10:05:00 America/Chicago", "15:05:00"],
  ["2026-04-14 10:05:00 PT", "17:05:00"],
  ["2026-01-14 10:05:00 PT", "18:05:00"],
  ["2026-04-14T10:05:00+01:00[Europe/London]", "09:05:00"],
  ["1:05:00 PM CT 04/14/2026", "18:05:00"],
])("the time %s", async (time, utc) => {
  expect((await fillsOf(["time,symbol,qty", `"${time}",${CALL},1`])).fills).toEqual([`${utc} 1 ${CALL}`]);
});

test("a Flex query of Interactive Brokers", async () => {
  const result = await fillsOf([
    "AssetClass,Symbol,Description,UnderlyingSymbol,Strike,Expiry,Put/Call,TradeDate,TradeTime,Buy/Sell,Quantity,TradePrice,Notes/Codes,OrderType,OrderTime",
    `OPT,SPY   260515C00500000,SPY 15MAY26 500 C,SPY,500,20260515,C,20260414,100500,SELL,"-1,200",1.25,P,LMT,`,
    "STK,SPY,SPDR,,,,,20260414,100501,BUY,100.5,501,,MKT,",
    "FOP,ESM6 C5000,ES 19JUN26 5000 C,ESM6,5000,20260619,C,20260414,100502,BUY,1,9,,LMT,",
    "CASH,EUR.USD,,,,,,20260414,100503,BUY,1000,1.08123,,LMT,",
    "OPT,SPY   260414C00500000,,SPY,500,20260414,C,20260414,162000,BUY,3,0,C;Ep,,",
  ]);
  expect(result).toEqual({
    fills: [`14:05:00 sell 1200 ${CALL} 1.25`],
    warnings: ["f: rows passed over: 2 not in an option, 1 cash, 1 expiry, exercise or assignment"],
  });
});

const ACTIVITY = [
  "Statement,Header,Field Name,Field Value",
  ...Array.from({ length: 150 }, (_, index) => `Open Positions,Data,Summary,Stocks,USD,A,${index}`),
  "Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,C. Price,Proceeds,Code",
  'Trades,Data,Order,Stocks,USD,SPY,"2026-04-14, 10:04:00",100,500,501,-50000,O',
  'Trades,Data,Order,Equity and Index Options,USD,SPY 15MAY26 500 C,"2026-04-14, 10:05:00",-3,1.25,1.3,375,O;P',
  "Trades,Data,ClosedLot,Equity and Index Options,USD,SPY 15MAY26 500 C,2026-04-01,3,1,,,ST",
  "Trades,SubTotal,,Equity and Index Options,USD,SPY 15MAY26 500 C,,-3,,,375,",
];

test("its activity statement, in which an order and its trades never count twice", async () => {
  const { fills, warnings } = await fillsOf([...ACTIVITY, "Codes,Header,Code,Meaning"]);
  expect(fills).toEqual([`14:05:00 sell 3 ${CALL} 1.25`]);
  expect(warnings).toEqual(["f: rows passed over: 154 outside the trades, 1 not in an option"]);

  const trade =
    'Trades,Data,Trade,Equity and Index Options,USD,SPY 15MAY26 500 C,"2026-04-14, 10:05:01",2,1.2,1.3,240,O';
  expect((await fillsOf([...ACTIVITY, trade])).error).toContain("input: { only: { DataDiscriminator: [Trade] } }");
  const input = { only: { DataDiscriminator: ["Trade"] } };
  expect((await fillsOf([...ACTIVITY, trade], { input })).fills).toEqual([`14:05:01 buy 2 ${CALL} 1.2`]);
  expect((await fillsOf(ACTIVITY.slice(0, 2))).error).toContain("no Trades section");
});

test("a thinkorswim statement, with the legs of a spread", async () => {
  const { fills, error } = await fillsOf([
    "Account Statement for 1234SCHW since 4/14/26 through 4/14/26",
    "",
    "Cash Balance",
    "DATE,TIME,TYPE,REF #,DESCRIPTION,AMOUNT",
    "4/14/26,10:05:00,TRD,1,SOLD -2 SPY,250",
    "",
    "Account Trade History",
    ",Exec Time,Spread,Side,Qty,Pos Effect,Symbol,Exp,Strike,Type,Price,Net Price,Order Type",
    ",4/14/26 10:05:00,VERTICAL,SELL,-2,TO OPEN,SPY,15 MAY 26,500,CALL,1.25,.45,LMT",
    ",,,BUY,+2,TO OPEN,SPY,15 MAY 26,502.5,CALL,.80,CREDIT,",
    ",4/14/26 10:06:00,COVERED,BUY,+100,TO OPEN,SPY,,,ETF,500,499,LMT",
    ",,,SELL,-1,TO OPEN,SPY,15 MAY 26,500,CALL,1.00,DEBIT,",
    "",
    "Profits and Losses",
    "Symbol,Description,P/L Open",
  ]);
  expect({ fills, error }).toEqual({
    fills: [`14:05:00 sell 2 ${CALL} 1.25`, "14:05:00 buy 2 SPY260515C00502500 0.80", `14:06:00 sell 1 ${CALL} 1.00`],
  });
});

test("Schwab's transactions, which are refused where they have no time of day", async () => {
  const lines = (time) => [
    '"Date","Action","Symbol","Description","Quantity","Price","Fees & Comm","Amount"',
    '"04/15/2026 as of 04/14/2026","Qualified Dividend","AAPL","APPLE INC","","","","$5.00"',
    '"04/14/2026","Expired","SPY 04/14/2026 500.00 C","CALL","-1","","",""',
    `"04/14/2026${time}","Sell to Open","SPY 05/15/2026 500.00 C","CALL","2","$1.25","$1.32","$248.68"`,
    '"Transactions Total","","","","","","","$253.68"',
  ];
  expect((await fillsOf(lines(""))).error).toBe('f:4: time "04/14/2026": expected a time of day too');
  expect(await fillsOf(lines(" 10:05:00 AM ET"))).toEqual({
    fills: [`14:05:00 sell 2 ${CALL} 1.25`],
    warnings: [
      'f:5: passed over as a total: "Transactions Total $253.68"',
      "f: rows passed over: 1 cash, 1 expiry, exercise or assignment, 1 total",
    ],
  });
});

test("tastytrade's history, whose price is for a whole contract", async () => {
  const result = await fillsOf([
    "Date,Type,Action,Symbol,Instrument Type,Description,Value,Quantity,Average Price,Multiplier,Root Symbol,Underlying Symbol,Expiration Date,Strike Price,Call or Put",
    '2026-04-14T09:00:00-0400,Money Movement,,,,Wire,"1,000.00",0,,,,,,,',
    '2026-04-14T10:05:00-0400,Trade,BUY_TO_OPEN,SPY   260515C00500000,Equity Option,Bought,"-1,250.00",10,-125.00,100,SPY,SPY,5/15/26,500,CALL',
    "2026-04-14T10:06:00-0400,Trade,SELL_TO_OPEN,IWM,Equity,Sold,624.97,3,208.33,,,,,,",
    "2026-04-14T16:00:00-0400,Receive Deliver,SELL_TO_CLOSE,SPY   260414C00500000,Equity Option,Expired,0,1,0,100,SPY,SPY,4/14/26,500,CALL",
  ]);
  expect(result).toEqual({
    fills: [`14:05:00 buy 10 ${CALL} 1.25`],
    warnings: ["f: rows passed over: 1 cash, 1 not in an option, 1 expiry, exercise or assignment"],
  });
});

test("a stand-in gives way to a usual name, and both to input.columns", async () => {
  const lines = ["time,symbol,Action,Side,Qty,Done", `${TIME},${CALL},NEW,buy,9,4`];
  expect((await fillsOf(lines)).fills).toEqual([`14:05:00 buy 9 ${CALL}`]);
  expect((await fillsOf(lines, { input: { columns: { quantity: "done" } } })).fills).toEqual([
    `14:05:00 buy 4 ${CALL}`,
  ]);
  const json = JSON.stringify({ at: TIME, ticker: `O:${CALL}`, action: "SLD", size: -4, Status: "filled" });
  const input = { columns: { time: "at" }, only: { status: ["Filled"] } };
  const { fills } = await fillsOf([json, json.replace("filled", "open")], { input });
  expect(fills).toEqual([`14:05:00 sell 4 ${CALL}`]);
});

test("what would be misread draws a warning with the line to add, until it is added", async () => {
  const lines = [
    "Time,Symbol,Side,Qty,Filled Qty,Status,Underlying",
    `${TIME},SPXW260515C05000000,sell,5,5,Done,^SPX`,
    `${TIME},SPX1260515C05000000,sell,8,0,Cancelled,^SPX`,
    ",,,13,5,,",
  ];
  const advice = ({ warnings }) => warnings.flatMap((warning) => warning.split("\n  ").slice(1));
  expect(advice(await fillsOf(lines))).toEqual([
    "classes: { SPX: [SPX, SPXW] }",
    "input: { only: { Status: [Done] } }",
    "input: { columns: { quantity: Filled Qty } }",
  ]);
  const mended = await fillsOf(lines, { classes: { SPX: ["SPX", "SPXW"] }, input: { only: { Status: ["Done"] } } });
  expect(advice(mended)).toEqual([]);
  expect(mended.warnings.at(-1)).toBe("f: rows passed over: 1 left out by input.only, 1 total");
});

test("a fill in an option counts, though another column describes its underlying or has a code of its own", async () => {
  const { fills, warnings } = await fillsOf([
    "time,symbol,side,qty,Asset Class,Type,Code",
    `${TIME},${CALL},buy,1,ETF,,`,
    `${TIME},.SPY260515C500,buy,2,Equity,,`,
    `${TIME},${CALL},buy,3,,Stock,`,
    `${TIME},${CALL},buy,4,,,A`,
    `${TIME},SPY,buy,5,ETF,,`,
  ]);
  expect(fills).toEqual([1, 2, 3, 4].map((quantity) => `14:05:00 buy ${quantity} ${CALL}`));
  expect(warnings).toEqual(["f: rows passed over: 1 not in an option"]);
  const assigned = ACTIVITY.join("\n").replace("O;P", "A;C");
  expect((await read(`${assigned}\n${ACTIVITY.at(-3)}`)).warnings[0]).toContain("1 expiry, exercise or assignment");
});

test("input.badge goes only to events that need a badge and name none", async () => {
  const badgesIn = async (...lines) => {
    let isUsed = true;
    const onBadgeUnused = () => {
      isUsed = false;
    };
    const { events } = await read(lines.join("\n"), { settings: { input: { badge: "MM07" } }, onBadgeUnused });
    return [...events.map(({ badge }) => badge), isUsed];
  };
  const json = (event) => JSON.stringify({ time: TIME, ...event });
  const others = [{ type: "order", participant: "P" }, { type: "reset-limits", group: "G" }, { badge: "MM01" }].map(
    json,
  );
  expect(await badgesIn(...others)).toEqual([undefined, undefined, "MM01", false]);
  expect(await badgesIn(json({ series: CALL }), json({ type: "reenter" }))).toEqual(["MM07", "MM07", true]);
  const report = (account) => `8=FIX.4.2|35=8|${account}150=2|55=${CALL}|54=1|32=5|60=20260414-14:05:00.100|10=000|`;
  expect(await badgesIn(report("1=MM01|"))).toEqual(["MM01", false]);
  expect(await badgesIn(report(""))).toEqual(["MM07", true]);
});

test("our own events are not taken for a broker's rows", async () => {
  const { fills } = await fillsOf([
    "time,type,symbol,side,quantity,Asset Class",
    `${TIME},order,AAPL,buy,5,STK`,
    `${TIME},market,AAPL,,,`,
    `${TIME},qoute,AAPL,,,`,
    `${TIME},Limit,${CALL},buy,5,`,
  ]);
  expect(fills).toEqual(["order buy 5", "market", "qoute", `14:05:00 buy 5 ${CALL}`]);
});

test.each([
  [[`time,symbol,side,qty\n${TIME},${CALL},buy,-5`], {}, "f:2: quantity -5 is negative"],
  [[`time,symbol,side,qty\n${TIME},${CALL},buy,5`], { only: { State: ["x"] } }, 'f:1: input.only names "State"'],
  [[`time,symbol,side,qty\n${TIME} Mars/Olympus,${CALL},buy,5`], {}, "IANA time zone"],
  [[`Stamp,symbol,side,qty\n${TIME},${CALL},buy,5`], {}, "input: { columns: { time: Stamp } }"],
  [[`time,symbol,side,qty,Leg\n${TIME},SPY,buy,5,May 500 call`], {}, "f: no row is in an option"],
])("refused: %#", async (lines, input, message) => {
  expect((await fillsOf(lines, { input })).error).toContain(message);
});
