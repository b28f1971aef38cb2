import { type Command, Option } from "commander";
import type { TuneOptions } from "../tune/tune.ts";
import { badgeOption, reenterAfterOption, sortOption, wholeNumber } from "./replay.ts";

const DEFAULT_REENTER_AFTER_MS = 1000;

export function addTune(program: Command): void {
  program
    .command("tune")
    .summary("choose thresholds from your own executions")
    .description("Replay a file or a journal under many thresholds, and report what each would have done.")
    .argument("<file>", "a file of events as for replay, a dataDir or a .journal file")
    .option(
      "-c, --config <file>",
      "the present thresholds and groups (default: a journal's latest, else quoteguard.yaml)",
    )
    .addOption(badgeOption())
    .addOption(sortOption())
    .addOption(reenterAfterOption().default(DEFAULT_REENTER_AFTER_MS))
    .option(
      "--budget <purges>",
      "propose thresholds for this many purges a day in each badge and class",
      wholeNumber(0, 1e6),
    )
    .option("--out <file>", "write the report, one HTML page")
    .option("--out-config <file>", "where the proposal goes (default: REPORT.proposed.yaml, or proposed.yaml)")
    .addOption(
      new Option("--format <format>", "of the numbers on standard output")
        .choices(["table", "json", "csv"])
        .default("table"),
    )
    .option("--threads <n>", "by default one for each core; the result is the same for any number", wholeNumber(1, 64))
    .action(async (file: string, options: TuneOptions) => {
      const { tune } = await import("../tune/tune.ts");
      const { withConfigFor } = await import("../history/locate.ts");
      await tune(file, withConfigFor(file, options));
    });
}
