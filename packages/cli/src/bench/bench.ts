import { mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import type { ThreadOptions } from "@quoteguard/config/thread-options";
import { InputError } from "@quoteguard/core/model/input-error";
import { planThreads } from "@quoteguard/daemon/pipeline/wiring";
import { summarise } from "@quoteguard/purge-notifier/latency";
import { InProcess } from "./in-process.ts";
import { Load, type Step } from "./load.ts";
import { Loopback } from "./loopback.ts";
import { percentilePlot } from "./plot.ts";

export interface BenchOptions extends Pick<ThreadOptions, "shards" | "layout" | "idle"> {
  loopback?: boolean;
  rates?: number[];
  seconds: number;
  out: string;
  json?: boolean;
}

const RISING_RATES = [1e4, 3e4, 1e5, 3e5, 1e6, 3e6, 1e7, 3e7, 1e8];
/** Fast enough to meet most series and compile the code, and then slow enough to leave nothing queued. */
const WARM_UP_RATES = [1e6, 3e4];
const HGRM_TICKS_PER_HALF = 5;
const NANOS_PER_MICRO = 1000;

const row = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(12)).join("");
const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const micros = (value: number): string => (value < 100 ? value.toFixed(1) : whole(value));

export async function bench({
  loopback,
  rates,
  seconds,
  out,
  json,
  shards,
  layout,
  idle,
}: BenchOptions): Promise<void> {
  writing(out, () => mkdirSync(out, { recursive: true }));
  process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
  const threads = planThreads({ shards, layout, idle });
  const machine = { node: process.versions.node, cores: cpus().length, processor: cpus()[0]?.model };
  const say = json ? console.error : console.log;
  const target = await (loopback ? Loopback.start(process.argv[1], threads) : InProcess.start(threads));
  say(`Node ${machine.node}, ${machine.cores} cores, ${machine.processor}`);
  say(`shards: ${threads.shards}, layout: ${threads.layout}, idle: ${threads.idle}`);
  say(`Microseconds ${target.measures}\n`);
  say(row(["offered/s", "achieved/s", "samples", "p50", "p99", "p99.9", "max"]));

  const steps: Step[] = [];
  try {
    const load = new Load(target);
    for (const rate of WARM_UP_RATES) await load.offer(rate, Math.min(seconds, 1));
    for (const rate of rates ?? RISING_RATES) {
      const step = await load.offer(rate, seconds);
      const { count, p50, p99, p999, max } = summarise(step.latency);
      const latencies = [p50, p99, p999, max].map((value) => (count > 0 ? micros(value) : "-"));
      say(row([...[rate, step.achieved, count].map(whole), ...latencies]) + (step.isSaturated ? "  saturated" : ""));
      steps.push(step);
      if (step.isSaturated && rates === undefined) break;
    }
  } finally {
    await target.close();
  }

  const name = loopback ? "loopback" : "in-process";
  const save = (file: string, content: string): void => writing(out, () => writeFileSync(join(out, file), content));
  for (const { offered, latency } of steps) {
    save(`${name}-${offered}.hgrm`, latency.outputPercentileDistribution(HGRM_TICKS_PER_HALF, NANOS_PER_MICRO));
  }
  save(`${name}.svg`, percentilePlot(`Latency ${target.measures}`, steps));
  say(`\nWrote ${join(out, `${name}.svg`)}, and beside it an .hgrm file in microseconds for each rate.`);
  const figures = steps.map(({ latency, ...step }) => ({ ...step, ...summarise(latency) }));
  if (json) console.log(JSON.stringify({ mode: name, ...machine, ...threads, seconds, steps: figures }));
}

function writing(out: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError(`--out ${out} cannot be written: ${(error as Error).message}`);
  }
}
