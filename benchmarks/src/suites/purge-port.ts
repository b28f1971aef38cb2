import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type DaemonProcess, startDaemonProcess } from "@quoteguard/cli/bench/daemon-process";
import type { Config } from "@quoteguard/config/config";
import { connectTo } from "@quoteguard/feed-adapter/net/address";
import { PacketFramer } from "@quoteguard/protocols/soupbintcp/framer";
import { encodeLoginAccepted } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { Pr, Pu } from "@quoteguard/protocols/sqf/messages";
import { newHistogram } from "@quoteguard/purge-notifier/latency";
import type { Histogram } from "hdr-histogram-js";
import { inTurn } from "../support/alternate.ts";
import { report, sized } from "../support/figures.ts";
import { percentileRatio, percentiles } from "../support/percentiles.ts";
import { CLI } from "../wire/sweeper.ts";

/** From a fill to its Pu at the exchange: through a purge port, and through an engine that relays the daemon's purge. */

const SWEEPS = sized(400, 20);
/** Enough that no class meets the limit on identical purges. */
const CLASSES = 200;
const RULES: Config = { thresholds: { periodMs: 1000, volume: 100 } };

/** The leanest engine there can be: it parses nothing, and has its Pu ready. */
const ENGINE = `
  const [lines, password, port, packet] = process.argv.slice(1);
  const open = (port) => require("node:net").connect({ host: "127.0.0.1", port, noDelay: true }).on("error", () => {});
  const [daemon, exchange, purge] = [open(lines.split(":")[1]), open(port).resume(), Buffer.from(packet, "hex")];
  daemon.write(JSON.stringify({ type: "login", user: "feed", password }) + "\\n");
  daemon.on("data", (chunk) => chunk.includes('"purge"') && exchange.write(purge));
  daemon.once("data", () => console.log("ready")).on("close", () => process.exit());`;

let arrived: (atMs: number) => void = () => {};
const exchange = createServer({ noDelay: true }, serve).listen(0, "127.0.0.1");
await once(exchange, "listening");
const { port } = exchange.address() as AddressInfo;

function serve(socket: Socket): void {
  const framer = new PacketFramer();
  socket.on("error", () => {});
  socket.on("data", (chunk: Buffer) => {
    const atMs = performance.now();
    for (framer.feed(chunk); framer.next(); ) {
      if (framer.type === PacketType.loginRequest) socket.write(encodeLoginAccepted({ session: "BENCH", sequence: 1 }));
      if (framer.type !== PacketType.unsequenced) continue;
      const { badge, messageId } = Pu.decode(framer.buffer, framer.start, framer.length);
      socket.write(Pr.encode({ badge, messageId, status: " " }));
      arrived(atMs);
    }
  });
}

/** Each sweep follows a rest of a millisecond. Its re-entry is not timed. */
function sweeperOf({ addresses, password }: DaemonProcess): () => Promise<Histogram> {
  const socket = connectTo(addresses.lines).setNoDelay().resume().unref();
  const send = (message: object): boolean => socket.write(`${JSON.stringify(message)}\n`);
  socket.on("error", () => {});
  send({ type: "login", user: "feed", password });
  return async () => {
    const latency = newHistogram();
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const index = sweep % CLASSES;
      const root = `Q${String.fromCharCode(65 + (index % 26), 65 + Math.floor(index / 26))}`;
      await sleep(1);
      const arrival = new Promise<number>((resolve) => {
        arrived = resolve;
      });
      const startMs = performance.now();
      send({ badge: "MM01", series: `${root}991218C00500000`, side: "buy", quantity: 101 });
      latency.recordValue(Math.max(Math.round(((await arrival) - startMs) * 1e6), 1));
      send({ type: "reenter", badge: "MM01", class: root });
    }
    return latency;
  };
}

const login = { protocol: "sqf", user: "firm", password: "firm", version: "4.1", timeoutMs: 3_600_000 } as const;
const purgePorts = {
  bench: { ...login, address: `127.0.0.1:${port}`, badges: { MM01: "MM01" }, purgesPerSecond: 10_000 },
};
const direct = await startDaemonProcess(CLI, { ...RULES, purgePorts });
const relayed = await startDaemonProcess(CLI, RULES);
const packet = Pu.encode({ badge: "MM01", underlying: "QAA", instrumentType: "O" }).toString("hex");
const engine = spawn(process.execPath, ["-e", ENGINE, relayed.addresses.lines, relayed.password, String(port), packet]);
await once(engine.stdout, "data");

const rounds = await inTurn({ purgePort: sweeperOf(direct), viaEngine: sweeperOf(relayed) }, sized(5, 1));
await Promise.all([direct.stop(), relayed.stop()]);
exchange.close();
report({
  purgePortVsEngine: percentileRatio(rounds.purgePort, rounds.viaEngine, 50),
  ...percentiles("purgePort", rounds.purgePort),
  ...percentiles("viaEngine", rounds.viaEngine),
});
