import { checked, libc } from "./libc.ts";

/** The size of `cpu_set_t`. */
export const MAX_CPUS = 1024;
const THIS_THREAD = 0;

/** Only trying tells: a thread may move to a core outside its present set, such as one that the kernel keeps isolated. */
export function mayRunOn(cpu: number): boolean {
  const present = new Uint8Array(MAX_CPUS / 8);
  checked("sched_getaffinity", libc().getAffinity(THIS_THREAD, present.length, present));
  const isAllowed = setAffinity(maskOf(cpu)) === 0;
  checked("sched_setaffinity", setAffinity(present));
  return isAllowed;
}

/** Keeps this thread on one core, if one is given. Threads that it starts afterwards inherit that. */
export function pinThisThread(cpu: number | undefined): void {
  if (cpu !== undefined) checked("sched_setaffinity", setAffinity(maskOf(cpu)));
}

function maskOf(cpu: number): Uint8Array {
  const mask = new Uint8Array(MAX_CPUS / 8);
  mask[cpu >> 3] = 1 << (cpu & 7);
  return mask;
}

function setAffinity(mask: Uint8Array): number {
  return libc().setAffinity(THIS_THREAD, mask.length, mask);
}
