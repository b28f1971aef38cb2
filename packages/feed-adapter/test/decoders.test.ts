import { configure } from "@quoteguard/core/intake/configure";
import { parseSeries } from "@quoteguard/core/model/series";
import { isStored, kindOf, Size } from "@quoteguard/core/records/layout";
import { Plain, PlainLines } from "@quoteguard/protocols/lines/plain-lines";
import { encodeLoginRequest } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { easternSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { directoryFields } from "@quoteguard/protocols/sqf/instruments";
import { AD, NE, QA } from "@quoteguard/protocols/sqf/messages";
import { createDoorbell, createRing } from "@quoteguard/sharedarraybuffer-ring";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Feed } from "../src/ports/feed.ts";
import { LINES_PORT } from "../src/ports/lines-session.ts";
import { SqfPort } from "../src/ports/sqf/port.ts";

afterEach(() => vi.restoreAllMocks());

const NOW = 1_772_461_805;
const LOGINS = [
  { user: "engine", role: "feed", badges: [], required: false },
  { user: "mm01", role: "market-maker", badges: ["MM01"], required: false },
];

/** A session on a pipeline whose clock stands still. `take` returns the records, answers and log lines since the last call. */
function open(login, lineBytes = 400, portOf = () => LINES_PORT) {
  const bell = createDoorbell();
  const ring = () => createRing({ slotBytes: 64, capacity: 2, writerBell: bell, readerBell: bell });
  const said = [];
  const reporter = { log: (...line) => said.push(line), problem() {}, feedState() {} };
  const feed = new Feed({ toShards: [ring()], toMerge: ring(), firstTicket: 0, feedBell: bell }, reporter);
  feed.flush = () => true;
  feed.sequencer.advance(NOW, 0);
  configure(feed.sequencer, { thresholds: { periodMs: 1000, percentage: 100 } });
  const connection = {
    feed,
    login,
    source: feed.intake.sourceOf(login),
    pace: feed.intake.sourceOf(login).pace,
    isReading: true,
    connections: { limits: { lineBytes } },
    send: (bytes) => said.push(bytes.toString()),
    quoted: (badge) => said.push(badge),
    logIn: (_user, _password, decided) => decided(login),
    admit() {},
  };
  const session = portOf(feed).open(connection);
  return {
    read(...chunks) {
      for (const chunk of chunks) {
        // What lies beyond a read's length is stale, and must not be looked at.
        const buffer = Buffer.concat([chunk, Buffer.from('"}\n')]);
        expect(session.read(buffer, chunk.length)).toBe(chunk.length);
        buffer.fill(0);
      }
    },
    end: () => session.end(),
    take() {
      const { batch } = feed.sequencer;
      const all = [];
      for (let at = 0; at < batch.end; at += Size.Words) all.push(batch.records.words.slice(at, at + Size.Words));
      batch.clear();
      const stored = all.filter(([head]) => isStored(kindOf(head)));
      return { records: all.join(), stored: stored.join(), said: said.splice(0) };
    },
  };
}

/** Each field as JSON text: its usual spellings, and odd ones. */
const field = (usual, odd) =>
  fc.oneof({ weight: 24, arbitrary: fc.constantFrom(...usual) }, fc.constantFrom(...odd), fc.constantFrom(...ANYTHING));
const ANYTHING = [
  undefined,
  "null",
  '""',
  '" "',
  "true",
  "false",
  "[]",
  '{"a":1}',
  "-1",
  "0",
  "1e2",
  '"é"',
  "01",
  "1.",
];
const whole = field(
  ["1", "70", "999999", '"12"'],
  ["1000000", "999999999", "1000000000", "5.0", "5.5", '"007"', '" 5"'],
);
const price = field(
  [undefined, "1.25", '"1.3"', "0", "3.3000000000000003", "0.00005", "2.99995", "0.00004999", "99999.9999"],
  ["99999.99995", "100000", '".5"', '"5."', '"1,5"', "0.0000001", `1.${"3".repeat(29)}`, `1.${"3".repeat(31)}`],
);
const flag = field([undefined, "true", "false"], ['"true"', '"Y"', "1"]);
const FIELDS = {
  type: field(
    [undefined, undefined, '"execution"', '"quote"', '"quote"'],
    ['"Quote"', '"market"', '"sync"', '"heartbeat"'],
  ),
  badge: field(['"MM01"', '"MM02"', '"mm01"'], ['" MM01"', '"MM\\u00301"', '"*"', "7", '"7"', `"${"B".repeat(65)}"`]),
  series: field(
    ['"SPY301220C00500000"', '"SPY   301220P00500000"', '"BABA2280229C99999999"', '"spy301220C00000001"'],
    [
      '"SPY301220c00500000"',
      '"SPY301220C500"',
      '"SPY290229C00500000"',
      '"SPY301320C00500000"',
      '" SPY301220C00500000"',
    ],
  ),
  side: field(['"buy"', '"sell"'], ['"Buy"', '"B"', '"sell "']),
  quantity: whole,
  available: fc.option(whole, { nil: undefined }),
  price,
  id: fc.oneof(
    fc.nat(300).map(String),
    fc.nat(300).map((id) => `"E ${id}"`),
    field([undefined], ["9007199254740993", "1.50", "-0", '"a "', `"${"i".repeat(128)}"`, `"${"i".repeat(129)}"`]),
  ),
  time: field(
    [undefined, `${NOW}`, `${NOW}000`, `"${NOW - 1}123456"`, `${NOW - 2}123456789`, `${NOW}.25`, `"${NOW}.0"`].concat(
      ["14:30:04Z", "14:30:04.000Z", "09:30:04.123456789-05:00", "20:00:04+05:30"].map(
        (time) => `"2026-03-02T${time}"`,
      ),
    ),
    [`${NOW}.0`, `${NOW}00`, "4294967296", '"2026-03-02 14:30:04"', '"2026-02-30T14:30:04Z"', '"2026-03-02T24:00:00Z"'],
  ),
  resend: flag,
  bidSize: whole,
  askSize: whole,
  bidPrice: price,
  askPrice: price,
  reenter: flag,
  participant: field([undefined], ['"P"']),
  note: field([undefined, '"x"', "12.5"], ['": 12345678901234567,"', '"\\""', "12345678901234567890"]),
};

const object = fc
  .tuple(fc.record(FIELDS), fc.nat(), fc.constantFrom("", "", " ", "\t"), fc.nat(40))
  .map(([values, turn, blank, repeat]) => {
    const pairs = Object.entries(values).filter(([, value]) => value !== undefined);
    const turned = [...pairs.slice(turn % pairs.length), ...pairs.slice(0, turn % pairs.length)];
    if (repeat === 0) turned.push(["quantity", "3"]);
    return `${blank}{${turned.map(([key, value]) => `"${key}"${blank}:${blank}${value}`).join(`,${blank}`)}}${blank && "\r"}`;
  });
const mangled = fc
  .tuple(object, fc.nat(), fc.nat(3), fc.constantFrom("", "", ",", '"', "}", "0", "-", "\0"))
  .map(([line, at, length, put]) => line.slice(0, at % line.length) + put + line.slice((at % line.length) + length));
const lines = (seed, numRuns) =>
  fc
    .sample(fc.oneof({ weight: 4, arbitrary: object }, mangled), { seed, numRuns, unbiased: true })
    .map((line) => `${line}\n`);

test.for(LOGINS)("lines of a $role give the same records and errors decoded in place as parsed", (login) => {
  const [fast, slow] = [open(login), open(login)];
  const { decode } = PlainLines.prototype;
  const decoded = [];
  let isSlow = false;
  vi.spyOn(PlainLines.prototype, "decode").mockImplementation(function (...line) {
    if (isSlow) return Plain.No;
    decoded.push(decode.apply(this, line));
    return decoded.at(-1);
  });
  for (const line of lines(1, 4000)) {
    isSlow = false;
    fast.read(Buffer.from(line));
    isSlow = true;
    slow.read(Buffer.from(line));
    expect(fast.take(), line).toEqual(slow.take());
  }
  for (const kind of [Plain.Fill, Plain.Quote, Plain.No]) {
    expect(decoded.filter((found) => found === kind).length).toBeGreaterThan(300);
  }
});

test("and the same when they are split at any byte, beyond the limit too", () => {
  const [whole, split] = [open(LOGINS[0], 256), open(LOGINS[0], 256)];
  for (const line of lines(2, 25)) {
    const bytes = Buffer.from(line);
    for (let at = 1; at < bytes.length; at++) {
      whole.read(bytes);
      split.read(bytes.subarray(0, at), bytes.subarray(at));
      expect(split.take(), `${at} of ${line}`).toEqual(whole.take());
    }
  }
});

const SERIES = "SPY301220C00500000";

function openSqf() {
  const sqf = open(LOGINS[0], 400, (feed) => new SqfPort(feed));
  const listing = { instrumentId: 1, underlying: "SPY", ...directoryFields(parseSeries(SERIES)) };
  sqf.read(encodeLoginRequest({ user: "engine", password: "", session: "", sequence: 0 }));
  sqf.read(AD.encode(listing, PacketType.unsequenced));
  sqf.take();
  return sqf;
}

const mostly = (usual, ...odd) => fc.constantFrom(...Array(8).fill(usual), ...odd);
const sqfFill = fc.record({
  badge: mostly("MM01", "MM02", ""),
  instrumentId: mostly(1, 2),
  side: mostly("B", "S", "?"),
  contracts: mostly(60, 0, 1_000_000),
  price: mostly(12_500, 2_000_000_000),
  nanoseconds: mostly(5, 999_999_999),
  matchId: fc.nat(40),
});
const encodeFill = (fill) => NE.encode({ ...fill, seconds: easternSecondsOf(NOW), crossId: 9 }, PacketType.unsequenced);

test("SQF gives the same records and errors split at any byte", () => {
  const entry = fc.record({
    instrumentId: mostly(1, 2),
    bidSize: mostly(5, 2_000_000_000),
    reentry: mostly("N", "R", "?"),
  });
  const block = fc.array(entry, { minLength: 1, maxLength: 3 }).map((entries) => QA.encode({ badge: "MM01", entries }));
  const [whole, split] = [openSqf(), openSqf()];
  for (const packet of fc.sample(fc.oneof(sqfFill.map(encodeFill), block), { seed: 3, numRuns: 60 })) {
    for (let at = 1; at < packet.length; at++) {
      whole.read(packet);
      split.read(packet.subarray(0, at), packet.subarray(at));
      const taken = whole.take();
      expect(taken.records).not.toBe("");
      expect(split.take()).toEqual(taken);
    }
  }
});

test("a fill over SQF is stored as it is over JSON Lines, whether it counts or purges", () => {
  const [sqf, lines] = [openSqf(), open(LOGINS[0])];
  for (const badge of ["MM01", "MM02"]) {
    sqf.read(QA.encode({ badge, entries: [{ instrumentId: 1, reentry: "N" }] }));
    lines.read(Buffer.from(`${JSON.stringify({ type: "quote", badge, series: SERIES, bidSize: 0, askSize: 0 })}\n`));
  }
  sqf.take();
  lines.take();
  for (const fill of fc.sample(sqfFill, { seed: 4, numRuns: 500 })) {
    const { badge, instrumentId, side, contracts, price, nanoseconds, matchId } = fill;
    const event = {
      badge,
      series: instrumentId === 1 ? SERIES : "?",
      side: { B: "buy", S: "sell" }[side],
      quantity: contracts,
      price: price / 10_000,
      time: `${NOW}.${String(nanoseconds).padStart(9, "0")}`,
      id: `9-${matchId}-${side}`,
    };
    sqf.read(encodeFill(fill));
    lines.read(Buffer.from(`${JSON.stringify(event)}\n`));
    expect(sqf.take().stored, JSON.stringify(fill)).toEqual(lines.take().stored);
  }
});

test("a fill that the end of its connection cuts short purges its badge, and a quote does not", () => {
  const lastWords = (session, bytes) => {
    session.read(bytes.subarray(0, -3));
    session.end();
    return JSON.stringify(session.take().said);
  };
  const line = JSON.stringify({ badge: "MM01", series: SERIES, side: "buy", quantity: 500 });
  expect(lastWords(open(LOGINS[0]), Buffer.from(line))).toContain("badge MM01 is purged");
  expect(lastWords(openSqf(), encodeFill({ badge: "MM01" }))).toContain("badge MM01 is purged");
  expect(lastWords(openSqf(), QA.encode({ badge: "MM01", entries: [{}] }))).toBe("[]");
});
