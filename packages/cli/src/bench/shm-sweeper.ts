import { execFile } from "node:child_process";
import { realpathSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import type { Config } from "@quoteguard/config/config";
import { InputError } from "@quoteguard/core/model/input-error";
import { newHistogram } from "@quoteguard/purge-notifier/latency";
import { MAX_CPUS, mayRunOn } from "@quoteguard/system/affinity";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import type { Histogram } from "hdr-histogram-js";
import { type DaemonProcess, startDaemonProcess } from "./daemon-process.ts";
import { MARKET_SETTINGS } from "./market.ts";

const run = promisify(execFile);
const MAX_OUTPUT_BYTES = 2 ** 28;

/** Runs a program that prints nanoseconds, one figure a line. */
export async function histogramFrom(program: string, args: (string | number)[], env: object = {}): Promise<Histogram> {
  const options = { env: { ...process.env, ...env }, maxBuffer: MAX_OUTPUT_BYTES };
  const latency = newHistogram();
  for (const line of (await run(program, args.map(String), options)).stdout.trimEnd().split("\n")) {
    latency.recordValue(Number(line));
  }
  return latency;
}

/** A feed thread that spins gets a core to itself. Otherwise the daemon's other threads stop it for milliseconds. */
function pinned(threads: Config["threads"] = {}): Config["threads"] {
  if (threads.idle !== "spin" || threads.layout !== "inline" || availableParallelism() < 2) return threads;
  let feed = MAX_CPUS - 1;
  while (!mayRunOn(feed)) feed--;
  return { ...threads, cpus: { feed } };
}

/** A daemon with its shared-memory port open, and `clients/c/bench.c` to time its purges. */
export class ShmSweeper {
  /** Throws `InputError` if this machine lacks koffi or a C compiler. */
  static async start(cli: string, config: Config): Promise<ShmSweeper> {
    const why = whyNoSystemCalls();
    if (why !== undefined) throw new InputError(`--shm cannot be used: ${why}`);
    const compiler = process.env.CC || "cc";
    await run(compiler, ["--version"]).catch(() => {
      throw new InputError(
        `--shm cannot be used: it needs a C compiler, and ${compiler} did not run. CC names another`,
      );
    });
    const daemon = await startDaemonProcess(cli, {
      ...MARKET_SETTINGS,
      ...config,
      threads: pinned(config.threads),
      listen: { shm: "shm" },
    });
    const source = join(dirname(realpathSync(cli)), "../clients/c/bench.c");
    const program = join(dirname(daemon.addresses.shm), "bench");
    await run(compiler, ["-std=c11", "-O2", source, "-o", program]).catch(async ({ message }: Error) => {
      await daemon.stop();
      throw new InputError(`--shm cannot be used: its client did not compile: ${message}`);
    });
    return new ShmSweeper(daemon, program);
  }

  readonly pid: number;

  private constructor(
    private readonly daemon: DaemonProcess,
    private readonly program: string,
  ) {
    this.pid = daemon.pid;
  }

  /** The nanoseconds from each of so many fills to its purge, each after this rest. It stops early at the time limit. */
  sweep(count: number, restUs: number, seconds = 60): Promise<Histogram> {
    const { addresses, password } = this.daemon;
    return histogramFrom(this.program, [addresses.shm, count, restUs, seconds], { QUOTEGUARD_PASSWORD: password });
  }

  close(): Promise<void> {
    return this.daemon.stop();
  }
}
