import { viewOf } from "@quoteguard/core/intake/phrase";
import { InputError } from "@quoteguard/core/model/input-error";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DropCopyReader } from "../src/fix/drop-copy.ts";
import { FixFramer, MAX_BODY_LENGTH } from "../src/fix/framer.ts";
import { parseLogLine } from "../src/fix/log-line.ts";
import { encodeMessage, FixMessage, formatTimestamp, SOH } from "../src/fix/message.ts";
import { ProtocolError } from "../src/protocol-error.ts";
import { chunksOf, everySplit } from "./support.ts";

const wire = (text) => Buffer.from(text.replaceAll("|", "\x01"), "latin1");
const encode = (fields) => encodeMessage("FIX.4.2", [[35, "8"], ...Object.entries(fields)]);

function parseMessage(text) {
  const bytes = Buffer.from(`${text.endsWith(SOH) ? text : text + SOH}10=000${SOH}`, "latin1");
  const message = new FixMessage();
  message.split(bytes, viewOf(bytes), 0, bytes.length);
  return message;
}

function frame(chunks) {
  const framer = new FixFramer();
  const messages = [];
  for (const chunk of chunks) {
    framer.feed(chunk);
    for (let message = framer.next(); message; message = framer.next()) messages.push(message.copy());
  }
  return messages;
}

describe("the wire", () => {
  test("a message gets its length and checksum", () => {
    const fields = [
      [35, "0"],
      [34, 2],
      [112, undefined],
      [52, formatTimestamp(Date.UTC(2026, 2, 2, 14, 30, 0, 5))],
    ];
    expect(encodeMessage("FIX.4.2", fields)).toEqual(wire("8=FIX.4.2|9=35|35=0|34=2|52=20260302-14:30:00.005|10=107|"));
    expect(() => encode({ 58: "a\x0134=9" })).toThrow(RangeError);
  });

  test("the same messages are found wherever the stream is split", () => {
    const texts = ["one", "8=FIX.4.2", "caf\xe9=10=000"];
    for (const chunks of everySplit(Buffer.concat(texts.map((text) => encode({ 58: text }))))) {
      expect(frame(chunks).map((message) => message.get(58))).toEqual(texts);
    }
  });

  const dataTags = [91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622];
  test.each([[93, 89], ...dataTags.map((tag) => [tag - 1, tag])])(
    "after %i, data field %i may hold the delimiter",
    (length, tag) => {
      const message = parseMessage(wire(`${length}=7|${tag}=a|32=99|32=5|`).toString());
      expect([message.get(tag), message.get(32)]).toEqual(["a\x0132=99", "5"]);
    },
  );

  test("a message is read alike whatever came before it, a malformed one too", () => {
    const TAGS = [1, 5, 10, 55, 95, 96, 555, 5555];
    const field = fc.tuple(fc.constantFrom(...TAGS, "055", "x"), fc.constantFrom("", "3", "a", "a|b", "abcdefghi"));
    const edit = fc.tuple(fc.nat(7), fc.nat(1), fc.array(field, { maxLength: 1 }));
    const read = (message, bytes) => {
      try {
        message.split(bytes, viewOf(bytes), 0, bytes.length);
      } catch (error) {
        if (!(error instanceof ProtocolError)) throw error;
        return error.message;
      }
      const fields = message.fields();
      for (const tag of TAGS) {
        const places = fields.flatMap(([other], place) => (other === tag ? [place] : []));
        const first = message.findAfter(tag, undefined);
        expect([first?.place, first && message.findAfter(tag, first)?.place]).toEqual([places[0], places[1]]);
        expect(message.find(tag)?.place).toBe(places.find((place) => fields[place][1] !== ""));
      }
      return fields;
    };
    const reused = new FixMessage();
    const fields = [];
    for (const [at, removed, added] of fc.sample(edit, { seed: 5, numRuns: 3000 })) {
      fields.splice(at, removed, ...added);
      fields.splice(5);
      const bytes = wire([...fields, [10, "000"]].map(([tag, value]) => `${tag}=${value}|`).join(""));
      expect(read(reused, bytes), String(bytes)).toEqual(read(new FixMessage(), bytes));
      // What is malformed is soon mended, so that most messages are sound.
      const bad = fields.findIndex(([tag, value]) => tag === "x" || value === "a|b");
      if (bad >= 0 && at < 5) fields.splice(bad, 1);
    }
  });

  test("the longest body is taken, and a longer one is refused before it arrives", () => {
    expect(frame([encode({ 58: "x".repeat(MAX_BODY_LENGTH - 9) })])).toHaveLength(1);
    expect(() => frame([wire("8=FIX.4.2|9=65537|")])).toThrow("BodyLength (9) 65537: expected at most 65536");
  });

  test.each([
    ["8=FIX.4.2|9=5|35=0|10=000|", "wrong BodyLength (9) or CheckSum (10)"],
    ["8=FIX.4.2|9=4|35=0|10=160|", "wrong BodyLength (9) or CheckSum (10)"],
    ["35=0|8=FIX.4.2|9=5|10=161|", "expected BeginString (8) and BodyLength (9)"],
  ])("%s is garbled", (text, cause) => expect(() => frame([wire(text)])).toThrow(cause));

  test("a changed byte never yields a changed message", () => {
    const stream = Buffer.concat([encode({ 32: 100 }), encode({ 32: 200 })]);
    const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
    const property = fc.property(
      fc.nat(stream.length - 1),
      fc.integer({ min: 1, max: 255 }),
      cuts,
      (at, bits, sizes) => {
        const damaged = Buffer.from(stream);
        damaged[at] ^= bits;
        let read = [];
        try {
          read = frame(chunksOf(damaged, sizes)).map((message) => message.get(32));
        } catch (error) {
          expect(error).toBeInstanceOf(ProtocolError);
        }
        expect([[], ["100"]]).toContainEqual(read);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });
});

describe("a log line", () => {
  test.each(["\x01", "|", "^A", " | "])("may be delimited by %j, with a prefix and a wrong checksum", (delimiter) => {
    const message = "8=FIX.4.2|9=1|35=8|58=this|that|32=5|10=999|".replaceAll("|", delimiter);
    const { prefix, messages } = parseLogLine(`20260302-14:30:00.123 : ${message}${message}32=6 (in)`);
    expect(prefix).toBe("20260302-14:30:00.123 : ");
    expect(messages.map((read) => read.get(32))).toEqual(["5", "5"]);
  });

  test("may be no message, but not half of one", () => {
    expect(parseLogLine("Logon of FIX.4.2:FIRM->NTX").messages).toEqual([]);
    expect(() => parseLogLine("8=FIX.4.2|9=90|35=8|32=1")).toThrow("cut short");
    expect(parseLogLine("8=FIX.4.2|35=8|32=1").messages[0].get(32)).toBe("1");
  });
});

describe("the drop copy", () => {
  const fill = Object.fromEntries(
    "1=MM01 17=77 20=0 31=1.30 32=5 38=20 39=1 52=20260302-14:30:01 54=2 55=SPY 60=20260302-14:30:00.123 150=1 151=15 167=OPT 200=202603 201=1 202=500.5 205=6"
      .split(" ")
      .map((field) => field.split("=")),
  );
  const none = undefined;
  const read = (changes, settings) => new DropCopyReader(settings).read(frame([encode({ ...fill, ...changes })])[0]);
  const execution = {
    type: "execution",
    time: "20260302-14:30:00.123",
    badge: "MM01",
    series: "SPY260306C00500500",
    side: "sell",
    quantity: 5,
    available: 20,
    price: "1.30",
    id: "77-S",
  };

  test.each([
    ["BX's fill", {}, {}],
    ["the other markets' expiry", { 200: none, 205: none, 541: "20260306" }, {}],
    ["FIX 4.4", { 20: none, 150: "F", 167: none, 201: none, 461: "OCXXXX", 200: "20260306", 32: "5.0" }, {}],
    ["a whole OSI symbol", { 55: "SPY   260306C00500500", 167: none, 200: none, 201: none, 202: none }, {}],
    ["a bought put", { 54: 1, 201: 0 }, { side: "buy", id: "77-B", series: "SPY260306P00500500" }],
    ["a leg", { 442: 2 }, {}],
    ["a leg that has the type of its order", { 167: "MLEG", 442: 2 }, {}],
    ["no LeavesQty", { 151: none }, { available: none }],
    ["a resend", { 43: "Y", 60: none, 122: "20260302-14:29:00" }, { resend: true, time: "20260302-14:29:00" }],
    ["a possible resend", { 97: "Y" }, { resend: true }],
  ])("reads %s", (_, changes, expected) => expect(read(changes)).toEqual({ execution: { ...execution, ...expected } }));

  test.each([
    ["bust", { 20: 1, 19: 76, 150: 2 }],
    ["bust", { 20: none, 19: 76, 150: "H" }],
    ["correction", { 19: 76, 150: 2 }],
    ["correction", { 20: none, 150: "G" }],
    ["not-fill", { 150: 0 }],
    ["not-fill", { 150: 4 }],
    ["not-fill", { 20: 3 }],
    ["manual-trade", { 150: 2, 38: 0, 151: 0, 39: none }],
    ["not-option", { 167: "CS" }],
    ["not-option", { 442: 3 }],
    ["not-option", { 167: "MLEG", 442: 3 }],
    ["not-option", { 167: "MLEG", 442: 2, 201: none, 202: none }],
    ["not-option", { 167: none, 201: none, 202: none }],
  ])("skips a %s (%j)", (skipped, changes) => expect(read(changes)).toEqual({ skipped }));

  test("finds the badge by the settings", () => {
    const settings = { badgeTag: 440, badges: { acct7: "MM02" } };
    expect(read({ 440: "ACCT7" }, settings).execution.badge).toBe("MM02");
    expect(read({ 440: "constructor" }, settings)).toEqual({ skipped: "unmapped-badge" });
    expect(() => read({}, { badgeTag: 440 })).toThrow("tag 440 is missing: expected the badge; fix.badgeTag");
  });

  const OPTION = "55=SPY|201=1|202=500.5|32=5|60=20260302-14:30:00.123";
  /** Each reading as `badge id`, or the reason why it is none. */
  const readLine = (fields, settings) => {
    const reader = new DropCopyReader(settings);
    const [message] = parseLogLine(`8=FIX.4.4|${fields}|${OPTION}|541=20260306|`).messages;
    const readings = reader.sidesOf(message).map((side) => reader.read(side));
    return readings.map(({ execution, skipped }) => skipped ?? `${execution.badge} ${execution.id}`).join(", ");
  };
  const FILL = "35=8|17=7|54=2|39=1|150=F";

  test("finds the badge among the parties, and never guesses between two", () => {
    const parties = `${FILL}|453=3|448=NOROLE|448=CLR9|447=D|452=4|448=MM01|447=D|452=12`;
    expect(readLine(parties, { badgeParty: 12 })).toBe("MM01 7-S");
    expect(readLine(parties, { badgeParty: 4 })).toBe("CLR9 7-S");
    expect(() => readLine(parties, { badgeParty: 1 })).toThrow("the party with PartyRole (452) 1 is missing");
    expect(() => readLine(parties, { badgeTag: 448 })).toThrow(/tag 448 stands twice.*fix.badgeParty/);
    expect(() => readLine(`${parties}|448=MM02|452=12`, { badgeParty: 12 })).toThrow("stands twice");
    expect(() => readLine(`${FILL}|1=A|1=B`, { badges: { A: "MM01" } })).toThrow("tag 1 stands twice");
  });

  test.each([
    ["nasdaq", `${FILL}|1=X|440=MM01`, "MM01 7-S"],
    ["cboe", `128=EFID|${FILL}`, "EFID 7-S"],
    ["cboe", "35=UCC|128=EFID|17=7|54=2|150=2", "bust"],
    ["nyse", `57=MMID|${FILL}|9483=55|167=MLEG|442=2`, "MMID 55-S"],
    ["nyse", `57=MMID|${FILL}|30003=Y`, "not-fill"],
    ["nyse", `57=MMID|${FILL}|20=1|19=6`, "bust"],
    ["nyse", `57=MMID|${FILL}|20=2|19=6`, "correction"],
    ["memx", `${FILL}|453=2|448=SUB|452=66|448=FIRM|452=1`, "FIRM 7-S"],
    ["memx", "35=8|54=2|150=H|19=7", "bust"],
    ["memx", "35=8|54=2|150=G|19=7", "correction"],
    ["miax", "35=8|17=7|54=2|39=2|9946=FIRM", "FIRM 7-S"],
    ["miax", "35=8|17=7|54=2|39=4|9946=FIRM", "not-fill"],
    ["miax", "35=UCC|17=7|54=2|39=2|9946=FIRM", "bust"],
  ])("at %s, %s is %s", (venue, fields, expected) => expect(readLine(fields, { venue })).toBe(expected));

  test("a fill that has only Cboe's own symbol is an error, not stock", () => {
    const bare = { 55: "0A1b2C", 128: "EFID", 167: none, 201: none, 202: none };
    expect(() => read(bare, { venue: "cboe" })).toThrow("PutOrCall (201) is missing");
  });

  test.each([
    ["35=AE|571=R1|552=1|54=1|1=MM01", "MM01 R1-B"],
    ["35=AE|571=R1|17=7|552=2|54=1|1=MM01|54=2|1=MM02", "MM01 7-B, MM02 7-S"],
    ["35=AE|571=R1|552=2|54=1|54=2|1=MM02", "MM02 R1-S"],
    ["35=AE|571=R2|487=1|54=1|1=MM01", "bust"],
    ["35=AE|571=R2|856=6|54=1|1=MM01", "bust"],
    ["35=AE|571=R2|572=R1|54=1|1=MM01", "correction"],
    [`${FILL}|1=MM01`, "other-report"],
  ])("among trade captures, %s is %s", (fields, expected) => {
    expect(readLine(fields, { reports: "trade-capture" })).toBe(expected);
  });

  test("two sides under one account are an error, since only one may be ours", () => {
    const settings = { reports: "trade-capture", venue: "cboe" };
    expect(() => readLine("35=AE|128=EFID|552=2|54=1|54=2", settings)).toThrow("each name their own account");
  });

  test("a trade capture is not counted unless the settings say so", () => {
    expect(readLine("35=AE|571=R1|552=1|54=1|1=MM01")).toBe("other-report");
  });

  test.each([
    [{ 32: "2.5" }, 'LastShares (32) "2.5"'],
    [{ 32: none }, "LastShares (32) is missing"],
    [{ 54: 8 }, 'Side (54) "8"'],
    [{ 150: none }, "ExecType (150) is missing"],
    [{ 201: none }, "PutOrCall (201) is missing"],
    [{ 202: "1.0005" }, "at most three decimals"],
    [{ 205: none }, 'expiration "202603"'],
    [{ 205: 32 }, "a real date"],
  ])("names what is wrong with %j", (changes, cause) => expect(() => read(changes)).toThrow(cause));

  test("random fields and lines give a reading or an input error", () => {
    const value = fc.oneof(fc.constant(none), fc.string({ maxLength: 12 }), fc.nat(), fc.double().map(String));
    const changes = fc.dictionary(fc.constantFrom(...Object.keys(fill), "95", "96", "541"), value, { maxKeys: 3 });
    const property = fc.property(changes, fc.nat(300), (changed, length) => {
      const line = encode({ ...fill, ...changed }).toString("latin1", 0, 400 - length);
      try {
        for (const message of [...parseLogLine(line).messages, parseMessage(line)]) {
          const { execution, skipped } = new DropCopyReader().read(message);
          expect(skipped !== undefined || execution.quantity >= 1).toBe(true);
        }
      } catch (error) {
        if (!(error instanceof InputError || error instanceof ProtocolError)) throw error;
      }
    });
    fc.assert(property, { seed: 5, numRuns: 2000 });
  });
});
