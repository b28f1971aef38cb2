import { FixFramer } from "@quoteguard/protocols/fix/framer";
import { encodeMessage } from "@quoteguard/protocols/fix/message";
import { ProtocolError } from "@quoteguard/protocols/protocol-error";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { everySplit } from "../../../protocols/test/support.ts";
import { DropCopyFills } from "../../src/upstream/drop-copy-fills.ts";
import { OtherReports } from "../../src/upstream/other-reports.ts";
import { Outlet } from "../../src/upstream/outlet.ts";
import { createIntake } from "./support.ts";

const none = undefined;
const STAMP = "20260302-14:30:00";
/** By tag: the everyday spellings, and the odd or wrong ones. */
const SPELLINGS = {
  1: [
    ["MM01", "mm02"],
    [none, "", " ", " MM01 ", "OTHER", "MM\xe9"],
  ],
  19: [[none], ["7"]],
  31: [
    ["1.30", "0.0001", "12"],
    [none, "1.", ".5", "1.00005", "3.3000000000000003", "-1", "1e2", "100000", "1.2.3"],
  ],
  32: [
    ["5", "999999"],
    [none, "0", "5.0", "05.", "2.5", "1000000", "99999999999999999999", " 5", "-5", "+5"],
  ],
  43: [
    [none, "Y"],
    ["N", "YY"],
  ],
  54: [
    ["1", "2"],
    [none, "5", "6", "8", "12"],
  ],
  55: [
    ["SPY", "SPY   260306P00500000"],
    [none, "spy", "SPY ", "QQQ", "S Y", "spy260306c00500000", "SPY260230C00500000", "260306C00500000"],
  ],
  60: [
    [`${STAMP}.123`, STAMP, `${STAMP}.123456789`],
    [
      none,
      `${STAMP}.`,
      `${STAMP}.000`,
      `${STAMP}.1234567891`,
      `${STAMP}Z`,
      "20260230-14:30:00",
      "20260302-24:00:00",
      "19691231-23:59:59",
      "21050101-00:00:00",
      "21070101-00:00:00",
      "1772461800",
    ],
  ],
  122: [[none], [`${STAMP}.5`, "x"]],
  150: [
    ["1", "2", "F"],
    [none, "0", "FF"],
  ],
  151: [
    ["15", "0", none],
    ["15.0", "1.5", "-1", "999000000", "999999999", "x"],
  ],
  167: [
    ["OPT", none],
    ["MLEG", "CS"],
  ],
  200: [["202603"], [none, "20260306", "202613", "2026031", "202603w1"]],
  201: [
    ["0", "1"],
    [none, "2", "01"],
  ],
  202: [
    ["500.5", "44"],
    [none, "0", "500.1250", "1.0005", "99999.999", "100000", " 44", ".5"],
  ],
  205: [
    ["6", "20"],
    [none, "06", "0", "32", "006"],
  ],
  461: [[none], ["OCXXXX", "OP", "O", "ESXXXX"]],
  541: [
    [none, "20260306"],
    ["20280229", "21000229", "20260229", "260306", "2026030x"],
  ],
};
const IDS = [["#"], [none, " #", "# ", "#\xe9", "#\t", "#".padEnd(120, "x"), "#".padEnd(140, "x"), "same"]];

const spelt = ([usual, odd]) => fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 12 }, fc.constantFrom(...odd));
const report = fc.record(
  Object.fromEntries(Object.entries({ ...SPELLINGS, 17: IDS }).map(([tag, all]) => [tag, spelt(all)])),
);
const encode = (fields, number) =>
  encodeMessage("FIX.4.2", [
    [35, "8"],
    [34, number],
    ...Object.entries({ ...fields, 17: fields[17]?.replace("#", number) }),
  ]);

/** Returns a function that takes a stream in chunks, and gives the records and the errors that it caused. */
function open(isFast) {
  const { feed } = createIntake();
  const outlet = new Outlet(feed, "drop", ["MM01", "MM02"]);
  const fills = new DropCopyFills(outlet);
  const slow = vi.spyOn(fills, "takeAny");
  if (!isFast) fills.takePlain = () => false;
  const said = [];
  feed.intake.alarms.log = (level, _, message) => said.push(`${level} ${message}`);
  feed.sequencer.advance(Date.UTC(2026, 2, 2, 14, 30, 1) / 1000, 0);
  const read = (chunks) => {
    const framer = new FixFramer();
    const { batch } = feed.sequencer;
    feed.flush();
    for (const chunk of chunks) {
      framer.feed(chunk);
      for (let message = framer.next(); message; message = framer.next()) fills.take(message);
    }
    return {
      records: Buffer.from(batch.records.bytes.subarray(0, batch.end * 4)).toString("hex"),
      said: said.splice(0),
    };
  };
  return { read, slow };
}

test("the fast path, wherever the stream is split, gives the records and errors of the slow one", () => {
  const [fast, slow] = [open(true), open(false)];
  const reports = fc.sample(report, { seed: 12, numRuns: 2400 });
  let refused = 0;
  for (const [index, fields] of reports.entries()) {
    const bytes = encode(fields, index + 1);
    const cut = index % (bytes.length + 1);
    const expected = slow.read([bytes]);
    expect(fast.read([bytes.subarray(0, cut), bytes.subarray(cut)]), String(bytes)).toEqual(expected);
    if (expected.said.length > 0) refused++;
  }
  // The comparison means something only if both paths, and errors, are well used.
  expect(slow.slow.mock.calls.length - fast.slow.mock.calls.length).toBeGreaterThan(900);
  expect(Math.min(refused, fast.slow.mock.calls.length - refused)).toBeGreaterThan(120);
});

test("a damaged stream gives the same messages and errors, split at every byte", () => {
  const frame = (chunks, framer = new FixFramer()) =>
    chunks.flatMap((chunk) => {
      const found = [];
      for (framer.feed(chunk); ; ) {
        try {
          const message = framer.next();
          if (message === undefined) return found;
          found.push(message.fields().join());
        } catch (error) {
          if (!(error instanceof ProtocolError)) throw error;
          found.push(error.message);
        }
      }
    });
  const damage = fc.tuple(fc.oneof(fc.nat(16), fc.nat(250)), fc.constantFrom(..."\x01=089Fx"));
  const property = fc.property(
    fc.array(report, { minLength: 2, maxLength: 2 }),
    fc.array(damage, { maxLength: 3 }),
    (reports, hits) => {
      const stream = Buffer.concat(reports.map(encode));
      for (const [at, byte] of hits) stream.write(byte, at % stream.length, "latin1");
      const whole = frame([stream]).join("\n");
      expect(new Set(everySplit(stream).map((chunks) => frame(chunks).join("\n")))).toEqual(new Set([whole]));
    },
  );
  fc.assert(property, { seed: 13, numRuns: 40 });
});

test.each([
  [29_000, undefined],
  [61_000, expect.stringContaining("35=AE")],
])("a report of the other kind, %i ms after many counted fills, gives the problem %s", (afterMs, problem) => {
  const { feed, problems } = createIntake();
  const reports = new OtherReports(new Outlet(feed, "test", ["MM01"]), "execution");
  reports.counted(10_000);
  for (let nowMs = 29_000; nowMs <= 31_000 + afterMs; nowMs += 1000) {
    if (nowMs === 29_000 + afterMs) reports.passedOver(5);
    reports.watch(nowMs);
  }
  expect(problems["reports:test"]).toEqual(problem);
});
