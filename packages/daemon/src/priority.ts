import { getPriority, setPriority } from "node:os";

const NICER_BY = 5;
const NICEST = 19;

/** For a thread that no purge passes through. Only on Linux is a priority a thread's own. */
export function yieldToHotThreads(): void {
  if (process.platform === "linux") setPriority(Math.min(getPriority() + NICER_BY, NICEST));
}
