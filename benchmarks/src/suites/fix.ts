import { execFileSync, spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Space } from "@quoteguard/core/records/directory";
import { DropCopyReader } from "@quoteguard/protocols/fix/drop-copy";
import { FixInitiatorSession } from "@quoteguard/protocols/fix/initiator-session";
import {
  encodeMessage,
  type Field,
  type FixField,
  type FixMessage,
  formatTimestamp,
} from "@quoteguard/protocols/fix/message";
import { readPlainFill } from "@quoteguard/protocols/fix/plain-fill";
import { inTurn } from "../support/alternate.ts";
import { median, medianRatio, report, sized } from "../support/figures.ts";
import { watchGarbage } from "../support/garbage.ts";

const MESSAGES = sized(100_000, 30_000);
const READ_BYTES = 65_536;
const ROOTS = ["SPY", "QQQ", "AAPL", "IWM"];
const [SOURCE, PEER, STREAM] = ["../c/quickfix-parser.cpp", "quickfix-parser", "drop-copy.fix"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

function encode(type: string, number: number, body: Record<number, string | number>): Buffer {
  const fields = Object.entries(body).map(([tag, value]): FixField => [Number(tag), value]);
  return encodeMessage("FIX.4.2", [
    [35, type],
    [34, number],
    [49, "EXCH"],
    [56, "FIRM"],
    [52, formatTimestamp(number)],
    ...fields,
  ]);
}

const quantities = Array.from({ length: MESSAGES }, (_, index) => 1 + (index % 50));
const CONTRACTS = quantities.reduce((sum, quantity) => sum + quantity);
const stream = Buffer.concat(
  quantities.map((quantity, index) => {
    const order = { 1: "MM01", 11: `Q${index}`, 37: `O${index}`, 38: 100, 39: 1, 44: 1.25, 54: 1 + (index % 2) };
    const series = { 55: ROOTS[index % ROOTS.length], 167: "OPT", 201: 1, 202: 400 + (index % 200) / 2, 541: 20991218 };
    const fill = { 6: 1.25, 14: quantity, 17: index, 20: 0, 31: 1.25, 32: quantity, 150: 1, 151: 100 - quantity };
    return encode("8", index + 2, { ...order, ...series, ...fill, 60: formatTimestamp(1.8e12 + index) });
  }),
);
const reads = Array.from({ length: Math.ceil(stream.length / READ_BYTES) }, (_, index) =>
  stream.subarray(index * READ_BYTES, (index + 1) * READ_BYTES),
);
const readBuffer = Buffer.alloc(READ_BYTES);

const sequencer = new Sequencer();
sequencer.name(Space.Badge, "MM01");
for (const root of ROOTS) sequencer.root(root);
const [names, reader, fill] = [new ByteNames(sequencer.state.directory), new DropCopyReader({}, true), new Fill()];
let contracts = 0;

function take(message: FixMessage): void {
  const account = reader.badges.onlyField(message) as Field;
  fill.badge = names.badge(message.bytes, account.start, account.end);
  if (reader.whySkipped(message) === undefined && readPlainFill(message, reader, names, fill))
    contracts += fill.quantity;
}

function checkContracts(found: number): void {
  if (found !== CONTRACTS) throw new Error(`${found} contracts were read, not ${CONTRACTS}`);
}

const ignore = (): void => {};
const bytesPerMessage: number[] = [];

/** Ours does more than the peer: it also checks the session's header and numbers, and looks the names up. */
function ourRate(): number {
  const parties = { beginString: "FIX.4.2", senderCompId: "FIRM", targetCompId: "EXCH" };
  const session = new FixInitiatorSession(
    { ...parties, heartbeatSeconds: 30, timeoutMs: 60_000, from: { inbound: 1, outbound: 1 } },
    { message: take, inboundMoved: ignore, outboundMoved: ignore, inStep: ignore, warning: ignore, ended: ignore },
    ignore,
  );
  session.receive(encode("A", 1, { 98: 0, 108: 30 }));
  contracts = 0;
  const garbage = watchGarbage();
  const start = performance.now();
  for (const read of reads) session.receive(readBuffer, read.copy(readBuffer));
  const elapsedMs = performance.now() - start;
  bytesPerMessage.push(garbage().bytes / MESSAGES);
  checkContracts(contracts);
  return (MESSAGES * 1000) / elapsedMs;
}

function peerRate(): number {
  const [rate, found] = execFileSync(PEER, [STREAM], { encoding: "utf8" }).split(" ").map(Number);
  checkContracts(found);
  return rate;
}

/** QuickFIX's headers need C++14, and its way of declaring exceptions is deprecated there. */
function buildPeer(): boolean {
  if (spawnSync("c++", ["-E", "-std=c++14", SOURCE], { stdio: "ignore" }).status !== 0) {
    console.error("No C++ compiler or no QuickFIX (Debian's libquickfix-dev): its keys are left out.");
    return false;
  }
  const flags = ["-std=c++14", "-O2", "-Wall", "-Wextra", "-Werror", "-Wno-deprecated"];
  execFileSync("c++", [...flags, SOURCE, "-o", PEER, "-lquickfix", "-lpthread"], { stdio: "inherit" });
  return true;
}

const hasPeer = buildPeer();
writeFileSync(STREAM, stream);
const { ours, peer } = await inTurn({ ours: ourRate, peer: hasPeer ? peerRate : () => 0 }, sized(5, 3));
rmSync(STREAM);
report({
  fixMessagesPerSecond: median(ours),
  fixBytesPerMessage: median(bytesPerMessage.slice(1)),
  ...(hasPeer && { quickFixMessagesPerSecond: median(peer), fixVsQuickFix: medianRatio(ours, peer) }),
});
