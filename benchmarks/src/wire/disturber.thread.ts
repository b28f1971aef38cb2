import { setMaxListeners } from "node:events";
import { request as httpRequest } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import type { DaemonProcess } from "@quoteguard/cli/bench/daemon-process";
import { LOCKED_BADGE, LOCKED_GROUP, SERIES_A_CLASS } from "@quoteguard/daemon/rehearsal/names";
import { SqfFeed } from "@quoteguard/daemon/rehearsal/sqf-feed";
import { connectTo } from "@quoteguard/feed-adapter/net/address";
import { LISTED_CLASSES } from "./sweeper.ts";

export type Disturbance = "none" | "staffReentry" | "scrape" | "tenConsoles" | "quotes";

export type DisturberData = Pick<DaemonProcess, "addresses" | "password">;

const CONSOLE_TYPES = "purge,reentry,clearing,order-block,order-unblock";

const { addresses, password }: DisturberData = workerData;
const feed = await SqfFeed.start(connectTo(addresses.sqf), password, 0);
let nextClass = 0;

function request(path: string, signal: AbortSignal, body?: object): Promise<void> {
  const options = { auth: `staff:${password}`, signal };
  const post = { method: "POST", headers: { "content-type": "application/json" } };
  return new Promise((resolve, reject) => {
    const call = httpRequest(
      `http://${addresses.http}${path}`,
      body ? { ...options, ...post } : options,
      (response) => {
        if (response.statusCode !== 200) reject(new Error(`${path} answered ${response.statusCode}`));
        response.on("close", resolve).resume();
      },
    );
    call.on("error", (error) => (signal.aborted ? resolve() : reject(error))).end(body && JSON.stringify(body));
  });
}

async function every(ms: number, signal: AbortSignal, act: () => Promise<unknown>): Promise<void> {
  while (!signal.aborted) await act().then(() => sleep(ms));
}

function quoteClasses(count: number): Promise<void> {
  for (let left = count; left > 0; left--, nextClass = (nextClass + 1) % LISTED_CLASSES) {
    for (let series = 0; series < SERIES_A_CLASS; series++) feed.quote(LOCKED_BADGE, nextClass, series, 100, true);
  }
  return feed.settle();
}

/** The group that is wiped has quoted 20,000 series. A kill that ends in mid-air is lifted all the same. */
async function killAndReenter(): Promise<void> {
  for (const action of ["kill", "staff-reenter"]) {
    await request(`/api/${action}`, new AbortController().signal, { group: LOCKED_GROUP });
  }
}

/** What the page does: it holds the stream open, and asks for the overview once a second. */
function oneConsole(signal: AbortSignal): Promise<unknown> {
  const overview = (): Promise<void> => request("/api/overview?limit=50&maxAgeMs=1500", signal);
  return Promise.all([request(`/api/notifications?types=${CONSOLE_TYPES}`, signal), every(1000, signal, overview)]);
}

const DISTURBANCES: Record<Disturbance, (signal: AbortSignal) => Promise<unknown>> = {
  none: async () => {},
  staffReentry: (signal) => every(50, signal, killAndReenter),
  scrape: (signal) => every(50, signal, () => request("/metrics", signal)),
  tenConsoles: (signal) => Promise.all(Array.from({ length: 10 }, () => oneConsole(signal))),
  quotes: (signal) => every(4, signal, () => quoteClasses(10)),
};

let controller = new AbortController();
let running: Promise<unknown> = quoteClasses(LISTED_CLASSES);
parentPort?.on("message", async (disturbance: Disturbance) => {
  controller.abort();
  await running;
  controller = new AbortController();
  setMaxListeners(100, controller.signal);
  running = DISTURBANCES[disturbance](controller.signal);
  parentPort?.postMessage("begun");
});
