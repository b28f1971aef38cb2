import { LAYOUTS, MAX_SHARDS } from "@quoteguard/config/thread-options";
import { IDLE_STRATEGIES } from "@quoteguard/sharedarraybuffer-ring";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { BenchOptions } from "../bench/bench.ts";
import { wholeNumber } from "./replay.ts";

export function addBench(program: Command): void {
  program
    .command("bench")
    .summary("measure latency against load on this machine")
    .description("Offer a simulated market at fixed rates, and time each event from when it was due.")
    .option("-c, --config <file>", "take the shards, layout and idle strategy from this configuration")
    .option("--loopback", "start a daemon and load it over SQF; by default the pipeline runs in this process")
    .addOption(
      new Option("--shm", "start a daemon and time single fills through shared memory, from a client in C").conflicts(
        "loopback",
      ),
    )
    .option("--rates <list>", "events a second, such as 10000,500000; by default rising until it saturates", rateList)
    .option("--seconds <n>", "at each rate", seconds, 3)
    .option("--shards <n>", "threshold threads", wholeNumber(1, MAX_SHARDS))
    .addOption(
      new Option("--layout <layout>", "a thread for each stage, one for shards and notifier, or one for all").choices(
        LAYOUTS,
      ),
    )
    .addOption(new Option("--idle <strategy>", "how a thread waits for work").choices(IDLE_STRATEGIES))
    .option("--out <folder>", "for the .hgrm files and the plot", "bench-results")
    .option("--json", "print the figures as one object, and the table on standard error")
    .action(async ({ config, ...options }: BenchOptions & { config?: string }) => {
      const { loadConfig } = await import("@quoteguard/config/config");
      const { shards, layout, idle } = (config === undefined ? undefined : await loadConfig(config))?.threads ?? {};
      const { bench } = await import("../bench/bench.ts");
      await bench({ shards, layout, idle, ...options });
    });
}

function rateList(text: string): number[] {
  return text.split(",").map(wholeNumber(100, 1e9));
}

function seconds(text: string): number {
  if (Number(text) >= 0.1 && Number(text) <= 60) return Number(text);
  throw new InvalidArgumentError("Expected a number from 0.1 to 60.");
}
