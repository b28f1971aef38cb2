import { once } from "node:events";
import { connect } from "node:net";
import fc from "fast-check";
import { Server } from "soupbintcp";
import { describe, expect, test, vi } from "vitest";
import { ProtocolError } from "../src/protocol-error.ts";
import { runSoupClient } from "../src/soupbintcp/client.ts";
import { SoupClientSession } from "../src/soupbintcp/client-session.ts";
import { PacketFramer } from "../src/soupbintcp/framer.ts";
import * as login from "../src/soupbintcp/login.ts";
import * as soup from "../src/soupbintcp/packets.ts";
import { chunksOf, everySplit, hex, packetsOf } from "./support.ts";

const packet = (type, payload = "") => soup.encodePacket(type.charCodeAt(0), payload);
const sizes = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });

describe("the framer", () => {
  test("finds the same packets wherever the stream is split", () => {
    const expected = [
      { type: "S", payload: Buffer.from("first") },
      { type: "H", payload: Buffer.alloc(0) },
      { type: "U", payload: Buffer.alloc(300, 7) },
      { type: "Z", payload: Buffer.alloc(0) },
    ];
    const stream = Buffer.concat(expected.map(({ type, payload }) => packet(type, payload)));
    for (const chunks of everySplit(stream)) expect(packetsOf(chunks)).toEqual(expected);
  });

  test("reads any packets in any chunks", () => {
    const payloads = fc.array(fc.uint8Array({ maxLength: 600, size: "max" }), { maxLength: 30 });
    const property = fc.property(payloads, sizes, (sent, cuts) => {
      const read = packetsOf(chunksOf(Buffer.concat(sent.map((payload) => packet("S", payload))), cuts));
      expect(read.map(({ payload }) => payload.toString("hex"))).toEqual(
        sent.map((p) => Buffer.from(p).toString("hex")),
      );
    });
    fc.assert(property, { seed: 1 });
  });

  test("takes the longest packet, and refuses a longer or an empty one on its length alone", () => {
    const longest = packet("U", Buffer.alloc(soup.MAX_PACKET_LENGTH - 1));
    expect(packetsOf(chunksOf(longest, [1000]))).toHaveLength(1);
    for (const chunks of everySplit(hex("2001"))) {
      expect(() => packetsOf(chunks)).toThrow("packet length 8193: expected 1 to 8192");
    }
    expect(() => packetsOf([hex("0000")])).toThrow("packet length 0");
  });

  test("will not drop packets that were left unread", () => {
    const framer = new PacketFramer();
    framer.feed(Buffer.concat([packet("H"), packet("H")]));
    framer.next();
    expect(() => framer.feed(packet("H"))).toThrow("still holds packets");
  });
});

describe("logins", () => {
  const request = { user: "mm01", password: "secret", session: "DAY1", sequence: 2 ** 40 };
  const decode = (bytes) => login.decodeLoginRequest(bytes, 3, bytes.length - 3);

  test("3.00 and 4.1 differ by the time-out", () => {
    const fields = "Lmm01  secret          DAY1       1099511627776";
    expect(login.encodeLoginRequest(request).toString("latin1")).toBe(`\0\x2f${fields}`);
    expect(login.encodeLoginRequest({ ...request, timeoutMs: 3000 }).toString("latin1")).toBe(`\0\x34${fields} 3000`);
    expect(decode(packet("L", fields.slice(1)))).toEqual(request);
    expect(decode(packet("L", `${fields.slice(1)}3000 `))).toEqual({ ...request, timeoutMs: 3000 });
    expect(decode(packet("L", `${fields.slice(1)}     `))).toEqual(request);
  });

  test("a bad request says what is wrong, and a long password is not shown", () => {
    expect(() => decode(packet("L", "short"))).toThrow("login request of length 6");
    expect(() => decode(packet("L", "-1".padStart(46)))).toThrow('sequence number "-1"');
    expect(() => decode(packet("L", "9".repeat(46)))).toThrow(ProtocolError);
    expect(() => login.encodeLoginRequest({ ...request, password: "elevenchars" })).toThrow(
      /^a SoupBinTCP password is at most 10 ASCII characters$/,
    );
  });
});

describe("the client session", () => {
  function start(options = {}) {
    const run = { nowMs: 0, sent: [], seen: [] };
    const listener = {
      accepted: (position) => run.seen.push(position),
      message: (buffer, at, length, sequence) => run.seen.push([sequence, buffer.toString("latin1", at, at + length)]),
      debug: (text) => run.seen.push(text),
      ended: ({ cause }) => run.seen.push(cause),
    };
    const write = (bytes) => run.sent.push(String.fromCharCode(bytes[2]));
    const session = new SoupClientSession({ user: "u", password: "p", ...options }, listener, write, () => run.nowMs);
    return Object.assign(run, { session });
  }
  const accepted = login.encodeLoginAccepted({ session: "DAY1", sequence: 5 });

  test("numbers sequenced messages only, wherever the stream is split", () => {
    const packets = [accepted, packet("S", "a"), packet("U", "b"), packet("+", "\x1b!"), packet("H"), packet("S", "c")];
    for (const chunks of everySplit(Buffer.concat([...packets, packet("Z"), packet("S", "d")]))) {
      const { session, seen } = start();
      for (const chunk of chunks) session.receive(chunk);
      expect(seen).toEqual([{ session: "DAY1", sequence: 5 }, [5, "a"], [0, "b"], "?!", [6, "c"], "end-of-session"]);
      expect(session.position).toEqual({ session: "DAY1", sequence: 7 });
    }
  });

  test("sends heartbeats when idle, and gives up on a silent server", () => {
    const run = start({ timeoutMs: 2500 });
    run.session.receive(accepted);
    run.session.tick();
    const after = (nowMs) => {
      run.nowMs = nowMs;
      run.session.tick();
      return `${run.sent.join("")} ${run.session.state}`;
    };
    expect([999, 1000, 1999, 2499, 2500].map(after)).toEqual(["L open", "LR open", "LR open", "LRR open", "LRR ended"]);
    expect(run.seen.at(-1)).toBe("timeout");
  });

  test.each([
    [login.encodeLoginRejected("A"), "not-authorized"],
    [login.encodeLoginRejected("S"), "session-not-available"],
    [packet("S", "early"), "protocol"],
    [packet("A", "short"), "protocol"],
  ])("a failed login ends it (%#)", (bytes, cause) => {
    const { session, seen } = start();
    session.receive(bytes);
    expect(seen).toEqual([cause]);
  });

  test("random packets never throw", () => {
    const random = fc.tuple(fc.constantFrom(..."AJSUHZ+LRO\0"), fc.uint8Array({ maxLength: 40, size: "max" }));
    const piece = fc.oneof({ arbitrary: random.map(([type, body]) => packet(type, body)), weight: 9 }, fc.uint8Array());
    const property = fc.property(fc.array(piece), sizes, (pieces, cuts) => {
      const stream = Buffer.concat([accepted, ...pieces]);
      const [whole, split] = [start(), start()];
      whole.session.receive(stream);
      for (const chunk of chunksOf(stream, cuts)) split.session.receive(chunk);
      expect(split.seen).toEqual(whole.seen);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  test("resumes from npm's soupbintcp server", async () => {
    const requests = [];
    const server = new Server({ port: 0, host: "127.0.0.1" });
    server.on("session", (peer) => {
      peer.on("login", (request) => {
        requests.push(request);
        peer.accept({ session: "DAY1", sequenceNumber: request.requestedSequenceNumber });
        peer.send(Buffer.from("hello"));
      });
      peer.on("logout", () => peer.end());
    });
    await once(server, "listening");
    const seen = [];
    const session = runSoupClient(
      connect(server.address().port, "127.0.0.1"),
      { user: "mm01", password: "secret", version: "3.00", from: { session: "DAY1", sequence: 42 } },
      { message: (buffer, at, length, sequence) => seen.push([sequence, buffer.toString("latin1", at, at + length)]) },
    );
    await vi.waitFor(() => expect(seen).toEqual([[42, "hello"]]), 10_000);
    expect(requests.map(({ username, password }) => [username.trim(), password.trim()])).toEqual([["mm01", "secret"]]);
    session.logout();
    await new Promise((resolve) => server.close(resolve));
  });
});
