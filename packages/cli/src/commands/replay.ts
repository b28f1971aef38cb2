import { type Command, InvalidArgumentError, Option } from "commander";
import type { ReplayOptions } from "../replay/options.ts";

const MAX_REENTER_AFTER_MS = 86_400_000;

export function addReplay(program: Command): void {
  program
    .command("replay")
    .summary("run a file of events through the protections")
    .description("Run a file of events through the protections, and print the purges and re-entries that they cause.")
    .argument("<file>", "CSV, JSON Lines or a FIX log, plain or gzipped; - for standard input; or a journal")
    .option("-c, --config <file>", "thresholds and groups (default: a journal's own, else quoteguard.yaml)")
    .option("--shards <n>", "threshold threads; the output is the same for any number", wholeNumber(1, 64))
    .addOption(formatOption())
    .addOption(badgeOption())
    .addOption(sortOption())
    .addOption(reenterAfterOption())
    .addOption(whatIfOption())
    .action(async (file: string, options: ReplayOptions) => {
      const { replay } = await import("../replay/replay.ts");
      const { withConfigFor } = await import("../history/locate.ts");
      await replay(file, withConfigFor(file, options));
    });
}

export function formatOption(): Option {
  return new Option("--format <format>", "a table on a terminal by default, else jsonl").choices(["jsonl", "table"]);
}

export function badgeOption(): Option {
  return new Option("--badge <name>", "the badge of every event, for a file that names none");
}

export function sortOption(): Option {
  return new Option("--sort", "order the rows by time first, in memory");
}

export function reenterAfterOption(): Option {
  return new Option("--reenter-after <ms>", "lift each block and lock after this many milliseconds").argParser(
    wholeNumber(0, MAX_REENTER_AFTER_MS),
  );
}

export function whatIfOption(): Option {
  return new Option("--what-if", "decide a journal's events afresh, under --config and --reenter-after");
}

/** A parser for a flag's value. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max.toLocaleString("en-US")}.`);
  };
}
