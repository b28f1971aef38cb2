import { once } from "node:events";
import { writeSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { type DaemonProcess, startDaemonProcess } from "@quoteguard/cli/bench/daemon-process";
import { MARKET_SETTINGS } from "@quoteguard/cli/bench/market";
import type { Config } from "@quoteguard/config/config";
import { BADGES, rootName } from "@quoteguard/daemon/rehearsal/names";
import { SqfFeed } from "@quoteguard/daemon/rehearsal/sqf-feed";
import { type Address, connectTo, parseAddress } from "@quoteguard/feed-adapter/net/address";
import { PacketFramer } from "@quoteguard/protocols/soupbintcp/framer";
import { encodeLoginRequest } from "@quoteguard/protocols/soupbintcp/login";
import { HEADER_BYTES, PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { messageCode } from "@quoteguard/protocols/sqf/layout";
import { NE, NU, RR, RU } from "@quoteguard/protocols/sqf/messages";
import { newHistogram } from "@quoteguard/purge-notifier/latency";
import type { Histogram } from "hdr-histogram-js";

export const CLI: string = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
/** The `cli.js` of another build, to run beside this one. */
export const OTHER_CLI: string | undefined = process.env.OTHER_CLI;
export const LISTED_CLASSES = 1000;

/** The daemon with its defaults, the journal among them, and 20,000 series listed. */
export async function startListedDaemon(config: Config = {}, env: NodeJS.ProcessEnv = {}): Promise<DaemonProcess> {
  const daemon = await startDaemonProcess(CLI, { ...MARKET_SETTINGS, ...config }, env);
  (await SqfFeed.start(connectTo(daemon.addresses.sqf), daemon.password, LISTED_CLASSES)).close();
  return daemon;
}

const LOGIN_ACCEPTED = -1;

/**
 * The one client of both sides: it sends an execution that trips, times the answer, and re-enters untimed. An echo
 * answers each packet with itself. It is as lean as Node allows, since what it adds to both would flatter the ratio.
 */
export class Sweeper {
  private readonly socket: Socket;
  private readonly framer: PacketFramer = new PacketFramer();
  private readonly sweep: Buffer = NE.encode({ instrumentId: 1, side: "S", contracts: 30_000 }, PacketType.unsequenced);
  private readonly reentry: Buffer = RU.encode({ underlying: rootName(0), instrumentType: "O" });
  private static matches = 0;
  private awaited = 0;
  private left = 0;
  private arrived: (atMs: number) => void = () => {};

  static async ofDaemon({ addresses, password }: DaemonProcess): Promise<Sweeper> {
    const sweeper = new Sweeper(parseAddress(addresses.sqf) as Address, NU.code, RR.code);
    await once(sweeper.socket, "connect");
    const login = encodeLoginRequest({ user: "feed", password, session: "", sequence: 0, timeoutMs: 99_999 });
    await sweeper.exchange(login, LOGIN_ACCEPTED);
    return sweeper;
  }

  static async ofEcho(port: number): Promise<Sweeper> {
    const sweeper = new Sweeper({ host: "127.0.0.1", port }, NE.code, RU.code);
    await once(sweeper.socket, "connect");
    return sweeper;
  }

  private constructor(
    address: Address,
    private readonly purgeCode: number,
    private readonly replyCode: number,
  ) {
    const buffer = Buffer.alloc(65_536);
    this.socket = connect({
      ...address,
      noDelay: true,
      onread: { buffer, callback: (length) => this.read(buffer, length) },
    });
  }

  /** Nanoseconds until the last of so many purges. A sweep that locks a group of one brings two. */
  async sweepOnce(badge = 0, purges = 1): Promise<number> {
    NE.badge.write(this.sweep, HEADER_BYTES, BADGES[badge]);
    NE.matchId.write(this.sweep, HEADER_BYTES, ++Sweeper.matches);
    RU.badge.write(this.reentry, HEADER_BYTES, BADGES[badge]);
    const startMs = performance.now();
    const nanos = Math.round(((await this.exchange(this.sweep, this.purgeCode, purges)) - startMs) * 1e6);
    await this.exchange(this.reentry, this.replyCode);
    return nanos;
  }

  /** Back to back, or with a pause before each in which every thread falls asleep. */
  async sweepMany(count: number, pauseMs = 0): Promise<Histogram> {
    const latency = newHistogram();
    for (let left = count; left > 0; left--) {
      if (pauseMs > 0) await sleep(pauseMs);
      latency.recordValue(await this.sweepOnce());
    }
    return latency;
  }

  close(): void {
    this.socket.destroy();
  }

  private exchange(packet: Uint8Array, awaited: number, count = 1): Promise<number> {
    return new Promise((resolve) => {
      [this.awaited, this.left, this.arrived] = [awaited, count, resolve];
      writeSync(descriptorOf(this.socket), packet);
    });
  }

  private read(chunk: Buffer, length: number): boolean {
    const { framer } = this;
    const atMs = performance.now();
    for (framer.feed(chunk, length); framer.next(); ) {
      if (framer.type === PacketType.serverHeartbeat) continue;
      const code = framer.type === PacketType.loginAccepted ? LOGIN_ACCEPTED : messageCode(framer.buffer, framer.start);
      if (code === this.awaited && --this.left === 0) this.arrived(atMs);
    }
    return true;
  }
}

export function descriptorOf(socket: Socket): number {
  return Reflect.get(socket, "_handle").fd;
}
