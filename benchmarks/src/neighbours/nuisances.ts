import { once } from "node:events";
import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { connectTo } from "@quoteguard/feed-adapter/net/address";

/** What one login does, or ordinary size brings about, that must not hold up another badge's purge. */

export interface Site {
  lines: string;
  password: string;
  /** Rewrites the configuration with these keys, and resolves once the daemon has taken it. */
  reload(keys: object): Promise<void>;
  /** By `Date.now()` here: when the daemon's day, 20 December 2030, ends. */
  midnightMs: number;
  /** 1 in a full run. */
  scale: number;
}

const PASSWORD = "neighbour";
export const LOGINS = {
  maker: { password: PASSWORD, role: "market-maker" as const, badges: ["MM02"] },
  clearing: { password: PASSWORD, role: "clearing" as const, clearingFirm: "CLR" },
  market: { password: PASSWORD, role: "feed" as const },
};

/** The longest that a login which is being slowed is waited for. */
const PATIENCE_MS = 8000;
const LINES_PER_WRITE = 1000;

const strikeOf = (index: number): string => String(1000 * (1 + index)).padStart(8, "0");
const quote = (badge: string, series: string): string =>
  `{"type":"quote","badge":"${badge}","series":"${series}","bidSize":10,"askSize":10}`;
const quoteInClass = (index: number): string => quote("MM02", `N${index}X301220C00100000`);

function logIn({ lines }: Site, user: keyof typeof LOGINS, from?: number): Socket {
  const socket = connectTo(lines).on("error", () => {});
  socket.write(`${JSON.stringify({ type: "login", user, password: PASSWORD, from })}\n`);
  return socket;
}

/** Sends the lines as fast as the daemon takes them, and resolves once it has decided them or patience is at an end. */
async function flood(
  socket: Socket,
  count: number,
  lineAt: (index: number) => string,
  patienceMs = PATIENCE_MS,
): Promise<void> {
  const answers = createInterface(socket).on("error", () => {});
  const synced = new Promise<void>((resolve) => answers.on("line", (line) => line.includes('"synced"') && resolve()));
  const send = async (): Promise<void> => {
    for (let from = 0; from < count; from += LINES_PER_WRITE) {
      const batch = Array.from({ length: Math.min(LINES_PER_WRITE, count - from) }, (_, index) => lineAt(from + index));
      if (!socket.write(`${batch.join("\n")}\n`)) await new Promise((resolve) => socket.once("drain", resolve));
    }
    socket.write('{"type":"sync"}\n');
    await synced;
  };
  await Promise.race([send(), once(answers, "close").catch(() => {}), sleep(patienceMs)]);
  answers.close();
  socket.resume();
}

/** Twenty badges quote 1,000 classes. Half of the series expire at midnight. */
function quotePairs(site: Site, pairs: number): Promise<void> {
  const lineAt = (index: number): string => {
    const series = Math.floor(index / 20);
    const strike = Math.floor(series / 1000);
    return quote(`B${index % 20}`, `N${series % 1000}X${strike % 2 ? "301220" : "311219"}C${strikeOf(strike)}`);
  };
  return flood(logIn(site, "market"), pairs * site.scale, lineAt, 600_000);
}

export const NUISANCES = {
  async thresholdsForAll(site: Site): Promise<void> {
    const socket = logIn(site, "maker");
    const set = (index: number): string =>
      JSON.stringify({ type: "thresholds", badge: "MM02", class: "*", periodMs: 100, volume: 1 + index });
    await flood(socket, 5000 * site.scale, quoteInClass);
    await flood(socket, 5000 * site.scale, set);
  },

  badLines: (site: Site): Promise<void> => flood(logIn(site, "clearing"), 600_000 * site.scale, () => "x"),

  async largeReload({ reload, scale }: Site): Promise<void> {
    const set = { periodMs: 1000, volume: 10_000 };
    const classes = Object.fromEntries(Array.from({ length: 5000 * scale }, (_, index) => [`N${index}X`, set]));
    await reload({ badges: Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`B${index}`, { classes }])) });
  },

  twentyMillionPairs: (site: Site): Promise<void> => quotePairs(site, 20_000_000),

  async midnight(site: Site): Promise<void> {
    await quotePairs(site, 10_000_000);
    await sleep(Math.max(site.midnightMs - Date.now(), 0) + 10_000 * site.scale);
  },

  /** Seventeenths, each in a series of its own, add up to the badge's threshold of 100% and go back, again and again. */
  exactTies(site: Site): Promise<void> {
    const fill = (index: number): string => {
      const side = Math.floor(index / 17) % 2 ? "sell" : "buy";
      const series = `N0X301220C${strikeOf(index)}`;
      return JSON.stringify({ badge: "TIES", series, side, quantity: 1, available: 17 });
    };
    return flood(logIn(site, "market"), 24_000 * site.scale, fill);
  },

  async blockedQuotes(site: Site): Promise<void> {
    const socket = logIn(site, "maker");
    socket.write(`${JSON.stringify({ type: "purge", badge: "MM02", class: "*", hold: true })}\n`);
    await flood(socket, 500_000 * site.scale, () => quoteInClass(0));
  },

  async manyConnections(site: Site): Promise<void> {
    const sockets = Array.from({ length: Math.ceil(512 * site.scale) }, () => logIn(site, "maker").resume());
    await sleep(2000 * site.scale);
    for (const socket of sockets) socket.destroy();
  },

  /** A market maker that is blocked in 5,000 classes logs in again and again, on 100 connections, and asks for a replay. */
  async reconnections(site: Site): Promise<void> {
    const hold = (index: number): string =>
      JSON.stringify({ type: "purge", badge: "MM02", class: `N${index}X`, hold: true });
    await flood(logIn(site, "maker"), 5000 * site.scale, hold);
    const endMs = performance.now() + 4000 * site.scale;
    const loop = async (): Promise<void> => {
      while (performance.now() < endMs) {
        const socket = logIn(site, "maker", 1);
        await once(socket, "data");
        socket.destroy();
      }
    };
    await Promise.all(Array.from({ length: Math.ceil(100 * site.scale) }, loop));
  },

  manyClasses: (site: Site): Promise<void> => flood(logIn(site, "maker"), 33_000 * site.scale, quoteInClass),
};

export type Nuisance = keyof typeof NUISANCES;
