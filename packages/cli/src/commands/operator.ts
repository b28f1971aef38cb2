import { COUNTERS } from "@quoteguard/core/model/counters";
import { type Command, Option } from "commander";
import { DEFAULT_CONFIG } from "../config-path.ts";
import type { ActOptions } from "../operator/act.ts";
import type { LimitOptions } from "../operator/limits.ts";
import type { StatusOptions } from "../operator/status.ts";
import type { ConnectionFlags } from "../operator/target.ts";
import type { WatchOptions } from "../operator/watch.ts";
import { formatOption, wholeNumber } from "./replay.ts";

const LOGIN_HELP = `
The address and the login come from the daemon's configuration, or from the flags, or from
QUOTEGUARD_ADDRESS and QUOTEGUARD_USER. A password comes from QUOTEGUARD_PASSWORD or the configuration.`;

type Name = string | undefined;

/** The commands that talk to a running daemon, through its admin API. */
export function addOperatorCommands(program: Command): void {
  addLooking(program);
  addActions(program);
  addLimits(program);
}

function addLooking(program: Command): void {
  const status = program
    .command("status")
    .summary("show health, who is connected, locks, blocks and counters")
    .description(
      "Show a running daemon's health and sessions, its locks and blocks, and the counters nearest their limits.",
    )
    .option("--badge <name>", "list only this badge's counters")
    .option("--class <name>", "list only this class's counters")
    .option("--limit <n>", "how many counters to list", wholeNumber(0, 1000), 10);
  withConnection(status).action(async (options: StatusOptions) => {
    const { showStatus } = await import("../operator/status.ts");
    await showStatus(options);
  });

  const watch = program
    .command("watch")
    .description("print purges and re-entries as they happen")
    .option("--types <list>", "only these types, such as purge,reentry")
    .option("--recent <n>", "begin with up to this many recent ones", wholeNumber(0, 1000))
    .addOption(
      new Option("--from <seq>", "begin with this one")
        .argParser(wholeNumber(1, Number.MAX_SAFE_INTEGER))
        .conflicts("recent"),
    )
    .addOption(formatOption());
  withConnection(watch).action(async (options: WatchOptions) => {
    const { watch } = await import("../operator/watch.ts");
    await watch(options);
  });
}

function addActions(program: Command): void {
  const send = program
    .command("send")
    .description("send events, such as a trial fill, and print what they cause")
    .argument("[event...]", "FIELD=VALUE words, JSON objects, or a file of JSON Lines; standard input by default")
    .addOption(formatOption());
  withConnection(send).action(async (words: string[], options: ConnectionFlags) => {
    const { send } = await import("../operator/send.ts");
    await send(words, options);
  });

  const purge = inClass(
    program.command("purge").description("pull the quotes of a badge or a group, in one class or in all"),
  );
  asAction(purge.option("--hold", "also block new quotes until re-entry")).action(
    async (badge: Name, optionsClass: Name, options: ActOptions) => {
      const { purge, named } = await import("../operator/act.ts");
      await purge(named(options, { badge, class: optionsClass }));
    },
  );

  const kill = program
    .command("kill")
    .description("pull every quote of a group, and lock it until staff re-enter it")
    .argument("[group]", "a group, or a badge that is in none")
    .option("--group <name>", "the same as the argument")
    .option("--all", "every group, and every badge that is in none");
  asAction(kill).action(async (group: Name, options: ActOptions) => {
    const { kill, named } = await import("../operator/act.ts");
    await kill(named(options, { group }));
  });

  const reenter = inClass(program.command("reenter").description("lift a badge's block or, as staff, a lock"))
    .option("--group <name>", "staff: lift this group's lock")
    .option("--participant <name>", "staff: lift the block on this participant's orders")
    .option("--all", "lift every badge's blocks and, as staff, every kill's lock; Multi-Trigger locks stay");
  asAction(reenter).action(async (badge: Name, optionsClass: Name, options: ActOptions) => {
    const { reenter, named } = await import("../operator/act.ts");
    await reenter(named(options, { badge, class: optionsClass }));
  });

  const reload = program.command("reload").description("put the edited configuration in force, and say what changed");
  asAction(reload).action(async (options: ActOptions) => {
    const { reload } = await import("../operator/reload.ts");
    await reload(options);
  });
}

/** The connection's flags belong to `limits` itself, and so may stand before or after `set` and `reset`. */
function addLimits(program: Command): void {
  const limits = program
    .command("limits")
    .summary("list, change or reset the limits that differ from the file")
    .description("List the limits in force that differ from the file, with who set them and when.")
    .configureHelp({ showGlobalOptions: true });
  withConnection(limits).action(async (options: ConnectionFlags) => {
    const { listLimits } = await import("../operator/limits.ts");
    await listLimits(options);
  });
  const subcommand = (name: "set" | "reset", description: string, wholeBadge: string): Command =>
    limits
      .command(name)
      .description(description)
      .argument("[badge]", "a badge, or a group for all of its badges")
      .argument("[class]", `the class; without it, ${wholeBadge}`)
      .option("--group <name>", "this group's Multi-Trigger Threshold instead")
      .option("--note <text>", "why, for the journal and the log")
      .action(async (badge: Name, optionsClass: Name, _: unknown, command: Command) => {
        const { setLimits, resetLimits } = await import("../operator/limits.ts");
        await (name === "set" ? setLimits : resetLimits)({
          ...command.optsWithGlobals<LimitOptions>(),
          badge,
          class: optionsClass,
        });
      });

  const set = subcommand(
    "set",
    "change some limits of a set and keep the rest; none removes one",
    "the badge's own set",
  );
  set.option("--period-ms <ms>", "the rolling window");
  for (const { reason, label } of COUNTERS) set.option(`--${reason} <n>`, `the ${label} threshold`);
  set
    .option("--netting <kind>", "trailing or every-period")
    .option("--contract-limit <n>", "a count of contracts with no window, in place of the others")
    .option("--triggers <n>", "with --group: the triggers allowed in the period");
  subcommand("reset", "go back to the file", "all of the badge's sets");
}

function inClass(command: Command): Command {
  return command
    .argument("[badge]", "a badge, or a group for all of its badges")
    .argument("[class]", "the class; every class if it is left out")
    .option("--badge <name>", "the same as the first argument")
    .option("--class <name>", "the same as the second argument");
}

function asAction(command: Command): Command {
  return withConnection(command.option("--note <text>", "why, for the record"));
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
