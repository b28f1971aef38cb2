import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { DEFAULT_JOURNAL } from "@quoteguard/config/schemas/journal";
import type { ThreadOptions } from "@quoteguard/config/thread-options";
import { InputError } from "@quoteguard/core/model/input-error";
import { planThreads } from "@quoteguard/daemon/pipeline/wiring";
import { summarise } from "@quoteguard/purge-notifier/latency";
import { InProcess } from "./in-process.ts";
import { Load, type Step } from "./load.ts";
import { Loopback } from "./loopback.ts";
import { percentilePlot } from "./plot.ts";
import { ShmSweeper } from "./shm-sweeper.ts";

export interface BenchOptions extends Pick<ThreadOptions, "shards" | "layout" | "idle"> {
  loopback?: boolean;
  shm?: boolean;
  rates?: number[];
  seconds: number;
  out: string;
  json?: boolean;
}

const RISING_RATES = [1e4, 3e4, 1e5, 3e5, 1e6, 3e6, 1e7, 3e7, 1e8];
/** Fast enough to meet most series and compile the code, and then slow enough to leave nothing queued. */
const WARM_UP_RATES = [1e6, 3e4];
/** Rests of 20 µs, 1 ms and 20 ms. */
const RESTED_RATES = [50_000, 1000, 50];
const MAX_SWEEPS = 5e6;
const HGRM_TICKS_PER_HALF = 5;
const NANOS_PER_MICRO = 1000;

const row = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(12)).join("");
const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const micros = (value: number): string => (value < 100 ? value.toFixed(1) : whole(value));

/** What is measured, at one rate after another. */
interface Subject {
  name: string;
  measures: string;
  usualRates: number[];
  warmUpRates: number[];
  offer(rate: number, seconds: number): Promise<Step>;
  close(): Promise<void>;
}

async function underLoad(loopback: boolean, threads: ThreadOptions): Promise<Subject> {
  const target = await (loopback ? Loopback.start(process.argv[1], threads) : InProcess.start(threads));
  const load = new Load(target);
  return {
    name: loopback ? "loopback" : "in-process",
    measures: target.measures,
    usualRates: RISING_RATES,
    warmUpRates: WARM_UP_RATES,
    offer: (rate: number, seconds: number): Promise<Step> => load.offer(rate, seconds),
    close: (): Promise<void> => target.close(),
  };
}

/** Here a rate stands for the rest before each fill, since one that comes after a quiet spell is the slowest. */
async function throughSharedMemory(threads: ThreadOptions): Promise<Subject> {
  const sweeper = await ShmSweeper.start(process.argv[1], { threads, journal: { ...DEFAULT_JOURNAL, mapped: true } });
  return {
    name: "shm",
    measures: "from a fill to its purge at a C client, through shared memory with the journal mapped",
    usualRates: RESTED_RATES,
    warmUpRates: RESTED_RATES.slice(0, 1),
    async offer(offered: number, seconds: number): Promise<Step> {
      const count = Math.min(Math.ceil(offered * seconds), MAX_SWEEPS);
      const latency = await sweeper.sweep(count, 1e6 / offered, seconds);
      return { offered, achieved: latency.totalCount / seconds, isSaturated: false, latency };
    },
    close: (): Promise<void> => sweeper.close(),
  };
}

export async function bench(options: BenchOptions): Promise<void> {
  const { loopback = false, shm, rates, seconds, out, json, shards } = options;
  writing(out, () => mkdirSync(out, { recursive: true }));
  process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
  // With one core, a daemon that spins would keep its client from running.
  const fastest: ThreadOptions = shm ? { layout: "inline", idle: availableParallelism() > 1 ? "spin" : "park" } : {};
  const threads = planThreads({ shards, layout: options.layout ?? fastest.layout, idle: options.idle ?? fastest.idle });
  const machine = { node: process.versions.node, cores: cpus().length, processor: cpus()[0]?.model };
  const say = json ? console.error : console.log;
  const subject = await (shm ? throughSharedMemory(threads) : underLoad(loopback, threads));
  say(`Node ${machine.node}, ${machine.cores} cores, ${machine.processor}`);
  say(`shards: ${threads.shards}, layout: ${threads.layout}, idle: ${threads.idle}`);
  say(`Microseconds ${subject.measures}\n`);
  say(row(["offered/s", "achieved/s", "samples", "p50", "p99", "p99.9", "max"]));

  const steps: Step[] = [];
  try {
    for (const rate of subject.warmUpRates) await subject.offer(rate, Math.min(seconds, 1));
    for (const rate of rates ?? subject.usualRates) {
      const step = await subject.offer(rate, seconds);
      const { count, p50, p99, p999, max } = summarise(step.latency);
      const latencies = [p50, p99, p999, max].map((value) => (count > 0 ? micros(value) : "-"));
      say(row([...[rate, step.achieved, count].map(whole), ...latencies]) + (step.isSaturated ? "  saturated" : ""));
      steps.push(step);
      if (step.isSaturated && rates === undefined) break;
    }
  } finally {
    await subject.close();
  }

  const { name } = subject;
  const save = (file: string, content: string): void => writing(out, () => writeFileSync(join(out, file), content));
  for (const { offered, latency } of steps) {
    save(`${name}-${offered}.hgrm`, latency.outputPercentileDistribution(HGRM_TICKS_PER_HALF, NANOS_PER_MICRO));
  }
  save(`${name}.svg`, percentilePlot(`Latency ${subject.measures}`, steps));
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
