import { connect } from "node:net";
import { parseSeries } from "@quoteguard/core/model/series";
import { PacketFramer } from "@quoteguard/protocols/soupbintcp/framer";
import { decodeLoginAccepted, encodeLoginRequest } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { decodeMessage } from "@quoteguard/protocols/sqf/identify";
import { directoryFields } from "@quoteguard/protocols/sqf/instruments";
import { AD, NE, QA, RU } from "@quoteguard/protocols/sqf/messages";
import { onTestFinished } from "vitest";
import { CALL, hostAndPort, PUT, passwordOf, startServe, until } from "./harness.ts";

const QQQ = "QQQ301220C00400000";

export const listing = (instrumentId, series, underlying = series.slice(0, 3)) =>
  AD.encode({ instrumentId, underlying, ...directoryFields(parseSeries(series)) }, PacketType.unsequenced);

/** Instruments 1 and 2 are in SPY, and 3 is in QQQ. */
export const DIRECTORY = [listing(1, CALL), listing(2, PUT), listing(3, QQQ)];

let matches = 0;

/** 101 contracts trip the base configuration. */
export const execution = (contracts, fields = {}) =>
  NE.encode(
    { badge: "MM01", instrumentId: 1, side: "B", price: 12_500, contracts, crossId: 9, matchId: ++matches, ...fields },
    PacketType.unsequenced,
  );

export const entry = (fields = {}) => ({
  instrumentId: 1,
  bidPrice: 12_500,
  bidSize: 10,
  askPrice: 13_000,
  askSize: 10,
  reentry: "N",
  ...fields,
});

export const quoteBlock = (fields = {}, badge = "MM01") => QA.encode({ badge, entries: [entry(fields)] });

export const loginRequest = (user, fields = {}) =>
  encodeLoginRequest({ user, password: passwordOf(user), session: "", sequence: 0, ...fields });

/** Every role gets a reply to this, a refusal, and it changes nothing. */
const PROBE = RU.encode({ badge: "SYNC", underlying: "*", instrumentType: "?" });

/** A daemon whose engine has logged in over SQF and listed the directory. */
export async function startHost(config, options) {
  const daemon = await startServe(config, options);
  const connectSqf = () => new SqfClient(daemon.ready.sqf);
  const loginSqf = (user, fields) => connectSqf().login(user, fields);
  const engine = await loginSqf("engine");
  if (options?.directory !== false) await engine.sync(...DIRECTORY);
  return Object.assign(daemon, { connectSqf, loginSqf, engine });
}

/** A plain client of the SQF port. It sends no heartbeats. Those of the host are counted, and the rest waits in `inbox`. */
export class SqfClient {
  inbox = [];
  heartbeats = 0;
  isClosed = false;
  /** Every chunk, in both directions. */
  traffic = [];

  constructor(address) {
    this.socket = connect(hostAndPort(address)).setNoDelay(true);
    this.closed = new Promise((resolve) => this.socket.on("close", resolve)).then(() => {
      this.isClosed = true;
      return this.inbox;
    });
    const framer = new PacketFramer();
    this.socket.on("error", () => {});
    this.socket.on("data", (chunk) => {
      this.traffic.push({ fromHost: true, chunk });
      framer.feed(chunk);
      while (framer.next()) this.take(framer);
    });
    onTestFinished(() => void this.socket.destroy());
  }

  take({ type, buffer, start, length }) {
    if (type === PacketType.serverHeartbeat) {
      this.heartbeats++;
    } else if (type === PacketType.sequenced) {
      this.inbox.push({ ...decodeMessage(buffer, start, length), number: this.position.sequence++ });
    } else if (type === PacketType.unsequenced) {
      this.inbox.push(decodeMessage(buffer, start, length));
    } else if (type === PacketType.loginAccepted) {
      this.accepted = decodeLoginAccepted(buffer, start, length);
      this.position = { ...this.accepted };
    } else {
      this.inbox.push({ type: String.fromCharCode(type), text: buffer.toString("latin1", start, start + length) });
    }
  }

  /** In one write. */
  send(...packets) {
    const chunk = Buffer.concat(packets);
    this.traffic.push({ fromHost: false, chunk });
    this.socket.write(chunk);
    return this;
  }

  async login(user, fields) {
    await this.send(loginRequest(user, fields)).waitFor(() => this.accepted);
    return this;
  }

  /** Takes the next messages. */
  async next(count) {
    await this.waitFor(() => this.inbox.length >= count);
    return this.inbox.splice(0, count);
  }

  /** Sends the packets, and takes all that arrives until they have been decided. */
  async sync(...packets) {
    const probed = () => this.inbox.findIndex(({ badge }) => badge === "SYNC");
    await this.send(...packets, PROBE).waitFor(() => probed() >= 0);
    return this.inbox.splice(0, probed() + 1).slice(0, -1);
  }

  async waitFor(condition) {
    await until(() => condition() || this.isClosed);
    if (!condition()) throw new Error(`the connection closed, after ${JSON.stringify(brief(this.inbox.slice(-3)))}`);
  }
}

/** Each message as its type and the fields that tell most, such as `NU MM01 SPY S` or `QS [_I]`. A space is `_`. */
export function brief(messages) {
  const shown = (code) => code?.replace(" ", "_");
  return messages.map((message) => {
    const { type, badge, underlying, purgeReason, reentryScope, status, entries, instrumentId, text } = message;
    if (entries) return `${type} [${entries.map(({ quoteStatus }) => shown(quoteStatus)).join("")}]`;
    if (status) return `${type} ${shown(status)}`;
    const detail = purgeReason ?? reentryScope ?? message.tradingState ?? text;
    return [type, badge, instrumentId, underlying, detail].filter((part) => part || part === 0).join(" ");
  });
}
