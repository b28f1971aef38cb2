// An invented trading session, run through the real daemon over loopback sockets. `npm start` runs this file.
import { deepStrictEqual } from "node:assert";
import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { connectClient } from "quoteguard";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const WARM_UP_PURGES = 1000;
const TIMED_PURGES = 1000;

const login = (settings) => ({ password: randomBytes(5).toString("hex"), ...settings });
const config = {
  listen: { lines: "127.0.0.1:0", sqf: "127.0.0.1:0", http: "127.0.0.1:0" },
  // A demonstration may share its machine with anything, so a pause is not taken for a fault.
  watchdogMs: 10_000,
  logins: {
    engine: login({ role: "feed" }),
    mm01: login({ role: "market-maker", badges: ["MM01", "MM02"] }),
    ops: login({ role: "staff" }),
    clr1: login({ role: "clearing", clearingFirm: "CLR1" }),
  },
  thresholds: { periodMs: 30_000, percentage: 100, volume: 250, delta: 200, vega: 150 },
  groups: { ACME: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 30_000, triggers: 3 }, clearingFirm: "CLR1" } },
};

const call = (root) => `${root}301220C00200000`;
const put = (root) => `${root}301220P00200000`;
const fill = (series, side, quantity, available = 1000) => ({ badge: "MM01", series, side, quantity, available });
const quote = (series, reenter = false) => ({
  type: "quote",
  badge: "MM01",
  series,
  bidSize: 10,
  askSize: 10,
  reenter,
});

/** Each step: what happens, who sends which events, and what must come of them. */
const STEPS = [
  {
    title: "Percentage: MM01 sells 5 of 10 AAPL calls, 2 of the other 5, then 6 of a fresh 10",
    sender: "engine",
    events: [fill(call("AAPL"), "sell", 5, 10), fill(call("AAPL"), "sell", 2, 5), fill(call("AAPL"), "sell", 6, 10)],
    expected: ["percentage"],
  },
  {
    title: "MM01 quotes AAPL as if nothing had happened",
    sender: "mm01",
    events: [quote(call("AAPL"))],
    expected: ["reject"],
  },
  {
    title: "MM01 quotes again, with the re-entry indicator",
    sender: "mm01",
    events: [quote(call("AAPL"), true)],
    expected: ["reentry"],
  },
  {
    title: "Volume: MM01 buys 130 SPY calls and sells 130",
    sender: "engine",
    events: [fill(call("SPY"), "buy", 130), fill(call("SPY"), "sell", 130)],
    expected: ["volume"],
  },
  {
    title: "Delta: MM01 buys 110 QQQ calls and sells 110 puts",
    sender: "engine",
    events: [fill(call("QQQ"), "buy", 110), fill(put("QQQ"), "sell", 110)],
    expected: ["delta"],
  },
  {
    title: "Vega: MM01 buys 80 IWM calls and 80 puts. That is ACME's fourth trip, and Multi-Trigger allows three",
    sender: "engine",
    events: [fill(call("IWM"), "buy", 80), fill(put("IWM"), "buy", 80)],
    expected: ["vega", "multi-trigger", "multi-trigger", "clearing"],
  },
  {
    title: "MM01 asks to re-enter, which only staff can now grant",
    sender: "mm01",
    events: [{ type: "reenter", badge: "MM01", class: "*" }],
    expected: ["reject"],
  },
  {
    title: "Staff let ACME back in",
    sender: "ops",
    events: [{ type: "staff-reenter", group: "ACME" }],
    expected: ["reentry", "reentry", "clearing"],
  },
];

function describe(notification) {
  const { type, badge, reasons, counters, group } = notification;
  const scope = `${badge} in ${notification.class === "*" ? "every class" : notification.class}`;
  if (type === "clearing") return `NOTICE   ${group}: ${notification.notice}`;
  if (type === "reject") return `REFUSED  ${scope}: ${notification.reason}`;
  if (type === "reentry") return `RE-ENTRY ${scope}`;
  if (counters === undefined) return `PURGE    ${scope}: ${reasons}, ${group} is locked`;
  return `PURGE    ${scope}: ${reasons.map((name) => `${name} ${counters[name]} > ${config.thresholds[name]}`)}`;
}

async function startDaemon(folder) {
  const path = join(folder, "quoteguard.json");
  writeFileSync(path, JSON.stringify(config), { mode: 0o600 });
  const child = spawn(process.execPath, [CLI, "serve", "--config", path]);
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const exited = once(child, "close").then(([code]) => code);
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    exited.then(() => Promise.reject(new Error(`the daemon did not start:\n${log}`))),
  ]);
  return { address: JSON.parse(line).lines, stop: () => child.kill("SIGTERM"), exited };
}

function logIn(address, user, onNotification = () => {}) {
  const { password } = config.logins[user];
  const onPullQuotes = (cause) => console.error(`${user} would pull its quotes: ${cause}`);
  return connectClient({ address, user, password, timeoutMs: 10_000, onNotification, onPullQuotes });
}

async function trade(address) {
  const heard = [];
  const clients = { engine: await logIn(address, "engine"), ops: await logIn(address, "ops") };
  for (const user of ["mm01", "clr1"]) {
    clients[user] = await logIn(address, user, (notification) => heard.push({ user, ...notification }));
  }
  try {
    for (const [index, { title, sender, events, expected }] of STEPS.entries()) {
      console.log(`\n${index + 1}. ${title}`);
      for (const event of events) clients[sender].send(event);
      for (const user of [sender, "mm01", "clr1"]) await clients[user].sync();
      const results = heard.splice(0).sort((a, b) => a.seq - b.seq);
      for (const result of results) console.log(`     to ${result.user}  ${describe(result)}`);
      deepStrictEqual(
        results.map(({ type, reasons }) => reasons?.join() ?? type),
        expected,
      );
    }
  } finally {
    await Promise.all(Object.values(clients).map((client) => client.close()));
  }
}

/** Trips a badge of no group again and again, and times each fill until its purge is back in this process. */
async function measureLatency(address) {
  let purged;
  const engine = await logIn(address, "engine", ({ type, badge }) => {
    if (type === "purge" && badge === "MM09") purged(performance.now());
  });
  const micros = [];
  try {
    while (micros.length < WARM_UP_PURGES + TIMED_PURGES) {
      const purge = new Promise((resolve) => {
        purged = resolve;
      });
      const sentMs = performance.now();
      engine.send({ ...fill(call("SPY"), "buy", 251), badge: "MM09" });
      micros.push(((await purge) - sentMs) * 1000);
      engine.send({ type: "reenter", badge: "MM09", class: "SPY" });
      await engine.sync();
    }
  } finally {
    await engine.close();
  }
  const sorted = micros.slice(WARM_UP_PURGES).sort((a, b) => a - b);
  const at = (share) => `${Math.round(sorted[Math.floor(sorted.length * share)])} µs`;
  return `p50 ${at(0.5)}, p99 ${at(0.99)} from Node over TCP, with JSON and the default settings`;
}

/** The fastest way needs koffi and a C compiler. Where one is missing, TCP is the fastest that this machine has. */
function measureSharedMemory(folder, overTcp) {
  const args = [CLI, "bench", "--shm", "--rates", "1000", "--seconds", "1", "--json", "--out", folder];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  console.log("\nLatency from sending a fill to receiving its purge on this machine, with the journal on");
  if (status !== 0) console.log(`     (shared memory was not timed: ${stderr.trim().split("\n")[0]})`);
  console.log(`     ${overTcp}`);
  if (status !== 0) return;
  const { layout, idle, steps } = JSON.parse(stdout);
  const [p50, p99] = [steps[0].p50, steps[0].p99].map((micros) => `${micros.toFixed(1)} µs`);
  console.log(`     p50 ${p50}, p99 ${p99} from C through shared memory, with layout ${layout} and idle ${idle}`);
}

const folder = mkdtempSync(join(tmpdir(), "quoteguard-sample-"));
let daemon;
try {
  daemon = await startDaemon(folder);
  const { periodMs, ...limits } = config.thresholds;
  console.log(
    `quoteguard is serving on ${daemon.address}. Group ACME has the badges MM01 and MM02; CLR1 clears for it.`,
  );
  console.log(
    `Thresholds over ${periodMs / 1000} s: ${Object.entries(limits)
      .map((pair) => pair.join(" "))
      .join(", ")}.`,
  );
  await trade(daemon.address);
  const overTcp = await measureLatency(daemon.address);
  console.log("\nTo run your own: node dist/cli.js init, then node dist/cli.js serve. See docs/firm-guide.md.");
  daemon.stop();
  await daemon.exited;
  measureSharedMemory(folder, overTcp);
} finally {
  daemon?.stop();
  process.exitCode = await daemon?.exited;
  rmSync(folder, { recursive: true, force: true });
}
