import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import type { Server, Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import { formatSeries } from "@quoteguard/core/model/series";
import { connectTo } from "@quoteguard/feed-adapter/net/address";
import { poller } from "@quoteguard/feed-adapter/polling/poller";
import type { PortProtocol } from "@quoteguard/feed-adapter/ports/connection";
import { Connections } from "@quoteguard/feed-adapter/ports/connections";
import { Feed } from "@quoteguard/feed-adapter/ports/feed";
import { LINES_PORT } from "@quoteguard/feed-adapter/ports/lines-session";
import { bind, createListener } from "@quoteguard/feed-adapter/ports/listener";
import { digestOf, Logins } from "@quoteguard/feed-adapter/ports/logins";
import { SHM_PORT } from "@quoteguard/feed-adapter/ports/shm/session";
import { listenInFolder } from "@quoteguard/feed-adapter/ports/shm/socket-file";
import { SqfPort } from "@quoteguard/feed-adapter/ports/sqf/port";
import { Folder } from "@quoteguard/journal/folder";
import { SegmentMapper } from "@quoteguard/journal/mapper";
import { JournalWriter } from "@quoteguard/journal/writer";
import { createHistory } from "@quoteguard/purge-notifier/history";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import { FeedService } from "../feed-service.ts";
import { daemonStages, type NotifierThreadData } from "../notifier-host.ts";
import { InlineStages } from "../pipeline/inline-stages.ts";
import { closeBells, createWiring, type Wiring } from "../pipeline/wiring.ts";
import type { ExchangesData } from "../purge-ports/on-notifier.ts";
import { applyConfig } from "../reload/apply.ts";
import { FIX_BADGE, FixExchange } from "./fix-exchange.ts";
import { BADGES, EXPIRATION, isPut, LOCKED_BADGE, LOCKED_GROUP, rootName, strikeOf } from "./names.ts";
import { ShmFeed } from "./shm-feed.ts";
import { SqfFeed } from "./sqf-feed.ts";
import { toLines, understudy } from "./understudy.ts";

export interface Rehearsal {
  wiring: Wiring;
  /** The notifier's messages. */
  notifier: MessagePort;
  /** In the inline layout, what the notifier's thread would get. */
  inline?: NotifierThreadData;
}

/**
 * Call it before the threads start. V8 takes no notes on a function's first few calls, so it would compile without the
 * branches that only a first fill takes, such as for a new badge. The first real purge would then throw that code away.
 */
export function learnFromFirstCalls(): void {
  setFlagsFromString("--no-lazy-feedback-allocation");
}

/** Memory of its own for the feed thread's warm-up, and for the notifier's part in it. */
export function planRehearsal(real: NotifierThreadData): [Rehearsal, NotifierThreadData] {
  const { shards, layout } = real.wiring;
  const wiring = createWiring({ shards: shards.length, layout, idle: "park", ringCapacity: 256 });
  const { port1, port2 } = new MessageChannel();
  const memory = { history: createHistory(256), latency: createLatencyCounts(), heartbeats: new SharedArrayBuffer(4) };
  const exchanges: ExchangesData = { badges: real.exchanges.badges.length > 0 ? [...BADGES] : [], graceMs: false };
  const stages = {
    wiring,
    ...memory,
    exchanges,
    maxBacklogBytes: 2 ** 22,
    sendsDirectly: real.sendsDirectly,
    feed: port1,
  };
  return [{ wiring, notifier: port2, inline: layout === "inline" ? stages : undefined }, stages];
}

/** Enough for the compiler to take up all that a purge passes through. A slow machine stops at the time limit. */
const ROUNDS = 1500;
const MAX_MS = 1000;
const CLASSES = 4;
const SEGMENT_BYTES = 2 ** 20;

/** A way in that is rehearsed only where the daemon has it. */
interface Part {
  playRound(): void;
  close(): void;
}

/** Small fills roll through the window; a large one trips; the third trip of the last badge locks it. */
const SETTINGS = {
  thresholds: { periodMs: 2, percentage: 300, volume: 1000, delta: 1000, vega: 1000 },
  groups: {
    [LOCKED_GROUP]: {
      badges: [BADGES[LOCKED_BADGE]],
      multiTrigger: { periodMs: 1000, triggers: 2 },
      clearingFirm: "CLR",
    },
  },
};

/**
 * Runs a made-up session through the daemon's own threads before they take up the real one, because code that has never
 * run is a hundred times slower. It has its own rings, state, ports, password and journal. A thread that spins
 * goes on with that state as the `understudy`; otherwise all is thrown away.
 */
export async function rehearse({ wiring, notifier, inline }: Rehearsal, real: DaemonConfig): Promise<void> {
  const password = randomBytes(5).toString("hex");
  const accounts = (["feed", "staff"] as const).map((role) => ({
    login: { user: role, role, badges: [], clearingFirm: undefined, required: false, timeoutMs: undefined },
    digest: digestOf(password),
  }));
  const feed = new Feed(wiring, { log(): void {}, problem(): void {}, feedState(): void {} });
  const stages = inline && new InlineStages(feed.router, wiring, daemonStages(inline));
  const connections = new Connections(feed, new Logins(accounts), {
    ...real.limits,
    connections: 8,
    connectionsPerLogin: 8,
    messagesPerSecond: Infinity,
    lineBytes: 1024,
    loginTimeoutMs: 60_000,
  });
  const service = new FeedService(connections, notifier);
  const servers: Server[] = [];
  const open = (protocol: PortProtocol): Promise<string> => {
    servers.push(createListener(protocol, connections));
    return bind(servers[servers.length - 1], protocol.name, { host: "127.0.0.1", port: 0 });
  };
  const openShm = async (folder: string): Promise<ShmFeed> => {
    servers.push(createListener(SHM_PORT, connections));
    await listenInFolder(servers[servers.length - 1], folder);
    return ShmFeed.start(folder, password, CLASSES);
  };
  const sqf = new SqfPort(feed);
  const hasFix = Object.values(real.file.upstream ?? {}).some(({ protocol }) => protocol === "fix");
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "quoteguard-warm-up-"));
    const journal = openJournal(new Folder(folder), real);
    feed.router.store = journal;
    applyConfig(connections, { ...real, file: SETTINGS, accounts });
    feed.heartbeat();
    await service.settle();
    const parts: Part[] = [];
    try {
      if (real.shmFolder !== undefined) parts.push(await openShm(folder));
      if (hasFix) parts.push(await FixExchange.start(feed, folder));
      await play(feed, password, await open(sqf), await open(LINES_PORT), parts);
    } finally {
      for (const part of parts) part.close();
      await connections.drain("the warm-up is over");
      await journal.close();
    }
    if (!poller.isSpinning) return;
    feed.router.store = undefined;
    const shm = real.shmFolder === undefined ? undefined : await ShmFeed.start(folder, password, 1);
    poller.keepWarm = await understudy({ connections, password, sqf, hasFix, shm });
  } finally {
    for (const server of servers) server.close();
    if (stages) poller.remove(stages);
    closeBells(wiring);
    notifier.close();
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  }
}

function openJournal(folder: Folder, { file }: DaemonConfig): JournalWriter {
  const mapper = file.journal?.mapped ? new SegmentMapper(folder, SEGMENT_BYTES, () => {}) : undefined;
  return new JournalWriter(folder, { segment: 1, offset: 0 }, { segmentBytes: SEGMENT_BYTES, mapper });
}

async function play(
  feed: Feed,
  password: string,
  sqfAddress: string,
  linesAddress: string,
  parts: Part[],
): Promise<void> {
  const [engine, staff] = ["feed", "staff"].map((user) => {
    const socket = connectTo(linesAddress).on("error", () => {});
    send(socket.resume(), { type: "login", user, password });
    return socket;
  });
  const sqf = await SqfFeed.start(connectTo(sqfAddress), password, CLASSES);
  const deadlineMs = performance.now() + MAX_MS;
  for (let round = 0; round < ROUNDS && performance.now() < deadlineMs; round++) {
    const [optionsClass, series, sell] = [round % CLASSES, round % 7, round % 5 < 2];
    for (const badge of [0, LOCKED_BADGE]) {
      sqf.quote(badge, optionsClass, series, 17 + (round % 90), true);
      sqf.fill(badge, optionsClass, series, sell, 1 + (round % 17));
      if (badge === LOCKED_BADGE || round % 3 === 0) sqf.fill(badge, optionsClass, series, !sell, 1001);
    }
    const symbol = formatSeries({
      root: rootName(optionsClass),
      expiration: EXPIRATION,
      put: isPut(series),
      strike: strikeOf(series),
    });
    const who = { badge: BADGES[1], series: symbol };
    send(
      engine,
      { type: "quote", ...who, bidSize: 50, askSize: 50, bidPrice: "1.25", askPrice: 1.3, reenter: true },
      { ...who, side: sell ? "sell" : "buy", quantity: round % 2 ? 1001 : 3, id: `W${round}`, price: 1.25 },
    );
    send(engine, firstFillOfABook(round));
    send(engine, { type: "reenter", badge: FIX_BADGE, class: rootName(0) });
    if (round % 4 === 3) send(staff, { type: "staff-reenter", group: LOCKED_GROUP });
    if (round % 8 === 0) feed.heartbeat();
    for (const part of parts) part.playRound();
    await sqf.settle();
  }
  sqf.close();
  for (const socket of [engine, staff]) socket.end();
}

/** A badge's first fill in a class makes its book, and may well be the one that trips. Four badges take turns. */
function firstFillOfABook(round: number): object {
  const root = rootName(CLASSES + (round >> 2));
  const series = formatSeries({ root, expiration: EXPIRATION, put: false, strike: strikeOf(0) });
  return { badge: BADGES[4 + (round % 4)], series, side: "sell", quantity: 1001, available: 2000 };
}

function send(socket: Socket, ...messages: object[]): void {
  socket.write(toLines(...messages));
}
