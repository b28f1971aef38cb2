import { FixFramer } from "@quoteguard/protocols/fix/framer";
import { encodeMessage, formatTimestamp } from "@quoteguard/protocols/fix/message";
import { PacketFramer } from "@quoteguard/protocols/soupbintcp/framer";
import { decodeLoginRequest, encodeLoginAccepted, encodeLoginRejected } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType, SERVER_HEARTBEAT } from "@quoteguard/protocols/soupbintcp/packets";
import { AB, Ab } from "@quoteguard/protocols/sqf/messages";
import { loop } from "./event-loop.ts";
import { PASSWORD, Peer, TIMEOUT_MS } from "./peer.ts";
import { directoryPackets, executionPacket, SQF_FLAWS, SQF_ODDITIES, sqfIdOf } from "./sqf-packets.ts";

const HEARTBEAT_MS = 1000;

/** An exchange's server, which the daemon dials. */
class Server extends Peer {
  sentMs = 0;

  accept(link) {
    if (this.isAway) link.end();
    else link.hear = this.listenTo(link);
  }

  step() {
    if (this.isConnected && loop.nowMs - this.sentMs >= HEARTBEAT_MS) this.beat();
  }

  write(bytes) {
    this.sentMs = loop.nowMs;
    this.link?.send(bytes);
  }

  faults() {
    return {
      ...super.faults(),
      // All that the daemon had not read is lost.
      "begin anew": () => {
        this.mayBePurged = true;
        this.cut(this.random.pick([0, 1200, 2500]));
        this.begin();
      },
    };
  }
}

export class SqfHost extends Server {
  sessions = 0;
  idOf = sqfIdOf;
  oddities = () => SQF_ODDITIES;
  flaws = () => SQF_FLAWS;

  constructor(random) {
    super(random, "host", "SU");
    const login = { user: "firm", password: PASSWORD, timeoutMs: TIMEOUT_MS };
    this.settings = { protocol: "sqf", address: "127.0.0.1:1", badges: this.badges, ...login };
    this.begin();
  }

  begin() {
    this.session = `DAY${++this.sessions}`;
    this.stream = directoryPackets(PacketType.sequenced);
    this.oldestKept = 1;
  }

  deliver(fill) {
    this.stream.push(executionPacket(fill, PacketType.sequenced));
    this.write(this.stream.at(-1));
  }

  beat() {
    this.write(SERVER_HEARTBEAT);
  }

  listenTo(link) {
    const framer = new PacketFramer();
    return (bytes) => {
      for (framer.feed(bytes); framer.next(); ) {
        const { type, buffer, start, length } = framer;
        if (type === PacketType.loginRequest) this.logIn(link, decodeLoginRequest(buffer, start, length));
        if (type === PacketType.unsequenced) link.send(Ab.encode({ ...AB.decode(buffer, start), status: " " }));
      }
    };
  }

  logIn(link, login) {
    if (login.session !== "" && login.session !== this.session) return link.send(encodeLoginRejected("S"));
    const sequence = Math.min(Math.max(login.sequence, this.oldestKept), this.stream.length + 1);
    this.link = link;
    this.write(
      Buffer.concat([encodeLoginAccepted({ session: this.session, sequence }), ...this.stream.slice(sequence - 1)]),
    );
  }

  faults() {
    return {
      ...super.faults(),
      forget: () => {
        this.mayBePurged = true;
        this.cut(this.random.pick([0, 1200]));
        this.oldestKept = this.stream.length + 1;
      },
    };
  }
}

export class DropCopy extends Server {
  idOf = ({ number, side }) => `${number}-${side[0].toUpperCase()}`;

  constructor(random) {
    super(random, "drop", "FX");
    const session = {
      senderCompId: "FIRM",
      targetCompId: "EXCH",
      resetDaily: random.chance(0.5),
      timeoutMs: TIMEOUT_MS,
    };
    this.settings = { protocol: "fix", address: "127.0.0.1:1", badges: this.badges, ...session };
    this.begin();
  }

  begin() {
    this.number = this.expected = 1;
    /** By number: a report, or `null` for one that can no longer be sent. */
    this.kept = new Map();
  }

  deliver(fill, header = {}) {
    const { number, badge, series, side, quantity, unixMs, oddity, flaw } = fill;
    const terms = { 1: badge, 17: number, 32: quantity, 54: side === "sell" ? 2 : 1, 55: series };
    const fields = { ...terms, 31: 1.3, 39: 1, 60: formatTimestamp(unixMs), 150: 2, ...oddity, ...flaw, ...header };
    if (oddity !== undefined && 60 in oddity) this.mayBePurged = this.hasLostTimes = true;
    const fate = header[97] ? undefined : fill.fate;
    this.kept.set(this.number, fate === "forgotten" ? null : { ...fields, 122: formatTimestamp(Date.now()) });
    const bytes = Buffer.from(this.encode("8", this.number++, fields));
    if (fate === "garbled") bytes[this.random.int(0, bytes.length - 1)] ^= this.random.int(1, 255);
    if (fate === undefined || fate === "garbled") this.write(bytes);
  }

  beat() {
    this.send("0");
  }

  send(type, fields) {
    this.write(this.encode(type, this.number++, fields));
  }

  encode(type, number, fields = {}) {
    const header = [35, type, 34, number, 49, "EXCH", 56, "FIRM", 52, formatTimestamp(Date.now())];
    const pairs = header.flatMap((tag, index) => (index % 2 === 0 ? [[tag, header[index + 1]]] : []));
    return encodeMessage("FIX.4.2", [...pairs, ...Object.entries(fields)]);
  }

  listenTo(link) {
    const framer = new FixFramer();
    return (bytes) => {
      framer.feed(bytes);
      for (let message = framer.next(); message; message = framer.next()) this.answer(link, message);
    };
  }

  answer(link, message) {
    const number = message.integer(34);
    if (message.type === "A" && !message.flag(141)) {
      const refusal = { 58: `MsgSeqNum too low, expecting ${this.expected} but received ${number}` };
      if (number < this.expected) return link.send(this.encode("5", this.number++, refusal));
      this.link = link;
      this.send("A");
      if (number > this.expected) this.send("2", { 7: this.expected, 16: 0 });
    } else if (message.type === "1") this.send("0", { 112: message.get(112) });
    else if (message.type === "2") this.resendFrom(message.integer(7));
    this.expected = Math.max(this.expected, number + 1);
  }

  /** A gap fill stands only for session messages. For a report that is gone it sends a reset. */
  resendFrom(first) {
    for (let number = first; number < this.number; number++) {
      const report = this.kept.get(number);
      if (report) this.write(this.encode("8", number, { ...report, 43: "Y" }));
      else this.write(this.encode("4", number, { 43: "Y", 123: report === null ? "N" : "Y", 36: number + 1 }));
    }
  }

  oddities() {
    return [{ 31: "3.3000000000000003" }, { 31: "n/a" }, { 167: "MLEG", 442: 2 }, { 60: "noon" }, { 150: "F" }];
  }

  flaws() {
    const series = { 55: "SPY301220C500", 167: "OPT" };
    return [series, { 32: 1_000_000 }, { 32: "some" }, { 32: undefined }, { 54: undefined }, { 1: undefined }];
  }

  faults() {
    const { random } = this;
    return {
      ...super.faults(),
      drop: () => {
        this.next.fate = "dropped";
      },
      // A length that has grown holds up all that follows it.
      garble: () => {
        this.mayBePurged = this.hasLostTimes = true;
        this.next.fate = "garbled";
      },
      forget: () => {
        this.mayBePurged = true;
        this.next.fate = "forgotten";
      },
      repeat: () => {
        for (const fill of this.fills.slice(-random.int(1, 20))) this.deliver(fill, { 97: "Y" });
      },
      "reset in session": () => {
        if (!this.isConnected) return;
        this.mayBePurged = true;
        this.begin();
        this.send("A", { 141: "Y" });
      },
    };
  }
}
