import { Intake } from "@quoteguard/core/intake/intake";
import { expect, test } from "vitest";
import { FillSubmitter } from "../src/files/fill-submitter.ts";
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

function generate(seed) {
  let state = seed * 104_729;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const pick = (list) => list[below(list.length)];
  const titles = Object.keys(CELLS).filter((title, index) => (index < 5 && title !== "badge") || below(3) > 0);
  titles.push(...titles.splice(0, below(titles.length)));
  const [separator, end, quotes, form] = [pick([",", ";", "\t"]), pick(["\n", "\r\n", "\r"]), below(3), below(3)];
  const lines = [titles.join(separator)];
  for (let row = 0, ms = 57_000; row < 24; row++, ms += below(600) - 100) {
    const odd = row > 8 && below(3) === 0 ? pick(titles) : undefined;
    const clock = new Date(Date.UTC(2026, 2, 8, 12, 0, 0, ms)).toISOString().slice(11, 23);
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
  const sets = below(2)
    ? { thresholds: SET }
    : { badges: { MM01: { thresholds: SET }, MM02: { thresholds: SET }, MM09: {} } };
  return { bytes: Buffer.from(lines.join(end) + pick([end, ""])), settings: { ...sets, input } };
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
  const sink = isInPlace ? new FillSubmitter(intake.sequencer, order) : undefined;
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

test("fills decoded in place give the records, warnings and errors of rows, wherever the input is split", async () => {
  let [rows, inPlace, faults] = [0, 0, 0];
  for (let seed = 1; seed <= 200; seed++) {
    const { bytes, settings } = generate(seed);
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
  expect(inPlace).toBeGreaterThan(rows / 3);
  expect(faults).toBeGreaterThan(200);
}, 60_000);
