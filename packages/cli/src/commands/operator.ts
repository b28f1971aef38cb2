import type { Command } from "commander";
import { DEFAULT_CONFIG } from "../config-path.ts";
import type { ActOptions } from "../operator/act.ts";
import type { StatusOptions } from "../operator/status.ts";
import { wholeNumber } from "./replay.ts";

const LOGIN_HELP = `
The address and the login come from the daemon's configuration, or from the flags, or from
QUOTEGUARD_ADDRESS and QUOTEGUARD_USER. A password comes from QUOTEGUARD_PASSWORD or the configuration.`;

/** The commands that talk to a running daemon, through its admin API. */
export function addOperatorCommands(program: Command): void {
  const status = program
    .command("status")
    .description("show a running daemon's health, locks and blocks, and the counters nearest their limits")
    .option("--badge <name>", "list only this badge's counters")
    .option("--class <name>", "list only this class's counters")
    .option("--limit <n>", "how many counters to list", wholeNumber(0, 1000), 10);
  withConnection(status).action(async (options: StatusOptions) => {
    const { showStatus } = await import("../operator/status.ts");
    await showStatus(options);
  });

  const purge = inClass(program.command("purge").description("pull a badge's quotes, in one class or in all"));
  withConnection(purge.option("--hold", "also block new quotes until re-entry")).action(
    async (badge: string | undefined, optionsClass: string | undefined, options: ActOptions) => {
      const { purge, named } = await import("../operator/act.ts");
      await purge(named(options, { badge, class: optionsClass }));
    },
  );

  const kill = program
    .command("kill")
    .description("pull every quote of a group, and lock it until staff re-enter it")
    .argument("[group]", "a group, or a badge that is in none")
    .option("--group <name>", "the same as the argument");
  withConnection(kill).action(async (group: string | undefined, options: ActOptions) => {
    const { kill, named } = await import("../operator/act.ts");
    await kill(named(options, { group }));
  });

  const reenter = inClass(program.command("reenter").description("lift a badge's block or, as staff, a lock"))
    .option("--group <name>", "staff: lift this group's lock")
    .option("--participant <name>", "staff: lift the block on this participant's orders");
  withConnection(reenter).action(
    async (badge: string | undefined, optionsClass: string | undefined, options: ActOptions) => {
      const { reenter, named } = await import("../operator/act.ts");
      await reenter(named(options, { badge, class: optionsClass }));
    },
  );
}

function inClass(command: Command): Command {
  return command
    .argument("[badge]", "the badge")
    .argument("[class]", "the class; every class if it is left out")
    .option("--badge <name>", "the same as the first argument")
    .option("--class <name>", "the same as the second argument");
}

function withConnection(command: Command): Command {
  return command
    .option("-c, --config <file>", `the daemon's configuration (default: ${DEFAULT_CONFIG})`)
    .option("--address <address>", "its HTTP port, as HOST:PORT or an http or https URL")
    .option("--user <name>", "the login to use")
    .option("--ca <file>", "a certificate to trust, in PEM")
    .option("--json", "print the daemon's answer as JSON")
    .addHelpText("after", LOGIN_HELP);
}
