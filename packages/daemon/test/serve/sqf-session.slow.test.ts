import { once } from "node:events";
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CLIENT_HEARTBEAT, encodePacket, LOGOUT, PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { AB, AE, AF, AG, NU, Pu, Qm, RG, RU } from "@quoteguard/protocols/sqf/messages";
import { Random } from "@quoteguard/venue/random";
import { Client } from "soupbintcp";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  BASE_CONFIG,
  CALL,
  hostAndPort,
  passwordOf,
  runCli,
  startServe,
  tempDir,
  until,
  writeConfig,
} from "./harness.ts";
import { brief, DIRECTORY, entry, execution, listing, loginRequest, quoteBlock, startHost } from "./sqf-client.ts";

const WITH_FILLS = AB.encode({ badge: "MM01", subscription: "QZE" });
const OPENING = ["AS", "AD 1 SPY", "AD 2 SPY", "AD 3 QQQ"];
const simple = (underlying, badge = "MM01") => ({ badge, underlying, instrumentType: "O" });
const closingFor = (cause) => [expect.stringMatching(new RegExp(`^\\+ closing the connection: .*${cause}`))];

describe("replay", () => {
  test("npm's soupbintcp client logs in, replays, and hears the end of the session", async () => {
    const host = await startHost();
    const connect = async (requestedSession, requestedSequenceNumber) => {
      const client = new Client(hostAndPort(host.ready.sqf));
      const types = [];
      onTestFinished(() => client.end());
      // It knows only SoupBinTCP 3.00, where a host sends no unsequenced packets.
      client.on("error", () => {}).on("message", (payload) => types.push(payload.toString("latin1", 0, 2)));
      client.login({ username: "mm01", password: passwordOf("mm01"), requestedSession, requestedSequenceNumber });
      const [accepted] = await once(client, "accept");
      return { client, types, accepted };
    };
    const first = await connect("", 1);
    await until(() => first.types.length === 4);
    await host.engine.sync(listing(4, "IWM301220C00200000"));
    await until(() => first.types.length === 5);
    const second = await connect(first.accepted.session, 3);
    await until(() => second.types.length === 3);
    expect([first.types, second.accepted.sequenceNumber]).toEqual([["AS", "AD", "AD", "AD", "AD"], 3]);
    await Promise.all([once(second.client, "ending"), host.stop()]);
  });

  test("a login resumes with the fills that it missed, and is told of the block that they set", async () => {
    const host = await startHost();
    const first = await host.loginSqf("mm01", { sequence: 1 });
    expect(brief(await first.sync(WITH_FILLS))).toEqual([...OPENING, "Ab _"]);
    await first.send(LOGOUT).closed;
    await host.engine.sync(execution(60), execution(5, { badge: "MM02" }), execution(41));
    const second = await host.loginSqf("mm01", first.position);
    expect(await second.sync()).toMatchObject([
      { type: "NU", underlying: "SPY", purgeReason: "S" },
      { type: "NE", contracts: 60, number: 5 },
      { type: "NE", contracts: 41, number: 6 },
    ]);
    expect((await host.loginSqf("mm01", { sequence: 1000 })).accepted.sequence).toBe(7);
  });

  test("past its bound it starts at the oldest that is kept, says so, and sends the directory again", async () => {
    const host = await startHost({ limits: { history: 4 } });
    await (await host.loginSqf("mm01")).sync(WITH_FILLS);
    await host.engine.sync(...Array.from({ length: 10 }, () => execution(1)));
    const late = await host.loginSqf("mm01", { sequence: 1 });
    const kept = Array(3).fill("NE MM01 1");
    expect(brief(await late.sync())).toEqual([
      expect.stringContaining("the oldest is 12"),
      ...kept,
      ...OPENING.slice(1),
    ]);
  });

  test("a directory far above the backlog reaches a client that is slow to read", async () => {
    const host = await startHost({ limits: { history: 10, backlogBytes: 2 ** 16 } });
    const slow = await host.loginSqf("mm01", { sequence: 1 });
    slow.socket.pause();
    const ids = Array.from({ length: 20_000 }, (_, index) => index + 4);
    await host.engine.sync(Buffer.concat(ids.map((id) => listing(id, `IWM301220C${String(id).padStart(8, "0")}`))));
    slow.socket.resume();
    expect((await slow.next(20_004)).slice(4).map(({ instrumentId }) => instrumentId)).toEqual(ids);
  });
});

test.each(["SIGKILL", "SIGTERM"])(
  "the directory, blocks and locks come back after %s, in a new session",
  async (signal) => {
    const config = { journal: { segmentBytes: 8192 } };
    const first = await startHost(config);
    const before = await first.loginSqf("mm01");
    const held = [Pu.encode(simple("*", "MM02")), RU.encode(simple("QQQ", "MM02"))];
    const lifted = [Pu.encode(simple("QQQ")), RU.encode(simple("QQQ"))];
    await first.engine.sync(execution(101), ...held, ...lifted);
    await (await first.login("ops")).sync({ type: "kill", group: "MM03" });
    // Enough records for a new segment, and so for a snapshot.
    for (let round = 0; round < 4; round++) {
      await first.engine.sync(...Array.from({ length: 500 }, () => execution(1, { badge: "MM03" })));
    }
    await until(() => readdirSync(first.dataDir, { recursive: true }).some((name) => name.endsWith(".snapshot")));
    await first.stop(signal);

    const second = await startHost(config, { dir: first.dir, directory: false });
    const inForce = ["NU MM01 SPY S", "NU MM02 * S", "NR MM02 QQQ N", "NU MM03 * M"];
    expect(brief(await second.engine.sync())).toEqual(inForce);
    expect(await second.connectSqf().send(loginRequest("mm01", before.position)).closed).toEqual([
      { type: "J", text: "S" },
    ]);
    const mm01 = await second.loginSqf("mm01", { sequence: 1 });
    const quotes = [quoteBlock(), quoteBlock({ instrumentId: 3 })];
    expect(brief(await mm01.sync(...quotes))).toEqual([inForce[0], ...OPENING, "QS [I]", "QS [_]"]);
  },
);

describe("a connection", () => {
  test("gets heartbeats, lives on its own, and times out as its 4.1 login asked", async () => {
    const host = await startHost();
    const mm01 = await host.loginSqf("mm01", { timeoutMs: 4000 });
    const beating = setInterval(() => mm01.send(CLIENT_HEARTBEAT), 50);
    await mm01.sync(quoteBlock());
    const outlivedAt = performance.now() + 4500;
    await until(() => (mm01.heartbeats >= 4 && performance.now() > outlivedAt) || mm01.isClosed).finally(() =>
      clearInterval(beating),
    );
    expect(mm01.isClosed).toBe(false);
    expect(brief(await mm01.closed)).toEqual(["NU MM01 * P", ...closingFor("nothing was received for 4000 ms")]);
  });

  test("is refused with the cause, while others go on", async () => {
    const logins = { ...BASE_CONFIG.logins, long: { password: "pw-long", role: "market-maker", badges: ["TOOLONG"] } };
    const host = await startHost({ logins, limits: { loginTimeoutMs: 5000 } });
    const outcome = async (...packets) => brief(await host.connectSqf().send(...packets).closed);
    const login = loginRequest("mm01");
    const cases = [
      [[loginRequest("mm01", { password: "wrong" })], ["J A"]],
      [[loginRequest("long")], [expect.stringContaining('"TOOLONG" does not fit'), "J A"]],
      [[], closingFor("no login within 5000 ms")],
      [[quoteBlock()], closingFor("expected a login request")],
      [[login, login], closingFor('packet type "L"')],
      [[login, Buffer.from([0x20, 0x01])], closingFor("packet length 8193")],
      [[login, encodePacket(PacketType.unsequenced, "ZZ")], closingFor('unknown SQF message type "ZZ"')],
      [[login, encodePacket(PacketType.unsequenced, "RU")], closingFor("RU of 2 bytes")],
      [[login, NU.encode({})], closingFor("only a host sends")],
    ];
    expect(await Promise.all(cases.map(([packets]) => outcome(...packets)))).toEqual(
      cases.map(([, expected]) => expected),
    );
    expect(brief(await host.engine.sync(execution(101)))).toEqual(["NU MM01 SPY S"]);
  });

  test("is refused above limits.connections", async () => {
    const host = await startHost({ limits: { connections: 1 } });
    expect(brief(await host.connectSqf().closed)).toEqual(closingFor("limits.connections"));
  });

  test.each([1, Infinity])("is read alike in pieces of %d bytes", async (size) => {
    const host = await startHost({}, { directory: false });
    const client = host.connectSqf();
    const shortPurge = encodePacket(PacketType.unsequenced, Pu.encode(simple("*")).subarray(3, -1));
    const bytes = Buffer.concat([loginRequest("engine"), DIRECTORY[0], execution(101), quoteBlock(), shortPurge]);
    for (let at = 0; at < bytes.length; at += size) {
      client.send(bytes.subarray(at, at + size));
      await sleep(1);
    }
    expect(brief(await client.sync())).toEqual(["AD 1 SPY", "NU MM01 SPY S", "QS [I]", "NU MM01 * U", "Pr _"]);
  });

  test("that sends damaged messages harms no other", async () => {
    const host = await startHost();
    const random = new Random(3);
    const fields = { ...simple("SPY"), interval: 500, cumQty: 5, setValue: 5, subscription: "QZEFRfH" };
    const samples = [AB, AE, AF, AG, Pu, RU, RG].map((layout) => layout.encode(fields));
    samples.push(
      listing(7, CALL),
      execution(3),
      quoteBlock(),
      Qm.encode({ badge: "MM01", entries: [entry(), entry()] }),
    );
    const damaged = (from) => {
      const packet = Buffer.from(random.pick(samples));
      for (let left = random.between(1, 4); left > 0; left--) {
        packet[random.between(from, packet.length - 1)] = random.pick([0, 32, 42, 255, random.between(0, 255)]);
      }
      return packet;
    };
    // Most damage spares the framing and the type, so that it reaches the fields.
    for (let round = 0; round < 40; round++) {
      const packets = Array.from({ length: 200 }, (_, index) => damaged(index < 190 ? 5 : 0));
      const client = host.connectSqf().send(loginRequest(random.pick(["engine", "engine", "mm01", "ops"])), ...packets);
      client.socket.end();
      await client.closed;
    }
    const mm03 = await host.loginSqf("mm03");
    expect(brief(await mm03.sync(RU.encode(simple("*", "MM03")))).at(-1)).toBe("RR _");
    expect(await host.stop()).toBe(0);
  });
});

describe("a login that does not fit SQF", () => {
  const withLogin = (settings) => ({
    ...BASE_CONFIG.logins,
    mm09: { role: "market-maker", badges: ["MM09"], password: "pw", ...settings },
  });

  test.each([
    [{ logins: withLogin({ sqf: true, badges: ["MM009"] }) }, 'its badge "MM009" does not fit'],
    [{ logins: withLogin({ password: "eleven-long" }), listen: { lines: false } }, "its password does not fit"],
  ])("stops the start if it is meant for it", async (config, cause) => {
    const { code, stderr } = await runCli(["check", "--config", writeConfig(tempDir(), config)]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`logins.mm09 cannot use the SQF port: ${cause}`)]);
  });

  test("is otherwise a warning", async () => {
    const daemon = await startServe({ logins: withLogin({ password: "eleven-long" }) });
    await until(() => daemon.logs().some(({ msg }) => msg.includes("logins.mm09 cannot use the SQF port")));
    expect(daemon.stderr).not.toContain("eleven-long");
  });
});
