import { parseSeries } from "@quoteguard/core/model/series";
import { PacketFramer } from "@quoteguard/protocols/soupbintcp/framer";
import { decodeLoginRequest, encodeLoginAccepted, encodeLoginRejected } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType, SERVER_HEARTBEAT } from "@quoteguard/protocols/soupbintcp/packets";
import { easternSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { directoryFields } from "@quoteguard/protocols/sqf/instruments";
import { AB, Ab, AD, NE } from "@quoteguard/protocols/sqf/messages";
import { listen } from "./support.ts";

export const SERIES = "SPY260320C00500000";

function stamp(ageMs = 0) {
  const ms = Date.now() - ageMs;
  return { seconds: easternSecondsOf(Math.floor(ms / 1000)), nanoseconds: (ms % 1000) * 1e6 };
}

/** A scripted SQF host that lists one instrument, 7, and replays its session as SoupBinTCP says. */
export async function startSqfHost() {
  const open = new Set();
  const host = {
    logins: [],
    accepting: true,
    beating: true,
    status: " ",
    oldestKept: 1,
    begin(session) {
      host.session = session;
      host.stream = [
        AD.encode({ ...stamp(), instrumentId: 7, underlying: "SPY", ...directoryFields(parseSeries(SERIES)) }),
      ];
    },
    send(packet) {
      if (packet[2] === PacketType.sequenced) host.stream.push(packet);
      for (const socket of open) socket.write(packet);
    },
    fill(matchId, { ageMs, ...fields } = {}) {
      const usual = { badge: "MM01", instrumentId: 7, price: 13_000, side: "S", contracts: 5, crossId: 9 };
      host.send(NE.encode({ ...stamp(ageMs), ...usual, matchId, ...fields }));
    },
  };
  host.begin("DAY1");

  function logIn(socket, login) {
    host.logins.push(`${login.session}/${login.sequence}`);
    if (login.password !== "secret") return socket.end(encodeLoginRejected("A"));
    if (login.session !== "" && login.session !== host.session) return socket.end(encodeLoginRejected("S"));
    const sequence = Math.min(Math.max(login.sequence, host.oldestKept), host.stream.length + 1);
    socket.write(
      Buffer.concat([encodeLoginAccepted({ session: host.session, sequence }), ...host.stream.slice(sequence - 1)]),
    );
    open.add(socket);
  }

  const server = await listen((socket) => {
    if (!host.accepting) return socket.destroy();
    const framer = new PacketFramer();
    const timer = setInterval(() => host.beating && open.has(socket) && socket.write(SERVER_HEARTBEAT), 200);
    socket.on("close", () => {
      open.delete(socket);
      clearInterval(timer);
    });
    socket.on("data", (chunk) => {
      for (framer.feed(chunk); framer.next(); ) {
        const { type, buffer, start, length } = framer;
        if (type === PacketType.loginRequest) logIn(socket, decodeLoginRequest(buffer, start, length));
        if (type !== PacketType.unsequenced) continue;
        host.subscription = AB.decode(buffer, start);
        socket.write(Ab.encode({ ...host.subscription, status: host.status }));
      }
    });
  });
  const settings = { protocol: "sqf", address: server.address, user: "firm", password: "secret", badges: ["MM01"] };
  return Object.assign(host, server, { settings });
}
