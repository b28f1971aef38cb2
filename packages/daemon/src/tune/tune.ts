import { readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { renderReport } from "@quoteguard/console/report/document";
import type { Tuning } from "@quoteguard/console/report/tuning";
import { count } from "@quoteguard/core/explain/summary";
import { InputError } from "@quoteguard/core/input/input-error";
import type { Settings } from "@quoteguard/core/settings/settings";
import { formatInstant } from "@quoteguard/core/time/instant";
import { DEFAULT_TIME_ZONE } from "@quoteguard/core/time/time-zone";
import { STANDARD_INPUT } from "@quoteguard/feed-adapter/files/bytes";
import { placeOf } from "@quoteguard/feed-adapter/files/read-events";
import { readConfigFile } from "../config/config-file.ts";
import { openEvents } from "../history/input.ts";
import { Printer } from "../output/printer.ts";
import { threadUrl } from "../pipeline/threads.ts";
import { caveatsOf } from "./caveats.ts";
import { checkDestinations, writeOutput } from "./destinations.ts";
import { toCsv, toTable } from "./output.ts";
import { proposedConfig } from "./proposed-config.ts";
import { study } from "./study.ts";
import { recordTape } from "./tape.ts";

export interface TuneOptions {
  config?: string;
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
    const tape = await recordTape(path, config, read(printer));
    const found = await study(tape, { reenterAfterMs, budget, threads, onProgress });
    const { present, proposed, classes } = found;
    tuning = {
      source: path === STANDARD_INPUT ? placeOf(path) : basename(resolve(path)),
      timeZone: config.timeZone ?? DEFAULT_TIME_ZONE,
      from: tape.from && formatInstant(tape.from),
      to: tape.to && formatInstant(tape.to),
      days: tape.days,
      timelineStarts: tape.timeline.map((ms) => new Date(ms).toISOString()),
      executions: classes.reduce((sum, { executions }) => sum + executions, 0),
      contracts: classes.reduce((sum, { contracts }) => sum + contracts, 0),
      ...{ reenterAfterMs, budget, present, proposed, classes },
      caveats: caveatsOf(tape, found),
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
