import { readdirSync, readFileSync } from "node:fs";
import { getPriority } from "node:os";
import { NANOS_PER_MS } from "@quoteguard/core/model/time/instant";

/** By thread id: how long each thread has been ready to run but without a core, in milliseconds. */
export type RunQueueWaits = Map<number, number>;

/** Of this process's threads, but for those of a lower priority. Empty where the system does not tell. */
export function readRunQueueWaits(): RunQueueWaits {
  const waits: RunQueueWaits = new Map();
  try {
    for (const id of readdirSync("/proc/self/task").map(Number)) {
      if (getPriority(id) > getPriority()) continue;
      const [, waitNs] = readFileSync(`/proc/self/task/${id}/schedstat`, "latin1").split(" ");
      waits.set(id, Number(waitNs) / NANOS_PER_MS);
    }
  } catch {
    // Not Linux, or a thread has just ended. Fewer waits only make the watchdog stricter.
  }
  return waits;
}

export function longestWaitBetween(before: RunQueueWaits, after: RunQueueWaits): number {
  return Math.max(0, ...[...before].map(([id, waitMs]) => (after.get(id) ?? 0) - waitMs));
}
