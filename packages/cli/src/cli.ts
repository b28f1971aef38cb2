#!/usr/bin/env node
import { InputError } from "@quoteguard/core/model/input-error";
import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { addBench } from "./commands/bench.ts";
import { addDemo } from "./commands/demo.ts";
import { addExplain } from "./commands/explain.ts";
import { addJournal } from "./commands/journal.ts";
import { addOperatorCommands } from "./commands/operator.ts";
import { addReplay } from "./commands/replay.ts";
import { addServeCommands } from "./commands/serve.ts";
import { addSimulate } from "./commands/simulate.ts";
import { addTune } from "./commands/tune.ts";
import { addHelp } from "./help.ts";
import { UnreachableError } from "./operator/unreachable-error.ts";

const EXIT_INTERNAL_FAULT = 1;
const EXIT_NO_ANSWER = 1;
const EXIT_BAD_INPUT = 2;

const program = new Command("quoteguard")
  .description("Quote protection for options market makers")
  .version(manifest.version)
  .showHelpAfterError("(add --help for usage)")
  .exitOverride();

// Each module declares its commands and flags, and imports the code behind them only when one is run.
addReplay(program);
addExplain(program);
addJournal(program);
addTune(program);
addServeCommands(program);
addOperatorCommands(program);
addDemo(program);
addSimulate(program);
addBench(program);
addHelp(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else if (error instanceof InputError) {
    console.error(`quoteguard: ${error.message}`);
    process.exitCode = EXIT_BAD_INPUT;
  } else if (error instanceof UnreachableError) {
    console.error(`quoteguard: ${error.message}`);
    process.exitCode = EXIT_NO_ANSWER;
  } else {
    console.error("quoteguard: internal fault:", error);
    process.exitCode = EXIT_INTERNAL_FAULT;
  }
}
