import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { type DaemonProcess, startDaemonProcess } from "@quoteguard/cli/bench/daemon-process";
import { MARKET_SETTINGS } from "@quoteguard/cli/bench/market";
import type { Config } from "@quoteguard/config/config";
import { formatSeries } from "@quoteguard/core/model/series";
import { EXPIRATION, rootName, SERIES_A_CLASS, strikeOf } from "@quoteguard/daemon/rehearsal/names";
import { SqfFeed } from "@quoteguard/daemon/rehearsal/sqf-feed";
import { type Address, connectTo, parseAddress } from "@quoteguard/feed-adapter/net/address";
import type { FixFeedSettings } from "@quoteguard/feed-adapter/upstream/settings";
import { encodeMessage, type FixField, formatTimestamp } from "@quoteguard/protocols/fix/message";
import { encodeLoginRequest } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { NE, RU } from "@quoteguard/protocols/sqf/messages";
import { SUSPENDABLE } from "../support/settings.ts";
import { startEcho } from "./echo.ts";
import { play, SLEEPING, type Step } from "./polling-client.ts";
import { CLI, LISTED_CLASSES } from "./sweeper.ts";

export const PROTOCOLS = ["sqf", "lines", "fix"] as const;
export type ProtocolName = (typeof PROTOCOLS)[number];

export interface Fill {
  badge: "MM01" | "MM02";
  /** One of those that are listed. The fill is in its first call. */
  optionsClass: number;
  sell: boolean;
  quantity: number;
  id: number;
}

/** How fills reach another process, and how its purges come back. */
export interface Way {
  pid: number;
  /** The socket that takes the fills, and the one that brings the purges. They differ only for FIX. */
  fills: Socket;
  purges: Socket;
  encode(fill: Fill): Uint8Array;
  /** Bytes that show a purge. */
  purge: string;
  /** Lets MM01 back into class 0. */
  reentry: Step;
  stop(): Promise<void>;
}

export interface WayOptions {
  config?: Config;
  /** The `cli.js` of the build to run. */
  cli?: string;
  env?: NodeJS.ProcessEnv;
  /** How many are listed over SQF; `LISTED_CLASSES` by default. */
  classes?: number;
}

/** The longest period, since a script's fills are written, with their times, seconds before they are sent. */
const SETTINGS: Config = { thresholds: { ...MARKET_SETTINGS.thresholds, periodMs: 30_000 } };
const AVAILABLE = 50_000;
const AN_HOUR_MS = 3_600_000;

/** Starts a daemon that takes its fills in this protocol. */
export function openWay(protocol: ProtocolName, options: WayOptions = {}): Promise<Way> {
  return { sqf: openSqf, lines: openLines, fix: openFix }[protocol](options);
}

/** A bare Node TCP echo, which gets the bytes of JSON Lines and answers each message with itself. */
export async function openEcho(): Promise<Way> {
  const echo = await startEcho();
  const socket = await connectUnread(`127.0.0.1:${echo.port}`);
  const stop = async (): Promise<void> => {
    socket.destroy();
    echo.stop();
  };
  const reentry = { to: socket, message: LINES_REENTRY, answer: '"sync"}\n' };
  return { pid: echo.pid, fills: socket, purges: socket, encode: toLine, purge: "}\n", reentry, stop };
}

async function openSqf(options: WayOptions): Promise<Way> {
  const daemon = await startDaemon(options);
  const { addresses, password } = daemon;
  (await SqfFeed.start(connectTo(addresses.sqf), password, options.classes ?? LISTED_CLASSES)).close();
  const socket = await connectUnread(addresses.sqf);
  const login = encodeLoginRequest({ user: "feed", password, session: "", sequence: 0, timeoutMs: 99_999 });
  const reenter = RU.encode({ badge: "MM01", underlying: rootName(0), instrumentType: "O" });
  await play(socket, [{ to: socket, message: login, answer: "A", restUs: SLEEPING }]);
  const reentry = { to: socket, message: reenter, answer: "RR" };
  return { ...ownedBy(daemon, socket), fills: socket, purges: socket, encode: toPacket, purge: "NU", reentry };
}

async function openLines(options: WayOptions): Promise<Way> {
  const daemon = await startDaemon(options);
  const socket = await connectUnread(daemon.addresses.lines);
  const login = `${JSON.stringify({ type: "login", user: "feed", password: daemon.password })}\n`;
  await play(socket, [{ to: socket, message: login, answer: "login-accepted", restUs: SLEEPING }]);
  const reentry = { to: socket, message: LINES_REENTRY, answer: '"synced"' };
  return { ...ownedBy(daemon, socket), fills: socket, purges: socket, encode: toLine, purge: '"purge"', reentry };
}

/** This side is the exchange. The purges come over JSON Lines. */
async function openFix(options: WayOptions): Promise<Way> {
  const server = createServer({ noDelay: true, pauseOnConnect: true }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const accepted = once(server, "connection");
  const drop: FixFeedSettings = {
    protocol: "fix",
    version: "4.2",
    resetDaily: true,
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    senderCompId: "FIRM",
    targetCompId: "EXCH",
    badges: ["MM01", "MM02"],
    heartbeatSeconds: AN_HOUR_MS / 1000,
    timeoutMs: AN_HOUR_MS,
  };
  const lines = await openLines({ ...options, config: { ...options.config, upstream: { drop } } });
  const [socket]: Socket[] = await accepted;
  server.close();
  let sequence = 0;
  const message = (type: string, body: FixField[]): Buffer =>
    encodeMessage("FIX.4.2", [[35, type], [49, "EXCH"], [56, "FIRM"], [34, ++sequence], [52, now()], ...body]);
  socket.on("error", () => {}).write(message("A", Object.entries({ 98: 0, 108: drop.heartbeatSeconds }).map(toField)));
  const stop = (): Promise<void> => lines.stop().then(() => void socket.destroy());
  return { ...lines, fills: socket, encode: (fill) => message("8", reportOf(fill)), stop };
}

function startDaemon({ config, cli = CLI, env }: WayOptions): Promise<DaemonProcess> {
  return startDaemonProcess(cli, { ...SETTINGS, ...SUSPENDABLE, ...config }, env);
}

function ownedBy({ pid, stop }: DaemonProcess, socket: Socket): Pick<Way, "pid" | "stop"> {
  return { pid, stop: () => stop().then(() => void socket.destroy()) };
}

async function connectUnread(address: string): Promise<Socket> {
  const socket = connect({ ...(parseAddress(address) as Address), noDelay: true }).pause();
  await once(socket, "connect");
  return socket;
}

const LINES_REENTRY = `${JSON.stringify({ type: "reenter", badge: "MM01", class: rootName(0) })}\n{"type":"sync"}\n`;
const now = (): string => formatTimestamp(Date.now());
const toField = ([tag, value]: [string, string | number]): FixField => [Number(tag), value];

function toPacket({ badge, optionsClass, sell, quantity, id }: Fill): Uint8Array {
  const instrumentId = optionsClass * SERIES_A_CLASS + 1;
  const fields = { badge, instrumentId, side: sell ? "S" : "B", contracts: quantity, price: 12_500, matchId: id };
  return NE.encode(fields, PacketType.unsequenced);
}

function toLine({ badge, optionsClass, sell, quantity, id }: Fill): Uint8Array {
  const series = formatSeries({
    root: rootName(optionsClass),
    expiration: EXPIRATION,
    put: false,
    strike: strikeOf(0),
  });
  const side = sell ? "sell" : "buy";
  const fields = { type: "execution", badge, series, side, quantity, available: AVAILABLE, price: 1.25, id: `E${id}` };
  return Buffer.from(`${JSON.stringify(fields)}\n`);
}

function reportOf({ badge, optionsClass, sell, quantity, id }: Fill): FixField[] {
  const order = { 1: badge, 11: `Q${id}`, 37: `O${id}`, 38: AVAILABLE, 39: 1, 44: 1.25, 54: sell ? 2 : 1 };
  const series = { 55: rootName(optionsClass), 167: "OPT", 201: 1, 202: strikeOf(0) / 1000, 541: "20991218" };
  const fill = { 6: 1.25, 14: quantity, 17: id, 20: 0, 31: 1.25, 32: quantity, 60: now(), 150: 1 };
  return Object.entries({ ...order, ...series, ...fill, 151: AVAILABLE - quantity }).map(toField);
}
