import { type Command, Option } from "commander";
import type { SimulateOptions } from "../simulate/simulate.ts";
import { formatOption, sortOption } from "./replay.ts";

export function addSimulate(program: Command): void {
  program
    .command("simulate")
    .summary("run orders and quotes through a model of the exchange")
    .description("Run orders and quotes through a model of the exchange, and print the trades and purges that follow.")
    .argument("<file>", "CSV or JSON Lines, plain or gzipped; - for standard input")
    .option("-c, --config <file>", "thresholds, limits and the venue's settings, in YAML or JSON")
    .addOption(formatOption())
    .addOption(sortOption())
    .option("--no-thresholds", "count no execution toward a threshold")
    .addOption(new Option("--compare", "also run it without thresholds, and sum up both").conflicts("thresholds"))
    .option("--write-events <file>", "write the quotes and their executions as events for replay")
    .action(async (file: string, options: SimulateOptions) => {
      const { simulate } = await import("../simulate/simulate.ts");
      await simulate(file, options);
    });
}
