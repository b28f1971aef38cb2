import { basename } from "node:path";

/** What a suite measured, by key. Keys of rates end in `PerSecond`, and those of times in `Ns`, `Us` or `Ms`. */
export type Figures = Record<string, number>;

/** A quick run shows only that the benchmarks work and that the hot path allocates nothing. */
const QUICK: boolean = process.argv.includes("--quick");

export function sized(full: number, quick: number): number {
  return QUICK ? quick : full;
}

/** A suite is a process of its own, so that no other has shaped its compiled code or its heap. This is its last step. */
export function report(figures: object): void {
  console.log(JSON.stringify(figures));
}

/** Ends a suite that cannot run on this machine, and says why. */
export function leaveOut(why: string): never {
  console.error(`The keys of ${basename(process.argv[1], ".suite.js")} are left out: ${why}.`);
  report({});
  process.exit();
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median over rounds of one side's figure divided by the other's in the same round. */
export function medianRatio(ours: readonly number[], theirs: readonly number[]): number {
  return median(ours.map((value, round) => value / theirs[round]));
}
