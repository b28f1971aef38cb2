import { readdirSync } from "node:fs";
import { checked, libc } from "./libc.ts";

/** The size of `cpu_set_t`. */
export const MAX_CPUS = 1024;
const THIS_THREAD = 0;

/** Only trying tells: a thread may move to a core outside its present set, such as one that the kernel keeps isolated. */
export function mayRunOn(cpu: number): boolean {
  const present = presentMask();
  const isAllowed = setAffinity(maskOf(cpu)) === 0;
  checked("sched_setaffinity", setAffinity(present));
  return isAllowed;
}

/** Keeps this thread on one core, if one is given. Threads that it starts afterwards inherit that. */
export function pinThisThread(cpu: number | undefined): void {
  if (cpu !== undefined) checked("sched_setaffinity", setAffinity(maskOf(cpu)));
}

/** Moves this process's other threads off these cores, unless that would leave them none. */
export function reserveCpus(cpus: readonly number[]): void {
  if (cpus.length === 0) return;
  const present = presentMask();
  const rest = cpus.map(maskOf).reduce((left, mask) => left.map((byte, index) => byte & ~mask[index]), present);
  if (rest.every((byte) => byte === 0)) return;
  const theirs = new Uint8Array(present.length);
  // A thread may end meanwhile, so failures are passed over.
  for (const thread of readdirSync("/proc/self/task").map(Number)) {
    const isUnpinned = libc().getAffinity(thread, theirs.length, theirs) === 0 && Buffer.compare(theirs, present) === 0;
    if (isUnpinned) libc().setAffinity(thread, rest.length, rest);
  }
}

function presentMask(): Uint8Array {
  const mask = new Uint8Array(MAX_CPUS / 8);
  checked("sched_getaffinity", libc().getAffinity(THIS_THREAD, mask.length, mask));
  return mask;
}

function maskOf(cpu: number): Uint8Array {
  const mask = new Uint8Array(MAX_CPUS / 8);
  mask[cpu >> 3] = 1 << (cpu & 7);
  return mask;
}

function setAffinity(mask: Uint8Array): number {
  return libc().setAffinity(THIS_THREAD, mask.length, mask);
}
