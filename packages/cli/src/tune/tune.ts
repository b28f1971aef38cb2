import { readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { caveatsOf } from "@quoteguard/analysis/tune/caveats";
import { proposedConfig } from "@quoteguard/analysis/tune/proposed-config";
import { study } from "@quoteguard/analysis/tune/study";
import { recordTape } from "@quoteguard/analysis/tune/tape";
import { readConfigFile } from "@quoteguard/config/config-file";
import { renderReport } from "@quoteguard/console/report/document";
import type { Tuning } from "@quoteguard/console/report/tuning";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Settings } from "@quoteguard/core/model/settings";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { DEFAULT_TIME_ZONE } from "@quoteguard/core/model/time/time-zone";
import { count } from "@quoteguard/core/model/words";
import { threadUrl } from "@quoteguard/daemon/pipeline/threads";
import { STANDARD_INPUT } from "@quoteguard/feed-adapter/files/bytes";
import { placeOf } from "@quoteguard/feed-adapter/files/read-events";
import { openEvents, warnOfUnusedBadge } from "../history/input.ts";
import { Printer } from "../output/printer.ts";
import { toCsv } from "./csv.ts";
import { checkDestinations, writeOutput } from "./destinations.ts";
import { toTable } from "./table.ts";

export interface TuneOptions {
  config?: string;
  badge?: string;
  sort?: boolean;
  reenterAfter: number;
  budget?: number;
  out?: string;
  outConfig?: string;
  format: "table" | "json" | "csv";
  threads?: number;
}

const FORMATS = { table: toTable, csv: toCsv, json: (tuning: Tuning): string => `${JSON.stringify(tuning)}\n` };

/** Replays the input under many settings, prints the numbers, and writes the report and the proposal. */
export async function tune(path: string, options: TuneOptions): Promise<void> {
  const { reenterAfter: reenterAfterMs, budget, threads, out } = options;
  const outConfig = proposalPath(options);
  const { config, read } = await openEvents(path, options);
  checkDestinations([out, outConfig], [path, options.config]);
  // As it was written, without the defaults and resolved paths of `config`.
  const original = options.config === undefined ? config : await asWritten(options.config, config);

  const printer = new Printer("jsonl", undefined);
  const onProgress = (runs: number, expected: number): void =>
    printer.progress.show(runs / expected, count(runs, "run"));
  let tuning: Tuning;
  try {
    const onBadgeUnused = (): void => warnOfUnusedBadge(options, printer);
    const tape = await recordTape(path, config, (sink) => read(printer, { sink, onBadgeUnused }));
    const found = await study(tape, { reenterAfterMs, budget, threads, threadUrl: threadUrl("tune"), onProgress });
    const { present, proposed, heldOut, classes, groups } = found;
    tuning = {
      source: path === STANDARD_INPUT ? placeOf(path) : basename(resolve(path)),
      timeZone: config.timeZone ?? DEFAULT_TIME_ZONE,
      from: tape.from && formatInstant(tape.from),
      to: tape.to && formatInstant(tape.to),
      days: tape.days,
      timelineStarts: tape.timeline.map((ms) => new Date(ms).toISOString()),
      executions: classes.reduce((sum, { executions }) => sum + executions, 0),
      contracts: classes.reduce((sum, { contracts }) => sum + contracts, 0),
      dollars: tape.pricedExecutions > 0 ? classes.reduce((sum, { dollars = 0 }) => sum + dollars, 0) : undefined,
      ...{ reenterAfterMs, budget, present, proposed, heldOut, classes, groups },
      caveats: caveatsOf(tape, found, budget),
    };
  } finally {
    printer.progress.clear();
  }

  if (out !== undefined) writeOutput(out, renderReport(tuning, builtAsset("report.js"), builtAsset("report.css")));
  if (outConfig !== undefined) {
    // It may hold passwords, so it is no more open than the file that it was made from.
    const mode = options.config === undefined ? undefined : (statSync(options.config).mode & 0o666) | 0o600;
    writeOutput(outConfig, proposedConfig(original, tuning, /\.json$/i.test(outConfig) ? "json" : "yaml"), mode);
  }
  await printer.print(FORMATS[options.format](tuning));
  if (tuning.executions === 0) printer.tell(`quoteguard: warning: ${placeOf(path)}: there are no executions in it`);
  if (out !== undefined) printer.tell(`Wrote the report to ${out}`);
  if (outConfig !== undefined) printer.tell(`Wrote the proposed configuration to ${outConfig}`);
}

function proposalPath({ budget, out, outConfig }: TuneOptions): string | undefined {
  if (budget !== undefined)
    return outConfig ?? (out === undefined ? "proposed.yaml" : `${out.replace(/\.html?$/i, "")}.proposed.yaml`);
  if (outConfig !== undefined)
    throw new InputError("--out-config needs --budget, the purges a day to propose thresholds for");
  return undefined;
}

/** A pipe cannot be read twice. */
async function asWritten(path: string, loaded: Settings): Promise<Settings> {
  return statSync(path).isFile() ? ((await readConfigFile(path)).value as Settings) : loaded;
}

function builtAsset(name: string): string {
  return readFileSync(new URL(name, threadUrl("tune")), "utf8");
}
