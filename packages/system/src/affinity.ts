import { checked, libc } from "./libc.ts";

/** The size of `cpu_set_t`. */
export const MAX_CPUS = 1024;
const THIS_THREAD = 0;

/** The numbers of the cores on which this thread may run. */
export function allowedCpus(): number[] {
  const mask = new Uint8Array(MAX_CPUS / 8);
  checked("sched_getaffinity", libc().getAffinity(THIS_THREAD, mask.length, mask));
  return Array.from({ length: MAX_CPUS }, (_, cpu) => cpu).filter((cpu) => mask[cpu >> 3] & (1 << (cpu & 7)));
}

/** Keeps this thread on one core. Threads that it starts afterwards inherit that. */
export function pinThisThread(cpu: number): void {
  const mask = new Uint8Array(MAX_CPUS / 8);
  mask[cpu >> 3] = 1 << (cpu & 7);
  checked("sched_setaffinity", libc().setAffinity(THIS_THREAD, mask.length, mask));
}
