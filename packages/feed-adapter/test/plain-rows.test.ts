import { Intake } from "@quoteguard/core/intake/intake";
import { expect, test } from "vitest";
import { PlainSubmitter } from "../src/files/plain-submitter.ts";
import { errorInRow, eventsIn } from "../src/files/read-events.ts";
import { TimeOrder } from "../src/files/time-order.ts";

const SET = { periodMs: 1000, volume: 100 };

/** For each column, its usual cells and its odd ones, valid or not. `@` stands for the time of day. */
const CELLS = {
  time: [
    ["2026-03-08T@Z", "2026-03-08 @", "2026-03-08T@-04:00"],
    [
      "2026-03-08 02:30:00",
      "2026-02-30 @",
      "2026-03-09 @",
      "2026-03-07 @",
      "1772985600",
      "1772985600123",
      "2026-03-08 12:00:60",
      "2026-03-08 @Z",
      "2026-03-08T@",
      "2026-03-08 @.",
      "2026-03-08 @1234567",
      "20260308;120000",
      "2026-03-08 @ ET",
      "",
      "Total",
    ],
  ],
  badge: [
    ["MM01", "MM02"],
    ["mm01", " MM01", "Zoë", "MM09", "*", ""],
  ],
  symbol: [
    ["SPY260320C00500000", "QQQ   260320P00400500"],
    [
      "spy260320c00500000",
      "O:SPY260320C00500000",
      "SPY260230C00500000",
      "SPY260320X00500000",
      "SPY1260320C00500000",
      "SPY",
      "260320C00500000",
      "",
    ],
  ],
  side: [
    ["buy", "SELL"],
    ["B", "Sell to Open", " buy", "short", "Expired", ""],
  ],
  qty: [
    ["1", "25", "007"],
    ["-3", "-0", "0", "+4", "5.0", "999999", "1000000", "1e2", "-", ""],
  ],
  available: [
    ["100", "0", ""],
    ["999999999", "1000000000", "N/A", "-1", "1.5"],
  ],
  price: [
    ["1.25", "3", ""],
    ["0.00005", ".5", "1.", "$2", "99999.9999", "100000", "-1", "1.250"],
  ],
  id: [
    ["E#", ""],
    ["E1", "E1", "null", " 7 ", "1.2E+17", "a+1", "é1", "1".repeat(128), "1".repeat(129)],
  ],
  type: [
    ["", "execution", "Market"],
    ["quote", "Sell", "Put", "STOCK", "what"],
  ],
  Status: [["Filled"], ["Cancelled", "Done", ""]],
  AssetClass: [["OPT"], ["STK", "Equity", ""]],
  strike: [[""], ["500"]],
  resend: [[""], ["true", "maybe"]],
  note: [
    ["x", ""],
    ['"a,b;c"', '"a""b"', 'a"b', '="1"', '"two\nlines"', '"open', "\0", "a,b;c\td"],
  ],
};

function dice(seed) {
  let state = seed * 104_729;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  return { below, pick: (list) => list[below(list.length)] };
}

const clockAt = (ms) => new Date(Date.UTC(2026, 2, 8, 12, 0, 0, ms)).toISOString().slice(11, 23);
const SETS = [{ thresholds: SET }, { badges: { MM01: { thresholds: SET }, MM02: { thresholds: SET }, MM09: {} } }];

function generateCsv({ below, pick }) {
  const titles = Object.keys(CELLS).filter((title, index) => (index < 5 && title !== "badge") || below(3) > 0);
  titles.push(...titles.splice(0, below(titles.length)));
  const [separator, end, quotes, form] = [pick([",", ";", "\t"]), pick(["\n", "\r\n", "\r"]), below(3), below(3)];
  const lines = [titles.join(separator)];
  for (let row = 0, ms = 57_000; row < 24; row++, ms += below(600) - 100) {
    const odd = row > 8 && below(3) === 0 ? pick(titles) : undefined;
    const clock = clockAt(ms);
    const cells = titles.map((title) => {
      const [usual, others] = CELLS[title];
      const cell = (title === odd ? pick(others) : title === "time" ? usual[form] : pick(usual))
        .replace("@", clock)
        .replace("#", row);
      return quotes === 0 && !cell.includes('"') ? `"${cell}"` : cell;
    });
    lines.push(cells.slice(0, below(60) === 0 ? -1 : undefined).join(separator));
    if (below(30) === 0) lines.push(pick(["", lines[0], lines.at(-1)]));
  }
  const input = { badge: "mm02", only: titles.includes("Status") && below(2) ? { Status: ["Filled"] } : undefined };
  return { bytes: Buffer.from(lines.join(end) + pick([end, ""])), settings: { ...pick(SETS), input } };
}

const none = undefined;
const texts = (cells) => cells.map((cell) => JSON.stringify(cell));
const ANY_JSON = [none, "null", '""', "true", "[1]", "-1", "1e2", "01"];
const SIZE = [
  ["50", '"7"', "0"],
  ['"1,000"', "5.0", '"N/A"', "1000000000"],
];
const PRICE = [
  ["1.25", '"1.3"', none],
  ["3.3000000000000003", "0.00005", '"$2"', '"1.250"', "100000"],
];

/** As `CELLS`, in JSON. A key whose only usual value is `none` makes a line of another shape. */
const MEMBERS = {
  type: [[none, '"execution"', '"quote"'], texts(["fill", "Quote", "Market", "STOCK", "sync", "heartbeat", "reenter"])],
  time: [
    ['"2026-03-08T@Z"', '"2026-03-08T@+00:00"'],
    [...texts(CELLS.time[1]), "1772971260", "1772971260.0", "1772971260123456789"],
  ],
  badge: CELLS.badge.map(texts),
  series: CELLS.symbol.map(texts),
  side: [texts(["buy", "sell"]), texts(CELLS.side[1])],
  quantity: [
    ["1", "25", '"007"'],
    ["-3", "0", "5.0", "1000000", '"(4)"'],
  ],
  available: [["100", "null"], SIZE[1]],
  price: PRICE,
  id: [
    ['"E#"', "1#", none],
    [...texts([...CELLS.id[1], "N/A", "-", "1E+17", "abc"]), "9007199254740993", "1.50"],
  ],
  resend: [[none, none, "true"], texts(["Y", "maybe"])],
  bidSize: SIZE,
  askSize: SIZE,
  bidPrice: PRICE,
  reenter: [[none, "true"], texts(["yes", "maybe"])],
  venue: [['"X"'], ['"a\\"b"', '"é"', '"a\rb"']],
  ...Object.fromEntries(
    Object.entries({
      qty: "2",
      " quantity": "2",
      Status: '"Cancelled"',
      AssetClass: '"FUT"',
      underlying: '"QQQ"',
      symbol: '"QQQ"',
      strike: "5",
      filledQty: "3",
      class: '"SPY"',
      date: '"2026-03-09"',
      availble: "9",
      participant: '"P"',
      account: '"MM09"',
    }).map(([key, value]) => [key, [[none], [value]]]),
  ),
};

function generateJson({ below, pick }) {
  const keys = Object.keys(MEMBERS);
  const [blank, end, habit] = [pick(["", " "]), pick(["\n", "\r\n", "\r"]), pick(keys.slice(-26))];
  const usual = Object.fromEntries(keys.map((key) => [key, pick(MEMBERS[key][0])]));
  const lines = [];
  for (let row = 0, ms = 57_000; row < 24; row++, ms += below(600) - 100) {
    const odd = row > 8 && below(3) === 0 ? pick(keys) : undefined;
    const members = keys.flatMap((key) => {
      const [everyday, others] = MEMBERS[key];
      let value = below(8) === 0 ? pick(everyday) : usual[key];
      if (key === odd) value = pick(below(3) === 0 ? ANY_JSON : others);
      else if (key === habit && everyday.length === 1) [value] = others;
      return value === none ? [] : `"${key}":${blank}${value.replace("@", clockAt(ms)).replace("#", row)}`;
    });
    lines.push(`{${members.join(`,${blank}`)}}`);
    if (below(15) === 0) lines.push(pick(["", lines[0], lines.at(-1), lines.at(-1)]));
  }
  const input = pick([
    {},
    {},
    { badge: "mm02" },
    { columns: { badge: "account" } },
    { columns: { id: "venue" } },
    { columns: { quantity: "available" } },
    { only: { side: ["buy"] } },
  ]);
  return { bytes: Buffer.from(lines.join(end) + pick([end, ""])), settings: { ...pick(SETS), input } };
}

/** As `CELLS`, by tag. `|` stands for the delimiter. */
const TAGS = {
  8: [
    ["FIX.4.2", "FIX.4.4", "FIXT.1.1"],
    ["FIX.4.1", "FIX.4.2 ", "FIX.4.22", "FIX"],
  ],
  9: [["100"], [none]],
  35: [["8"], ["0", "AE", "8 ", none]],
  1: [
    ["MM01", "mm02"],
    [none, "", " MM01", "MM09", "OTHER", "Zoë", "MM01|1=MM02"],
  ],
  17: [["E#"], [none, "E1", "null", "1E+17", "E# ", "a b", "1".repeat(127)]],
  31: [
    ["1.25", none],
    ["1.00005", ".5", "x", " 2"],
  ],
  32: [
    ["5", "25"],
    [none, "0", "5.0", "2.5", " 5", "1000000"],
  ],
  43: [
    [none, none, "Y"],
    ["N", "Y "],
  ],
  54: [
    ["1", "2"],
    [none, "5", "8", " 1"],
  ],
  55: [
    ["SPY", "QQQ   260320P00400500"],
    [none, "spy", "SPY ", "O:SPY260320C00500000", ".SPY"],
  ],
  58: [
    [none, "a b"],
    ["a|b", "a|10=000", "8=FIX.4.2|35=0", "a\x01b", "a\tb", "x|95=6|96=a|20=1", "x||", "x| 19=1"],
  ],
  60: [
    ["20260308-@"],
    [none, "20260308-12:01:00", "20260230-@", "20260307-@", "20260309-@", "19700102-@", "1772971260"],
  ],
  150: [
    ["1", "F"],
    [none, "0", "H"],
  ],
  151: [
    ["15", none],
    ["1.5", "x", "999999999", ""],
  ],
  201: [
    ["0", "1"],
    [none, "2"],
  ],
  202: [["500.5"], [none, "0", "1.0005", "100000"]],
  541: [["20260320"], [none, "20260230", "260320"]],
};

function generateFix({ below, pick }) {
  const tags = ["8", ...Object.keys(TAGS).filter((tag) => tag !== "8")];
  const [delimiter, end] = [pick(["|", "\x01"]), pick(["\n", "\r\n"])];
  const prefix = pick(["", "20260308-12:01:00.000 : ", "in | "]);
  const lines = [];
  for (let row = 0, ms = 57_000; row < 24; row++, ms += below(600) - 100) {
    const odd = row > 8 && below(3) === 0 ? pick(tags) : undefined;
    const fields = tags.flatMap((tag) => {
      const value = pick(TAGS[tag][tag === odd ? 1 : 0]);
      return value === none ? [] : `${tag}=${value.replace("@", clockAt(ms)).replace("#", row)}|`;
    });
    const [before, after] =
      row > 8 && below(12) === 0
        ? [pick(["", "5", "é "]), pick(["10=123|", "10=1|", "10=123", "10=123|x|", ""])]
        : [prefix, "10=123|"];
    lines.push(before + (fields.join("") + after).replaceAll("|", delimiter));
    if (below(15) === 0) lines.push(pick(["", "logon", lines.at(-1), lines.at(-1).repeat(2)]));
  }
  const fix = pick([{}, { badges: { MM01: "MM02", mm02: "mm01" } }]);
  return {
    bytes: Buffer.from(lines.join(end) + pick([end, ""])),
    settings: { ...pick(SETS), fix, input: { badge: "mm02" } },
  };
}

/** All that comes of a file. A row that the engine refuses changes nothing, so the rest is read too. */
async function outcomeOf(chunks, settings, isInPlace) {
  const intake = new Intake(settings);
  const order = new TimeOrder();
  const said = [];
  let rowCount = 0;
  async function* bytes() {
    yield* chunks;
  }
  const sink = isInPlace ? new PlainSubmitter(intake.sequencer, order) : undefined;
  try {
    for await (const rows of eventsIn(bytes(), "f", { settings, sink, onWarning: (warning) => said.push(warning) })) {
      for (const row of rows) {
        rowCount++;
        try {
          if (!intake.reader.isDuplicate(row.event)) order.advance(row);
          intake.submit(row.event);
        } catch (error) {
          said.push(errorInRow("f", row, error).message);
        }
      }
    }
  } catch (error) {
    expect(error.name, error.stack).toBe("InputError");
    said.push(error.message);
  }
  const { records, end } = intake.sequencer.batch;
  return { rowCount, result: { said, records: Buffer.from(records.bytes.subarray(0, end * 4)).toString("hex") } };
}

test.for([
  ["CSV", generateCsv, 1 / 3],
  ["JSON Lines", generateJson, 1 / 5],
  ["FIX", generateFix, 1 / 2],
])(
  "%s that is decoded in place gives the records, warnings and errors of rows, wherever it is split",
  { timeout: 60_000 },
  async ([, generate, leastShare]) => {
    let [rows, inPlace, faults] = [0, 0, 0];
    for (let seed = 1; seed <= 200; seed++) {
      const { bytes, settings } = generate(dice(seed));
      const slow = await outcomeOf([bytes], settings, false);
      const whole = await outcomeOf([bytes], settings, true);
      expect(whole.result, `seed ${seed}`).toEqual(slow.result);
      if (seed % 10 === 0) {
        const byteByByte = Array.from(bytes, (byte) => Buffer.of(byte));
        expect(await outcomeOf(byteByByte, settings, true), `seed ${seed}`).toEqual(whole);
      }
      rows += slow.rowCount;
      inPlace += slow.rowCount - whole.rowCount;
      faults += slow.result.said.length;
    }
    expect(inPlace).toBeGreaterThan(rows * leastShare);
    expect(faults).toBeGreaterThan(200);
  },
);

test("a JSON line with more keys than can be told apart is read as a row", async () => {
  const spare = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`spare${index}`, 1]));
  const fill = { time: 1772971260, badge: "MM01", series: "SPY260320C00500000", side: "buy", quantity: 1, ...spare };
  const lines = [fill, fill, fill, { ...fill, qty: 2 }].map((line) => `${JSON.stringify(line)}\n`);
  const { result } = await outcomeOf([Buffer.from(lines.join(""))], SETS[0], true);
  expect(result.said).toEqual([expect.stringContaining("f:4: quantity is given twice")]);
});
