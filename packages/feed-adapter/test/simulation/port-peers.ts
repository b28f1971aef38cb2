import { InboundFlag, InboundType, InboundWord, MessageWord, Offset, Slot } from "@quoteguard/protocols/shm/layout";
import { FIRST_NUMBER, INBOUND, SlotWriter } from "@quoteguard/protocols/shm/rings";
import { encodeLoginRequest } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { closeMemory, Mapping } from "@quoteguard/system/memory";
import { LINE_BYTES, PASSWORD, Peer, SERIES } from "./peer.ts";
import { directoryPackets, executionPacket, SQF_FLAWS, SQF_ODDITIES, sqfIdOf } from "./sqf-packets.ts";

const lineOf = (message) => `${JSON.stringify(message)}\n`;

/** A matching engine that does as the manual says: after a lost connection it sends again all that was not confirmed. */
class PortPeer extends Peer {
  confirmed = 0;
  isReady = false;

  deliver(fill) {
    if (this.isConnected && this.isReady) this.write(fill, false);
  }

  /** `life` is undefined while the daemon is down. */
  step(life) {
    if (this.isConnected) {
      if (this.isReady && this.random.chance(0.05)) this.confirm();
    } else if (life !== undefined && !this.isAway) {
      this.isReady = false;
      this.link = life.connect(this.port);
      this.logIn();
    }
  }

  resume() {
    this.isReady = true;
    for (const fill of this.fills.slice(this.confirmed)) this.write(fill, true);
  }

  faults() {
    return {
      ...super.faults(),
      repeat: () => {
        if (this.isConnected && this.isReady)
          for (const fill of this.fills.slice(-this.random.int(1, 20))) this.write(fill, true);
      },
    };
  }
}

export class LinesPeer extends PortPeer {
  port = "lines";

  constructor(random) {
    super(random, "lines", "LN");
  }

  logIn() {
    this.syncs = [];
    this.link.hear = (bytes) => {
      if (JSON.parse(bytes).type === "synced") this.confirmed = this.syncs.shift();
    };
    this.link.send(lineOf({ type: "login", user: this.name, password: PASSWORD }));
    this.resume();
  }

  confirm() {
    this.syncs.push(this.fills.length);
    this.link.send(lineOf({ type: "sync" }));
  }

  write({ number, badge, series, side, quantity, unixMs, oddity, flaw }, resend) {
    const fields = { id: String(number), time: new Date(unixMs).toISOString(), series, side, quantity, badge };
    const line = lineOf({ ...fields, price: 1.3, ...(resend && { resend }), ...oddity, ...flaw });
    if (oddity !== undefined && "time" in oddity) this.mayBePurged = this.hasLostTimes = true;
    this.link.send(typeof flaw === "function" ? flaw(line) : line);
  }

  oddities() {
    const prices = [{ price: 3.3000000000000003 }, { price: "n/a" }, { price: -1 }];
    return [...prices, { type: "market" }, { available: "many" }, { time: undefined }, { time: "noon" }];
  }

  /** A line that breaks off before any field of a fill shows nothing of one, so each is cut after its `series`. */
  flaws() {
    const lostBytes = this.random.int(2, 75);
    const shorten = (line) => line.slice(0, -lostBytes);
    return [
      ...[{ series: "SPY301220C500" }, { quantity: 1_000_000 }, { quantity: "some" }, { side: "short" }],
      ...[{ badge: undefined }, { badge: "*" }, { type: "trade" }, { note: "x".repeat(LINE_BYTES) }],
      (line) => `${shorten(line)}\n`,
      shorten,
      (line) => line.trim(),
      (line) => line.replaceAll('"', "'"),
      (line) => " ".repeat(LINE_BYTES - lostBytes) + line,
    ];
  }
}

export class SqfPortPeer extends PortPeer {
  port = "sqf";
  idOf = sqfIdOf;
  oddities = () => SQF_ODDITIES;
  flaws = () => SQF_FLAWS;

  constructor(random) {
    super(random, "sqf", "SP");
  }

  logIn() {
    this.link.send(encodeLoginRequest({ user: this.name, password: PASSWORD, session: "", sequence: 0 }));
    for (const packet of directoryPackets(PacketType.unsequenced)) this.link.send(packet);
    this.resume();
  }

  /** SQF has no `sync`. This stands for the reply to any request. */
  confirm() {
    if (this.link.inFlight.length === 0 && !this.link.isPaused) this.confirmed = this.fills.length;
  }

  /** An NE has no mark for a resend, so one that is new to the daemon counts when it arrives. */
  write(fill, resend) {
    if (resend) this.hasLostTimes = true;
    this.link.send(executionPacket(fill, PacketType.unsequenced));
  }
}

export class ShmPeer extends PortPeer {
  port = "shm";
  mapping = undefined;

  constructor(random) {
    super(random, "shm", "SH");
  }

  logIn() {
    const { link } = this;
    const names = [...this.badges.map((badge) => ({ badge })), ...SERIES.map((series) => ({ series }))];
    this.handles = new Map();
    link.on("admitted", ({ memory }) => {
      if (link === this.link) this.map(memory);
      closeMemory(memory);
    });
    link.hear = (bytes) => {
      const [word, ...numbers] = bytes.toString().trim().split(" ");
      if (word !== "ok") return;
      this.handles.set(Object.values(names[this.handles.size])[0], numbers.map(Number));
      if (this.handles.size === names.length) this.resume();
    };
    link.send(lineOf({ type: "login", version: 1, user: this.name, password: PASSWORD }));
    for (const name of names) link.send(lineOf({ type: "resolve", ...name }));
  }

  map(memory) {
    this.close();
    this.mapping = new Mapping(memory, Offset.Outbound);
    this.words = new Int32Array(this.mapping.buffer);
    this.writer = new SlotWriter(this.words, INBOUND);
    this.written = 0;
  }

  close() {
    this.mapping?.unmap();
  }

  /** The daemon moves its cursor only after the journal's write, so this stands for a `sync`. */
  confirm() {
    if (this.words[INBOUND.cursor] === FIRST_NUMBER + this.written) this.confirmed = this.fills.length;
  }

  write({ number, badge, series, side, quantity, unixMs, oddity, flaw }, resend) {
    const [high, low] = this.handles.get(series);
    const head = InboundType.Fill | (resend ? InboundFlag.Resend : 0);
    const fields = {
      [MessageWord.Head]: head | (side === "sell" ? InboundFlag.Sell : InboundFlag.Buy),
      [MessageWord.Badge]: this.handles.get(badge)[0],
      [InboundWord.SeriesHigh]: high,
      [InboundWord.SeriesLow]: low,
      [InboundWord.Quantity]: quantity,
      [InboundWord.Id]: number,
      [InboundWord.Seconds]: Math.floor(unixMs / 1000),
      [InboundWord.Nanos]: (unixMs % 1000) * 1e6,
    };
    if (oddity !== undefined && InboundWord.Seconds in oddity) this.mayBePurged = this.hasLostTimes = true;
    this.writer.put(Object.assign(new Int32Array(Slot.Words), fields, oddity, flaw), 0);
    this.written++;
    if (Atomics.exchange(this.words, Offset.DaemonSleeps / 4, 0) !== 0) this.link.send("\n");
  }

  oddities() {
    return [{ [InboundWord.Price]: -7 }, { [InboundWord.Available]: -7 }, { [InboundWord.Seconds]: 0 }];
  }

  flaws() {
    return [
      ...[0, -1, 1_000_000].map((quantity) => ({ [InboundWord.Quantity]: quantity })),
      ...[-1, 9999].map((badge) => ({ [MessageWord.Badge]: badge })),
      ...[0, -1].map((high) => ({ [InboundWord.SeriesHigh]: high })),
      { [MessageWord.Head]: InboundType.Fill },
      { [MessageWord.Head]: InboundFlag.Buy },
    ];
  }

  faults() {
    return {
      ...super.faults(),
      // The connection is closed for it, and the fill is sent again.
      damage: () => {
        if (!this.isConnected || !this.isReady || this.words[INBOUND.cursor] === FIRST_NUMBER + this.written) return;
        this.words[INBOUND.slots + (this.written - 1) * Slot.Words + this.random.int(0, Slot.Words - 1)] ^= 4;
      },
    };
  }
}
