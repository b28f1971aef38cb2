import { type Command, Option } from "commander";
import type { ExplainOptions } from "../explain/explain.ts";
import { reenterAfterOption, sortOption, whatIfOption, wholeNumber } from "./replay.ts";

export function addExplain(program: Command): void {
  const number = wholeNumber(1, Number.MAX_SAFE_INTEGER);
  const command = program
    .command("explain")
    .summary("show the executions and the arithmetic behind a purge")
    .description("Show why each purge, order-block and order-reject in a journal or a file was sent.")
    .argument("[file]", "a dataDir, a .journal file, or a file of events; by default the dataDir of --config")
    .option("-c, --config <file>", "the thresholds for a file of events (default: quoteguard.yaml)")
    .addOption(new Option("--event <n>", "only what this event caused").argParser(number).conflicts("seq"))
    .option("--seq <n>", "only this notification", number);
  addScopeOptions(command, "; also the badge of every event, for a file that names none")
    .addOption(new Option("--format <format>", "json is one array").choices(["text", "jsonl", "json"]).default("text"))
    .addOption(sortOption())
    .addOption(reenterAfterOption())
    .addOption(whatIfOption())
    .action(async (file: string | undefined, options: ExplainOptions) => {
      const { explain } = await import("../explain/explain.ts");
      const { withConfigFor } = await import("../history/locate.ts");
      await explain(file, file === undefined ? options : withConfigFor(file, options));
    });
}

export function addScopeOptions(command: Command, moreOnBadge = ""): Command {
  return command
    .option("--badge <name>", `only what bears on this badge${moreOnBadge}`)
    .option("--class <name>", "only what bears on this class")
    .option("--participant <name>", "only what bears on this participant's orders");
}
