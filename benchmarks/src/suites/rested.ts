import type { Config } from "@quoteguard/config/config";
import { type Figures, medianRatio, report } from "../support/figures.ts";
import { atPercentile } from "../support/percentiles.ts";
import { fastestOrEnd } from "../support/settings.ts";
import { measureRested, type Rested, restedFigures, sideOf } from "../wire/rested.ts";
import { openEcho, openWay, PROTOCOLS, type Way } from "../wire/ways.ts";

const CONFIGS: Record<string, Config> = { default: {}, polled: fastestOrEnd() };
const nameOf = (setting: string, protocol: string): string => setting + protocol[0].toUpperCase() + protocol.slice(1);

const ways: Record<string, Way> = { restedEcho: await openEcho() };
for (const [setting, config] of Object.entries(CONFIGS)) {
  for (const protocol of PROTOCOLS) {
    const way = await openWay(protocol, { config });
    ways[nameOf(setting, protocol)] = way;
    // One that spins would starve the start of the next.
    process.kill(way.pid, "SIGSTOP");
  }
}
const rested = await measureRested(Object.fromEntries(Object.entries(ways).map(([name, way]) => [name, sideOf(way)])));
await Promise.all(Object.values(ways).map((way) => way.stop()));

/** That of the slowest protocol. */
function ratioToEcho(setting: string, rest: keyof Rested): number {
  const p50Of = (name: string): number[] => atPercentile(rested[name][rest], 50);
  return Math.max(...PROTOCOLS.map((protocol) => medianRatio(p50Of(nameOf(setting, protocol)), p50Of("restedEcho"))));
}

const figures: Figures = {};
for (const setting of Object.keys(CONFIGS)) {
  figures[`${setting}VsEcho`] = ratioToEcho(setting, "after1Ms");
  figures[`${setting}After20MsVsEcho`] = ratioToEcho(setting, "after20Ms");
}
report(Object.assign(figures, ...Object.entries(rested).map(([name, rounds]) => restedFigures(name, rounds))));
