import { readLatency } from "@quoteguard/purge-notifier/latency";
import { NANOS_PER_STAMP, stampNow } from "@quoteguard/sharedarraybuffer-ring";
import type { Histogram } from "hdr-histogram-js";
import type { Workload } from "../support/workload.ts";

/** A way from the sequencer on this thread to encoded notifications on another. */
export interface Path {
  readonly workload: Workload;
  /** From when a sweep was due until its purge was encoded. */
  readonly purgeLatency: SharedArrayBuffer;
  /** Sends what the workload has written, and waits while there is no room. */
  send(): void;
  /** Waits until all that was sent is decided. */
  settle(): void;
  close(): Promise<unknown>;
}

/** As many as one read of a busy socket brings. */
const BATCH = 256;

export function sendFlatOut(path: Path, executions: number): void {
  for (let sent = 0; sent < executions; sent += BATCH) sendNow(path, stampNow(), Math.min(BATCH, executions - sent));
  path.settle();
}

export function executionsPerSecond(path: Path, executions: number): number {
  const start = performance.now();
  sendFlatOut(path, executions);
  return (executions * 1000) / (performance.now() - start);
}

/** An open loop: each execution is timed from when it was due, however late it is sent. The feed spins until then. */
export function sendAtRate(path: Path, executions: number, perSecond: number): void {
  const interval = Math.round(1e9 / perSecond / NANOS_PER_STAMP);
  for (let sent = 0, due = stampNow(); sent < executions; sent++) {
    due = (due + interval) | 0;
    spinUntil(due);
    sendNow(path, due, 1);
  }
  path.settle();
}

export function purgeLatencyAtRate(path: Path, executions: number, perSecond: number): Histogram {
  new Float64Array(path.purgeLatency).fill(0);
  sendAtRate(path, executions, perSecond);
  return readLatency(path.purgeLatency);
}

function spinUntil(stamp: number): void {
  while (((stampNow() - stamp) | 0) < 0);
}

function sendNow(path: Path, stamp: number, executions: number): void {
  path.workload.sequencer.stamp = stamp;
  path.workload.write(executions);
  path.send();
}
