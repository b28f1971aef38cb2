import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { Argument, Command } from "commander";
import type { Figures } from "./support/figures.ts";
import { describe, isMet, TARGETS } from "./targets.ts";

const SUITES = readdirSync(new URL(".", import.meta.url)).flatMap((file) => /^(.*)\.suite\.js$/.exec(file)?.[1] ?? []);
/** The comparisons with peers. The other suites take minutes each, and run when they are named. */
const DEFAULT_SUITES = [
  "engine",
  "firm-wide",
  "garbage",
  "ring",
  "throughput",
  "latency",
  "wire",
  "rested",
  "burst",
  "edge",
  "shm",
  "orders",
  "venue",
];

function runSuite(name: string, quick: boolean): Figures {
  const file = fileURLToPath(new URL(`${name}.suite.js`, import.meta.url));
  const { status, stdout } = spawnSync(process.execPath, quick ? [file, "--quick"] : [file], {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`the ${name} suite failed`);
  return JSON.parse(stdout.trim().split("\n").at(-1) as string);
}

function printFigure(key: string, value: number, quick: boolean): void {
  const target = TARGETS[key];
  const isJudged = target !== undefined && (target.always || !quick);
  const judgement = isJudged ? `${describe(target)}: ${isMet(target, value) ? "met" : "MISSED"}` : "";
  const number = value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
  console.log(`  ${key.padEnd(36)}${number.padStart(14)}   ${judgement}`.trimEnd());
  if (target?.always && !isMet(target, value)) process.exitCode = 1;
}

new Command("npm run bench --")
  .addArgument(
    new Argument("[suites...]", `by default ${DEFAULT_SUITES.join(", ")}; with --quick, all`).choices(SUITES),
  )
  .option("--json", "end with one line that holds every figure")
  .option("--quick", "small sizes: shows only that it all works and that the hot path allocates nothing")
  .action((names: string[], { json = false, quick = false }: { json?: boolean; quick?: boolean }) => {
    console.log(`Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0]?.model}`);
    const figures: Figures = {};
    for (const name of names.length > 0 ? names : quick ? SUITES : DEFAULT_SUITES) {
      console.log(name);
      for (const [key, value] of Object.entries(runSuite(name, quick))) {
        printFigure(key, value, quick);
        figures[key] = value;
      }
    }
    if (json) console.log(JSON.stringify(figures));
  })
  .parse();
