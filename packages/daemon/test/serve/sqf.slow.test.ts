import { AB, AE, AF, AG, Pu, QA, Qa, QM, Qm, RG, RU } from "@quoteguard/protocols/sqf/messages";
import { expect, test } from "vitest";
import { CALL, fill, passwordOf, quote, startServe } from "./harness.ts";
import { brief, entry, execution, listing, quoteBlock, startHost } from "./sqf-client.ts";
import { feedIsUp } from "./upstream.ts";

const spy = { badge: "MM01", underlying: "SPY" };
const purge = (fields) => Pu.encode({ ...spy, instrumentType: "O", ...fields });
const reenter = (fields) => RU.encode({ ...spy, instrumentType: "O", ...fields });
const subscribe = (subscription, badge = "MM01") => AB.encode({ badge, subscription });
const parameters = (fields) =>
  AE.encode({
    ...spy,
    instrumentType: "S",
    interval: 30_000,
    percentage: 900,
    cumQty: 7,
    delta: 8,
    vega: 9,
    ...fields,
  });
const told = async (client, ...packets) => brief(await client.sync(...packets));

test("a fill purges at the right subscribers, and quotes are refused until re-entry", async () => {
  const host = await startHost();
  const [mm01, mm02, clr1] = await Promise.all(["mm01", "mm02", "clr1"].map((user) => host.loginSqf(user)));
  const lines = await host.login("mm01");
  expect(await told(host.engine, execution(100))).toEqual([]);
  expect(await told(host.engine, execution(1))).toEqual(["NU MM01 SPY S"]);
  expect(await mm01.sync()).toMatchObject([{ type: "NU", messageId: 0x2020202020202020n, sequence: 2n }]);
  expect([await mm02.sync(), await clr1.sync()]).toEqual([[], []]);
  expect(await lines.next()).toMatchObject({ type: "purge", class: "SPY", reasons: ["volume"] });

  expect(await told(mm01, quoteBlock(), quoteBlock({ instrumentId: 3 }))).toEqual(["QS [I]", "QS [_]"]);
  expect(await mm01.sync(reenter({ messageId: 77n }))).toMatchObject([
    { type: "NR", reentryScope: "N", messageId: 77n },
    { type: "RR", status: " ", messageId: 77n },
  ]);
  expect(await mm01.sync(purge({ messageId: 78n, sentTimestamp: 5n }))).toMatchObject([
    { type: "NU", purgeReason: "U", messageId: 78n, sequence: 6n },
    { type: "Pr", status: " ", messageId: 78n, sentTimestamp: 5n, sequence: 6n },
  ]);
  const block = QA.encode({ badge: "MM01", entries: [entry(), entry({ reentry: "R" }), entry({ instrumentId: 2 })] });
  expect(await told(mm01, block)).toEqual(["NR MM01 SPY N", "QS [I__]"]);
});

test("a Multi-Trigger lock yields to staff alone, and the clearing firm is told", async () => {
  const host = await startHost();
  const [mm02, clr1, ops] = await Promise.all([host.loginSqf("mm02"), host.login("clr1"), host.login("ops")]);
  await host.engine.sync(execution(101), execution(101, { instrumentId: 3 }), execution(101, { badge: "MM02" }));
  const attempts = [quoteBlock({ reentry: "R" }, "MM02"), reenter({ badge: "MM02" })];
  expect(await told(mm02, ...attempts)).toEqual(["NU MM02 SPY S", "NU MM02 * K", "QS [K]", "RR K"]);
  expect(await told(await host.loginSqf("ops"), reenter())).toEqual(["NU MM01 * K", "NU MM02 * K", "RR K"]);
  await ops.sync({ type: "staff-reenter", group: "ACME" });
  expect(await told(mm02, quoteBlock({}, "MM02"))).toEqual(["NR MM02 * K", "QS [_]"]);
  await ops.sync({ type: "kill", group: "ACME" });
  expect(await told(mm02)).toEqual(["NU MM02 * M"]);
  expect((await clr1.sync()).map(({ notice }) => notice)).toEqual(["multi-trigger", "reentry", "kill-switch"]);
});

test("each form of block gets its reply, with a status for every quote", async () => {
  const mm01 = await (await startHost()).loginSqf("mm01");
  const faults = [{ instrumentId: 9 }, {}, { askSize: 2 ** 32 - 1 }, { bidPrice: -1 }, { reentry: "x" }, {}];
  const header = { badge: "MM01", messageId: 2n ** 64n - 1n, sentTimestamp: 3n };
  const replies = await mm01.sync(
    ...[QA, Qa, QM, Qm].map((form) => form.encode({ ...header, entries: faults.map(entry) })),
  );
  expect(brief(replies)).toEqual(["QS [B_EFH_]", "Qs [B_EFH_]", "QS [B_EFH_]", "Qs [B_EFH_]"]);
  expect(replies[1]).toMatchObject({ ...header, blockStatus: " ", quoteCount: 6, validQuoteCount: 2 });
  expect(replies[1].entries.map(({ sequence }) => sequence)).toEqual([0n, 3n, 0n, 0n, 0n, 4n]);

  const sized = (count) => QM.encode({ badge: "MM01", entries: Array(count).fill(entry()) });
  expect(await mm01.sync(sized(200), sized(201), sized(0))).toMatchObject([
    { blockStatus: " ", validQuoteCount: 200 },
    { blockStatus: "Y", validQuoteCount: 0 },
    { blockStatus: "Y", validQuoteCount: 0 },
  ]);
});

test("quotes give the Percentage Threshold its sizes, and a repeated NE counts once on either port", async () => {
  const host = await startHost({ thresholds: { periodMs: 30_000, percentage: 50 } });
  await host.engine.sync(quoteBlock({ askSize: 100 }));
  const half = execution(50, { side: "S", crossId: 4_000_000_000, matchId: 10 });
  expect(await told(host.engine, half, half)).toEqual([]);
  const lines = await host.login("engine");
  expect(await lines.sync(fill(50, { side: "sell", id: "4000000000-10-S" }))).toEqual([]);
  expect(await told(host.engine, execution(1, { side: "S" }))).toEqual(["NU MM01 SPY S"]);
});

test("AE and AF set thresholds, which subscribers are told of", async () => {
  const host = await startHost();
  const mm01 = await host.loginSqf("mm01");
  expect(await mm01.sync(subscribe("FRZ"), parameters())).toMatchObject([
    { type: "Ab", status: " " },
    { type: "AJ", ...spy, interval: 30_000, percentage: 900, cumQty: 7, delta: 8, vega: 9 },
    { type: "Af", ...spy, interval: 30_000, percentage: 900, volume: 7 },
    { type: "Ae", status: " " },
  ]);
  expect(await mm01.sync(AF.encode({ ...spy, interval: 20_000, cumQty: 5 }))).toMatchObject([
    { type: "AJ", percentage: 0, cumQty: 5, delta: 8, vega: 9 },
    { type: "Af", volume: 5 },
    { type: "AA", badge: "MM01", status: " " },
  ]);
  const bad = [
    { interval: 99 },
    { interval: 30_001 },
    { percentage: 0, cumQty: 0 },
    { underlying: "" },
    { instrumentType: "C" },
  ];
  expect(await told(mm01, ...bad.map(parameters), subscribe("#"))).toEqual([
    "Ae Y",
    "Ae Y",
    "Ae Y",
    "Ae B",
    "Ae C",
    "Ab H",
  ]);
  await host.engine.sync(execution(6));
  expect(await told(mm01, reenter())).toEqual(["NU MM01 SPY S", "RR _"]);
});

test("Active Quote Protection: only a full replenishment lifts its block", async () => {
  const host = await startHost();
  const mm01 = await host.loginSqf("mm01");
  const replenish = (replenishment) => RG.encode({ ...spy, replenishment });
  expect(await told(mm01, replenish(1), subscribe("fZE"))).toEqual(["Rg C", "Ab _"]);
  expect(await mm01.sync(AG.encode({ ...spy, setValue: 20 }), parameters())).toMatchObject([
    { type: "AK", ...spy, contractLimit: 20 },
    { type: "Ag", ...spy, setValue: 20, status: " " },
    { type: "Ae", status: "C" },
  ]);
  await host.engine.sync(execution(15));
  expect(await mm01.sync(replenish(5))).toMatchObject([
    { status: " ", requested: 5, activeCounter: 10, contractLimit: 20 },
  ]);
  await host.engine.sync(execution(11));
  const attempts = [quoteBlock(), quoteBlock({ reentry: "R" }), reenter(), replenish(5)];
  expect(await told(mm01, ...attempts)).toEqual(["NU MM01 SPY S", "QS [I]", "QS [L]", "RR L", "Rg L"]);
  expect(await told(mm01, replenish(0), quoteBlock())).toEqual(["NR MM01 SPY N", "Rg _", "QS [_]"]);
});

test("subscribers get the fills of both ports ahead of their purge, and halts", async () => {
  const host = await startHost();
  const [mm01, mm02, lines] = await Promise.all([host.loginSqf("mm01"), host.loginSqf("mm02"), host.login("engine")]);
  await lines.sync({ type: "phase", class: "QQQ", phase: "halted" });
  expect(await told(mm01, subscribe("QZH"))).toEqual(["Ab _", "AH 3 H"]);
  await mm02.sync(subscribe("Q", "MM02"));
  const sent = execution(60, { matchId: 5, liquidity: 1, messageId: 8n });
  await host.engine.sync(sent, sent);
  await lines.sync(fill(41, { price: 1.3, side: "sell" }));
  expect(await mm01.sync()).toMatchObject([
    { type: "NE", instrumentId: 1, contracts: 60, matchId: 5, liquidity: 1, messageId: 8n },
    { type: "NE", badge: "MM01", instrumentId: 1, contracts: 41, price: 13_000, side: "S" },
    { type: "NU" },
  ]);
  expect(await told(mm02)).toEqual([]);
  await lines.sync({ type: "phase", class: "*", phase: "halted" }, { type: "phase", class: "QQQ", phase: "open" });
  expect(await told(mm01)).toEqual(["AH 1 H", "AH 2 H", "AH 3 T"]);
});

test("a fill that cannot be counted purges its badge, and says why", async () => {
  const host = await startHost();
  const ops = await host.login("ops");
  const unreadable = Buffer.from(listing(2, CALL)).fill("X", 31, 32);
  const bad = [
    execution(1, { instrumentId: 99 }),
    execution(0),
    execution(1, { side: "?" }),
    unreadable,
    execution(1, { instrumentId: 2 }),
  ];
  const messages = await told(host.engine, ...bad);
  expect(messages.filter((message) => message === "NU MM01 * S")).toHaveLength(4);
  expect(messages.filter((message) => message.startsWith("+"))).toEqual(
    ["instrument 99", "quantity 0", "no side", "option type", "instrument 2"].map((text) =>
      expect.stringContaining(text),
    ),
  );
  expect(await ops.next()).toMatchObject({ type: "purge", badge: "MM01", class: "*", reasons: ["fault"] });
  expect(await told(host.engine, quoteBlock())).toEqual(["QS [I]"]);
});

test("roots of one underlying share a window, and a class that SQF cannot name is purged as *", async () => {
  const host = await startHost({ classes: { "STANDARD-AND-POORS": ["SPY"] } });
  await host.engine.sync(listing(4, "NDXP301220C00400000", "NDX"), listing(5, "NDX301220C00400000"));
  const fills = [execution(60, { instrumentId: 4 }), execution(60, { instrumentId: 5 }), execution(101)];
  expect(await told(host.engine, ...fills)).toEqual(["NU MM01 NDX S", "NU MM01 * S"]);
});

test("the badge is purged when the last connection that quoted for it, on either port, is gone", async () => {
  const host = await startHost();
  const [first, idle, lines] = await Promise.all([host.loginSqf("mm01"), host.loginSqf("mm01"), host.login("mm01")]);
  await Promise.all([first.sync(quoteBlock()), lines.sync(quote()), host.engine.sync(execution(100))]);
  await lines.close();
  expect(await told(idle)).toEqual([]);
  first.socket.resetAndDestroy();
  expect(brief(await idle.next(1))).toEqual(["NU MM01 * P"]);
  expect(await told(idle, quoteBlock())).toEqual(["QS [_]"]);
  expect(await told(host.engine, execution(1))).toEqual(["NU MM01 * P", "NU MM01 SPY S"]);
});

test("each role's requests take effect only where it may act", async () => {
  const host = await startHost();
  const requests = [quoteBlock(), purge(), reenter(), parameters(), AF.encode({ ...spy, interval: 100, cumQty: 9 })];
  const qqq = { ...spy, underlying: "QQQ" };
  requests.push(AG.encode({ ...qqq, setValue: 5 }), RG.encode(qqq), subscribe("Z"));
  const expected = { mm01: "________", mm02: "AAAAAAAA", engine: "___CCC__", ops: "C_______", clr1: "CCCCCCC_" };
  const ops = await host.login("ops");
  for (const [user, statuses] of Object.entries(expected)) {
    const client = await host.loginSqf(user);
    const replies = (await told(client, ...requests)).filter((message) => !message.startsWith("N"));
    expect([user, replies.map((reply) => reply.replace("]", "").at(-1)).join("")]).toEqual([user, statuses]);
    expect((await ops.sync()).map(({ type }) => type)).toEqual(statuses[1] === "_" ? ["purge", "reentry"] : []);
  }
  for (const user of ["mm02", "ops", "clr1"]) {
    for (const packet of [execution(101), listing(1, "QQQ301220C00001000")]) {
      expect(brief(await (await host.loginSqf(user)).send(packet).closed)).toEqual([
        expect.stringContaining("forbidden"),
      ]);
    }
  }
  expect(await ops.sync()).toEqual([]);
});

test("a firm's daemon takes its fills from an exchange's", async () => {
  const exchange = await startHost();
  const ntx = {
    protocol: "sqf",
    address: exchange.ready.sqf,
    user: "mm01",
    password: passwordOf("mm01"),
    badges: ["MM01"],
  };
  const firm = await startServe({
    upstream: { ntx: { ...ntx, timeoutMs: 30_000 } },
    thresholds: { periodMs: 30_000, volume: 10 },
  });
  const engine = await firm.login("engine");
  await feedIsUp(firm);
  await (await exchange.login("engine")).sync(fill(6), fill(5));
  expect(await engine.next()).toMatchObject({ type: "purge", class: "SPY", counters: { volume: 11 } });
});
