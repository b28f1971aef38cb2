import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatSeries } from "@quoteguard/core/model/series";
import { seriesOf } from "@quoteguard/core/records/series-key";
import { type Figures, report, sized } from "../support/figures.ts";
import {
  badgeName,
  className,
  EXPIRATION,
  executionPattern,
  Field,
  PATTERN_LENGTH,
  START_SECONDS,
  THRESHOLDS,
} from "../support/workload.ts";
import { CLI, OTHER_CLI } from "../wire/sweeper.ts";

const ROWS_PER_SECOND = 10_000;
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const pattern = executionPattern(1024);
const fields = Array.from({ length: PATTERN_LENGTH }, (_, index) => {
  const field = pattern.subarray(index * Field.Words);
  const series = formatSeries(seriesOf(className(field[Field.Class]), EXPIRATION, field[Field.SeriesLow]));
  return [
    badgeName(field[Field.Badge]),
    series,
    field[Field.Sell] ? "sell" : "buy",
    field[Field.Quantity],
    field[Field.Available],
  ].join();
});

/** A CSV file of fills with ids and prices. */
function writeRows(file: string, rows: number): void {
  writeFileSync(file, "time,badge,series,side,quantity,available,price,id\n");
  for (let first = 0; first < rows; first += ROWS_PER_SECOND) {
    const second = new Date((START_SECONDS + first / ROWS_PER_SECOND) * 1000).toISOString().slice(0, 20);
    const rowAt = (row: number): string =>
      `${second}${String(row - first).padStart(4, "0")}Z,${fields[row % PATTERN_LENGTH]},1.25,E${row}\n`;
    appendFileSync(file, Array.from({ length: ROWS_PER_SECOND }, (_, offset) => rowAt(first + offset)).join(""));
  }
}

/** The whole command, from its start to its exit. */
function run(cli: string, file: string, config: string): { ms: number; peakBytes: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", PRINT_PEAK, cli, "replay", file, "--config", config],
    {
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
    },
  );
  if (status !== 0) throw new Error(stderr);
  return { ms: performance.now() - start, peakBytes: Number(stderr.trim().split("\n").at(-1)) * 1024 };
}

function replay(folder: string, name: string, rows: number): Figures {
  const [file, config] = [join(folder, "fills.csv"), join(folder, "config.json")];
  writeRows(file, rows);
  writeFileSync(config, JSON.stringify({ thresholds: THRESHOLDS }));
  const { ms, peakBytes } = run(CLI, file, config);
  return {
    [`${name}RowsPerSecond`]: (rows * 1000) / ms,
    [`${name}PeakMegabytes`]: peakBytes / 1e6,
    ...(OTHER_CLI !== undefined && { [`${name}VsOther`]: run(OTHER_CLI, file, config).ms / ms }),
  };
}

const folder = mkdtempSync(join(tmpdir(), "quoteguard-replay-"));
try {
  report({
    ...replay(folder, "replayMillion", sized(1e6, 1e4)),
    ...replay(folder, "replayTenMillion", sized(1e7, 1e5)),
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
