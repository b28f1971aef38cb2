import type { StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { type Command, Option } from "commander";
import type { ExportOptions } from "../history/export.ts";
import { addScopeOptions } from "./explain.ts";

interface Located {
  config?: string;
}

export function addJournal(program: Command): void {
  const journal = program
    .command("journal")
    .summary("verify or export a daemon's journal")
    .description("Read a daemon's journal. It changes no file, and the daemon may be running.");

  subcommand(journal, "verify", "check every checksum, and each snapshot against the events before it")
    .addOption(new Option("--format <format>", "of the result").choices(["text", "json"]).default("text"))
    .action(async (path: string | undefined, options: Located & { format: "text" | "json" }) => {
      const { verifyJournal } = await import("../history/verify.ts");
      await verifyJournal(await locate(path, options), options.format);
    });

  addScopeOptions(subcommand(journal, "export", "print the events, with their numbers and who sent them"))
    .addOption(new Option("--format <format>", "of the events").choices(["jsonl", "csv"]).default("jsonl"))
    .option("--from <time>", "only events at or after this time, such as '2026-03-02 09:30'")
    .option("--to <time>", "only events before this time")
    .option("--plain", "only events that a file can hold, so that replay reads the result")
    .action(async (path: string | undefined, options: Located & ExportOptions) => {
      const { exportJournal } = await import("../history/export.ts");
      await exportJournal(await locate(path, options), options);
    });
}

function subcommand(journal: Command, name: string, description: string): Command {
  return journal
    .command(name)
    .description(description)
    .argument("[journal]", "a dataDir or a .journal file; by default the dataDir of --config")
    .option("-c, --config <file>", "the daemon's configuration (default: quoteguard.yaml)");
}

async function locate(path: string | undefined, { config }: Located): Promise<StoredJournal> {
  const { locateJournal } = await import("../history/locate.ts");
  return locateJournal(path, config);
}
