import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startThread } from "@quoteguard/daemon/pipeline/threads";
import type { NuisanceData } from "../neighbours/nuisance.thread.ts";
import { LOGINS, NUISANCES, type Nuisance } from "../neighbours/nuisances.ts";
import { type Figures, report, sized } from "../support/figures.ts";
import { Sweeper, startListedDaemon } from "../wire/sweeper.ts";

/** A purge may take this long, or a hundred times the quiet 99th percentile if that is more. */
const ALLOWED_MS = 50;
const DAY_END_MS = Date.UTC(2030, 11, 21);
/** The time from the start to midnight, in which ten million pairs are quoted. */
const EVENING_MS = sized(60_000, 5000);

const CONFIG = {
  timeZone: "UTC",
  logins: LOGINS,
  badges: { TIES: { thresholds: { periodMs: 30_000, percentage: 100, netting: "every-period" as const } } },
};

/** The environment of a daemon on whose system clock the day ends at `midnightMs`. */
function dayEndingAt(midnightMs: number, folder: string): NodeJS.ProcessEnv {
  const preload = join(folder, "clock.cjs");
  writeFileSync(preload, `const { now } = Date;\nDate.now = () => now() + ${DAY_END_MS - midnightMs};\n`);
  return { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
}

/** The re-entry after each trip is timed as if it were a purge, so that a pause cannot fall between two measurements. */
async function slowestSweepMs(sweeper: Sweeper, nuisance: Promise<unknown>): Promise<number> {
  let isOver = false;
  const over = nuisance.finally(() => {
    isOver = true;
  });
  let slowestMs = 0;
  while (!isOver) {
    const startMs = performance.now();
    const purgeMs = (await sweeper.sweepOnce()) / 1e6;
    slowestMs = Math.max(slowestMs, purgeMs, performance.now() - startMs - purgeMs);
    await sleep(1);
  }
  await over;
  return slowestMs;
}

async function measure(nuisance: Nuisance, folder: string): Promise<Figures> {
  const midnightMs = Date.now() + (nuisance === "midnight" ? EVENING_MS : 3_600_000);
  const daemon = await startListedDaemon({ ...CONFIG, warmUp: sized(1, 0) === 1 }, dayEndingAt(midnightMs, folder));
  const sweeper = await Sweeper.ofDaemon(daemon);
  const quietP99Ms = (await sweeper.sweepMany(sized(1000, 20), 1)).getValueAtPercentile(99) / 1e6;
  const { addresses, password, configFile } = daemon;
  const data: NuisanceData = { ...addresses, password, configFile, nuisance, midnightMs, scale: sized(1, 0.002) };
  const thread = startThread("nuisance", data);
  const slowestMs = await Promise.race([slowestSweepMs(sweeper, once(thread, "message")), daemon.ended]);
  sweeper.close();
  await Promise.all([thread.terminate(), daemon.stop()]);
  return {
    [`${nuisance}SlowestMs`]: slowestMs,
    [`${nuisance}VsAllowed`]: slowestMs / Math.max(ALLOWED_MS, 100 * quietP99Ms),
  };
}

const folder = mkdtempSync(join(tmpdir(), "quoteguard-bench-"));
const figures: Figures = {};
const chosen = process.env.NUISANCES?.split(",") ?? Object.keys(NUISANCES);
for (const nuisance of chosen as Nuisance[]) Object.assign(figures, await measure(nuisance, folder));
rmSync(folder, { recursive: true });
report(figures);
