import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connectClient } from "@quoteguard/client/client";
import { loadConfig, parseConfig } from "@quoteguard/config/config";
import { toDaemonConfig } from "@quoteguard/config/daemon-config";
import type { RawEvent, Thresholds } from "@quoteguard/core/model/events";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import type { Daemon } from "@quoteguard/daemon/daemon";
import { createLog } from "@quoteguard/daemon/log";
import { parseAddress } from "@quoteguard/feed-adapter/net/address";
import { launch } from "../serve/launch.ts";
import { Makers } from "./makers.ts";
import { contraOf, DEMO_SETTINGS, DemoMarket } from "./market.ts";

export interface DemoOptions {
  config?: string;
  listen: string;
  seed: number;
}

const TICK_MS = 20;
/** After a longer pause, such as the machine's sleep, the market goes on from where it was and does not catch up. */
const LONGEST_STEP_MS = 200;
const SOURCE = "simulation";

/** Runs until a signal, in a folder that it then removes. */
export async function demo({ config: path, listen, seed }: DemoOptions): Promise<void> {
  if (parseAddress(listen) === undefined) throw badField("--listen", listen, "HOST:PORT, such as 127.0.0.1:7402");
  const thresholds = path === undefined ? undefined : await generalThresholdsIn(path);
  const stopping = new AbortController();
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => stopping.abort());
  const dataDir = mkdtempSync(join(tmpdir(), "quoteguard-demo-"));
  process.on("exit", () => rmSync(dataDir, { recursive: true, force: true }));

  const [staff, maker, feed] = [newPassword(), newPassword(), newPassword()];
  const config = parseConfig({
    ...DEMO_SETTINGS,
    ...(thresholds && { thresholds, badges: {} }),
    listen: { lines: "127.0.0.1:0", sqf: false, http: listen },
    dataDir,
    journal: { retainBytes: 2 ** 26 },
    threads: { shards: 1, idle: "park" },
    logins: {
      [SOURCE]: { password: feed, role: "feed" },
      ops: { password: staff, role: "staff" },
      alpha: { password: maker, role: "market-maker", badges: ["MM01", "MM02"] },
    },
  });
  const daemon = await launch(toDaemonConfig(config, dataDir), createLog().child({}, { level: "error" }));
  console.log(`A simulated market is running. Press Ctrl-C to stop it; nothing is kept.

  Console   http://${daemon.addresses.http}/
  User      ops
  Password  ${staff}

That login is staff. For a market maker's view, sign in as alpha with ${maker}`);
  try {
    await Promise.race([
      play(daemon, feed, seed, stopping.signal),
      daemon.failure.then((error) => Promise.reject(error)),
    ]);
  } finally {
    stopping.abort();
    await daemon.close();
  }
}

async function generalThresholdsIn(path: string): Promise<Thresholds> {
  const { thresholds } = await loadConfig(path);
  if (thresholds === undefined) throw new InputError(`${path}: thresholds is missing: the demo uses that set`);
  return thresholds;
}

function newPassword(): string {
  return randomBytes(8).toString("hex");
}

/** What the daemon refuses is of no interest: the operator may have lifted a lock first, for example. */
async function send(control: Daemon["control"], event: RawEvent): Promise<void> {
  await control.submit(event.type === "staff-reenter" ? "ops" : SOURCE, event).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
}

async function play(
  { control, addresses, health }: Daemon,
  password: string,
  seed: number,
  stopped: AbortSignal,
): Promise<void> {
  const [market, makers] = [new DemoMarket(seed), new Makers()];
  let [elapsedMs, lastTickMs] = [0, performance.now()];
  // The makers hear of their purges as a real engine would.
  const engine = await connectClient({
    address: addresses.lines,
    user: SOURCE,
    password,
    onNotification: (notification) => makers.hear(notification, elapsedMs),
    onPullQuotes: () => {},
    onError: () => {},
  });
  health.setFeed(SOURCE, "up");
  while (!stopped.aborted) {
    elapsedMs += Math.min(performance.now() - lastTickMs, LONGEST_STEP_MS);
    lastTickMs = performance.now();
    const events: RawEvent[] = [...makers.due(elapsedMs)];
    for (const event of market.until(elapsedMs)) {
      if (makers.isQuoting(event)) events.push(event, ...(event.type === "quote" ? [] : contraOf(event)));
    }
    await Promise.all(events.map((event) => send(control, event)));
    await sleep(TICK_MS);
  }
  await engine.close();
}
