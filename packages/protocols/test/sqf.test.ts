import { formatSeries, parseSeries } from "@quoteguard/core/model/series";
import { TextBuffer } from "@quoteguard/core/records/text";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ProtocolError } from "../src/protocol-error.ts";
import { PurgeCode, Status, SYSTEM_MESSAGE_ID } from "../src/sqf/codes.ts";
import { easternSecondsOf, unixSecondsOf } from "../src/sqf/eastern-time.ts";
import { decodeMessage, identify } from "../src/sqf/identify.ts";
import { directoryFields, readSeries, writeExecutionId } from "../src/sqf/instruments.ts";
import * as sqf from "../src/sqf/messages.ts";
import { everySplit, hex, packetsOf } from "./support.ts";

const { AD, AE, NE, NU, Pu, QA, QM, QS, Qs, RU } = sqf;
const decode = (packet) => decodeMessage(packet, 3, packet.length - 3);
const SPY = "53 50 59 20 20 20 20 20 20 20 20 20 20";
const stamp = { seconds: 34_200, nanoseconds: 500, badge: "123A" };

/** Model-labelled from the published tables: no capture of SQF is public. */
const examples = [
  [
    AE,
    `00 4d 55 41 45 31 32 33 41 00 00 00 00 00 00 00 01 53 ${SPY} 03 e8 00 64 00 00 00 fa 00 00 00 c8 00 00 00 96 ${"20".repeat(32)}`,
    {
      badge: "123A",
      messageId: 1n,
      instrumentType: "S",
      underlying: "SPY",
      interval: 1000,
      percentage: 100,
      cumQty: 250,
      delta: 200,
      vega: 150,
      reserved: "",
    },
  ],
  [
    QA,
    "00 2e 55 51 41 31 32 33 41 00 00 00 00 00 00 00 02 00 00 00 00 00 00 00 00 00 01 00 00 00 07 00 00 30 d4 00 00 00 0a 00 00 32 c8 00 00 00 14 4e",
    {
      badge: "123A",
      messageId: 2n,
      sentTimestamp: 0n,
      quoteCount: 1,
      entries: [{ instrumentId: 7, bidPrice: 12_500, bidSize: 10, askPrice: 13_000, askSize: 20, reentry: "N" }],
    },
  ],
  [
    NE,
    "00 31 53 4e 45 00 00 85 98 00 00 01 f4 31 32 33 41 00 00 00 07 00 00 00 00 00 00 00 02 00 00 00 00 00 00 32 c8 53 00 00 00 05 01 00 00 00 09 00 00 00 0b",
    {
      ...stamp,
      instrumentId: 7,
      messageId: 2n,
      auctionId: 0,
      price: 13_000,
      side: "S",
      contracts: 5,
      liquidity: 1,
      crossId: 9,
      matchId: 11,
    },
  ],
  [
    NU,
    `00 2d 55 4e 55 00 00 85 98 00 00 01 f4 31 32 33 41 ${SPY} 53 20 20 20 20 20 20 20 20 00 00 00 00 00 00 00 03`,
    { ...stamp, underlying: "SPY", purgeReason: "S", messageId: SYSTEM_MESSAGE_ID, sequence: 3n },
  ],
].map(([layout, bytes, values]) => ({ layout, type: layout.type, bytes: hex(bytes), values }));

describe("layouts", () => {
  test.each(examples)("$type encodes to its worked example", ({ layout, bytes, values }) => {
    expect(layout.encode(values)).toEqual(bytes);
  });

  test("the worked examples decode, wherever the stream is split", () => {
    for (const chunks of everySplit(Buffer.concat(examples.map(({ bytes }) => bytes)))) {
      const decoded = packetsOf(chunks).map(({ payload }) => decodeMessage(payload, 0, payload.length));
      expect(decoded).toEqual(examples.map(({ type, values }) => ({ type, ...values })));
    }
  });

  test("every message has its published length and packet type", () => {
    const described = Object.values(sqf)
      .filter((layout) => typeof layout === "object")
      .map((l) => `${l.type}:${String.fromCharCode(l.packetType)}${l.length}${l.entry ? `+${l.entryLength}` : ""}`);
    const published = `AB:U38 Ab:U15 AE:U76 Ae:U15 AJ:S76 AF:U27 AA:U7 Af:S35 AG:U31 Ag:U32 AK:S63 RG:U31 Rg:U40
      QA:U24+21 Qa:U24+21 QM:U24+29 Qm:U24+29 QS:U27+9 Qs:U27+25 Pu:U36 Pr:U31 RU:U28 RR:U23 NU:U44 ND:U51 NR:U44
      NE:S48 AS:S13 AD:S61 AH:S15 AP:S28`;
    expect(described.sort()).toEqual(published.split(/\s+/).sort());
  });

  test("a value that does not fit is refused, not cut", () => {
    expect(() => AE.encode({ badge: "MM001" })).toThrow(RangeError);
    expect(() => AE.encode({ percentage: 65_536 })).toThrow(RangeError);
  });
});

describe("in place", () => {
  test("a purge is written over old bytes", () => {
    const buffer = Buffer.alloc(5 + NU.packetBytes, 0xee);
    const at = NU.begin(buffer, 5);
    NU.seconds.write(buffer, at, 34_200);
    NU.nanoseconds.write(buffer, at, 500);
    NU.badge.writeKey(buffer, at, NE.badge.readKey(examples[2].bytes, 3));
    NU.underlying.write(buffer, at, "SPY");
    NU.purgeReason.write(buffer, at, PurgeCode.system);
    NU.messageId.blank(buffer, at);
    NU.sequence.write(buffer, at, 3);
    expect(buffer.subarray(5)).toEqual(examples[3].bytes);
  });

  test("a long block is read and answered, with every bit of its ids", () => {
    const entries = [{ instrumentId: 2 ** 32 - 1, bidPrice: -5, askSize: 2 ** 31 }, { instrumentId: 8 }];
    const request = QM.encode({ messageId: 2n ** 64n - 2n, sentTimestamp: 0x80000001_80000003n, entries });
    const first = QM.entryAt(3, 0);
    expect(QM.entry.instrumentId.read(request, first)).toBe(2 ** 32 - 1);
    expect(QM.entry.bidPrice.read(request, first)).toBe(-5);
    expect(QM.entry.askSize.read(request, first)).toBe(2 ** 31);
    expect(QM.entry.instrumentId.read(request, QM.entryAt(3, 1))).toBe(8);

    const reply = Buffer.alloc(Qs.packetBytesFor(2));
    const at = Qs.beginBlock(reply, 0, 2);
    Qs.messageId.copy(reply, at, request, 3 + QM.messageId.offset);
    Qs.sentTimestamp.writeHalves(
      reply,
      at,
      QM.sentTimestamp.readHigh(request, 3),
      QM.sentTimestamp.readLow(request, 3),
    );
    Qs.entry.sequence.write(reply, Qs.entryAt(at, 0), 2 ** 53 - 1);
    Qs.entry.quoteStatus.write(reply, Qs.entryAt(at, 1), Status.reentryRequired);
    expect(decode(reply)).toMatchObject({
      messageId: 2n ** 64n - 2n,
      sentTimestamp: 0x80000001_80000003n,
      quoteCount: 2,
      entries: [{ sequence: 2n ** 53n - 1n }, { quoteStatus: "I" }],
    });
  });
});

describe("lengths", () => {
  const quotes = (count) => QA.encode({ entries: Array(count).fill({}) });

  test("a block holds 1 to 200 quotes, and as many as it says", () => {
    expect(decode(quotes(200)).entries).toHaveLength(200);
    expect(() => decode(quotes(201))).toThrow("QA of 201 quotes: expected 1 to 200");
    expect(() => decode(quotes(0))).toThrow("QA of 0 quotes");
    expect(() => decode(quotes(2).subarray(0, -21))).toThrow("QA of 45 bytes: expected 66 for 2 quotes");
  });

  test("a reply may have fewer entries than quotes", () => {
    expect(decode(QS.encode({ quoteCount: 3, blockStatus: "A" }))).toMatchObject({ quoteCount: 3, entries: [] });
  });

  test.each([Pu, RU])("$type may leave off its instrument type, and no more", (layout) => {
    const packet = layout.encode({ underlying: "*", instrumentType: "O" });
    expect(decode(packet).instrumentType).toBe("O");
    expect(decode(packet.subarray(0, -1))).not.toHaveProperty("instrumentType");
    expect(() => decode(packet.subarray(0, -2))).toThrow(ProtocolError);
  });

  test("an unknown type is named in printable text", () => {
    expect(() => identify(hex("1b5a00"), 0, 3)).toThrow('unknown SQF message type "?Z"');
  });

  test("random bytes are decoded within their bounds or refused", () => {
    const layouts = Object.values(sqf).filter((layout) => typeof layout === "object");
    const extra = fc.constantFrom(0, 0, 0, -1, 1, -2, 9, 21, 25, 29);
    const bytes = fc.uint8Array({ minLength: 120, maxLength: 120 });
    const outcomes = new Set();
    const property = fc.property(fc.constantFrom(...layouts), extra, bytes, (layout, more, random) => {
      const payload = Buffer.from(random.subarray(0, layout.length + more));
      payload.write(layout.type);
      if (random[119] < 200) layout.quoteCount?.write(payload, 0, 1);
      try {
        outcomes.add(decodeMessage(payload, 0, payload.length).type);
      } catch (error) {
        expect(error).toBeInstanceOf(ProtocolError);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 5000 });
    expect(outcomes.size).toBe(layouts.length);
  });
});

describe("instruments", () => {
  const fields = directoryFields(parseSeries("BRK.B 240621P00495500"));

  test("a series survives the directory", () => {
    expect(fields).toMatchObject({ expiration: 0x30d5, strike: 4_955_000, optionType: "P" });
    expect(formatSeries(readSeries(AD.encode(fields), 3))).toBe("BRK.B240621P00495500");
  });

  test.each([
    { optionType: "X" },
    { expiration: 0 },
    { strike: -10 },
    { strike: 15 },
    { strike: 2e9 },
    { securitySymbol: "" },
  ])("%o is no series", (bad) => expect(() => readSeries(AD.encode({ ...fields, ...bad }), 3)).toThrow("expected"));

  test("an execution's id is its cross, match and side", () => {
    const id = new TextBuffer();
    writeExecutionId(examples[2].bytes, 3, id);
    expect(id.toString()).toBe("9-11-S");
  });
});

test("stamps follow New York's clock through summer time and midnight", () => {
  const unix = (text) => Date.parse(text) / 1000;
  expect(easternSecondsOf(unix("2026-03-06T14:30:00Z"))).toBe(34_200);
  expect(easternSecondsOf(unix("2026-03-09T13:30:00Z"))).toBe(34_200);
  expect(easternSecondsOf(unix("2026-03-09T04:00:01Z"))).toBe(1);
  expect(unixSecondsOf(34_200, unix("2026-03-10T03:00:00Z"))).toBe(unix("2026-03-09T13:30:00Z"));
  expect(unixSecondsOf(86_399, unix("2026-03-10T04:00:02Z"))).toBe(unix("2026-03-10T03:59:59Z"));
  expect(unixSecondsOf(1, unix("2026-03-10T03:59:59Z"))).toBe(unix("2026-03-10T04:00:01Z"));
});
