import type { Command } from "commander";
import type { DemoOptions } from "../demo/demo.ts";
import { wholeNumber } from "./replay.ts";

export function addDemo(program: Command): void {
  program
    .command("demo")
    .description("run the daemon and its console on a simulated market")
    .option("-c, --config <file>", "give the simulated market makers this configuration's general thresholds")
    .option("--listen <address>", "HOST:PORT for the console; port 0 lets the system choose", "127.0.0.1:0")
    .option("--seed <n>", "which market", wholeNumber(1, 1_000_000), 1)
    .action(async (options: DemoOptions) => {
      const { demo } = await import("../demo/demo.ts");
      await demo(options);
    });
}
